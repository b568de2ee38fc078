"""Real JupyterLab on loopback, in headless Chromium: for tests, benchmarks and stills."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from playwright.sync_api import BrowserContext, Locator, Page, sync_playwright

from tools.lab_server import PATIENCE, Server, serving

HOW_TO_GET_CHROMIUM = (
    "Chromium was not found. Install it (apt install chromium, or "
    "python -m playwright install chromium), or set CHROMIUM to its path."
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
LAPTOP = 1366, 657  # what a 1366 × 768 screen leaves to a page
_BESIDE, _TALL = 70, 1100  # JupyterLab's side bars, and a window that shows two widgets
# A kernel answers in turn, and what it has sent is drawn a frame later.
_ANSWERED = """async () => {
    const frame = () => new Promise(requestAnimationFrame);
    await frame();
    await jupyterapp.shell.currentWidget.sessionContext.session.kernel
        .requestExecute({code: '', silent: true}).done;
    await frame();
    await frame();
}"""
_IDLE = """() => window.jupyterapp?.shell.currentWidget?.sessionContext
    ?.session?.kernel?.status === 'idle'"""
# A callback's traceback appears nowhere on the page, so errors are taken from the kernel itself.
_LISTEN = """() => {
    window.kernelErrors ??= [];
    const session = jupyterapp.shell.currentWidget.sessionContext;
    if (session.isHeard) return;
    session.isHeard = true;
    session.iopubMessage.connect((_, {content}) => {
        if (content.ename) kernelErrors.push(`${content.ename}: ${content.evalue}`);
        // On a busy machine the page gives up on a channel of its own, whose id has dashes.
        // It also asks each new kernel for its widgets, before ipywidgets is there to answer.
        const harmless = /^No such comm(: \\w+-\\S+| target registered: \\S+control)\\s*$/;
        if (content.name === 'stderr' && !harmless.test(content.text))
            kernelErrors.push(content.text);
    });
}"""
_DRAWN = """() => {
    const {node: tab, content} = jupyterapp.shell.currentWidget;
    // JupyterLab builds the cells that are off the screen when it has time to spare.
    const isBuilt = ({model, node}) => node.querySelector('.jupyter-widgets')
        || !model.outputs?.toJSON().some(x => x.data?.['application/vnd.jupyter.widget-view+json']);
    const outputs = tab.querySelectorAll('[data-mime-type$="widget-view+json"], .jupyter-widgets');
    return !tab.querySelector('.pcw-busy, .pcw-covered') && content.widgets.every(isBuilt)
        && [...outputs].every(output => !output.textContent.startsWith('Loading widget'))
        && [...tab.querySelectorAll('.bqplot')]
            .every(figure => figure.querySelector('path.line[d]')
                || !figure.checkVisibility({visibilityProperty: true}))
        && !tab.querySelector('.pcw:not([data-ready])');
}"""

CURVES = "node => [...node.querySelectorAll('path.line')].map(p => p.getAttribute('d')) + ''"


class NoChromium(Exception):
    pass


@dataclass
class Notebook:
    """A notebook that is open in the browser, and the errors that its page has raised."""

    page: Page
    page_errors: list[str] = field(default_factory=list)

    def command(self, name: str, **arguments: object) -> None:
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def _wait_for(self, condition: str, argument: object = None) -> None:
        # To look in every frame would make the browser draw every frame.
        self.page.wait_for_function(condition, arg=argument, polling=50)

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self._wait_for(_DRAWN)

    def press_start(self) -> None:
        self.tab.locator(".pcw-start").first.click()
        self.started()

    def loaded(self) -> None:
        """Wait for JupyterLab to show a notebook, and listen to its kernel."""
        self._wait_for("() => window.jupyterapp?.shell.currentWidget?.sessionContext")
        self.page.evaluate(_LISTEN)
        self.page.evaluate("() => jupyterapp.restored.then(() => {})")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def show(self, path: str) -> None:
        """Open another notebook in a tab, or go back to it, and let it start."""
        self.command("docmanager:open", path=path)
        in_front = "path => jupyterapp.shell.currentWidget?.context?.path === path"
        self._wait_for(in_front, path)
        self.page.evaluate(_LISTEN)
        self.started()

    def started(self) -> None:
        """Wait for the plugin to start the notebook that is in front."""
        self._wait_for(_IDLE)
        self._wait_for(_DRAWN)

    @property
    def tab(self) -> Locator:
        """The one in front. Newer JupyterLabs leave the others laid out behind it."""
        return self.page.locator(".jp-NotebookPanel:visible:not([style*='opacity: 0'])")

    @property
    def panels(self) -> list[Locator]:
        return self.tab.locator(".pcw").all()

    @property
    def widgets(self) -> list[Locator]:
        """The panels, without a lecture's predictions and its quick check."""
        return self.tab.locator(".pcw:not(.pcw-asking)").all()

    def lift_veils(self) -> None:
        for veiled in self.tab.locator("[data-pcw-veiled]").element_handles():
            veiled.dispatch_event("focusin")

    @property
    def sign(self) -> Locator:
        return self.tab.locator(".pcw-page-sign")

    def nudge(self, widget: Locator) -> None:
        """Move its first slider by one step, and wait for a curve to follow."""
        self.bring_into_view(widget)
        before = widget.evaluate(CURVES)
        widget.locator(".noUi-handle:visible").first.press("ArrowRight")
        changed = f"([node, before]) => ({CURVES})(node) !== before"
        self.page.wait_for_function(changed, arg=[widget.element_handle(), before])

    def resize(self, width: int | None) -> None:
        """To a tall panel of about this width, or else to a laptop's window."""
        across, down = _window(width)
        self.page.set_viewport_size({"width": across, "height": down})

    def settle(self) -> None:
        """Wait for the kernel's answer to what was just done."""
        self.page.evaluate(_ANSWERED)

    def bring_into_view(self, widget: Locator) -> None:
        widget.evaluate("node => node.scrollIntoView({block: 'center'})")
        # bqplot lays out 300 ms after a figure comes into view.
        self.page.wait_for_timeout(700 if widget.locator(".bqplot").count() else 250)

    def errors(self) -> list[str]:
        """Everything that has gone wrong: in scripts, in cells, in callbacks and in typesetting."""
        self.page.wait_for_timeout(300)
        self._wait_for(_IDLE)
        shown = self.page.locator(".jupyter-widgets-error-widget, mjx-merror").all_inner_texts()
        return [*self.page_errors, *self.page.evaluate("kernelErrors"), *shown]


