"""Writing a class's results into the assignment's folder."""

import re
from pathlib import Path

from ...practice.files import set_aside, write_whole
from ..intake import overrides
from ..intake.rows import Row
from ..pages import SIGNATURE
from . import upload as uploading
from .upload import Upload

GRADES, REPORT, FEEDBACK = "grades.csv", "report.html", "feedback"
EARLIER = "feedback-earlier"
_OURS = re.compile(
    rf"key(-earlier-\d+)?\.json|grades.*\.csv|{overrides.NAME}|{REPORT}|print|nbgrader_config\.py"
    rf"|({FEEDBACK}|{uploading.FOLDER})(-earlier)?|source-.*-earlier-\d+\.ipynb|\.~lock\..*"
)
_DEVICES = re.compile(r"^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)")  # Windows keeps these names


def is_ours(path: Path, folder: Path) -> bool:
    """So that an assignment's folder can lie among its submissions, or be the same folder."""
    if not (path := path.resolve()).is_relative_to(folder := folder.resolve()):
        return False
    return bool(_OURS.fullmatch(path.relative_to(folder).parts[0]))


def _stem(id: str) -> str:
    stem = re.sub(r"[^\w@.+'-]+|^\.+", "_", id.casefold())[:80] or "unknown"
    return _DEVICES.sub(r"\g<0>_", stem)


def _claim(row: Row) -> tuple[bool, bool]:
    """A name goes first to the student whose very ID it is."""
    return not row.student, _stem(row.id) != row.id.casefold()


def write_pages(folder: Path, rows: list[Row]) -> int:
    """Returns how many earlier pages were set aside, lest they go to the wrong student."""
    (pages := folder / FEEDBACK).mkdir(parents=True, exist_ok=True)
    stale = {old for old in pages.glob("*.html") if SIGNATURE.encode() in old.read_bytes()[:200]}
    for row in sorted((row for row in rows if row.feedback), key=_claim):
        stem = _stem(row.id)
        path, copy = pages / f"{stem}.html", 1
        while path.exists() and path not in stale:
            path = pages / f"{stem}({(copy := copy + 1)}).html"
        path.write_bytes(row.feedback)
        stale.discard(path)
        row.page = f"{FEEDBACK}/{path.name}"
    for old in stale:
        (folder / EARLIER).mkdir(exist_ok=True)
        old.replace(folder / EARLIER / old.name)
    return len(stale)


def write_summaries(folder: Path, grades: bytes, report: bytes) -> Path | None:
    """Earlier grades may have been edited by hand, so they are kept. Returns their new path."""
    path = folder / GRADES
    kept = set_aside(path, "earlier") if path.exists() and path.read_bytes() != grades else None
    write_whole(path, grades)
    write_whole(folder / REPORT, report)
    overrides.start(folder)
    return kept


def write_upload(folder: Path, upload: Upload) -> None:
    """What an earlier run left there is moved away, lest it be uploaded."""
    place = folder / uploading.FOLDER
    for old in [*place.glob("grades.*"), *place.glob(uploading.FEEDBACK)]:
        if upload.files.get(old.name) != old.read_bytes():
            (earlier := folder / f"{place.name}-earlier").mkdir(exist_ok=True)
            if (earlier / old.name).exists() and old.name != uploading.FEEDBACK:
                set_aside(earlier / old.name, "earlier")
            old.replace(earlier / old.name)
    for name, data in upload.files.items():
        place.mkdir(exist_ok=True)
        write_whole(place / name, data)
