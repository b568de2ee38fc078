"""Mixed problems, dealt by what the student has slipped on and has not seen for longest."""

import random
import time
from typing import Any

import ipywidgets as ipw

from ...practice.library import SETS, TOPICS, all_problems, problems_of, topic_numbered
from ...practice.progress import review
from ...practice.progress.attempt import Attempt
from ...practice.progress.progress_file import progress_file
from ..kit import markup
from ..kit.controls import button
from ..kit.layout import head
from ..kit.panel import Panel
from .sheet import Sheet

_HOW = (
    "Each problem comes with new numbers, and with no word of its lecture, as in an exam. Those "
    "that you have slipped on, or have not seen for long, come up more often."
)


class Review(Panel):
    """`through` is the last lecture to draw on. By default it is the last that has been begun."""

    def __init__(self, through: Any = None, progress: Any = None) -> None:
        self._file, self._chance = progress_file(progress), random.Random()
        record = self._file.read()
        begun = [topic for topic in SETS if any(p.name in record for p in problems_of(topic))]
        last = (begun or [*TOPICS])[-1] if through is None else topic_numbered(through)
        super().__init__()
        self._menu = ipw.Dropdown(
            options=[(title, topic) for topic, title in SETS.items()],
            value=last,
            description="up to",
        )
        self._sheet = Sheet(self._file, "It will come round again, with new numbers.")
        deal = button("Deal a problem", "Leave this one, and take another", self._deal, main=True)
        self._lay_out(head(self._menu, deal.add_class("pcw-once")), self._sheet)
        self.add_class("pcw-exercise")
        self._sheet.status.value = markup.paragraphs(_HOW)
        self._last = review.last_reviewed(record)
        if problem := all_problems().get(self._last or ""):
            self._sheet.show_attempt(Attempt(problem, self._file, review=True), "", unaided=True)

    def __repr__(self) -> str:
        return f"Review: of up to {len(all_problems())} problems"

    def _holds_work(self) -> bool:
        return self._file.has_unsaved or super()._holds_work()

    def _deal(self) -> None:
        topics = [*SETS][: [*SETS].index(self._menu.value) + 1]
        among = review.candidates(self._file.read(), topics, time.time())
        chosen = review.dealt(among, self._last, self._chance)
        self._last, attempt = chosen.problem.name, Attempt(chosen.problem, self._file, review=True)
        attempt.renew()
        self._sheet.show_attempt(attempt, chosen.reason, unaided=True)
