"""The class's marks as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
import re
import unicodedata

from .grading import Result
from .key import Key


def points(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


def _as_text(cell: str) -> str:
    """A spreadsheet runs what starts with = + - or @, and in some countries parts cells at a ;."""
    line = re.sub(r"[\x00-\x1f\x7f]", " ", cell)
    line = re.sub(r";(?=[\s\"]*[-=+@])", ";'", line)
    first = unicodedata.normalize("NFKC", line).lstrip()[:1]
    return f"'{line}" if first in tuple("=+-@") else line


def gradebook(key: Key, results: list[Result]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    questions = [f"Q{number}" for number in range(1, len(key.questions) + 1)]
    writer.writerow(
        ["id", "name", "total", "out_of", "status", *questions, "notes", "file", "feedback"]
    )
    for result in results:
        scores = [points(marked.score) for marked in result.questions] or [""] * len(questions)
        row = [result.id, result.name, points(result.total), points(key.points), result.status]
        writer.writerow(
            map(_as_text, [*row, *scores, " ".join(result.notes), result.file, result.page])
        )
    return text.getvalue().encode("utf-8-sig", errors="replace")  # Excel needs the mark
