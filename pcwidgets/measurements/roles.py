"""Which columns of a table are the time, the input and the output."""

import re
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ..notation.errors import InputError
from ..notation.working import listed
from ..solver.responses.modes import Array
from .table import Column, Table

_TIME = re.compile(
    r"(?i:.*time|date|elapsed|zeit|temps\b|tiempo|tempo\b|tijd|tid\b|czas|время|时间|時間"
    r"|(sec|second|min|minute|hour)s?\b)|t(\b|_)"
)
_INPUT = re.compile(r"(?i:.*\b(input|mv|op|co|controller output)\b|(u|du)\b)")
_OUTPUT = re.compile(r"(?i:(?!controller).*\b(output|pv|response|measure\w*)\b|(y|dy)\b)")
_SET_POINT = re.compile(r"(?i:.*\b(sp|set ?point)\b)")
_STEADIER = 4  # an input changes this many times less often than an output

Numbers = Callable[[Column], Array]


def _is(pattern: re.Pattern[str], column: Column) -> bool:
    return bool(pattern.match(column.name.replace("_", " ")))


def choices(columns: Sequence[Column]) -> str:
    return "; ".join(f'{c.place} "{c.name}"' if c.name else str(c.place) for c in columns[:30])


def named(table: Table, wanted: Any, role: str) -> Column:
    """By its place, counted from 0, or by its name, with or without the unit."""

    def bare(name: str) -> str:
        return re.sub(r"\s*[\[(][^\[(]*[\])]$", "", name)

    tests: list[Callable[[Column], bool]] = [
        lambda c: isinstance(wanted, Integral) and c.place == wanted
    ]
    if isinstance(wanted, str):
        text = wanted.strip()
        tests = [
            lambda c: text in (c.label, bare(c.label)),
            lambda c: text.casefold() in (c.label.casefold(), bare(c.label).casefold()),
        ]
    for test in tests:
        found = [column for column in table.columns if test(column)]
        if len(found) > 1:
            raise InputError(
                f"{role}={wanted!r} fits several columns. Give a number: {choices(found)}."
            )
        if found and found[0].kind != "number" and (role, found[0].kind) != ("time", "timestamp"):
            raise InputError(f"{found[0].label} does not hold numbers, so it cannot be the {role}.")
        if found:
            return found[0]
    raise InputError(f"{role}={wanted!r} is no column. The columns are {choices(table.columns)}.")


def time_column(table: Table, free: list[Column], numbers: Numbers) -> Column | None:
    stamps = [c for c in free if c.kind == "timestamp" and len(set(c.sample)) > 1]
    by_name = [c for c in free if c.kind == "number" and _is(_TIME, c)]
    for group in (by_name, stamps):
        if len(group) > 1:
            raise InputError(
                f"Several columns could be the time. Choose with time=: {choices(group)}."
            )
        if group:
            return group[0]
    numeric = [c for c in free if c.kind == "number"]
    if not numeric or _is(_OUTPUT, numeric[0]):
        return None
    first = numbers(numeric[0])
    steps = np.diff(first[~np.isnan(first)])
    if not len(steps):
        return None
    steps *= np.sign(np.median(steps))
    even = (steps > 0).mean() > 0.8 and np.percentile(steps, 80) < 3 * np.median(steps)
    return numeric[0] if even else None


def changes(values: Array) -> int:
    return int(np.count_nonzero(np.diff(values[~np.isnan(values)])))


def is_stepped(values: Array, output: Array) -> bool:
    return 0 < changes(values) * _STEADIER <= changes(output)


def signal_columns(
    free: list[Column], numbers: Numbers, input: Column | None, output: Column | None
) -> tuple[Column, Column]:
    """Each is settled by its name, by being all that is left, or by the input's moving in steps."""
    numeric = [c for c in free if c.kind == "number"]
    moving = [c for c in numeric if changes(numbers(c))]

    def only(candidates: list[Column]) -> Column | None:
        left = [c for c in candidates if c is not input and c is not output]
        return left[0] if len(left) == 1 else None

    input = input or only([c for c in numeric if _is(_INPUT, c)])
    output = output or only([c for c in moving if _is(_OUTPUT, c)])
    if not input and not output and len(moving) == 2:
        steadier, livelier = sorted(moving, key=lambda column: changes(numbers(column)))
        input = steadier if is_stepped(numbers(steadier), numbers(livelier)) else None
    if not output and (input or (len(moving) == 1 and changes(numbers(moving[0])) > 2)):
        output = only(moving)
    if output and not input:
        input = only(moving) or (
            None
            if any(c is not output for c in moving)
            else only([c for c in numeric if not _is(_SET_POINT, c)])
        )
    if input and output:
        return input, output
    missing = [role for role, column in (("input", input), ("output", output)) if not column]
    left = [c for c in numeric if c is not input and c is not output]
    if len(left) < len(missing):
        raise InputError(
            "A step test needs a column of numbers for the input, and one for the output. If the "
            "input was not logged, add a column that holds its value in each row."
        )
    raise InputError(
        f"It is not clear which column is the {' and which the '.join(missing)}. Choose with "
        f"{listed(f'{role}=' for role in missing)}, by name or by number: {choices(left)}."
    )