def _window(width: int | None) -> tuple[int, int]:
    return (width + _BESIDE, _TALL) if width else LAPTOP


def centre(locator: Locator) -> tuple[float, float]:
    box = locator.bounding_box()
    assert box
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(notebook: Notebook, handle: Locator, across: float, down: float) -> None:
    """The kernel's answer reaches the page half way, as it would for a person."""
    (x, y), mouse = centre(handle), notebook.page.mouse
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + across / 2, y + down / 2, steps=3)
    notebook.settle()
    mouse.move(x + across, y + down, steps=3)
    mouse.up()
    notebook.settle()


@dataclass
class Lab(Server):
    browser: BrowserContext

    @contextmanager
    def visit(self, address: str, size: tuple[int, int] = LAPTOP) -> Iterator[Notebook]:
        """Go to an address on the server in a new window, and stop every kernel afterwards."""
        page = self.browser.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.set_default_timeout(PATIENCE * 1000)
        notebook = Notebook(page)
        page.on("pageerror", lambda error: notebook.page_errors.append(str(error)))
        page.on(
            "console",
            lambda m: notebook.page_errors.append(m.text) if "NaN" in m.text else None,
        )
        try:
            page.goto(f"{self.url}{address}?token={self.token}")
            notebook.loaded()
            yield notebook
        finally:
            page.close()
            self.stop_kernels()

    @contextmanager
    def open(self, path: str, width: int | None = None, wait: bool = True) -> Iterator[Notebook]:
        """Open a notebook on a laptop, or in a tall panel of about this width, and let it start."""
        address = f"lab/workspaces/{secrets.token_hex(4)}/tree/{path}"
        with self.visit(address, _window(width)) as notebook:
            if wait:
                notebook.started()
            yield notebook


@contextmanager
def chromium() -> Iterator[BrowserContext]:
    """With one profile for all its pages, so that JupyterLab's scripts are compiled once."""
    with sync_playwright() as playwright:
        named = os.environ.get("CHROMIUM")
        usual = [
            "chromium-headless-shell",  # the same engine, for less CPU time
            "chromium",
            "chromium-browser",
            "google-chrome",
            playwright.chromium.executable_path,
        ]
        path = next(filter(None, map(shutil.which, [named] if named else usual)), None)
        if path is None:
            raise NoChromium(HOW_TO_GET_CHROMIUM)
        browser = playwright.chromium.launch_persistent_context(
            "", executable_path=path, args=_QUIET
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def running_lab() -> Iterator[Lab]:
    with chromium() as browser, serving() as server:
        yield Lab(**vars(server), browser=browser)
