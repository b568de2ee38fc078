"""Real JupyterLab on loopback, in headless Chromium: for tests, benchmarks and stills."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Locator, Page, sync_playwright

HOW_TO_GET_CHROMIUM = (
    "Chromium was not found. Install it (apt install chromium, or "
    "python -m playwright install chromium), or set CHROMIUM to its path."
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
_IDLE = """() => window.jupyterapp?.shell.currentWidget?.sessionContext
    ?.session?.kernel?.status === 'idle'"""
# A callback's traceback appears nowhere on the page, so errors are taken from the kernel itself.
_LISTEN = """() => {
    window.kernelErrors = [];
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    kernel.iopubMessage.connect((_, {content}) => {
        if (content.ename) kernelErrors.push(`${content.ename}: ${content.evalue}`);
        // On a busy machine the page gives up on a channel of its own, whose id has dashes.
        const late = /^No such comm: \\w+-\\S+\\s*$/.test(content.text);
        if (content.name === 'stderr' && !late) kernelErrors.push(content.text);
    });
}"""
_PATIENCE = 90  # seconds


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

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(
            """() => [...document.querySelectorAll('.jp-OutputArea-output.jupyter-widgets')]
                .every(output => !output.innerText.includes('Loading widget'))
              && [...document.querySelectorAll('.bqplot')]
                .every(figure => figure.querySelector('path.line[d]') || !figure.offsetParent)"""
        )

    @property
    def widgets(self) -> list[Locator]:
        return self.page.locator(".pcw").all()

    def bring_into_view(self, widget: Locator) -> None:
        widget.evaluate("node => node.scrollIntoView({block: 'center'})")
        self.page.wait_for_timeout(700)  # bqplot lays out 300 ms after a figure comes into view

    def errors(self) -> list[str]:
        """Everything that has gone wrong: in scripts, in cells, in callbacks and in typesetting."""
        self.page.wait_for_timeout(300)
        self.page.wait_for_function(_IDLE)
        shown = self.page.locator(".jupyter-widgets-error-widget, mjx-merror").all_inner_texts()
        return [*self.page_errors, *self.page.evaluate("kernelErrors"), *shown]


@dataclass
class Lab:
    folder: Path
    url: str
    token: str
    browser: Browser

    def write(self, name: str, cells: Sequence[str]) -> str:
        """Save a notebook of these code cells in the working folder."""
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        code = [nbformat.v4.new_code_cell(cell) for cell in cells]
        notebook = nbformat.v4.new_notebook(cells=code, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / name)
        return name

    @contextmanager
    def open(self, path: str, width: int = 1000, dark: bool = False) -> Iterator[Notebook]:
        """Open a notebook in a panel of about this width, and stop its kernel afterwards."""
        page = self.browser.new_page(viewport={"width": width + 70, "height": 1100})
        page.set_default_timeout(_PATIENCE * 1000)
        notebook = Notebook(page)
        page.on("pageerror", lambda error: notebook.page_errors.append(str(error)))
        page.on(
            "console",
            lambda m: notebook.page_errors.append(m.text) if "NaN" in m.text else None,
        )
        try:
            workspace = secrets.token_hex(4)
            page.goto(f"{self.url}lab/workspaces/{workspace}/tree/{path}?token={self.token}")
            page.wait_for_function(_IDLE)
            page.evaluate(
                "async () => { await jupyterapp.restored; jupyterapp.shell.collapseLeft() }"
            )
            notebook.command(
                "apputils:change-theme", theme=f"JupyterLab {'Dark' if dark else 'Light'}"
            )
            page.locator(f"body[data-jp-theme-light='{str(not dark).lower()}']").wait_for(
                state="attached"
            )
            page.locator("#jupyterlab-splash").wait_for(state="detached")
            page.evaluate(_LISTEN)
            yield notebook
            page.evaluate("() => jupyterapp.serviceManager.sessions.shutdownAll()")
        finally:
            page.close()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        named = os.environ.get("CHROMIUM")
        usual = [
            "chromium",
            "chromium-browser",
            "google-chrome",
            playwright.chromium.executable_path,
        ]
        path = next(filter(None, map(shutil.which, [named] if named else usual)), None)
        if path is None:
            raise NoChromium(HOW_TO_GET_CHROMIUM)
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def running_lab() -> Iterator[Lab]:
    """``pcwidgets lab`` on a fresh copy of the course, apart from the user's own settings."""
    with chromium() as browser, tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        for name, values in _SETTINGS.items():
            path = home / "config/lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values), encoding="utf-8")
        _leave_out_nbgrader(home / "config")
        places = {f"JUPYTER_{n.upper()}_DIR": str(home / n) for n in ("config", "data", "runtime")}
        command = [sys.executable, "-m", "pcwidgets", "lab", str(home / "course"), "--no-browser"]
        command += ["--ip=127.0.0.1", "--port=0", "--allow-root", "--expose-app-in-browser"]
        command += ["--LabApp.extension_manager=readonly"]  # which asks nothing of the network
        with (home / "server.log").open("wb") as log:
            environment = os.environ | places | {"IPYTHONDIR": str(home / "ipython")}
            server = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        try:
            found = _server_details(server, home)
            yield Lab(home / "course", found["url"], found["token"], browser)
        finally:
            server.terminate()
            server.wait(_PATIENCE)


def _leave_out_nbgrader(config: Path) -> None:
    """The tests install it, but students do not have it, and its extensions are slow to load."""
    names = ("formgrader", "validate_assignment", "assignment_list", "course_list")
    servers = {f"nbgrader.server_extensions.{name}": False for name in names}
    pages = dict.fromkeys(("@jupyter/nbgrader", "@jupyter-notebook/lab-extension"), True)
    for name, values in (
        ("jupyter_server_config.json", {"ServerApp": {"jpserver_extensions": servers}}),
        ("labconfig/page_config.json", {"disabledExtensions": pages}),
    ):
        (config / name).parent.mkdir(exist_ok=True)
        (config / name).write_text(json.dumps(values), encoding="utf-8")


def _server_details(server: subprocess.Popen[bytes], home: Path) -> dict[str, str]:
    deadline = time.monotonic() + _PATIENCE
    log = ""
    while server.poll() is None and time.monotonic() < deadline:
        time.sleep(0.2)
        log = (home / "server.log").read_text(encoding="utf-8", errors="replace")
        if "Control-C" in log:
            (record,) = home.glob("runtime/jpserver-*.json")
            return dict(json.loads(record.read_text(encoding="utf-8")))
    raise RuntimeError(f"JupyterLab did not start:\n{log}")
