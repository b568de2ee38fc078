"""A range of one parameter."""

import re
from dataclasses import dataclass
from typing import ClassVar

import sympy as sp

from ...notation.inequalities import intervals, range_latex, range_text, read_range
from ...notation.numbers import rounded
from ..answers import spellings
from .kind import Kind, Known, is_near
from .words import before_any_unit

_BRACKETS = re.compile(r"\s*([(\[])([^;<>]+?)(?:;|,\s|,(?=[^,]*$))([^;<>]+)([)\]])\s*")
_SPAN = re.compile(
    r"(?:\w+ (?:is )?(?=between|from))?(?:between ([^<>]+) and ([^<>]+)|(?:from )?([^<>]+?)\s*(?: "
    r"to |\.\.+|(?<=\d)–)\s*([^<>]+))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Interval(Kind):
    name: ClassVar[str] = "interval"
    parameter: str = "Kc"
    positive: bool = False  # only positive values are in question

    @property
    def guide(self) -> str:
        return f"a range, such as 0 < {self.parameter} < 5"

    def read(self, text: str, known: Known) -> sp.Set:
        return before_any_unit(text, lambda x: self._read(x, known))

    def _read(self, text: str, known: Known) -> sp.Set:
        name = self.parameter
        if span := _SPAN.fullmatch(text.strip()):
            text = f"{span[1] or span[3]} < {name} < {span[2] or span[4]}"
        if pair := _BRACKETS.fullmatch(text):
            low, high = ("<" if end in "()" else "<=" for end in (pair[1], pair[4]))
            text = f"{pair[2]} {low} {name} {high} {pair[3]}"
        found = read_range(text, name, spellings([sp.Symbol(name)]) | dict(known))
        return found & sp.Interval.open(0, sp.oo) if self.positive else found

    def write(self, value: sp.Set) -> str:
        words = {sp.S.EmptySet: "none", sp.S.Reals: "all"}
        return words.get(value) or range_text(value, self.parameter, 12)

    def show(self, value: sp.Set) -> str:
        short = {n: sp.Rational(rounded(float(n))) for n in value.boundary if n.is_finite}
        return f"${range_latex(value.xreplace(short), self.parameter)}$"

    def fault(self, given: sp.Set, wanted: sp.Set, tolerance: float) -> str | None:
        mine, right = intervals(given), intervals(wanted)
        if len(mine) != len(right):
            return ""
        pairs = list(zip(mine, right, strict=True))
        low = all(_same_end(a.inf, b.inf, tolerance) for a, b in pairs)
        high = all(_same_end(a.sup, b.sup, tolerance) for a, b in pairs)
        if low != high:
            return f"The {'lower' if low else 'upper'} end is right, and the other is not."
        if not low:
            return ""
        if any(_openness(a) != _openness(b) for a, b in pairs):
            return "The ends are right. Now decide whether each belongs to the range: < or ≤?"
        return None


def _same_end(a: sp.Expr, b: sp.Expr, tolerance: float) -> bool:
    return bool(a == b or (a.is_finite and b.is_finite and is_near(float(a), float(b), tolerance)))


def _openness(part: sp.Set) -> tuple[bool, bool]:
    return (bool(part.left_open), bool(part.right_open)) if part.is_Interval else (False, False)
