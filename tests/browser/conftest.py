import re
import shutil
import time

import pytest
from playwright.sync_api import expect

from tools.lab_driver import NoChromium, running_lab
from tools.refresh_lectures import LECTURES

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def lab():
    try:
        with running_lab() as running:
            yield running
    except NoChromium as error:
        pytest.skip(str(error))


@pytest.fixture
def lecture(lab, request):
    """Gives the path of this test's own copy of a lecture, which it may save or spoil."""

    def copy(number, folder="lectures"):
        (source,) = LECTURES.glob(f"{number}_*.ipynb")
        path = f"{folder}/{number}_{request.node.originalname}.ipynb"
        (lab.folder / folder).mkdir(exist_ok=True)
        shutil.copy(source, lab.folder / path)
        return path

    return copy


@pytest.fixture
def running(lab, request):
    """Runs cells in a new notebook, and gives it and its first widget."""

    def run(*cells, width=950):
        name = re.sub(r"\W", "_", request.node.name)
        opened = lab.open(lab.write(f"{name}.ipynb", ["import pcwidgets as pc", *cells]), width)
        notebook = opened.__enter__()
        request.addfinalizer(lambda: opened.__exit__(None, None, None))
        notebook.run_all()
        notebook.bring_into_view(notebook.widgets[0])
        return notebook, notebook.widgets[0]

    return run


@pytest.fixture
def soon():
    """Waits for something outside the page to become true."""

    def wait(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.1)

    return wait
