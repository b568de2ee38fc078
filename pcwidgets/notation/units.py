"""The unit after a typed number, and conversion between units by Pint."""

import re
from functools import cache, lru_cache
from typing import Any

from .characters import to_keyboard
from .errors import InputError

Powers = tuple[tuple[str, int], ...]

_LONGEST = 40  # characters
_PIECE = re.compile(
    r"\s*(?:(°?\s?[A-Za-z_]+|[°%])(?:(?:\^|\*\*)?(?:\((-?\d)\)|(-?\d)))?|([1*./()]))"
)
_ALIASES = {
    **dict.fromkeys(("°C", "C", "degC", "oC", "celsius"), "degC"),
    **dict.fromkeys(("°F", "F", "degF", "oF", "fahrenheit"), "degF"),
    "°": "degree",
    "%": "percent",
    "mum": "micrometer",
}
_NOT_UNITS = {"e", "pi", "j", "i", "c", "k", "u"}  # though Pint knows them, as constants


def _plain(text: str) -> str:
    return to_keyboard(text.replace("º", "°").replace("˚", "°").replace("Δ", ""))[0].strip()


@cache
def _registry() -> Any:
    import pint  # slow to load, and most answers come in the unit that was asked for

    return pint.UnitRegistry()


def is_same(first: str, second: str) -> bool:
    return _plain(first).replace(" ", "") == _plain(second).replace(" ", "")


@lru_cache(maxsize=512)
def read_unit(text: str) -> Powers | None:
    """Pint's own parser does arithmetic of any size, so it is given single names only.

    >>> read_unit("kg per (m² h)")
    (('kilogram', 1), ('meter', -2), ('hour', -1))
    """
    plain = re.sub(r"\bper\b", "/", _plain(text))
    plain = re.sub(r"\bdeg(?:rees?)? +([CF])\b", r"°\1", plain).replace("Hz", "(cycle/s)")
    plain = re.sub(r"\b(gpm|GPM)\b", "(gal/min)", plain)
    pieces = list(_PIECE.finditer(plain)) if len(plain) <= _LONGEST else []
    if "".join(piece[0] for piece in pieces) != plain:
        return None
    powers: list[tuple[str, int]] = []
    outer, sign = [1], 1
    for name, bracketed, bare, mark in (piece.groups() for piece in pieces):
        if name:
            if not (known := _name(name.replace(" ", ""))):
                return None
            powers.append((known, sign * int(bracketed or bare or 1)))
        elif mark == "/":
            sign = -outer[-1]
        elif mark == "(":
            outer.append(sign)
        elif mark == ")" and len(outer) > 1:
            sign = outer.pop()
    return tuple(powers) if powers or not plain else None


def _name(word: str) -> str | None:
    if word in _NOT_UNITS:
        return None
    for spelling in (_ALIASES.get(word, word), word.lower()):
        try:
            return str(_registry().get_name(spelling))
        except (AttributeError, TypeError):  # Pint's errors are of these kinds
            continue
    return None


def _pint(powers: Powers, change: bool) -> Any:
    unit = _registry().Unit("")
    for name, power in powers:
        offset = name in ("degree_Celsius", "degree_Fahrenheit")
        prefix = "delta_" if offset and (change or len(powers) > 1 or power != 1) else ""
        unit *= _registry().Unit(prefix + name) ** power
    return unit


def _turns(unit: Any) -> bool:
    return "radian" in str(_registry().get_root_units(unit)[1])


def convert(value: float, given: str, wanted: str) -> float:
    """With Δ in front of `wanted`, a temperature is a change of temperature.

    >>> round(convert(12, "s", "min"), 9), round(convert(9, "°F", "Δ°C"), 9)
    (0.2, 5.0)
    """
    if is_same(given, wanted):
        return value
    if given.lower() in ("db", "decibel", "decibels") and not wanted and abs(value) < 2000:
        return float(10 ** (value / 20))  # of an amplitude; Pint's decibels are of a power
    if _plain(given) in ("°", "deg", "degrees") and _plain(wanted) in ("°C", "°F"):
        return value
    asked = f"Give it in {wanted.lstrip('Δ')}." if wanted else "Give a number with no unit."
    start, end = read_unit(given), read_unit(wanted)
    if start is not None and end is not None:
        try:
            old, new = (_pint(powers, wanted.startswith("Δ")) for powers in (start, end))
            # To Pint an angle is a pure number. That suits rad/min as 1/min, but not 5° as 0.087.
            if _turns(old) == _turns(new) or (_turns(new) and not new.dimensionless):
                return float(_registry().Quantity(value, old).to(new).magnitude)
        except (TypeError, ValueError, AttributeError, ArithmeticError):
            pass
    raise InputError(f"The unit {given} does not suit this answer. {asked}")
