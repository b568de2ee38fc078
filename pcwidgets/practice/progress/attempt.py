"""A student's work on one problem: answers, hints and solutions, saved as they come."""

import secrets
import time
from dataclasses import replace

from ..library import all_problems
from ..problems.marking import Mark, mark
from ..problems.problem import Problem
from ..problems.smaller import Smaller, smaller_questions
from ..problems.variant import Variant
from ..problems.wording import has_other_numbers
from .progress_file import ProgressFile
from .records import REVIEW, Round, Work

_LONGEST = 5000  # characters that are kept of an answer; far more than can be read


def _handed_on(variant: Variant, works: list[Work]) -> list[str]:
    """A part whose solution was shown hands on the right answer, and not the student's."""
    pairs = zip(variant.parts, works, strict=True)
    return [part.answer if work.shown else work.answer for part, work in pairs]


def marks_of(variant: Variant, works: list[Work]) -> list[Mark]:
    marks = mark(variant, [work.answer for work in works])
    if not any(work.shown for work in works):
        return marks
    told = zip(marks, mark(variant, _handed_on(variant, works)), works, strict=True)
    return [own if work.shown else other for own, other, work in told]


class Attempt:
    """A review's rounds are kept apart, so that they hide none from the exercises."""

    def __init__(
        self, problem: Problem, file: ProgressFile, review: bool = False, name: str = ""
    ) -> None:
        self.problem, self._file, self._prefix = problem, file, REVIEW * review
        self._is_ours = bool(name) or all_problems().get(problem.name) is problem
        self._name = name or (problem.name if self._is_ours else f"own: {problem.name}")
        stored = file.read().get(self._name, {})
        rounds = {seed: one for seed, one in stored.items() if seed.startswith(REVIEW) == review}
        self.has_begun = bool(rounds)
        seed = max(rounds, key=lambda seed: rounds[seed].started, default=None)
        if seed is None:
            seed = "0" if name else self._prefix + file.first_seed
        self._open(seed, rounds.get(seed))

    def _open(self, seed: str, stored: Round | None) -> None:
        self._seed, self.variant = seed, self.problem._variant(seed)
        story = " ".join([self.variant.story, *(part.prompt for part in self.variant.parts)])
        # The course's own problems draw the same numbers in every release.
        self.was_changed = not self._is_ours and bool(
            stored and has_other_numbers(stored.story, story)
        )
        self._round = replace(stored, story=story) if stored else Round(time.time(), story)
        self._mark()

    def work(self, index: int) -> Work:
        return self._work_on(self.variant.parts[index].name)

    def _work_on(self, name: str) -> Work:
        return self._round.parts.get(name, Work())

    def _works(self) -> list[Work]:
        return [self._work_on(part.name) for part in self.variant.parts]

    def _mark(self) -> None:
        self.marks = marks_of(self.variant, self._works())

    @property
    def is_over(self) -> bool:
        return all(m.status == "right" or self.work(k).shown for k, m in enumerate(self.marks))

    @property
    def result(self) -> str:
        works = self._works()
        if not self.is_over or any(work.shown for work in works):
            return ""
        return "with hints" if any(work.hints or work.split for work in works) else "alone"

    def answer(self, index: int, text: str) -> None:
        name = self.variant.parts[index].name
        self._put(name, self._answered(name, text))
        self._mark()
        if self.marks[index].status == "wrong":
            work = self._work_on(name)
            self._put(name, work | replace(work, wrong=(work.answer,)))
        self._save()

    def _answered(self, name: str, text: str) -> Work:
        work = self._work_on(name)
        # Later than the last, even if that came from a machine whose clock is ahead.
        return replace(work, answer=text[:_LONGEST], time=max(time.time(), work.time + 0.001))

    def help(self, index: int) -> None:
        """The next hint or, after the last, the solution."""
        part, work = self.variant.parts[index], self.work(index)
        if work.hints < len(part.ladder):
            self._put(part.name, replace(work, hints=work.hints + 1))
        else:
            self._put(part.name, replace(work, shown=True))
            self._mark()
        self._save()

    def split(self, index: int) -> None:
        """Ask for a part's smaller questions."""
        self._put(self.variant.parts[index].name, replace(self.work(index), split=True))
        self._save()

    def smaller(self, index: int) -> tuple[Smaller, Work, Mark] | None:
        """The smaller question that has been reached, unless all are done."""
        for question in smaller_questions(self.variant, index):
            work = self._work_on(question.part.name)
            if not work.shown:
                found = question.mark(_handed_on(self.variant, self._works())[:index], work.answer)
                if not found.earned:
                    return question, work, found
        return None

    def answer_smaller(self, question: Smaller, text: str | None) -> None:
        """With None, the step is shown."""
        name = question.part.name
        shown = replace(self._work_on(name), shown=True)
        self._put(name, shown if text is None else self._answered(name, text))
        self._save()

    def begin(self) -> None:
        self.has_begun = True
        self._file.add({self._name: {self._seed: self._round}})

    def renew(self) -> None:
        old, started = self.variant.values, self._round.started
        for _ in range(10):  # a problem may have few sets of numbers, or only one
            self._open(self._prefix + secrets.token_hex(4), None)
            if self.variant.values != old:
                break
        self._round = replace(self._round, started=max(time.time(), started + 0.001))
        self.begin()

    def _put(self, name: str, work: Work) -> None:
        self._round = replace(self._round, parts={**self._round.parts, name: work})

    def _save(self) -> None:
        self._round = self._round | replace(self._round, solved=self.result)
        self.begin()
