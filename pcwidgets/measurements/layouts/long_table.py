"""A historian's table, with a row for each reading: a tag, a time and a value."""

import re

import numpy as np

from ...notation.errors import InputError
from .. import values
from ..columns import Column, Table

_TAG = re.compile(r"(?i)tag|name|point|variable|signal|channel|sensor|field|item|entity|series")
_VALUE = re.compile(r"(?i)_?(value|val\b|wert|state$|reading)")
_TIME = re.compile(r"(?i).*(time|date|zeit|stamp)|t\b")
_QUALITY = re.compile(r"(?i)qual|status")
_MOST_TAGS = 50


def _only(columns: list[Column], pattern: re.Pattern[str]) -> Column | None:
    found = [column for column in columns if pattern.match(column.name)] or columns
    return found[0] if len(found) == 1 else None


def _moments(clock: Column) -> np.ndarray:
    """Only their order matters here."""
    if clock.kind == "number":
        return values.numbers(clock.cells, values.decimal_mark(clock.sample), clock.label)
    readings = (values.seconds(clock.cells, first, "hh:mm") for first in (True, False))
    return min(readings, key=lambda t: (np.isnan(t).sum(), np.nanmax(t, initial=0)))


def widened(table: Table) -> Table:
    """With a column for each tag, which holds its value until its next reading."""
    words = [c for c in table.columns if c.kind == "text" and not _QUALITY.match(c.name)]
    tags = _only([c for c in words if 1 < len(set(c.sample)) <= _MOST_TAGS], _TAG)
    stamps = [c for c in table.columns if c.kind == "timestamp" or _TIME.match(c.name)]
    numeric = [
        c for c in table.columns if c.kind == "number" and c not in stamps and not c.is_index
    ]
    value = _only([c for c in numeric if not _QUALITY.match(c.name)], _VALUE)
    if not (tags and value and len(stamps) == 1 and (len(numeric) == 1 or _TAG.match(tags.name))):
        return table
    t = _moments(stamps[0])
    timed = (cell.strip() for cell, at in zip(tags.cells, t, strict=True) if not np.isnan(at))
    names = [name for name in dict.fromkeys(timed) if name]  # a footer's words are no tag
    if not names:
        return table
    if len(names) > _MOST_TAGS:
        raise InputError(f"The table has more than {_MOST_TAGS} tags. Export those that you need.")
    marks = [c for c in table.columns if c.kind == "text" and _QUALITY.match(c.name)]
    held = dict.fromkeys(names, "")
    rows: dict[float, tuple[int, list[str]]] = {}
    unread: list[tuple[int, list[str]]] = []
    for k in np.argsort(t, kind="stable").tolist():
        name, bad = tags.cells[k].strip(), any(re.match(r"(?i)\s*bad", c.cells[k]) for c in marks)
        if bad or not name or np.isnan(t[k]) or not values.is_number(value.cells[k]):
            unread.append((table.lines[k], [""] * (1 + len(names))))
            continue
        held[name] = value.cells[k]
        if all(held.values()):
            rows[t[k]] = table.lines[k], [stamps[0].cells[k], *held.values()]
    if not rows:
        raise InputError(f"The tag {next(n for n in names if not held[n])} has no good reading.")
    lines, cells = zip(*rows.values(), *unread, strict=True)
    heads = enumerate(zip([stamps[0].name, *names], zip(*cells, strict=True), strict=True))
    columns = [Column(k, name, list(column)) for k, (name, column) in heads]
    return Table(columns, list(lines), True, table.separator)
