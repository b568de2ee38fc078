"""A course notebook is alive whenever it is shown, and holds still while it comes alive."""

import shutil
import urllib.error
import urllib.request
from contextlib import ExitStack

import nbformat
import nbformat.sign
import pytest
from playwright.sync_api import expect

from tools.lab_driver import Lab
from tools.lab_server import serving

VIEW = "application/vnd.jupyter.widget-view+json"
# In every frame: how far the reader's line has moved, and whether a widget was ever missed.
WATCH = """line => {
    const top = line.getBoundingClientRect().top;
    const seen = window.seen = {moved: 0, frames: 0};
    // The newest resize observer is the last code to run before a frame is painted.
    const probe = document.body.appendChild(document.createElement('div'));
    new ResizeObserver(() => {
        seen.moved = Math.max(seen.moved, Math.abs(line.getBoundingClientRect().top - top));
    }).observe(probe);
    (function look() {
        probe.style.cssText = `position: fixed; height: 0; width: ${1 + seen.frames++ % 2}px`;
        if (seen === window.seen) requestAnimationFrame(look);
    })();
}"""
MISSED = """new MutationObserver(() => {
    const outputs = [...document.querySelectorAll('.jp-OutputArea-output')];
    window.missed ||= outputs.some(x => /model not found|Error displaying/.test(x.textContent));
}).observe(document, {subtree: true, childList: true})"""


@pytest.fixture
def lecture(lab, lecture):
    """Outside lectures/, where a spare kernel would be started too. test_kernels.py covers that."""
    shutil.copytree(lab.folder / "lectures/figures", lab.folder / "own/figures", dirs_exist_ok=True)
    return lambda number, folder="own": lecture(number, folder)


def watch_for_missing_widgets(notebook):
    notebook.page.add_init_script(MISSED)
    notebook.page.evaluate(MISSED)


def assert_alive(notebook):
    expect(notebook.tab.locator(".pcw")).to_have_count(7)
    notebook.started()
    notebook.nudge(notebook.widgets[0])
    expect(notebook.sign).to_be_empty()
    assert not notebook.page.evaluate("window.missed")


def read_below_the_first_widget(notebook):
    """Leaves the foot of the first widget on the screen, and watches the text under it."""
    line = notebook.tab.locator(".jp-CodeCell:has(img, .pcw) + .jp-MarkdownCell details").first
    for _ in range(2):  # the prose above is typeset meanwhile
        line.evaluate("node => node.scrollIntoView({block: 'center'})")
        notebook.page.wait_for_timeout(1000)
    line.evaluate(WATCH)


def assert_held_still(notebook):
    notebook.page.wait_for_timeout(700)
    seen = notebook.page.evaluate("() => { const last = seen; seen = null; return last }")
    assert seen["moved"] < 2 and seen["frames"] > 5  # a page scrolls by whole pixels


def test_the_first_screen_is_calm_and_its_slider_works(lab):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{lab.url}api/contents")
    for setting in lab.home.glob(".jupyter/**/*.jupyterlab-*"):  # such as an earlier test's theme
        setting.unlink()
    with lab.visit("") as notebook:
        page = notebook.page
        notebook.started()
        expect(page.get_by_role("heading", name="start here")).to_be_in_viewport()
        assert notebook.tab.bounding_box()["width"] > 1280
        notebook.nudge(notebook.widgets[0])
        expect(page.locator(".Toastify__toast, .jp-Dialog")).to_have_count(0)

        code = notebook.tab.locator(".cm-content:visible", has_text="pc.FirstOrderExplorer")
        expect(code).to_have_count(0)
        notebook.tab.locator(".jp-InputPlaceholder .jp-Placeholder-content").nth(2).click()
        expect(code).to_be_visible()
        assert notebook.errors() == []
        notebook.command("application:close")
        expect(notebook.tab).to_have_count(0)  # with no question about saving
    assert list(lab.home.glob(".jupyter/**/*.jupyterlab-*")) == []


@pytest.mark.parametrize("width", [None, 750])
def test_nothing_moves_as_widgets_replace_their_stills(lab, lecture, width):
    with ExitStack() as stack:
        with lab.slow_kernels():
            notebook = stack.enter_context(lab.open(lecture("09"), width, wait=False))
            expect(notebook.sign).to_have_text("Starting…")
            read_below_the_first_widget(notebook)
            expect(notebook.tab.locator(".jp-RenderedImage img").nth(1)).to_be_in_viewport()
        notebook.started()
        assert len(notebook.widgets) == 3
        assert_held_still(notebook)


