"""What goes back to the platform: its own export filled in, and a zip of feedback."""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field

from ...measurements.roster import same_id
from ...notation.errors import InputError
from ..intake.classroom import Classroom
from ..intake.rows import Row
from ..pages import points
from ..platforms.export import Export
from ..platforms.platform import Column, number_in
from .assignment import Assignment
from .gradebook import as_text

FOLDER, FEEDBACK = "upload", "feedback.zip"
_LISTED = 8  # columns in one message
_COUNTS = {
    "filled": "Marks filled in: {}.",
    "replaced": "Of those, {} replace another mark.",
    "held": "Left blank until you settle them: {}.",
    "kept": "Of those, {} keep what the export held.",
    "excused": "Left as excused: {}.",
    "absent": "Left as they were, with no submission: {}.",
    "unlisted": "Left out, as not in the export: {}.",
}


@dataclass
class Upload:
    files: dict[str, bytes] = field(default_factory=dict)
    advice: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Target:
    """The column to fill, the title of one to add, or neither and the reason."""

    column: Column | None = None
    title: str = ""
    advice: str = ""


def _words(title: str) -> str:
    """Between spaces, so that Week 1 is not in Week 10. week01 gives the same."""
    words = re.findall(r"[^\W\d_]+|[1-9]\d*", same_id(title))
    return f" {' '.join(words)} "


def _choices(export: Export, columns: list[Column]) -> str:
    heads = [f"“{export.rows[0][x.place]}”" for x in columns[:_LISTED]]
    return ", ".join(heads) + " and more" * (len(columns) > _LISTED)


def _is_empty(export: Export, column: Column) -> bool:
    return all(export.rows[n][column.place].strip() in ("", "-") for n in export.layout.students)


def target_of(assignment: Assignment, classroom: Classroom, wanted: str | None) -> Target:
    """It is worked out before the marking, so that a bad --column is refused at once."""
    if (export := classroom.directory.export) is None:
        if wanted is not None:
            raise InputError("--column needs a platform's export of its grades as --roster.")
        return Target()
    columns, can_add = export.layout.columns, export.layout.new_place is not None
    if wanted is not None:
        return _named(export, wanted)
    if not can_add:
        scale = "No grades are written for the platform, since the assignment is not in points."
        return Target(columns[0]) if columns else Target(advice=scale)
    senders = (row.entry.sender for row in classroom.rows if row.entry and row.entry.sender)
    sent = {_words(sender.assignment) for sender in senders}
    ours = {_words(name) for name in assignment.names} - {"  "}
    titles = {column: _words(column.title) for column in columns if column.title}
    exact = [x for x in titles if titles[x] in sent - {"  "}] or [
        x for x in titles if titles[x] in ours
    ]
    # A file or a folder may be called quiz by chance, which is no ground for replacing marks.
    meant = {_words(assignment.title), *sent}
    if len(exact) == 1 and (titles[exact[0]] in meant or _is_empty(export, exact[0])):
        return Target(exact[0])
    near = [x for x, title in titles.items() if any(title in y or y in title for y in ours)]
    if doubtful := exact or near:
        return Target(
            advice="No grades are written for the platform, since the column is in doubt. Give "
            f"--column one of {_choices(export, doubtful)}, or a new name."
        )
    empty = [column for column in columns if _is_empty(export, column)]
    advice = f"To fill {_choices(export, empty)} instead, name it with --column." * bool(empty)
    return Target(title=assignment.title, advice=advice)


def _named(export: Export, wanted: str) -> Target:
    heads, columns = export.rows[0], export.layout.columns
    name = same_id(wanted)
    fitting = [x for x in columns if name == same_id(heads[x.place])] or [
        x for x in columns if name in (same_id(x.title) or None, str(x.place))
    ]
    if len(fitting) == 1:
        return Target(fitting[0])
    is_taken = not name or name.isdecimal() or name in map(same_id, heads)
    if fitting or is_taken or export.layout.new_place is None:
        raise InputError(
            f"“{wanted}” is not one column of grades in the export. "
            f"It has {_choices(export, fitting or columns) or 'none'}."
        )
    return Target(title=wanted)


