"""Writing a class's results into the quiz's folder."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..practice.files import set_aside, write_whole
from . import key as keys
from .feedback import feedback
from .gradebook import gradebook
from .grading import Result
from .key import Key
from .pages import SIGNATURE
from .report import report

GRADES, REPORT, FEEDBACK = "grades.csv", "report.html", "feedback"
EARLIER = "feedback-earlier"
_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")  # names that Windows keeps for itself


def is_ours(path: Path, folder: Path) -> bool:
    """So that a quiz's folder can lie among its submissions, or be the same folder."""
    if not (path := path.resolve()).is_relative_to(folder := folder.resolve()):
        return False
    first = path.relative_to(folder).parts[0]
    return first in (keys.NAME, REPORT, FEEDBACK, EARLIER) or bool(
        re.fullmatch(r"grades.*\.csv", first)
    )


def write_pages(folder: Path, key: Key, results: Iterable[Result]) -> int:
    """Returns how many earlier pages were set aside, lest they go to the wrong student."""
    (pages := folder / FEEDBACK).mkdir(exist_ok=True)
    stale = {old for old in pages.glob("*.html") if SIGNATURE.encode() in old.read_bytes()[:200]}
    for result in results:
        if result.questions:
            stem = re.sub(r"[^\w@-]+", "_", result.id.casefold())[:50]
            stem += "_" * bool(_DEVICES.fullmatch(stem))
            path, copy = pages / f"{stem}.html", 1
            while path.exists() and path not in stale:
                path = pages / f"{stem}({(copy := copy + 1)}).html"
            path.write_bytes(feedback(key, result))
            stale.discard(path)
            result.page = f"{FEEDBACK}/{path.name}"
    for old in stale:
        (folder / EARLIER).mkdir(exist_ok=True)
        old.replace(folder / EARLIER / old.name)
    return len(stale)


def write_summaries(
    folder: Path, key: Key, results: list[Result], notes: Sequence[str]
) -> Path | None:
    """Earlier grades may have been edited by hand, so they are kept. Returns their new path."""
    path, grades = folder / GRADES, gradebook(key, results)
    kept = set_aside(path, "earlier") if path.exists() and path.read_bytes() != grades else None
    write_whole(path, grades)
    write_whole(folder / REPORT, report(key, results, notes))
    return kept
