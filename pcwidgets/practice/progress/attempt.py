"""A student's work on one problem: answers, hints and solutions, saved as they come."""

import secrets
import time
from dataclasses import replace

from ..library import all_problems
from ..problems.marking import Mark, mark
from ..problems.problem import Problem
from .progress_file import ProgressFile
from .records import Round, Work

_LONGEST = 5000  # characters that are kept of an answer; far more than can be read


class Attempt:
    def __init__(self, problem: Problem, file: ProgressFile) -> None:
        self._problem, self._file = problem, file
        ours = all_problems().get(problem.name) is problem
        self._name = problem.name if ours else f"own: {problem.name}"
        rounds = file.read().get(self._name, {})
        self.has_begun = bool(rounds)
        seed = max(rounds, key=lambda seed: rounds[seed].started, default=file.first_seed)
        self._open(seed, rounds.get(seed))

    def _open(self, seed: str, stored: Round | None) -> None:
        self._seed, self.variant = seed, self._problem._variant(seed)
        story = " ".join([self.variant.story, *(part.prompt for part in self.variant.parts)])
        self.was_changed = stored is not None and stored.story != story
        self._round = replace(stored, story=story) if stored else Round(time.time(), story)
        self._mark()

    def work(self, index: int) -> Work:
        return self._round.parts.get(self.variant.parts[index].name, Work())

    def _mark(self) -> None:
        """A part whose solution was shown hands on the right answer, and not the student's."""
        works = [(part, self.work(k)) for k, part in enumerate(self.variant.parts)]
        typed = [work.answer for _, work in works]
        self.marks: list[Mark] = mark(self.variant, typed)
        if any(work.shown for _, work in works):
            told = mark(self.variant, [p.answer if w.shown else w.answer for p, w in works])
            self.marks = [
                own if work.shown else other
                for own, other, (_, work) in zip(self.marks, told, works, strict=True)
            ]

    @property
    def is_over(self) -> bool:
        return all(m.status == "right" or self.work(k).shown for k, m in enumerate(self.marks))

    @property
    def result(self) -> str:
        works = self._round.parts.values()
        if not self.is_over or any(work.shown for work in works):
            return ""
        return "with hints" if any(work.hints for work in works) else "alone"

    def answer(self, index: int, text: str) -> None:
        # Later than the last, even if that came from a machine whose clock is ahead.
        now = max(time.time(), self.work(index).time + 0.001)
        self._change(index, replace(self.work(index), answer=text[:_LONGEST], time=now))

    def help(self, index: int) -> None:
        """The next hint or, after the last, the solution."""
        work = self.work(index)
        if work.hints < len(self.variant.parts[index].hints):
            self._change(index, replace(work, hints=work.hints + 1))
        else:
            self._change(index, replace(work, shown=True))

    def begin(self) -> None:
        self.has_begun = True
        self._file.add({self._name: {self._seed: self._round}})

    def renew(self) -> None:
        old, started = self.variant.values, self._round.started
        for _ in range(10):  # a problem may have few sets of numbers, or only one
            self._open(secrets.token_hex(4), None)
            if self.variant.values != old:
                break
        self._round = replace(self._round, started=max(time.time(), started + 0.001))
        self.begin()

    def _change(self, index: int, work: Work) -> None:
        parts = {**self._round.parts, self.variant.parts[index].name: work}
        self._round = replace(self._round, parts=parts)
        self._mark()
        self._round = self._round | replace(self._round, solved=self.result)
        self.begin()
