"""Marking a student's answers to one problem."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from ...notation.errors import InputError
from ...solver.algebra.deadline import bounded
from ..kinds import Expression, Interval, Kind, Number
from ..kinds.kind import Known
from . import phrasing
from .diagnosis import diagnosis, wrong_ends
from .formulas import evaluate
from .variant import Variant

# A rough answer is right as far as its figures go. It earns nothing yet, and gets no cross.
Status = Literal["right", "follows", "rough", "wrong", "unreadable", "blank"]

_FOLLOWS = "The method is right: this follows from an earlier answer of yours, which is not."
_ASTRAY = ("follows", "rough", "wrong")


@dataclass(frozen=True)
class Mark:
    """For an unreadable answer, `comment` quotes the student, and is plain text."""

    status: Status
    reading: str = ""
    comment: str = ""
    is_slip: bool = False
    value: Any = None

    @property
    def earned(self) -> bool:
        return self.status in ("right", "follows")


@bounded
def reading(kind: Kind, text: str) -> tuple[Any, str]:
    """The value of a typed answer, and how it was read."""
    try:
        value = kind.read(text, {})
        return value, kind.show(value)
    except InputError:
        raise
    except (ArithmeticError, TypeError, ValueError):  # SymPy's, on a value past all reason
        raise InputError(f"This cannot be read. Type {kind.guide}.") from None


def mark(variant: Variant, answers: Sequence[str]) -> list[Mark]:
    marks: list[Mark] = []
    for _, text in zip(variant.parts, answers, strict=True):
        try:
            marks.append(_mark(variant, text, marks) if text.strip() else Mark("blank"))
        except InputError as error:
            marks.append(Mark("unreadable", comment=str(error)))
    return marks


@bounded
def _mark(variant: Variant, text: str, earlier: list[Mark]) -> Mark:
    index = len(earlier)
    part = variant.parts[index]
    kind, tolerance = part.kind, part.tolerance
    given, read = reading(kind, text)

    def comes_from(known: Known | None) -> bool:
        others = () if known is None else _worked_again(variant, index, known)
        return any(kind.fault(given, other, tolerance) is None for other in others)

    def earned(status: Status, known: Known, comment: str = "") -> Mark:
        hedge = phrasing.hedge(part, text, given, known)
        return Mark("wrong" if hedge else status, read, hedge or comment, bool(hedge), given)

    fault = kind.fault(given, part.wanted, tolerance)
    if fault is None or comes_from(_their_values(variant, earlier, {"right"})):  # their rounding
        return earned("right", variant.known if isinstance(kind, Number) else {})
    astray = any(found.status in _ASTRAY for found in earlier)
    theirs = _their_values(variant, earlier, {"right", *_ASTRAY}) if astray else None
    if theirs and comes_from(theirs):
        return earned("follows", theirs, _FOLLOWS)
    is_listed = any(kind.matches(given, value, 1e-9) for value in part.slipped)
    if not is_listed and (request := phrasing.rough(part, text, given)):
        return Mark("rough", read, request, value=given)
    story = _story(variant, index, text, given, theirs)
    if isinstance(kind, Interval) and (ends := wrong_ends(part, variant.before(index), given)):
        return Mark("wrong", read, f"{story} {ends}".strip(), bool(story), given)
    return Mark("wrong", read, story or fault, bool(story) or kind.diagnoses, given)


def _story(variant: Variant, index: int, text: str, given: Any, theirs: Known | None) -> str:
    """The best fit: a slip that gives just this number goes before one that only comes near."""
    part = variant.parts[index]
    kind, is_number = part.kind, isinstance(part.kind, Number)
    slips = list(zip(part.slips, part.slipped, strict=True))
    for slip in part.slips * (theirs is not None):
        with suppress(InputError):  # their numbers may fit no real plant
            slips += [(slip, evaluate(slip.formula, kind, theirs or {}))] if slip.formula else []

    def listed(within: float) -> str:
        return next((slip.why for slip, value in slips if kind.matches(given, value, within)), "")

    doubt = min(phrasing.doubt(text), part.tolerance) if is_number else part.tolerance
    if words := listed(doubt):
        return words
    if isinstance(kind, Expression) and kind.matches(given, part.wanted, part.tolerance):
        return ""  # it is the form that is wrong
    if kind == Number("%") and given and kind.matches(100 * given, part.wanted, doubt):
        return ""  # and here too, which its kind says better
    for known in [variant.known, *[theirs] * (theirs is not None)]:
        with suppress(InputError):
            values = variant.before(index, known) if part.steps else {}
            if words := diagnosis(variant, index, values, given, doubt):
                return words
    return listed(part.tolerance)


def _worked_again(variant: Variant, index: int, known: Known) -> Iterator[Any]:
    """A part's answer from other values: by its formula, and by its steps."""
    part = variant.parts[index]
    with suppress(InputError):  # their numbers may fit no real plant
        yield from [evaluate(part.formula, part.kind, known)] if part.formula else []
    if part.ends_in_a_list or (part.ends_in_a_value and isinstance(part.kind, Number | Expression)):
        with suppress(InputError):
            values = variant.before(index, known)
            yield part.outcome(part.chain(values), values)


def _their_values(variant: Variant, earlier: list[Mark], taken: Collection[str]) -> Known | None:
    """The problem's names with the student's own answers put in, or None if there are none."""
    if not any(found.status in taken for found in earlier):
        return None
    known = dict(variant.known)
    for index, found in enumerate(earlier):
        part, value = variant.parts[index], None
        if found.status in taken:
            value = part.kind.carried(found.value)
        elif found.status in ("blank", "unreadable"):
            value = next(map(part.kind.carried, _worked_again(variant, index, known)), None)
        if value is not None and (value != 0 or found.status == "right"):  # 0 follows too easily
            known[part.name] = value
    return known
