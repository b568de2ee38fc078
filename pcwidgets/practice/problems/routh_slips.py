"""The working of a Routh column, and the columns that the usual slips give."""

from collections.abc import Callable, Iterator

import sympy as sp

from ...solver.stability.routh import RouthArray
from ...solver.stability.rows import entry
from ..worksheets.routh.cells import computed_cell

_Rule = Callable[[sp.Expr, sp.Expr, sp.Expr, sp.Expr], sp.Expr]
_Column = tuple[sp.Expr, ...]

_RULES: dict[str, _Rule] = {
    "The cross product is reversed. Start from the pivot $c$: the entry is $(cb - ad)/c$.": (
        lambda a, b, c, d: (a * d - c * b) / c
    ),
    "You did not divide by the pivot. The entry is $(cb - ad)/c$.": (
        lambda a, b, c, d: c * b - a * d
    ),
}
_SKIPPED = "A missing power was skipped. Its coefficient is 0, and that 0 keeps its place."


def routh_working(array: RouthArray) -> str:
    pen, rows = array._pen, []
    for k, line in enumerate(array._lines):
        entries = [pen(value) for value in line.row]
        if k > 1:
            cells = (computed_cell(array._lines[:k], n, pen) for n in range(len(entries)))
            entries = [f"{cell.working} = {x}" for cell, x in zip(cells, entries, strict=True)]
        rows.append(
            f"Row $s^{{{line.power}}}$: " + r" and ".join(rf"$\displaystyle {x}$" for x in entries)
        )
    return "\n\n".join(
        ["Deal the coefficients into two rows. Each later entry is $(cb - ad)/c$.", *rows]
    )


def _column(coefficients: _Column, rule: _Rule) -> _Column:
    rows = [coefficients[::2], coefficients[1::2]]
    while len(rows) < len(coefficients) and (c := entry(rows[-1], 0)) != 0:
        upper, lower = rows[-2:]
        places = range(1, max(2, len(upper)))
        rows.append(
            tuple(sp.cancel(rule(upper[0], entry(upper, k), c, entry(lower, k))) for k in places)
        )
    return tuple(row[0] for row in rows if row)


def slipped_columns(coefficients: _Column, right: _Column) -> Iterator[tuple[_Column, str]]:
    """Each is cut after its first wrong entry, so that later arithmetic does not hide the slip."""
    columns = [(_column(coefficients, rule), why) for why, rule in _RULES.items()]
    present = tuple(c for c in coefficients if c != 0)
    columns.append((_column(present, lambda a, b, c, d: (c * b - a * d) / c), _SKIPPED))
    for column, why in columns:
        wrong = [k for k, (a, b) in enumerate(zip(column, right, strict=False)) if sp.cancel(a - b)]
        if wrong:
            yield column[: wrong[0] + 1], why
