"""Moodle: an assignment's grading worksheet, or the export of the gradebook."""

import re

from .platform import Column, Layout, Platform, Rows, Sender, filled, most_in, places

_FILE = re.compile(r"((.*?)_(\d+)_assignsubmission_(?:file|onlinetext))(_?)(.*)")
_PARTICIPANT = re.compile(r"(\D+)(\d+)")
_WORD = re.compile(r"\D{3,} |[^\W\d]{6,}(?:\W[^\W\d]+)?")  # as in Teilnehmer/in7001
_MOST = re.compile(r"\d+[.,]\d\d")
_AFTER_GRADE = 7  # columns at most, itself included
_ITEM = re.compile(r"(?!.* total \()(?:[\w ]+: )?(.*) \(Real\)")


class Moodle(Platform):
    name = "Moodle"
    feedback_route = "the assignment's submissions, with Upload multiple feedback files in a zip"
    new_column_advice = "Map it to New grade item."

    def sender(self, name: str) -> Sender | None:
        if not (found := _FILE.fullmatch(name)):
            return None
        start, person, account, tail, file = found.groups()
        folder = start.replace("_onlinetext", "_file") + tail * (not file)
        person = "" if person == "Participant" else person  # marking is blind
        return Sender(self, account, person, reply=f"{folder}/feedback.html")

    def layout(self, rows: Rows) -> Layout | None:
        return _worksheet(rows) or _gradebook(rows)


def _worksheet(rows: Rows) -> Layout | None:
    heads, is_english = rows[0], bool(places(rows[0], "Identifier"))
    key = places(heads, "Identifier")[0] if is_english else 0
    people = filled(rows, [key])
    numbers = {n: _PARTICIPANT.fullmatch(rows[n][key].strip()) for n in people}
    accounts = {n: found[2] for n, found in numbers.items() if found}
    mail = [k for k in range(len(heads)) if any("@" in rows[n][k] for n in people)][:1]
    grades = places(heads, "Grade")
    if not is_english:
        # In another language, the grade stands before the one maximum, and then come a yes or no
        # and two dates.
        grades = [
            k - 1
            for k in range(3, len(heads) - 3)
            if len(cells := {rows[n][k] for n in people}) == 1 and _MOST.fullmatch(min(cells))
        ][-1:]
        words = {found[1] if found else "" for found in numbers.values()}
        is_last = bool(grades) and len(heads) - grades[0] <= _AFTER_GRADE
        if not (is_last and mail and len(words) == 1 and _WORD.fullmatch(min(words))):
            return None
    if not grades or not accounts:
        return None
    limits = places(heads, "Maximum Grade") or [grades[0] + 1] * (not is_english)
    most = most_in(rows[people[0]][limits[0]]) if limits else None
    status = places(heads, "Status")
    return Layout(
        [*places(heads, "Username", "ID number"), *mail, key],
        places(heads, "Full name") or [1] * (not is_english),
        [*accounts],
        [] if places(heads, "Scale") else [Column(grades[0], "", most)],
        None,
        "the assignment's submissions, with Upload grading worksheet",
        accounts,
        late={n for n in people for k in status if re.search(r"\blate\b", rows[n][k])},
    )


def _gradebook(rows: Rows) -> Layout | None:
    heads = rows[0]
    ids = places(heads, "Username", "ID number", "Email address")
    if len(places(heads, "First name", "ID number", "Institution", "Email address")) < 4:
        return None
    items = enumerate(map(_ITEM.fullmatch, heads))
    return Layout(
        ids,
        places(heads, "First name", "Surname", "Last name"),
        filled(rows, ids),
        [Column(k, found[1]) for k, found in items if found],
        len(heads),
        "Grades ▸ Import ▸ CSV file, matching users by Email address and mapping this column alone",
    )
