"""What the way in which an answer is put says: how finely it is given, and whether it hedges."""

import math
import re
from contextlib import suppress
from decimal import Decimal
from itertools import islice, product
from typing import Any

from ...notation.characters import to_keyboard
from ...notation.errors import InputError
from ...solver.laplace.inverse import inverse_laplace
from ..kinds import Number
from ..kinds.kind import Known
from ..kinds.words import as_bound, is_two_signed
from . import formulas
from .variant import Part

_NUMERAL = re.compile(r"(?<![\w.,^])(?<!\^-)(?<![\d.]e[-+])(?:\d+[.,]\d+|\d+|\.\d+)")
_SWING = re.compile(r"±|\\pm|(each|either) way|amplitude(?! ratio)", re.IGNORECASE)
_LIMITS = {
    ">": re.compile(r"\b(least|lowest|smallest|minimum)\b", re.IGNORECASE),
    "<": re.compile(r"\b(greatest|highest|largest|maximum|ultimate gain)\b", re.IGNORECASE),
}
_WORKING = 0.001  # what rounding on the way may add to that of the result
_TRIES = 125
_FINAL = "final value of "


def _numerals(text: str) -> list[Decimal]:
    found = _NUMERAL.findall(to_keyboard(text.rpartition("=")[2])[0])
    return [number for x in found if (number := Decimal(x.replace(",", ".")))]


def _figures(number: Decimal) -> int:
    """The zeros that end a whole number may be only its size."""
    digits = number.as_tuple().digits
    return len(digits if "." in str(number) else str(int(number)).rstrip("0"))


def _half_unit(number: Decimal, least: int) -> float:
    return 0.5 * 10.0 ** (number.adjusted() + 1 - max(_figures(number), least)) / float(number)


def doubt(text: str) -> float:
    """How far off rounding may have put it, if it was kept to three figures or more."""
    return _WORKING + max((_half_unit(x, 3) for x in _numerals(text)[:1]), default=0)


def too_few_figures(text: str, wanted: int) -> int:
    """How many a lone decimal number has, if that is too few, and otherwise 0."""
    numbers = _numerals(text)
    short = len(numbers) == 1 and "." in str(numbers[0]) and _figures(numbers[0]) < wanted
    return _figures(numbers[0]) if short else 0


def rough(part: Part, text: str, given: Any) -> str:
    """A request for more, if the answer is right as far as it goes."""
    if isinstance(part.kind, Number) and given is None and part.wanted == 0:
        return "If you mean zero, type 0. None says that there is no such number."
    judge = _rough_number if isinstance(part.kind, Number) else _rough_numbers
    if not (short := judge(part, text, given)):
        return ""
    have = max(2, min(map(_figures, short)))
    more = "one more" if part.figures == have + 1 else part.figures
    return f"That is right to {have} figures. Give {more}."


def _is_short(number: Decimal, part: Part) -> bool:
    return bool(number) and max(_figures(number), 2) < part.figures


def _rough_number(part: Part, text: str, given: Any) -> list[Decimal]:
    numbers = _numerals(text)
    is_sum = len(numbers) > 1 and not re.search(r"10\s*[\^*⁻]|\s1/[^\W\d]", text)
    if is_sum or not numbers or not _is_short(numbers[0], part):
        return []
    return numbers[:1] * (part.kind.fault(part.wanted, given, _half_unit(numbers[0], 2)) is None)


def _rough_numbers(part: Part, text: str, given: Any) -> list[Decimal]:
    """Whether one more figure on each short decimal could make it right."""
    pieces = re.split(r"(\d*\.\d+)" if "." in text else r"(\d+,\d+)", text)
    numbers = {x: Decimal(x.replace(",", ".")) for x in pieces[1::2]}
    halves = {x: _half_unit(n, 2) for x, n in numbers.items() if _is_short(n, part)}
    if not halves or part.kind.fault(given, part.wanted, max(halves.values())) is not None:
        return []
    for shares in islice(product((0, 0.4, -0.4, 0.8, -0.8), repeat=len(halves)), _TRIES):
        finer = {
            x: f"{float(numbers[x]) * (1 + share * halves[x]):.9f}"
            for x, share in zip(halves, shares, strict=True)
        }
        with suppress(InputError):
            value = part.kind.read("".join(finer.get(x, x) for x in pieces), {})
            if part.kind.fault(value, part.wanted, part.tolerance) is None:
                break
    else:
        if 5 ** len(halves) <= _TRIES:  # with more, the first test has to do
            return []
    return [numbers[x] for x in halves]


def hedge(part: Part, text: str, given: Any, known: Known) -> str:
    """Why a number is not right, though its value is."""
    if not isinstance(part.kind, Number):
        return ""
    if is_two_signed(text) and given and not _SWING.search(part.prompt):
        return "That is two answers. Decide on the sign."
    if (side := as_bound(text)[0]) and not _LIMITS[side].search(part.prompt):
        if any(words.search(part.prompt) for words in _LIMITS.values()):
            return "The number is right, but the inequality points the wrong way."
        return "That is a range, and the question asks for one value."
    if given is not None and not math.isfinite(given) and part.formula.startswith(_FINAL):
        return _not_endless(part.formula.removeprefix(_FINAL), known, given)
    return ""


def _not_endless(transform: str, known: Known, given: float) -> str:
    try:
        signal = inverse_laplace(formulas.expression(transform, known)).result
        (t,) = signal.free_symbols
    except (InputError, ValueError):
        return ""
    early, late = (
        [signal.evalf(subs={t: scale * math.sqrt(k)}) for k in range(2, 26)] for scale in (1e4, 1e9)
    )
    if max(map(abs, late)) < 100 * max(map(abs, early)):
        return "It does not grow without limit. It keeps swinging between bounds, so it has none."
    signs = {bool(value > 0) for value in late}
    if math.isnan(given) or signs == {given > 0}:
        return ""
    if len(signs) > 1:
        return "It swings ever wider, both ways, so it has none."
    return "It does grow without limit, but the other way. Look at the sign of its growing term."
