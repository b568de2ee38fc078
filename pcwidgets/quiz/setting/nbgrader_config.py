"""Has nbgrader cope with a pcwidgets quiz in which a student has deleted or copied a cell.

By itself it stops at a copy of a locked cell, and its add_missing_cells fails when the cell before
a missing test is not graded.
"""

from pathlib import Path
from typing import Any

import nbformat
from nbgrader.preprocessors import NbGraderPreprocessor


class RestoreTests(NbGraderPreprocessor):
    def preprocess(self, notebook: Any, resources: Any) -> Any:
        names, course = resources["nbgrader"], self.parent.parent.coursedir
        source = Path(course.format_path(course.source_directory, ".", names["assignment"]))
        path = source / f"{names['notebook']}.ipynb"
        cells = nbformat.read(path, 4).cells if path.is_file() else []
        if tests := [cell for cell in cells if "pc.quiz_marks(" in cell.source]:
            had = set()
            for cell in (cell for cell in notebook.cells if "nbgrader" in cell.metadata):
                if (id := cell.metadata.nbgrader.get("grade_id")) in had:
                    del cell.metadata["nbgrader"]
                had.add(id)
            notebook.cells += [x for x in tests if x.metadata.nbgrader.grade_id not in had]
        return notebook, resources


if "get_config" in globals():
    globals()["get_config"]().Autograde.sanitize_preprocessors.prepend([RestoreTests])