def upload_of(assignment: Assignment, classroom: Classroom, target: Target) -> Upload:
    upload, export = Upload(), classroom.directory.export
    if export and (target.column or target.title):
        _add_grades(upload, assignment, classroom.rows, export, target)
    elif export is None and (classroom.directory.roster or any(x.reply for x in classroom.rows)):
        upload.advice.append(
            "For a file of grades to import, give the platform's export as --roster."
        )
    upload.advice += [target.advice] * bool(target.advice)
    _add_feedback(upload, classroom.rows)
    return upload


def _add_grades(
    upload: Upload, assignment: Assignment, rows: list[Row], export: Export, target: Target
) -> None:
    sheet, layout, platform = export.sheet, export.layout, export.platform
    # A worksheet's one column of grades has its maximum beside it.
    numeric = [x.place + k for x in layout.columns for k in range(1 + (layout.new_place is None))]
    shown = (text for row in export.rows for k in numeric for text in row[k : k + 1])
    has_commas = any(re.fullmatch(r"\d+,\d\d?", text) for text in shown)

    def written(value: float) -> str:
        return points(value).replace(".", "," if has_commas else ".")

    cells: dict[tuple[int, int], str] = {}
    for (
        n
    ) in layout.students:  # a platform does not read the names, and a spreadsheet would run them
        names = ((k, export.rows[n][k]) for k in layout.names)
        cells |= {(n, k): as_text(name) for k, name in names if as_text(name) != name}
    sheet, cells, words = sheet.with_cells(cells), {}, []
    if column := target.column:
        place, most = column.place, column.most or assignment.out_of
        words.append(f"The column is “{export.rows[0][place]}”.")
        if not column.most:
            words.append(f"It states no maximum, so the marks are out of {points(most)}.")
        elif points(most) != points(assignment.out_of):
            words.append(
                f"Marks are scaled from {points(assignment.out_of)} to its {points(most)}."
            )
    else:
        assert layout.new_place is not None
        place, most = layout.new_place, assignment.out_of
        title = as_text(" ".join(target.title.replace("|", " ").split()))
        new = platform.new_column(export.rows, title, written(most))
        sheet, cells = sheet.with_column(place), {(n, place): text for n, text in new.items()}
        words.append(f"The column “{new[0]}” is added. {platform.new_column_advice}")
    counts = Counter[str]()
    for row in rows:
        if row.student is None:
            counts["unlisted"] += 1
            continue
        before = export.rows[row.student.line][place].strip(" -") if column else ""
        if before.upper() == "EX":
            counts["excused"] += 1
        elif row.status == "graded" and row.total is not None:
            cells[row.student.line, place] = text = written(row.total * most / assignment.out_of)
            counts.update(filled=1, replaced=bool(before) and number_in(before) != number_in(text))
        else:
            counts.update({"held": 1, "kept": bool(before)} if row.entries else {"absent": 1})
    words += [line.format(counts[name]) for name, line in _COUNTS.items() if counts[name]]
    upload.files[name := f"grades{export.suffix}"] = sheet.with_cells(cells).as_bytes()
    upload.advice.append(
        f"Upload {FOLDER}/{name} in {platform.name}, at {layout.route}. {' '.join(words)}"
    )


def _add_feedback(upload: Upload, rows: list[Row]) -> None:
    """Only for final marks, since a page that is in doubt may hold a classmate's work."""
    replies = {row: row.reply for row in rows if row.reply and row.status == "graded"}
    pages = {reply.reply: row.feedback for row, reply in replies.items() if reply.reply}
    platforms = dict.fromkeys(reply.platform for reply in replies.values())
    if pages:
        with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
            for (
                name,
                data,
            ) in pages.items():  # with no date, so that the same marks give the same zip
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 1)
        upload.files[FEEDBACK] = saved.getvalue()
    for platform in platforms:
        upload.advice.append(
            f"Upload {FOLDER}/{FEEDBACK} in {platform.name}, at {platform.feedback_route}. "
            f"It has the pages of the final marks: {len(pages)}."
            if platform.feedback_route
            else f"{platform.name} takes no zip of feedback, so hand out the pages in feedback/."
        )
