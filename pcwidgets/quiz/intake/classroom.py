"""Putting it together: every file in just one row, and every student on the roster in just one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from ...measurements.roster import same_id, without_zeros
from .attempts import choose
from .directory import Directory
from .entries import Entry
from .overrides import EVERYONE, Override
from .owners import Owners, owner_of
from .rows import ACCEPT, BY_HAND, Row, quoted

_NAMED = 3  # classmates in one note


@dataclass(frozen=True)
class Classroom:
    rows: list[Row]
    directory: Directory
    for_everyone: dict[str, Override]  # by what they are about
    notes: list[str]


def assemble(
    entries: list[Entry], directory: Directory, overrides: list[Override], due: datetime | None
) -> Classroom:
    find = _finder(entries)
    given: dict[Entry, Override] = {}
    for override in (x for x in overrides if x.what == "owner"):
        if not (entry := find(override.who)):
            raise override.refusal(_unknown(override, "Name the file, as report.html does."))
        if same_id(given.setdefault(entry, override).value) != same_id(override.value):
            raise override.refusal(f"row {given[entry].row} gives that file another owner.")
    owners = Owners(entries, directory, given)
    rows = {o: Row(o.id, o.name, o.student) for o in map(owner_of, directory.students)}
    for entry in entries:
        owner = owners.claims[entry].owner
        rows.setdefault(owner, Row(owner.id, owner.name)).entries.append(entry)
    ordered = sorted(rows.values(), key=lambda row: (not row.id, same_id(row.id), row.file))
    notes = [*directory.notes]
    for_everyone = _hand_out(overrides, ordered, directory, find, notes)
    for row in ordered:
        if row.entry:
            _date(row, directory, due)
            # Feedback is seen by an uploader, so it must be the student's own upload.
            row.reply = next((x.sender for x in row.entries if owners.is_own_upload(x)), None)
            row.notes[:0] = owners.claims[row.entry].notes
            if row.entry.fault:
                row.note(row.entry.fault, BY_HAND)
    _note_shared(ordered, directory, given)
    if owners.are_unchecked:
        notes.append(
            "The uploaders could not be found on a roster. To check the IDs against them, "
            "give the platform's export as --roster."
        )
    if due and not any(entry.sender and entry.sender.when for entry in entries):
        notes.append("These files' names hold no times, so --due was not used.")
    return Classroom(ordered, directory, for_everyone, notes)


def _unknown(override: Override, advice: str) -> str:
    return f"there is no student or file {quoted(override.who)}. {advice}"


def _finder(entries: list[Entry]) -> Callable[[str], Entry | None]:
    files: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        files[same_id(entry.file)].append(entry)

    def find(name: str) -> Entry | None:
        alike = files.get(same_id(name), [])
        return alike[0] if len(alike) == 1 else next((x for x in alike if x.file == name), None)

    return find


def _hand_out(
    overrides: list[Override],
    rows: list[Row],
    directory: Directory,
    find: Callable[[str], Entry | None],
    notes: list[str],
) -> dict[str, Override]:
    """Choose each row's file, and give it its overrides. Returns those for everyone."""
    chosen: dict[Entry, Override] = {}
    for override in (x for x in overrides if x.what == "counts"):
        if not (entry := find(override.who)):
            raise override.refusal(_unknown(override, "Name the file, as report.html does."))
        chosen[entry] = override
    holder = {entry: row for row in rows for entry in row.entries}
    by_id: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if len(twice := [chosen[x] for x in row.entries if x in chosen]) > 1:
            raise twice[1].refusal(f"row {twice[0].row} counts another file of {row.id}.")
        if row.entries:
            choose(row, chosen)
        by_id[same_id(row.id)].append(row)
        if (short := without_zeros(same_id(row.id))) != same_id(row.id):
            by_id[f"0 {short}"].append(row)
    for_everyone: dict[str, Override] = {}
    for override in (x for x in overrides if x.what != "owner"):
        who, student = same_id(override.who), directory.one_with_id(override.who)
        named = by_id.get(same_id(student.id) if student else who) or by_id.get(f"0 {who}", [])
        if who == EVERYONE:
            _add(for_everyone, override)
        elif (entry := find(override.who)) and holder[entry].entry is not entry:
            notes.append(f"Row {override.row} of the overrides is for a file that does not count.")
        elif entry or len(named) == 1:
            _add((holder[entry] if entry else named[0]).overrides, override)
        else:
            raise override.refusal(_unknown(override, "Mend it, or name every download."))
    return for_everyone


def _add(held: dict[str, Override], new: Override) -> None:
    if (old := held.get(new.what)) is None:
        held[new.what] = new
    elif old.value and new.value and same_id(old.value) != same_id(new.value):
        raise new.refusal(f"row {old.row} says otherwise. Keep one of them.")
    else:
        comment = " ".join(dict.fromkeys(filter(None, [old.comment, new.comment])))
        held[new.what] = replace(old if old.value else new, comment=comment)


def _date(row: Row, directory: Directory, due: datetime | None) -> None:
    sender, export = row.entries[0].sender, directory.export
    row.late = bool(
        (sender and (sender.late or (due and sender.when and sender.when > due)))
        or (export and row.student and row.student.line in export.layout.late)
    )


def _groups(rows: list[Row], key: Callable[[Entry], Hashable]) -> Iterator[tuple[Row, str]]:
    """Each row whose file shares this with another row's, and the names of those others."""
    groups: dict[Hashable, list[Row]] = defaultdict(list)
    for row in rows:
        if row.entry and row.entry.work is not None and (shared := key(row.entry)):
            groups[shared].append(row)
    for group in (group for group in groups.values() if group[1:]):
        for row in group:
            others = [x.id or x.file for x in group[: _NAMED + 1] if x is not row][:_NAMED]
            yield row, ", ".join(others) + " and others" * (len(group) > _NAMED + 1)


def _note_shared(rows: list[Row], directory: Directory, given: dict[Entry, Override]) -> None:
    for row, others in _groups(rows, lambda entry: entry.answers and entry.signature):
        row.note(f"The file of {others} holds the very same work.")
    for row, others in _groups(rows, lambda entry: same_id(entry.typed)):
        entry = row.entries[0]
        if row.student and not directory.with_id(entry.typed) and entry not in given:
            row.note(f"The file of {others} has the same ID, and so the same numbers.", ACCEPT)
    absent = {row.student: row for row in rows if not row.entries}
    for row in rows:
        named = (directory.one_with_id(entry.typed) for entry in row.entries)
        for student in dict.fromkeys(x for x in named if x in absent):
            absent[student].note(f"A file with this ID is counted as {row.id or 'nobody'}'s.")
