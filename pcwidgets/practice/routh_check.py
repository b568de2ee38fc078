"""Judging one entry of a Routh array, in a row that the student may have scaled."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from ..notation.handwriting import Pen
from ..solver.constants import sign_of
from ..solver.stability.characteristic import simplest
from ..solver.stability.rows import EPSILON, leading_term
from .answers import Answer, read_answer
from .routh_cells import Cell
from .worksheet import Judgement


class CellCheck:
    """A row's first entry that is not zero is `free` to set the row's scale."""

    def __init__(
        self,
        cell: Cell,
        value: sp.Expr,
        scale: sp.Expr,
        free: bool,
        names: Mapping[str, sp.Expr],
        pen: Pen,
    ) -> None:
        self._cell, self._value, self._scale = cell, value, scale
        self._free, self._names, self._pen = free, names, pen
        self.hint, working = cell.hint, cell.working
        if scale != 1:
            self.hint += f" Then multiply by your scale for this row, ${pen(scale)}$."
            working = rf"{pen(scale)} \times \left[{working}\right]"
        self.solution = rf"$\displaystyle {working} = {pen(simplest(value * scale))}$"

    def __call__(self, text: str) -> Judgement:
        given = read_answer(text, self._names)
        return replace(self._judge(given), reading=given.latex)

    def _judge(self, given: Answer) -> Judgement:
        pen, wanted = self._pen, self._value * self._scale
        if given.equals(wanted):
            return Judgement(True, "Right.")
        if wanted.has(EPSILON) and given.equals(leading_term(wanted)):
            return Judgement(True, "Right for small $\\epsilon$. The array keeps the whole entry.")
        if self._scale != 1 and given.equals(self._value):
            words = (
                f"Earlier you scaled this row by ${pen(self._scale)}$, so scale this entry too. "
            )
            return Judgement(False, words + "If that entry was a slip, press Undo.")
        slip = given.slip_among((value * self._scale, words) for value, words in self._cell.slips)
        ratio = simplest(given.value / self._value) if self._free else sp.S.Zero
        if ratio.free_symbols or sign_of(ratio) != 1:
            advice = given.general_advice(wanted, f"Not yet. {self.hint}")
            if slip and self._free and given.equals(self._value * self._cell.pivot):
                slip += " A row may be scaled only by a number that is surely positive."
            elif ratio.is_number and ratio.is_negative and _is_round(-ratio):
                advice = "The sign is wrong. A row may be scaled, but only by a positive number."
            return Judgement(False, slip or advice)

        kept = f"That scales the row by ${pen(ratio)}$, which is positive and so changes no sign."
        if ratio == self._cell.pivot:
            return Judgement(True, f"{slip} {kept} Do the same all along the row.", value=ratio)
        if abs(given.value) == 1 or (not slip and (_is_round(ratio) or given.value.free_symbols)):
            words = f"Unscaled, this entry is ${pen(self._value)}$. {kept}"
            return Judgement(True, words, value=ratio)
        advice = slip or given.general_advice(wanted, f"Not yet. {self.hint}")
        return Judgement(False, advice, value=ratio, offer="I meant to scale the row")


def _is_round(ratio: sp.Expr) -> bool:
    return bool(ratio.is_Rational and 1 in (ratio.p, ratio.q))
