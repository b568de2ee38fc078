"""A method that the student works through, one checked question at a time.

In prompts and comments, mathematics stands between dollar signs.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ...notation.errors import InputError
from ...solver.algebra.deadline import bounded
from ..answers import Slip, read_answer

MOST_OPTIONS = 8


@dataclass(frozen=True)
class Judgement:
    right: bool
    comment: str
    reading: str = ""  # the LaTeX of what was typed
    value: Any = None  # what the worksheet goes on with, if not the question's own answer
    provisional: bool = False  # right only if what follows agrees with it
    offer: str = ""  # a way in which the student may insist on that value


@dataclass(frozen=True)
class Question:
    prompt: str
    hint: str
    solution: str
    judge: Callable[[str], Judgement]
    options: tuple[str, ...] = ()  # to choose among; with none, the answer is typed
    answer: Any = None


Questions = Generator[Question, Any, Any]


def choice(prompt: str, hint: str, right: str, comments: Mapping[str, str]) -> Question:
    """Each option has a comment, which says why it is right or wrong."""

    def judge(option: str) -> Judgement:
        return Judgement(option == right, comments[option])

    return Question(prompt, hint, f"{right}. {comments[right]}", judge, tuple(comments))


def calculation(
    prompt: str,
    hint: str,
    solution: str,
    wanted: sp.Expr,
    slips: Sequence[Slip],
    names: Mapping[str, sp.Expr],
) -> Question:
    def judge(text: str) -> Judgement:
        given = read_answer(text, names)
        if given.equals(wanted):
            return Judgement(True, "Right.", given.latex)
        advice = given.slip_among(slips) or given.general_advice(wanted, f"Not yet. {hint}")
        return Judgement(False, advice, given.latex)

    return Question(prompt, hint, solution, judge)


class Worksheet:
    """A subclass yields its questions, and is sent the value with which each was settled."""

    question: Question | None

    def __init__(self) -> None:
        self._given = 0  # questions that were settled before the student began
        self._leaps: dict[int, int] = {}  # where each `finish` ended, and where it began
        self._replay([])

    def _questions(self) -> Questions:
        raise NotImplementedError

    @property
    def settled(self) -> int:
        return len(self._history)

    @property
    def has_work(self) -> bool:
        return self.settled != self._given

    @bounded
    def answer(self, text: str) -> Judgement:
        if self.question is None:
            raise InputError("Every question is answered.")
        judgement = self.question.judge(text)
        if judgement.right:
            self.settle(judgement.value)
        return judgement

    def settle(self, value: Any = None) -> None:
        """Go on with this value, or with the right one."""
        if self.question:
            self._history.append(value)
            try:
                self.question = self._asking.send(self.question.answer if value is None else value)
            except StopIteration:
                self.question = None

    def finish(self, as_given: bool = False) -> None:
        """Settle all that is left, as one step. `as_given` if it is the author who does so."""
        start = self.settled
        while self.question:
            self.settle()
        if self.settled > start:
            self._leaps[self.settled] = start
        if as_given:
            self._given = self.settled

    def undo(self) -> None:
        self._replay(self._history[: self._leaps.pop(self.settled, -1)])

    def _replay(self, history: list[Any]) -> None:
        self._history: list[Any] = []
        self._asking = self._questions()
        self.question = next(self._asking, None)
        for value in history:
            self.settle(value)
