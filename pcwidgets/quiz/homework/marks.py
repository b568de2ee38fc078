"""Marking a progress file again. What it says was solved is not taken on trust."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from ...practice.predictions import PREDICTIONS
from ...practice.predictions.questions import Pick, Sketch
from ...practice.problems.marking import Mark, mark
from ...practice.problems.problem import Problem
from ...practice.problems.variant import LETTERS, Variant
from ...practice.progress.attempt import marks_of
from ...practice.progress.records import PREDICTION, RESULTS, Record, Round, Work

_ROUNDS = 12  # of one problem that are marked, the most promising first
_WRONG = 4  # answers to one part that are looked at for slips


@dataclass(frozen=True)
class Effort:
    """On one problem. `share` is of its parts, in the round that went best."""

    share: float | None  # None if nothing was answered
    slips: list[tuple[str, Mark]]  # by a part's letter
    is_overstated: bool  # the file calls it solved, and its answers do not bear that out


@dataclass(frozen=True)
class Guess:
    question: Pick | Sketch
    lecture: int
    is_right: bool
    idea: str  # the option, or the curve that a sketch is like


@lru_cache(maxsize=256)
def _variant(problem: Problem, seed: str) -> Variant:
    return problem._variant(seed)


def _promise(one: Round) -> tuple[int, int]:
    works = (work for work in one.parts.values() if work.answer and not work.shown)
    own = sum(work.answer not in work.wrong for work in works)
    return RESULTS.index(one.solved), own


def effort_on(problem: Problem, rounds: Mapping[str, Round]) -> Effort:
    begun = [x for x in rounds.items() if any(w.answer or w.shown for w in x[1].parts.values())]
    shares: list[float] = []
    slips: list[tuple[str, Mark]] = []
    for seed, one in sorted(begun, key=lambda x: _promise(x[1]), reverse=True)[:_ROUNDS]:
        has_slips = any(work.wrong for work in one.parts.values())
        if 1 in shares and not has_slips:
            continue
        variant = _variant(problem, seed)
        works = [one.parts.get(part.name, Work()) for part in variant.parts]
        marks = marks_of(variant, works)
        pairs = zip(marks, works, strict=True)
        shares.append(sum(x.earned and not work.shown for x, work in pairs) / len(works))
        slips += [*zip(LETTERS, marks, strict=False), *_earlier_slips(variant, works)]
    share = max(shares, default=None)
    return Effort(share, slips, share != 1 and any(one.solved for one in rounds.values()))


def _earlier_slips(variant: Variant, works: list[Work]) -> Iterator[tuple[str, Mark]]:
    """Each wrong answer by itself, since the file does not say what stood beside it."""
    for index, work in enumerate(works):
        for text in work.wrong[:_WRONG]:
            answers = [text * (k == index) for k in range(len(works))]
            yield LETTERS[index], mark(variant, answers)[index]


def guesses(record: Record, lectures: list[int]) -> Iterator[Guess]:
    for name, asked in PREDICTIONS.items():
        rounds = record.get(PREDICTION + name, {}) if asked.lecture in lectures else {}
        for place, question in enumerate(asked.questions):
            answer = rounds.get(str(place), Round(0, "")).parts.get("", Work()).answer
            if answer and (verdict := question.judge(answer)):
                yield Guess(question, asked.lecture, verdict.right, verdict.idea)
