"""The quiz as an nbgrader assignment. Its tests hold no answers, since feedback shows them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode, v4

from ...practice.files import free_name, write_whole
from ..key import Key
from .notebook import fixed, quiz_notebook

SETTINGS = "nbgrader_config.py"


def with_tests(notebook: NotebookNode, key: Key, folder: Path) -> bytes:
    """Answer cells are not marked as solutions, since nbgrader would put a Python stub in them."""

    def marked(id: str, **more: Any) -> dict[str, Any]:
        fields = {"grade": False, "solution": False, "task": False, "locked": True}
        return {"schema_version": 3, "grade_id": id} | fields | more

    for cell in notebook.cells:
        if not cell.metadata.editable:
            cell.metadata.nbgrader = marked(cell.id)
    for number, question in enumerate(key.questions, 1):
        source = (
            f"# Question {number} is marked here, after you hand in.\n### BEGIN HIDDEN TESTS\n"
            "import pcwidgets as pc\n"
            f"pc.quiz_marks({number}, {key.id!r}, {str(folder.resolve())!r})\n### END HIDDEN TESTS"
        )
        id = f"marks-{number}"
        grade = marked(id, grade=True, points=question.points)
        notebook.cells.append(fixed(v4.new_code_cell(source), id, nbgrader=grade))
    return str(nbformat.writes(notebook)).encode()


def settings(folder: Path) -> dict[Path, bytes]:
    """The file to write, unless the course has its own."""
    if (path := folder / SETTINGS).exists():
        return {}
    return {path: Path(__file__).with_name(SETTINGS).read_bytes()}


def renew_tests(folder: Path, key: Key) -> Iterator[Path]:
    """In this quiz's source notebooks. The old ones are kept out of nbgrader's sight."""
    for path in sorted(folder.glob("source/*/*.ipynb")):
        if f"# Quiz {key.id}".encode() not in (data := path.read_bytes()):
            continue
        old = nbformat.reads(data.decode(), 4)
        new = nbformat.reads(with_tests(quiz_notebook(key), key, folder).decode(), 4)
        tests = {cell.id: cell for cell in new.cells if cell.id.startswith("marks-")}
        cells = [tests.get(cell.get("id"), cell) for cell in old.cells]
        if cells != old.cells:
            old.cells = cells
            write_whole(free_name(folder / f"source-{path.name}", "earlier"), data)
            write_whole(path, nbformat.writes(old).encode())
            for place, contents in settings(folder).items():
                write_whole(place, contents)
            yield path
