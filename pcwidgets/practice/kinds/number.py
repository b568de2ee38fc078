"""A number, in any unit that suits it."""

import math
import re
from dataclasses import dataclass
from typing import ClassVar

import sympy as sp

from ...notation import limits, units
from ...notation.errors import InputError
from ...notation.numbers import latex_number
from .kind import CLOSE, NEAR, Kind, Known, after_label, as_rational, is_near, read_number
from .words import as_bound, without_words

_REASON = r"(?:\s*(?:[,;:(–—]|\.\s|\s-\s|\b(?:because|since|as|it)\b)[^\d]*)?"  # words only
_NONE = re.compile(
    r"(?:none|(?:it has |there is )?no (?:final )?(?:value|limit)|dne|undefined"
    rf"|(?:it )?(?:does not|doesn't) (?:exist|settle)){_REASON}",
    re.IGNORECASE,
)
_ENDLESS = re.compile(
    r"(?:([-−]|minus|negative)?\+?\s*(inf(?:inity)?|∞|oo)|infinite|unbounded|(?:it "
    f")?diverges){_REASON}",
    re.IGNORECASE,
)
_UNIT_START = re.compile(r"(?<![^\W\d_])(?=[^\W\d_]|[°º˚%℃℉]|/\s*[^\W\d_])|(?<=\s)(?=1/[^\W\d_])")
_CLOCK = re.compile(
    r"(\d+ ?(?:h|hours?|min|minutes?)) (?:and )?([\d.]+ ?(?:min|minutes?|s|seconds?))"
)
_SIGN = "The size is right, and the sign is wrong."


@dataclass(frozen=True)
class Number(Kind):
    """Its value is a float in `unit`, or None for something that does not exist.

    A student may give an infinity for that, or NaN for one whose direction is not said.
    """

    name: ClassVar[str] = "number"
    unit: str = ""

    @property
    def guide(self) -> str:
        return f"a number in {self.unit.lstrip('Δ')}, or with its unit" if self.unit else "a number"

    def read(self, text: str, known: Known) -> float | None:
        text = after_label(as_bound(text)[1], self.guide).strip().removesuffix(".").lstrip("±≈~")
        if _NONE.fullmatch(text):
            return None
        if endless := _ENDLESS.fullmatch(text):
            return (-math.inf if endless[1] else math.inf) if endless[2] else math.nan
        try:
            return read_number(text, known)
        except InputError:
            if known or len(text) > limits.LENGTH:
                raise
            if (bare := without_words(text)) != text and not (self.unit and ":" in text):
                return self.read(bare, known)
            if clock := _CLOCK.fullmatch(text):
                return sum(self._with_unit(piece) or 0 for piece in clock.groups())
            if (value := self._with_unit(text)) is None:
                raise
            return value

    def _with_unit(self, text: str) -> float | None:
        for place in (
            found.start() for found in _UNIT_START.finditer(text, max(0, len(text) - 40))
        ):
            if re.match(r"[eE][-+−]?\d|[xX]\s*10", unit := text[place:].strip()):
                continue  # it is still the number
            try:
                number = read_number(text[:place], {})
            except InputError:
                continue
            if units.is_same(unit, self.unit) or units.read_unit(unit):
                return units.convert(number, unit, self.unit)
        return None

    def write(self, value: float | None) -> str:
        return "none" if value is None else f"{value:.12g}"

    def show(self, value: float | None) -> str:
        if value is None:
            return "none"
        if not math.isfinite(value):
            return "without limit" if math.isnan(value) else rf"${'-' * (value < 0)}\infty$"
        unit = self.unit.lstrip("Δ")
        return f"${latex_number(value)}${'' if unit in ('', '°') else ' '}{unit}"

    def fault(self, given: float | None, wanted: float | None, tolerance: float) -> str | None:
        given, wanted = (x if x is not None and math.isfinite(x) else None for x in (given, wanted))
        if given is None or wanted is None:
            return None if given is wanted else ""
        if is_near(given, wanted, tolerance):
            return None
        guesses = [
            (-wanted, _SIGN),
            (1 / (wanted or math.inf), "That is upside down: 1 over the answer."),
        ]
        if self.unit == "°":
            guesses += [
                (math.radians(wanted), "That is in radians. Give degrees, or put rad after it.")
            ]
            guesses += [(wanted + 360, "Do not wrap the angle at −180°. A lag goes on falling.")]
        elif not self.unit:
            guesses += [(100 * wanted, "That looks like a percentage. If so, put % after it.")]
        elif self.unit == "%":
            guesses += [(wanted / 100, "That looks like a fraction. Give it as a percentage.")]
        else:
            words = "That is out by a factor of 60. Check the unit of time, or type your unit."
            guesses += [(60 * wanted, words), (wanted / 60, words)]
        close = CLOSE if is_near(given, wanted, min(NEAR * tolerance, tolerance + 0.05)) else ""
        return next((words for value, words in guesses if is_near(given, value, tolerance)), close)

    def carried(self, value: float | None) -> sp.Expr | None:
        return as_rational(value) if value is not None and math.isfinite(value) else None
