"""The words that people put round an answer, and a unit after a formula or a list."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ...notation import limits, units
from ...notation.errors import InputError

_T = TypeVar("_T")
_COUNTS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_THINGS = (
    r"(?:unstable |control )?(?:roots?|poles?|loops?|variables?|degrees? of freedom|sign changes?"
    r"|times|(?:euros?|eur|€)(?:(?: a| per|/) ?(?:year|yr))?)(?: (?:in|on) the [a-z -]+)?"
)
_FILLER = (
    "(?:it is|it's|(?:it )?(?:rises|falls|goes|settles) "
    r"(?:to|at)|after|at|in|by|about|around|approx(?:imately|\.)?|roughly)\s+|€\s*"
)
_NAME = r"\s*[^\W\d]\w*\s*"
_BOUNDS = {
    ">": rf"(?:{_NAME})?(?:>=?|≥|at least|above|(?:more|greater) than)(.+)|(.+)(?:<=?|≤){_NAME}",
    "<": rf"(?:{_NAME})?(?:<=?|≤|at most|below|less than)(.+)|(.+)(?:>=?|≥){_NAME}",
}
_BEFORE_A_UNIT = re.compile(r"(?<=\S)\s+(?:in\s+)?|(?<=[)\]\d])(?=[°%])")


def without_words(text: str) -> str:
    """
    >>> [without_words(x) for x in ("after about 30 min", "two roots", "no offset", "7:3")]
    ['30 min', '2', '0', '(7)/(3)']
    """
    text = re.sub(rf"(?i)^(?:{_FILLER})+", "", text.strip())
    if re.fullmatch(rf"(?i)no (?:offset|{_THINGS})", text):
        return "0"
    text = re.sub(rf"(?i)\s*(?<![a-z]){_THINGS}$", "", text)
    if text.lower() in _COUNTS:
        return str(_COUNTS.index(text.lower()))
    return re.sub(r"^([\d.,]+)\s*(?::|to(?=\s*1$))\s*([\d.,]+)$", r"(\1)/(\2)", text)


def as_bound(text: str) -> tuple[str, str]:
    """Of Kc > 2, the side and the number. Other text has no side."""
    for side, pattern in _BOUNDS.items():
        found = len(text) <= limits.LENGTH and re.fullmatch(pattern, text.strip(), re.IGNORECASE)
        if found and not re.search("[<>≤≥]", number := found[1] or found[2]):
            return side, number
    return "", text


def is_two_signed(text: str) -> bool:
    return bool(re.search(r"±|∓|\+\s*/?\s*[-−]", re.split(r"\d", text.rpartition("=")[2])[0]))


def before_any_unit(text: str, read: Callable[[str], _T]) -> _T:
    """Reads it whole or, failing that, without a unit at its end. No unit is converted."""
    try:
        return read(text)
    except InputError as error:
        text = text.strip()
        for gap in _BEFORE_A_UNIT.finditer(text, max(0, len(text) - 40)):
            unit = re.sub(r"^[(\[]([^()]*)[)\]]$", r"\1", text[gap.end() :])
            # A lone capital is more likely a name that was left in than a kelvin or an ampere.
            is_name = re.fullmatch(r"[A-Za-gi-ln-rt-z]", unit)
            if re.match(r"1/|[^\W\d]|[°%]", unit) and not is_name and units.read_unit(unit):
                with suppress(InputError):
                    return read(text[: gap.start()])
        raise error from None
