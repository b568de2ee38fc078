"""An expression, judged by equivalence, and perhaps required in a certain form."""

from dataclasses import dataclass
from typing import ClassVar

import sympy as sp

from ...notation.working import listed
from ..equivalence import equivalent, same_coefficients, same_rates
from .forms import FORMS
from .kind import CLOSE, Kind, Known, after_label, read_formula, shown, written
from .words import before_any_unit

_NEAR = 4  # tolerances


@dataclass(frozen=True)
class Expression(Kind):
    name: ClassVar[str] = "expression"
    symbols: tuple[str, ...] = ("s",)
    form: str = ""

    @property
    def guide(self) -> str:
        form = f", in {self.form} form".replace("fractions form", "fractions") if self.form else ""
        return f"a formula in {listed(self.symbols)}{form}"

    def read(self, text: str, known: Known) -> sp.Expr:
        if self.form == "polynomial":
            text = text.replace("= 0", "=0").strip().removesuffix("=0")
        formula = after_label(text, self.guide)
        return before_any_unit(formula, lambda x: read_formula(x, known, self.symbols))

    def write(self, value: sp.Expr) -> str:
        return written(value)

    def show(self, value: sp.Expr) -> str:
        return rf"$\displaystyle {shown(value)}$"

    def fault(self, given: sp.Expr, wanted: sp.Expr, tolerance: float) -> str | None:
        if equivalent(given, wanted, tolerance):
            if given != wanted and not same_coefficients(given, wanted, tolerance):
                return "One coefficient is out. Check each power of $s$ in turn."
            if given != wanted and not same_rates(given, wanted, tolerance):
                return "One exponential has the wrong rate."
            lack = FORMS[self.form](given) if self.form else None
            return lack and f"That equals the answer. {lack}"
        if equivalent(-given, wanted, tolerance):
            return "Every sign is turned over."
        return CLOSE if equivalent(given, wanted, _NEAR * tolerance) else ""

    def matches(self, given: sp.Expr, slipped: sp.Expr, tolerance: float) -> bool:
        # This decides which numbers a seed draws, so it must stay as it was released.
        return equivalent(given, slipped, tolerance)

    def carried(self, value: sp.Expr) -> sp.Expr:
        return value
