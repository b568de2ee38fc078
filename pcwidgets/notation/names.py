"""The names that are known, and how a run of letters splits into them."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache

from .characters import GREEK, to_keyboard
from .errors import InputError

NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*")
VARIABLES = ("s", "t")
FUNCTIONS = ("sqrt", "sinh", "cosh", "tanh", "sin", "cos", "tan", "arctan", "exp", "log", "ln")
# These are functions only in front of a bracket, since u and delta also name quantities.
SIGNALS = {"u": "u", "Heaviside": "u", "delta": "delta", "DiracDelta": "delta"}
SYMBOLS = ("tau_I", "tau_D", "Kc", "Ku", "Pu", "K", *(g for g in GREEK.values() if g != "pi"))

Piece = tuple[str, str, int]  # kind, meaning, number of characters


def declare(names: Iterable[str]) -> dict[str, str]:
    """Each declared name, keyed by its keyboard spelling."""
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    if not isinstance(names, Iterable):
        raise InputError("Give the declared names as a list, such as ['A', 'R'].")
    declared = {}
    for name in names:
        spelling = to_keyboard(name)[0] if isinstance(name, str) else ""
        if not NAME.fullmatch(spelling):
            raise InputError(
                f"{name!r} cannot be a name. Start with a letter, then use letters, digits and _."
            )
        declared[spelling] = name
    return declared


def _beginnings(rest: str, following: str, declared: Collection[str]) -> Iterator[Piece]:
    """The known names that the letters could start with, the preferred one first."""
    for name in sorted(declared, key=len, reverse=True):
        if rest.startswith(name):
            yield "NAME", name, len(name)
    if rest in SIGNALS and following in tuple("([{"):
        yield "FUNCTION", SIGNALS[rest], len(rest)
    for name in FUNCTIONS:
        if rest.lower().startswith(name):
            yield "FUNCTION", name, len(name)
    for name in SYMBOLS:
        if rest.startswith(name) and (numbered := re.match(rf"{name}(_?\d+)?", rest)):
            yield "NAME", numbered[0], numbered.end()
    if rest.startswith("pi"):
        yield "CONSTANT", "pi", 2
    if rest[0] == "e" or (rest == "E" and following == "^"):
        yield "CONSTANT", "e", 1
    if rest[0] in "sSt":
        yield "NAME", rest[0].lower(), 1
    if re.match("[abkw][st]", rest):  # as in the transform table: e^(-at), sin wt
        yield "NAME", rest[0], 1


def split(run: str, following: str, declared: Collection[str]) -> tuple[Piece, ...] | None:
    """The known names that make up a run of letters, or None if there are no such names.

    A function ends the run if a digit follows it, as in ``sin2t``.
    """

    @cache
    def starting_at(start: int) -> tuple[Piece, ...] | None:
        if start == len(run):
            return ()
        for piece in _beginnings(run[start:], following, declared):
            end = start + piece[2]
            if piece[0] == "FUNCTION" and run[end : end + 1].isdigit():
                return (piece,)
            if (rest := starting_at(end)) is not None:
                return (piece, *rest)
        return None

    # From the right, so that the recursion stays shallow however long the run is.
    for start in reversed(range(len(run))):
        starting_at(start)
    return starting_at(0)
