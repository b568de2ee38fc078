"""A JupyterLab server on loopback, set up as a new student's is and apart from the user's own."""

import json
import os
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil

PATIENCE = 90  # seconds
# Another installation to serve from, such as a wheel beside the oldest JupyterLab allowed.
PYTHON = os.environ.get("LAB_PYTHON") or sys.executable
_OPTIONS = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--allow-root", "--expose-app-in-browser"]
_OPTIONS += ["--LabApp.extension_manager=readonly"]  # which asks nothing of the network


@dataclass
class Server:
    home: Path
    url: str
    token: str
    process: psutil.Process

    @property
    def folder(self) -> Path:
        return self.home / "course"

    def write(self, name: str, cells: Sequence[str]) -> str:
        """Save a notebook of these code cells in the working folder."""
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        code = [nbformat.v4.new_code_cell(cell) for cell in cells]
        notebook = nbformat.v4.new_notebook(cells=code, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / name)
        return name

    def request(self, path: str, method: str = "GET", body: object = None) -> Any:
        headers = {"Authorization": f"token {self.token}"}
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.url}{path}", data, headers, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return json.loads(answer.read() or "null")

    def kernels(self) -> dict[str, str]:
        """The id of each running kernel, by its notebook's path."""
        return {
            session["path"]: session["kernel"]["id"] for session in self.request("api/sessions")
        }

    def stop_kernels(self) -> None:
        for kernel in self.request("api/kernels"):
            with suppress(urllib.error.HTTPError):  # it was on its way down already
                self.request(f"api/kernels/{kernel['id']}", "DELETE")

    @contextmanager
    def slow_kernels(self) -> Iterator[None]:
        """A kernel that starts meanwhile answers nothing until this ends."""
        gate = self.home / "ipython" / "profile_default" / "startup" / "gate.py"
        gate.parent.mkdir(parents=True, exist_ok=True)
        wait = f"import os, time\nwhile os.path.exists({str(gate)!r}): time.sleep(0.05)"
        gate.write_text(wait, encoding="utf-8")
        try:
            yield
        finally:
            gate.unlink()

    def megabytes(self) -> float:
        """The resident memory of the server and its kernels. Shared pages count in each."""
        total = 0
        for process in [self.process, *self.process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 1e6


@contextmanager
def serving(
    *options: str, prepare: Callable[[Path], Sequence[str]] | None = None
) -> Iterator[Server]:
    """``pcwidgets lab`` on a fresh copy of the course, or the module that `prepare(home)` names."""
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        _leave_out_nbgrader(home / ".jupyter")
        module = prepare(home) if prepare else ["pcwidgets", "lab", str(home / "course")]
        places = {"CONFIG": ".jupyter", "DATA": "data", "RUNTIME": "runtime"}
        environment = {f"JUPYTER_{name}_DIR": str(home / place) for name, place in places.items()}
        environment |= {"IPYTHONDIR": str(home / "ipython")}
        with (home / "server.log").open("wb") as log:
            server = subprocess.Popen(
                [PYTHON, "-m", *module, *_OPTIONS, *options],
                cwd=home,
                env=os.environ | environment,
                stdout=log,
                stderr=log,
            )
        try:
            found = _details(server, home)
            yield Server(home, found["url"], found["token"], psutil.Process(server.pid))
        finally:
            server.terminate()
            server.wait(PATIENCE)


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


def _details(server: subprocess.Popen[bytes], home: Path) -> dict[str, str]:
    deadline = time.monotonic() + PATIENCE
    log = ""
    while server.poll() is None and time.monotonic() < deadline:
        time.sleep(0.2)
        log = (home / "server.log").read_text(encoding="utf-8", errors="replace")
        if "Control-C" in log:
            with suppress(ValueError):  # the file is written a moment after that line
                (record,) = home.glob("runtime/jpserver-*.json")
                return dict(json.loads(record.read_text(encoding="utf-8")))
    raise RuntimeError(f"JupyterLab did not start:\n{log}")
