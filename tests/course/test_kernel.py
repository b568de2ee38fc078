"""What a kernel tells the plugin, and what it lets a cell import."""

import gc
import json
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from pcwidgets.course.kernel import Watch

IMPORT, WIDGET = "import pcwidgets as pc", 'pc.DampingExplorer(zeta=2, marks="none")'


@pytest.fixture
def shell(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    threshold = gc.get_threshold()
    yield InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}))
    gc.set_threshold(*threshold)


def run(shell, *cells):
    return [shell.run_cell(cell, cell_id=cell).result for cell in cells][-1]


def test_the_folder_is_only_for_the_students_cells_and_comes_last(shell):
    Watch(shell, [""])
    run(shell, IMPORT)
    assert "" not in sys.path
    run(shell, "1")
    assert sys.path.index("") == len(sys.path) - 1
    run(shell, WIDGET)
    assert "" not in sys.path


@pytest.mark.parametrize(
    ("cell", "work"),
    [
        (WIDGET, False),
        ("pc.parse('1/(s+7)')", False),  # its result is on the page
        ("1 / 0", False),
        ("x = 3", True),
        ("pc.DampingExplorer(zeta=0.123)", True),
    ],
)
def test_what_counts_as_work(shell, cell, work):
    watch = Watch(shell, [""])
    run(shell, IMPORT, cell)
    assert json.loads(watch.report())["work"] == work


def test_cells_that_ran_before_the_watch_may_be_work(shell):
    shell.run_cell("x = 3", store_history=True)
    assert json.loads(Watch(shell, [""]).report())["work"]
    assert "" in sys.path


def test_settings_pass_from_one_widget_to_the_next(shell):
    watch = Watch(shell, [""])
    first = run(shell, IMPORT, WIDGET)
    assert not json.loads(watch.report())["cells"][WIDGET]["changed"]
    first.zeta = 1.7
    told = json.loads(watch.report())
    assert told["cells"][WIDGET]["changed"] and not told["work"]
    second = run(shell, WIDGET)
    watch.put_back(WIDGET, told["cells"][WIDGET]["settings"])
    assert second is not first and second.zeta == 1.7
