"""Typed answers: reading them, and telling whether they equal what was wanted."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from ..notation.errors import InputError
from ..notation.grammar import build
from ..notation.tokens import tokenize
from ..notation.typeset import to_latex
from ..notation.working import listed
from ..solver.algebra.constant_expressions import unremarkable, value_of

ROUNDING = 0.006  # three significant digits are enough
_NEAR = 0.06
_SCALES = 9

Slip = tuple[sp.Expr, str]  # the value that a mistake leads to, and its explanation


@dataclass(frozen=True)
class Answer:
    value: sp.Expr
    has_decimals: bool

    @property
    def latex(self) -> str:
        return to_latex(self.value, all_decimals=self.has_decimals)

    def equals(self, wanted: sp.Expr) -> bool:
        """Exactly, unless either was written in decimals."""
        loose = self.has_decimals or wanted.has(sp.Float)
        return _gap(self.value, wanted) <= (ROUNDING if loose else 1e-25)

    def slip_among(self, slips: Iterable[Slip]) -> str | None:
        return next((words for value, words in slips if self.equals(value)), None)

    def general_advice(self, wanted: sp.Expr, otherwise: str) -> str:
        if self.has_decimals and _gap(self.value, wanted) <= _NEAR:
            return "That is close, but not within 0.6 %. Keep three digits, or type a fraction."
        return otherwise


def spellings(symbols: Iterable[sp.Symbol]) -> dict[str, sp.Expr]:
    """The ways in which each name may be typed: Kc, kc or K_c."""
    names = {symbol.name: symbol for symbol in symbols}
    loose = {
        spelling: symbol
        for name, symbol in names.items()
        for plain in (name, name.replace("_", ""), f"{name[0]}_{name[1:]}"[: 2 * len(name) - 1])
        for spelling in (plain, plain.lower())
        if spelling not in ("s", "t", "e")
    }
    return loose | names


def read_answer(text: str, names: Mapping[str, sp.Expr]) -> Answer:
    value = build(text, tokenize(text, names), names)
    allowed = {symbol for meaning in names.values() for symbol in meaning.free_symbols}
    if strangers := sorted(map(str, value.free_symbols - allowed)):
        expected = f"Use only numbers and {listed(sorted(map(str, allowed)))}." if allowed else ""
        raise InputError(f"{strangers[0]} has no meaning here. {expected or 'Type a number.'}")
    return Answer(value, bool(re.search(r"[.,]\d|\de[-+]?\d", text)))


def _gap(given: sp.Expr, wanted: sp.Expr) -> float:
    """The relative difference, with the names tried from tiny to huge so that every term counts."""
    names = unremarkable(given, wanted)
    gaps = []
    for step in range(_SCALES if names else 1):
        values = {
            name: value * Fraction(10) ** ((step * (1, 2, 4, 5, 7, 8)[k % 6] + k) % _SCALES - 4)
            for k, (name, value) in enumerate(names.items())
        }
        try:
            b = value_of(wanted, values)
        except ArithmeticError:
            continue
        try:
            a = value_of(given, values)
            gaps.append(float(abs(a - b) / max(abs(a), abs(b))) if a != b else 0.0)
        except ArithmeticError:
            gaps.append(1.0)
    return _worst(gaps)


def _worst(gaps: Sequence[float]) -> float:
    """One point is let off, since it may lie near a zero, where rounding counts for more."""
    return sorted(gaps)[-2 if len(gaps) > 2 else -1] if gaps else 1.0
