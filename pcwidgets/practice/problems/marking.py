"""Marking a student's answers to one problem."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...notation.errors import InputError
from ...solver.algebra.deadline import bounded
from ..kinds import Kind
from ..kinds.kind import Known
from .formulas import evaluate
from .variant import Part, Variant

Status = Literal["right", "follows", "wrong", "unreadable", "blank"]

_FOLLOWS = "The method is right: this follows from an earlier answer of yours, which is wrong."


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
    for part, text in zip(variant.parts, answers, strict=True):
        try:
            marks.append(_mark(variant, part, text, marks) if text.strip() else Mark("blank"))
        except InputError as error:
            marks.append(Mark("unreadable", comment=str(error)))
    return marks


def score(marks: Sequence[Mark], points: float) -> float:
    """The parts share the points equally."""
    return points * (sum(found.earned for found in marks) / len(marks))


@bounded
def _mark(variant: Variant, part: Part, text: str, earlier: list[Mark]) -> Mark:
    kind, tolerance = part.kind, part.tolerance
    given, read = reading(kind, text)
    fault = kind.fault(given, part.wanted, tolerance)
    if fault is None:
        return Mark("right", read, value=given)

    def comes_from(formula: str, known: Known | None, slip: bool = False) -> bool:
        if not formula or known is None:
            return False
        try:
            other = evaluate(formula, kind, known)
            if slip:
                return kind.matches(given, other, tolerance)
            return kind.fault(given, other, tolerance) is None
        except InputError:  # their numbers may fit no real plant
            return False

    if comes_from(part.formula, _their_values(variant, earlier, {"right"})):
        return Mark("right", read, value=given)  # with their own rounding
    wrong_before = any(m.status in ("wrong", "follows") for m in earlier)
    theirs = (
        _their_values(variant, earlier, {"right", "follows", "wrong"}) if wrong_before else None
    )
    if comes_from(part.formula, theirs):
        return Mark("follows", read, _FOLLOWS, value=given)
    pairs = zip(part.slips, part.slipped, strict=True)
    slips = [slip for slip, value in pairs if kind.matches(given, value, tolerance)]
    slips = slips or [slip for slip in part.slips if comes_from(slip.formula, theirs, slip=True)]
    if slips:
        return Mark("wrong", read, slips[0].why, True, given)
    return Mark("wrong", read, fault, kind.diagnoses, given)


def _their_values(variant: Variant, earlier: list[Mark], taken: Collection[Status]) -> Known | None:
    """The problem's names with the student's own answers put in, or None if there are none."""
    if not any(found.status in taken for found in earlier):
        return None
    known = dict(variant.known)
    for part, found in zip(variant.parts, earlier, strict=False):
        try:
            if found.status in taken:
                value = part.kind.carried(found.value)
            elif part.formula and found.status in ("blank", "unreadable"):
                value = part.kind.carried(evaluate(part.formula, part.kind, known))
            else:
                continue
        except InputError:
            continue
        if value is not None and (value != 0 or found.status == "right"):  # 0 follows too easily
            known[part.name] = value
    return known
