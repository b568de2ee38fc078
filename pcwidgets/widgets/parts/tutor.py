"""The panel in which a student answers a worksheet's questions."""

from collections.abc import Callable
from functools import partial

import ipywidgets as ipw

from ...notation.errors import InputError
from ...practice.worksheets.worksheet import MOST_OPTIONS, Judgement, Worksheet
from ..kit import markup
from ..kit.controls import bar, button, show


class Tutor(ipw.VBox):
    """Calls `changed()` whenever the worksheet has moved on or back."""

    def __init__(self, noun: str, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._sheet: Worksheet | None = None
        self._offered: Judgement | None = None
        self._prompt, self._feedback = ipw.HTMLMath(), ipw.HTMLMath()
        self._box = ipw.Text(
            placeholder="type, then press Enter", continuous_update=False, layout={"flex": "1"}
        )
        # Leaving the box sends its text, so Check has only to give the pointer somewhere to go.
        self._box.observe(lambda _: self._submit(), "value")
        self._typing = bar(self._box, button("Check", "Check what you typed", self._submit))
        self._options = [button("", "", partial(self._choose, k)) for k in range(MOST_OPTIONS)]
        self._offer = button("", "Go on with what you typed", self._insist)
        self._offer.layout.align_self = "flex-start"
        self._helps = [
            button("Hint", "A nudge towards the answer", self._hint),
            button(f"Show this {noun}", "Give this answer and its working", self._reveal),
            button("Show all", "Give every answer", self._reveal_all),
        ]
        self._undo = button("Undo", "Go back one question", self._go_back)
        options = self._choices = ipw.VBox(self._options).add_class("pcw-options")
        actions = bar(*self._helps, self._undo)
        super().__init__(
            [self._prompt, self._typing, options, actions, self._feedback, self._offer]
        )
        self.add_class("pcw-tutor").add_class("pcw-column")

    @property
    def holds_work(self) -> bool:
        return bool(self._sheet and self._sheet.settled != self._given)

    def pose(self, sheet: Worksheet | None) -> None:
        if sheet is not self._sheet:
            self._sheet, self._given = sheet, sheet.settled if sheet else 0
            self._say("")
            self._ask()

    def _ask(self) -> None:
        question = self._sheet.question if self._sheet else None
        options = question.options if question else ()
        self._box.value = ""
        self._prompt.value = (
            f"<b>{markup.typeset(question.prompt) if question else 'Finished.'}</b>"
        )
        short = len(options) > 4 and max(map(len, options)) < 25
        self._choices.layout.flex_flow = "row wrap" if short else None
        show(self._typing, question is not None and not options)
        for index, option in enumerate(self._options):
            option.description = options[index] if index < len(options) else ""
            show(option, index < len(options))
        for helper in self._helps:
            helper.disabled = question is None
        self._undo.disabled = not (self._sheet and self._sheet.settled)

    def _say(self, html: str, kind: str = "", offered: Judgement | None = None) -> None:
        self._feedback.value = markup.verdict(html, kind)
        self._offered = offered
        self._offer.description = offered.offer if offered else ""
        show(self._offer, offered is not None)

    def _moved(self) -> None:
        self._ask()
        self._changed()

    def _submit(self) -> None:
        question = self._sheet and self._sheet.question
        if self._box.value.strip() and question and not question.options:
            self._answer(self._box.value)

    def _choose(self, index: int) -> None:
        question = self._sheet and self._sheet.question
        if question and index < len(question.options):
            self._answer(question.options[index])

    def _answer(self, text: str) -> None:
        assert self._sheet
        try:
            judgement = self._sheet.answer(text)
        except InputError as error:
            self._say("")
            self._feedback.value = markup.problem(error)
            return
        reading = markup.note("read as ") + markup.typeset(f"${judgement.reading}$. ")
        words = (reading if judgement.reading else "") + markup.typeset(judgement.comment)
        if judgement.right:
            mark, kind = ("Accepted:", "help") if judgement.provisional else ("✓", "right")
            self._say(f"<b>{mark}</b> {words}", kind)
            self._moved()
        else:
            self._say(f"<b>✗</b> {words}", offered=judgement if judgement.offer else None)

    def _insist(self) -> None:
        if self._sheet and self._offered:
            self._sheet.settle(self._offered.value)
            self._say("<b>✓</b> Kept as you typed it.", "right")
            self._moved()

    def _hint(self) -> None:
        if self._sheet and self._sheet.question:
            self._say(markup.typeset(self._sheet.question.hint), "help")

    def _reveal(self) -> None:
        if self._sheet and (question := self._sheet.question):
            self._sheet.settle()
            self._say(markup.typeset(question.solution), "help")
            self._moved()

    def _reveal_all(self) -> None:
        if self._sheet:
            self._sheet.finish()
            self._say("")
            self._moved()

    def _go_back(self) -> None:
        if self._sheet:
            self._sheet.undo()
            self._say("")
            self._moved()