def test_a_saved_lecture_keeps_its_stills_and_comes_alive_again(lab, lecture):
    path = lecture("09")
    outputs = [cell.get("outputs") for cell in nbformat.read(lab.folder / path, 4).cells]
    with lab.open(path) as notebook:
        watch_for_missing_widgets(notebook)
        assert_alive(notebook)
        before = (lab.folder / path).stat().st_mtime_ns
        notebook.command("docmanager:save")
        assert (lab.folder / path).stat().st_mtime_ns > before
        assert [
            cell.get("outputs") for cell in nbformat.read(lab.folder / path, 4).cells
        ] == outputs
        notebook.command("application:close")
        notebook.show(path)
        assert_alive(notebook)
        notebook.command("docmanager:reload")
        assert_alive(notebook)


def test_a_lecture_that_was_saved_without_the_plugin_comes_alive(lab, lecture):
    path = lecture("09")
    saved = nbformat.read(lab.folder / path, 4)
    for output in (output for cell in saved.cells for output in cell.get("outputs", [])):
        if output.get("data", {}).pop("image/png", None):
            output.data[VIEW] = {"model_id": "0" * 32, "version_major": 2, "version_minor": 0}
    nbformat.sign.NotebookNotary(data_dir=str(lab.home / "data")).sign(saved)
    nbformat.write(saved, lab.folder / path)
    with lab.open(lecture("08")) as notebook:
        watch_for_missing_widgets(notebook)
        notebook.show(path)
        assert_alive(notebook)


def test_a_reload_keeps_the_widgets_and_an_edit_is_still_asked_about(lab, lecture):
    with lab.open(lecture("09")) as notebook:
        watch_for_missing_widgets(notebook)
        assert_alive(notebook)
        readout = notebook.tab.locator(".pcw .widget-readout").first
        moved = readout.text_content()
        notebook.command("docmanager:save")
        notebook.page.reload()
        notebook.loaded()
        notebook.started()
        expect(readout).to_have_text(moved)
        assert_alive(notebook)
        notebook.tab.locator(".cm-content:visible").first.click()
        notebook.page.keyboard.type("# my note")
        notebook.command("application:close")
        expect(notebook.page.locator(".jp-Dialog")).to_contain_text("Save your work")


def restart_from_the_menu(lab, notebook, path):
    notebook.page.evaluate("() => { jupyterapp.commands.execute('kernelmenu:restart') }")
    notebook.page.locator(".jp-Dialog .jp-mod-accept").click()


def restart_and_run_all(lab, notebook, path):
    notebook.page.evaluate("() => { jupyterapp.commands.execute('notebook:restart-run-all') }")
    notebook.page.locator(".jp-Dialog .jp-mod-accept").click()


def cull(lab, notebook, path):
    lab.request(f"api/kernels/{lab.kernels()[path]}", "DELETE")


def crash(lab, notebook, path):
    id = lab.kernels()[path]
    (kernel,) = (child for child in lab.process.children() if id in " ".join(child.cmdline()))
    kernel.kill()
    notice = notebook.page.locator(".jp-Dialog", has_text="appears to have died")
    notice.locator(".jp-mod-accept").click()


def test_a_page_that_loses_its_kernel_starts_again_each_time(lab, lecture):
    with lab.open(path := lecture("09")) as notebook:
        watch_for_missing_widgets(notebook)
        readout = notebook.tab.locator(".pcw .widget-readout").first
        first = readout.text_content()
        assert_alive(notebook)
        for lose in (restart_from_the_menu, cull, crash, restart_and_run_all):
            expect(readout).not_to_have_text(first)
            read_below_the_first_widget(notebook)
            lose(lab, notebook, path)
            expect(readout, lose.__name__).to_have_text(first)
            notebook.started()
            if lose is not restart_and_run_all:  # which is JupyterLab's, and goes to the last cell
                assert_held_still(notebook)
            assert_alive(notebook)


def test_a_hub_can_cull_a_page_that_nobody_is_using(lab, soon):
    culling = "cull_idle_timeout=4", "cull_interval=1", "cull_connected=True"
    options = [f"--MappingKernelManager.{option}" for option in culling]
    with serving(*options, "--ServerApp.base_url=/user/someone/") as server:
        hub = Lab(**vars(server), browser=lab.browser)
        with hub.open("lectures/09_second_order_systems.ipynb") as notebook:
            watch_for_missing_widgets(notebook)
            notebook.page.evaluate("() => { const now = Date.now; Date.now = () => now() + 6e5 }")
            expect(notebook.sign).to_contain_text("Paused")
            soon(lambda: not hub.kernels())
            expect(notebook.tab.locator(".pcw")).to_have_count(0)
            notebook.page.mouse.move(600, 300)
            assert_alive(notebook)


def test_the_sign_says_why_a_page_could_not_start(lab, lecture):
    (lab.folder / "apart").mkdir()
    with lab.open(lecture("17", "apart")) as notebook:  # without the file that it reads
        expect(notebook.sign).to_contain_text("A cell failed")
        expect(notebook.sign).to_contain_text("heater_step.csv")
        notebook.sign.get_by_role("button", name="Show").click()
        expect(notebook.tab.locator("[data-mime-type$=stderr]").first).to_be_in_viewport()
