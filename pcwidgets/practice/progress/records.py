"""What a student has done, as it is stored. A round is one problem with one set of numbers."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, TypeVar

from ...notation.errors import InputError

FORMAT, VERSION = "pcwidgets progress", 2
MOST_BYTES = 20_000_000
RESULTS = ("", "with hints", "alone")  # from the worst to the best
PREDICTION, CHECK = "prediction: ", "check: "  # in front of a name
REVIEW = "review "  # in front of a seed
_MOST_WRONG = 10

_T = TypeVar("_T")


class TooNew(InputError):
    pass


@dataclass(frozen=True)
class Work:
    """On one part. `time` is when the answer was given, in seconds since 1970."""

    answer: str = ""
    time: float = 0
    hints: int = 0
    shown: bool = False
    split: bool = False  # its smaller questions were asked for
    wrong: tuple[str, ...] = ()  # the first few wrong answers

    def __or__(self, other: "Work") -> "Work":
        later = max(self, other, key=lambda work: (work.time, work.answer))
        return replace(
            later,
            hints=max(self.hints, other.hints),
            shown=self.shown or other.shown,
            split=self.split or other.split,
            wrong=tuple(dict.fromkeys(self.wrong + other.wrong))[:_MOST_WRONG],
        )


@dataclass(frozen=True)
class Round:
    started: float
    story: str  # to tell whether the problem has been changed since
    solved: str = ""
    parts: Mapping[str, Work] = field(default_factory=dict)

    def __or__(self, other: "Round") -> "Round":
        solved = max(self.solved, other.solved, key=RESULTS.index)
        parts = {
            name: self.parts.get(name, Work()) | other.parts.get(name, Work())
            for name in {**self.parts, **other.parts}
        }
        return Round(max(self.started, other.started), other.story, solved, parts)


Record = dict[str, dict[str, Round]]  # by problem, and then by seed


def merged(first: Record, second: Record) -> Record:
    both = {name: dict(rounds) for name, rounds in first.items()}
    for name, rounds in second.items():
        for seed, new in rounds.items():
            old = both.setdefault(name, {}).get(seed)
            both[name][seed] = old | new if old else new
    return both


def best(record: Record, name: str) -> str:
    return max((one.solved for one in record.get(name, {}).values()), key=RESULTS.index, default="")


def as_bytes(record: Record) -> bytes:
    problems = {name: {s: asdict(r) for s, r in rounds.items()} for name, rounds in record.items()}
    return json.dumps(
        {"format": FORMAT, "version": VERSION, "problems": problems}, indent=1
    ).encode()


def from_bytes(data: bytes) -> Record:
    if len(data) > MOST_BYTES:
        raise InputError(f"This is past the limit of {MOST_BYTES // 10**6} MB for a progress file.")
    try:
        whole = json.loads(data)
        if whole["format"] != FORMAT:
            raise ValueError
        if _of(int, whole["version"]) > VERSION:
            raise TooNew("A later pcwidgets wrote this progress file. Update pcwidgets to use it.")
        return {
            name: {seed: _round(fields) for seed, fields in rounds.items()}
            for name, rounds in whole["problems"].items()
        }
    except TooNew:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise InputError("This is not a progress file, or it is damaged.") from None


def _round(fields: Any) -> Round:
    parts = {name: _work(work) for name, work in fields["parts"].items()}
    solved = RESULTS[RESULTS.index(fields["solved"])]
    return Round(_time(fields["started"]), _of(str, fields["story"]), solved, parts)


def _work(fields: Any) -> Work:
    """Version 1 lacks the last two."""
    return Work(
        _of(str, fields["answer"]),
        _time(fields["time"]),
        _of(int, fields["hints"]),
        _of(bool, fields["shown"]),
        _of(bool, fields.get("split", False)),
        tuple(_of(str, answer) for answer in _of(list, fields.get("wrong", []))),
    )


def _time(value: Any) -> float:
    if not 0 <= value < 1e12:
        raise ValueError
    return float(value)


def _of(kind: type[_T], value: Any) -> _T:
    if not isinstance(value, kind):
        raise TypeError
    return value
