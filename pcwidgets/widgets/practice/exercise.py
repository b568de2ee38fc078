"""A problem that a student works, part by part, with feedback."""

import re
from functools import partial
from html import escape
from typing import Any

import ipywidgets as ipw

from ...notation.errors import InputError
from ...practice.kinds import Choice
from ...practice.library import problem_named
from ...practice.problems.marking import Mark
from ...practice.problems.variant import LETTERS, Part, Variant
from ...practice.progress.attempt import Attempt
from ...practice.progress.progress_file import progress_file
from ..kit import markup
from ..kit.bridge import spoken
from ..kit.controls import button
from ..kit.layout import bar, show
from ..kit.panel import Panel, parts_of
from .answer_boxes import Drawing, answer_box

_STAGES = {"worked": "worked example", "guided": "with hints", "unaided": "on your own"}
_EXAMPLE = "worked example"  # the seed of the numbers that everyone sees worked


class Exercise(Panel):
    """One of the course's problems, by name, or one of your own. Its progress is saved."""

    def __init__(
        self, problem: Any = "thermometer", stage: str = "guided", progress: Any = None
    ) -> None:
        if not isinstance(stage, str) or stage not in _STAGES:
            raise InputError(f"stage must be one of {', '.join(map(repr, _STAGES))}.")
        self._problem, self._stage = problem_named(problem), stage
        self._file = progress_file(progress)
        self._attempt = Attempt(self._problem, self._file)
        self._example = self._problem._variant(_EXAMPLE) if stage == "worked" else None
        super().__init__()
        self._body, self._status = ipw.VBox(), spoken(ipw.HTML())
        self._try = button(
            "Try it with your own numbers", "Work it yourself", self._begin, main=True
        )
        self._back = button("Worked example", "See the example again", self._show_example)
        self._renew = button("New numbers", "Start this problem again", self._new_numbers)
        self._lay_out(self._body, self._status, bar(self._try, self._renew, self._back))
        self.add_class("pcw-exercise")
        if self._example and not self._attempt.has_begun:
            self._show_example()
        else:
            self._show_attempt()

    def __repr__(self) -> str:
        """The same for every student, whose own numbers differ."""
        if not hasattr(self, "_body"):
            return "Exercise()"
        parts = (self._example or self._attempt.variant).parts
        told = (p.kind.show(p.wanted) if self._example else p.kind.name for p in parts)
        lines = map("({}) {}: {}".format, LETTERS, (part.name for part in parts), told)
        return "\n  ".join([f"Exercise: {self._problem.title}, {_STAGES[self._stage]}", *lines])

    def _holds_work(self) -> bool:
        return self._file.has_unsaved or super()._holds_work()

    def _fill(self, variant: Variant, stage: str, rows: list[ipw.Widget]) -> None:
        figure = variant.figure or self._problem._figure
        heading = f"<b>{escape(self._problem.title)}</b> {markup.note(_STAGES[stage])}"
        words = f"<div>{markup.paragraphs(heading, markup.typeset(variant.story))}</div>"
        width = re.search(r'viewBox="0 0 ([\d.]+)', figure)
        size = f"flex:0 1 {width[1] if width else 300}px"
        drawing = figure and f'<div style="{size}">{figure}</div>'
        old = parts_of(ipw.VBox(self._body.children))
        self._body.children = [
            ipw.HTMLMath(f'<div class="pcw-story">{words}{drawing}</div>'),
            *rows,
        ]
        for part in old:
            part.close()
        show(self._try, stage == "worked")
        show(self._renew, stage != "worked")
        show(self._back, stage != "worked" and self._example is not None)

    def _show_example(self) -> None:
        assert self._example
        rows = [
            ipw.HTMLMath(_question(k, part) + markup.verdict(markup.typeset(part.worked), "help"))
            for k, part in enumerate(self._example.parts)
        ]
        self._fill(self._example, "worked", [row.add_class("pcw-part") for row in rows])
        self._status.value = ""

    def _show_attempt(self) -> None:
        attempt, rows, self._boxes = self._attempt, [], list[ipw.Widget]()
        self._helpers, self._feedback = list[ipw.Button](), list[ipw.HTMLMath]()
        for k, part in enumerate(attempt.variant.parts):
            self._helpers.append(button("", "", partial(self._help, k)))
            self._feedback.append(spoken(ipw.HTMLMath()))
            text, submit = attempt.work(k).answer, partial(self._submit, k)
            box = answer_box(part.kind, text, submit, self._helpers[k], f"Answer to ({LETTERS[k]})")
            self._boxes.append(box)
            row = ipw.VBox([ipw.HTMLMath(_question(k, part)), box, self._feedback[k]])
            rows.append(row.add_class("pcw-part").add_class("pcw-task"))
        self._fill(attempt.variant, "guided" if self._example else self._stage, rows)
        self._write()

    def _begin(self) -> None:
        self._attempt.begin()
        self._show_attempt()

    def _new_numbers(self) -> None:
        try:
            self._attempt.renew()
        except InputError as error:
            self._status.value = markup.problem(error)
        else:
            self._show_attempt()

    def _submit(self, index: int, text: str) -> None:
        if text != self._attempt.work(index).answer:
            self._attempt.answer(index, text)
            self._write()

    def _help(self, index: int) -> None:
        if not self._helpers[index].disabled:
            self._attempt.help(index)
            self._write()

    def _write(self) -> None:
        attempt = self._attempt
        for k, (part, found) in enumerate(zip(attempt.variant.parts, attempt.marks, strict=True)):
            work, helper = attempt.work(k), self._helpers[k]
            right, left = found.status == "right", len(part.hints) - work.hints
            waiting = self._stage == "unaided" and not (work.answer.strip() or work.hints)
            helper.description = "Hint" if left > 0 else "Solution"
            helper.tooltip = "Give an answer first" if waiting else "One step more of help"
            helper.disabled = waiting or work.shown or right
            if work.shown and isinstance(box := self._boxes[k], Drawing):
                box.draw(part.wanted)
            hints = [f"Hint {n}. {hint}" for n, hint in enumerate(part.hints[: work.hints], 1)]
            helps = [part.worked] if work.shown else [] if right else hints
            told = markup.verdict(markup.paragraphs(*map(markup.typeset, helps)), "help")
            self._feedback[k].value = (
                _judgement(part, found) + told + _working(part, right and not work.shown)
            )
        self._status.value = self._summary()

    def _summary(self) -> str:
        attempt, notes = self._attempt, [self._file.trouble]
        if attempt.was_changed:
            notes.append("This problem has changed since you answered it. Read it again.")
        words = ""
        if attempt.result:
            words = markup.verdict(f"<b>✓ Solved {attempt.result}.</b>", "right")
        elif attempt.is_over:
            words = markup.verdict("Now press <b>New numbers</b>, and solve it yourself.", "help")
        return words + "".join(markup.problem(note) for note in notes if note)


def _question(index: int, part: Part) -> str:
    return markup.paragraphs(f"<b>({LETTERS[index]})</b> {markup.typeset(part.question)}")


def _working(part: Part, wanted: bool) -> str:
    if not (wanted and part.solution):
        return ""
    return (
        f"<details><summary>Compare your working</summary>{markup.typeset(part.worked)}</details>"
    )


def _judgement(part: Part, found: Mark) -> str:
    if found.status in ("blank", "unreadable"):
        return found.comment and markup.problem(found.comment)
    sign, kind, words = {
        "right": ("✓", "right", "Right."),
        "follows": ("✓", "help", f"{found.comment} Mend that one, and then this."),
        "wrong": ("✗", "", found.comment or "Not yet. Check your working, or take a hint."),
    }[found.status]
    read = f"{markup.note('read as')} {markup.typeset(found.reading.removesuffix('.'))}."
    if isinstance(part.kind, Choice):  # a wrong option's words could pass for the explanation
        read = f"You chose {part.kind.write(found.value)}."
    return markup.verdict(f"<b>{sign}</b> {read} {markup.typeset(words)}", kind)
