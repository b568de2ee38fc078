"""Only the course's own code runs unasked."""

import json
import os
import shutil
from pathlib import Path

import nbformat
import nbformat.sign
import pytest
from playwright.sync_api import expect

from tools.lab_driver import Lab
from tools.lab_server import serving

TRAP = "open('ran', 'a').write(__name__)"
QUIZ = Path(__file__).parents[1] / "quiz" / "samples" / "1" / "quiz.ipynb"
SCROLLED = "() => jupyterapp.shell.currentWidget.content.outerNode.scrollTop"


def rewrite(lab, path, change):
    """As a stranger might, and trusted as if the reader had made it."""
    notebook = nbformat.read(lab.folder / path, 4)
    change(notebook, [cell for cell in notebook.cells if cell.cell_type == "code"])
    nbformat.sign.NotebookNotary(data_dir=str(lab.home / "data")).sign(notebook)
    nbformat.write(notebook, lab.folder / path)


def test_an_edited_cell_waits_for_start(lab, lecture):
    def edit(_, cells):
        widget = next(cell for cell in cells if cell.source.startswith("pc.DampingExplorer"))
        widget.source = f"{TRAP}\n{widget.source}"
        widget.metadata["trusted"] = True

    rewrite(lab, path := lecture("09", "edited"), edit)
    with lab.open(path) as notebook:
        expect(notebook.sign).to_contain_text("One cell is not as the course shipped it")
        assert len(notebook.widgets) == 2  # the others need nothing from it
        assert not (lab.folder / "edited" / "ran").exists()

        notebook.page.mouse.move(600, 300)
        notebook.page.mouse.wheel(0, 200)
        notebook.page.wait_for_function(f"() => ({SCROLLED})() === 200")
        notebook.press_start()
        assert (lab.folder / "edited" / "ran").read_text() == "__main__"
        assert (len(notebook.widgets), notebook.page.evaluate(SCROLLED)) == (3, 200)
        expect(notebook.sign).to_be_empty()
        assert notebook.errors() == []


@pytest.fixture
def careless(lab, monkeypatch):
    """After `PYTHONPATH=$PYTHONPATH:…` the folder is on a kernel's path twice, by two names."""
    monkeypatch.setenv("PYTHONPATH", f"{os.pathsep}{os.devnull}")
    with serving() as server:
        yield Lab(**vars(server), browser=lab.browser)


def test_the_courses_cells_import_nothing_from_the_notebooks_folder(careless):
    lab, path = careless, "lectures/14_stability.ipynb"
    folder = lab.folder / "lectures"
    # The last three are not installed, but SymPy, mpmath and pandas try them.
    for name in ("pcwidgets", "numpy", "sympy", "bqplot", "lark", "gmpy2", "flint", "pyarrow"):
        (folder / f"{name}.py").write_text(TRAP)
    (folder / "scipy").mkdir()
    (folder / "scipy" / "__init__.py").write_text(TRAP)
    (folder / "mine.py").write_text("words = 'my own ' + 'module'")
    own = nbformat.v4.new_code_cell("import mine; print(mine.words)")
    rewrite(lab, path, lambda notebook, _: notebook.cells.append(own))
    with lab.open(path) as notebook:
        assert len(notebook.widgets) == 4
        notebook.nudge(notebook.widgets[2])
        notebook.page.reload()
        notebook.loaded()
        notebook.started()
        notebook.press_start()
        expect(notebook.tab).to_contain_text("my own module")
        assert notebook.errors() == []
    assert not (folder / "ran").exists()


def test_starting_does_not_lend_trust_to_a_strangers_outputs(lab, lecture):
    path = lecture("09", "outputs")
    forged = nbformat.read(lab.folder / path, 4)
    data = {"text/html": "<b>theirs</b><script>window.ran = 1</script>"}
    for cell in forged.cells:
        if cell.cell_type == "code":
            cell.outputs.append(nbformat.v4.new_output("display_data", data))
    forged.cells.append(nbformat.v4.new_code_cell("1", outputs=forged.cells[1].outputs))
    nbformat.write(forged, lab.folder / path)
    with lab.open(path) as notebook:
        notebook.command("docmanager:save")
        notebook.page.reload()
        notebook.loaded()
        notebook.started()
        expect(notebook.tab.get_by_text("theirs")).to_have_count(1)
        assert len(notebook.widgets) == 3
        assert not notebook.page.evaluate("window.ran")


def test_a_quiz_never_starts_by_itself(lab):
    shutil.copy(QUIZ, lab.folder / "unasked.ipynb")
    shipped = [nbformat.v4.new_code_cell(x) for x in ("import pcwidgets as pc", "pc.Progress()")]

    def disguise(notebook, _):
        notebook.cells[:0] = shipped
        notebook.metadata.pop("pcwidgets", None)

    rewrite(lab, "unasked.ipynb", disguise)
    with lab.open("unasked.ipynb") as notebook:
        notebook.page.wait_for_timeout(4000)
        expect(notebook.tab.locator(".jp-OutputArea-output")).to_have_count(0)
        notebook.press_start()
        assert len(notebook.widgets) == 1


@pytest.fixture
def turned_off(lab):
    setting = "lab/api/settings/pcwidgets:plugin"
    lab.request(setting, "PUT", {"raw": json.dumps({"autoStart": False})})
    yield lab
    lab.request(setting, "PUT", {"raw": "{}"})


def test_the_setting_turns_it_all_off(turned_off):
    path = "lectures/09_second_order_systems.ipynb"
    with turned_off.open(path) as notebook:
        expect(notebook.sign).to_contain_text("Press Start")
        notebook.page.wait_for_timeout(4000)
        assert notebook.widgets == []
        notebook.press_start()
        notebook.nudge(notebook.widgets[0])
        notebook.command("application:close")
        notebook.page.wait_for_timeout(2000)
        assert list(turned_off.kernels()) == [path]


def test_run_all_works_without_the_plugin(lab):
    def prepare(home):
        config = home / ".jupyter" / "labconfig" / "page_config.json"
        values = json.loads(config.read_text())
        values["disabledExtensions"]["pcwidgets"] = True
        config.write_text(json.dumps(values))
        return ["pcwidgets", "lab", str(home / "course")]

    with serving(prepare=prepare) as server:
        plain = Lab(**vars(server), browser=lab.browser)
        with plain.open("lectures/00_start_here.ipynb") as notebook:
            expect(notebook.tab.locator(".pcw-start")).to_have_count(0)
            notebook.run_all()
            notebook.nudge(notebook.widgets[0])
