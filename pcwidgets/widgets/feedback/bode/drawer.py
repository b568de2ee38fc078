"""The Bode asymptote drawer of lecture 15."""

import math
from functools import lru_cache
from typing import Any

import ipywidgets as ipw
import numpy as np

from ....notation.errors import InputError
from ....notation.numbers import rounded
from ....practice.worksheets.bode_sketch import HINTS, STAGES, BodeTask, Sketch
from ....solver.feedback.controllers import PID
from ....solver.feedback.loop import Loop
from ....solver.frequency.margins import Margins, margins_of
from ....solver.frequency.response import BodeAsymptotes, FrequencyResponse, frequency_response
from ....solver.frequency.shape import Shape
from ....solver.transfer_function import tf
from ...kit import markup
from ...kit.controls import Slider, bar, button, column, row, show
from ...kit.frame import Explorer
from ...kit.plot import Plot
from ...kit.state import Checked, Choice, Parameter
from ...parts.sketch_pad import SketchPad
from ...parts.transfer_text import read_as, transfer_function_text
from . import answer

_TASKS = (
    "Drag the ● to the level at the left edge, and the ■ to tilt the line.",
    "Press Add corner for each corner, and drag each ◆ sideways to its frequency.",
    "Drag the ■ in the middle of each line up or down to set its slope.",
    "Drag each ● on the phase plot to within 15° of the phase at ω = {}.",
)
_CYCLES = np.linspace(0, 2, 81)


@lru_cache(maxsize=8)
def _task(text: str) -> BodeTask:
    task = BodeTask(Shape.of(tf(text)))
    heights = task.asymptotes.amplitude_ratio([*task.span, *task.asymptotes.corners])
    if not all(1e-100 < x < 1e100 for x in (*task.span, *heights)):
        raise InputError("This covers too many decades to draw. Change the units.")
    return task


def _frequency(power: float) -> float:
    return float(rounded(10**power, 3))


def _checked_text(given: Any) -> str:
    _task(text := transfer_function_text(given))
    return text


class BodeAsymptoteDrawer(Explorer):
    """Draw the asymptotes and the phase, have them checked, and then see the exact curves.

    >>> drawer = BodeAsymptoteDrawer("1/(0.1s+1)", omega=20)
    >>> drawer.asymptotes.corners, drawer.response
    ((10.0,), ω 20, amplitude ratio 0.4472, phase (°) -63.43)
    """

    text = Checked(_checked_text)
    omega = Parameter(1, limits=(1e-9, 1e9))
    decibels = Choice((False, True))
    factors = Choice((True, False), reframes=False)
    exact = Choice((True, False), reframes=False)

    def __init__(
        self,
        text: Any = "6/((2s+1)(5s+1))",
        *,
        omega: float | None = None,
        decibels: bool = False,
        factors: bool = True,
        exact: bool = True,
        solved: bool = False,
    ) -> None:
        self._solved = solved
        omega = self._middle(_checked_text(text)) if omega is None else omega
        shown = {"decibels": decibels, "factors": factors, "exact": exact}
        super().__init__({"text": text, "omega": omega} | shown)

    @property
    def asymptotes(self) -> BodeAsymptotes:
        return _task(self.text).asymptotes

    @property
    def margins(self) -> Margins:
        return margins_of(_task(self.text).shape)

    @property
    def response(self) -> FrequencyResponse:
        """At the cursor."""
        return frequency_response(self.text, self.omega)

    @property
    def finished(self) -> bool:
        return self._stage == len(STAGES)

    @staticmethod
    def _middle(text: str) -> float:
        return float(np.clip(float(rounded(math.sqrt(math.prod(_task(text).span)), 1)), 1e-9, 1e9))

    def _build(self) -> list[ipw.Widget]:
        pad = self._pad = SketchPad(self._sketched)
        self._answer = answer.BodeAnswer(pad.amplitude, pad.phase)
        pad.add_marks()
        self._cursors = [plot.curve("", "purple") for plot in (pad.amplitude, pad.phase)]
        self._waves = Plot("At the cursor", height=150)
        self._sent = self._waves.curve("input", "grey", "dashed", "medium")
        self._received = self._waves.result("output", "purple")
        self._cursor = Slider(Parameter(0, "cursor ω", limits=(-9, 9)))
        self._cursor.readout = False
        self._cursor.on_move(
            lambda: None if self._changing else math.log10(self.omega),
            lambda power: self._set("omega", _frequency(power)),
        )
        self._reading = ipw.HTMLMath()
        self._prompt, self._feedback, self._tables, self._readout = (ipw.HTML() for _ in range(4))
        self._actions = bar(
            button("Check", "Check your drawing", self._check),
            button("Hint", "The rule for this stage", self._give_hint),
            button("Show this stage", "Draw this stage rightly", lambda: self._reveal(self._stage)),
            button("Show all", "Draw it all", lambda: self._reveal(len(STAGES) - 1)),
            pad.corner_buttons,
        )
        layers = self._checkbox("factors", "each factor"), self._checkbox("exact", "exact curve")
        self._layers = bar(*layers)
        return [
            bar(self._box("text", "G(s) ="), self._checkbox("decibels", "decibels")),
            self._reading,
            self._prompt,
            self._actions,
            self._feedback,
            self._layers,
            ipw.HBox([pad.amplitude]),
            ipw.HBox([pad.phase]),
            pad.boxes,
            self._tables,
            row(column(self._cursor, self._readout), self._waves),
        ]

    def _restore(self) -> None:
        super()._restore()
        self._begin()
        if self._solved:
            self._sketch, self._stage = _task(self.text).right, len(STAGES)

    def _begin(self) -> None:
        self._sketch, self._stage, self._comment = _task(self.text).blank, 0, ""
        self._drawn: object = None

    def _holds_work(self) -> bool:
        task = _task(self.text)
        return self._sketch != (task.right if self._solved else task.blank)

    def _follow(self, name: str) -> None:
        if name == "text":
            self._begin()
            self.omega, self._reframing, self._pin.value = self._middle(self.text), True, False
        elif name == "omega":
            self._reframing = not self._cursor.covers(math.log10(self.omega))

    def _sketched(self, sketch: Sketch) -> None:
        with self._together():
            self._sketch = sketch  # the comment stays, or the plot would jump under the pointer

    def _check(self) -> None:
        task, passed = _task(self.text), 0
        while passed <= min(self._stage, 3) and not (slip := task.mistake(self._sketch, passed)):
            passed += 1
        with self._together():
            if slip:
                self._stage = passed
                self._comment = markup.verdict(f"<b>✗</b> {markup.text(slip)}")
            else:
                self._advance(passed - 1, f"<b>✓</b> Right: {STAGES[passed - 1]}.", "right")

    def _advance(self, stage: int, words: str, kind: str) -> None:
        task = _task(self.text)
        self._sketch, self._stage = task.corrected(self._sketch, stage), stage + 1
        if self._stage == 1 and not (task.right.corners or self._sketch.corners):
            self._stage, words = 3, f"{words} There are no corners."
        self._comment = markup.verdict(words, kind)

    def _give_hint(self) -> None:
        with self._together():
            self._comment = markup.verdict(markup.text(HINTS[min(self._stage, 3)]), "help")

    def _reveal(self, stage: int) -> None:
        with self._together():
            self._advance(min(stage, 3), markup.text(HINTS[stage]) if stage < 3 else "", "help")

    def _frame_axes(self) -> None:
        task = _task(self.text)
        self._pad.frame(task, self.decibels)
        at = math.log10(self.omega)
        first, last = np.clip(np.log10(task.span), -9, 9)
        self._cursor.set_range(at, min(at, first), max(at, last), 0.025)
        reach = 1.3 * max(1, self._swing()[0])
        self._waves.frame("time, in periods", (0, 2), "", (-reach, reach))
        self._drawn = None

    def _swing(self) -> tuple[float, float]:
        shape = _task(self.text).shape
        ratio = math.exp(min(np.nan_to_num(shape.log_ratio(self.omega)), 230))
        return ratio, float(shape.phase(self.omega))

    def _redraw(self) -> None:
        task, pad = _task(self.text), self._pad
        picture = task, self._sketch, self._stage, self.factors, self.exact
        if picture != self._drawn:  # the cursor alone leaves the diagram as it is
            self._drawn, done = picture, self.finished
            margins = self.margins if done else None
            pad.draw(task, self._sketch, self._stage)
            self._answer.draw(task, done and self.factors, done and self.exact, margins)
            self._write_stage(task, margins)
        for cursor, plot in zip(self._cursors, (pad.amplitude, pad.phase), strict=True):
            cursor.show(((self.omega, self.omega), plot.y_limits))
        ratio, angle = self._swing()
        self._sent.show((_CYCLES, np.sin(math.tau * _CYCLES)))
        self._received.show((_CYCLES, ratio * np.sin(math.tau * _CYCLES + angle)))
        if _frequency(self._cursor.reading) != self.omega:
            self._cursor.move_to(math.log10(self.omega))

    def _write_stage(self, task: BodeTask, margins: Margins | None) -> None:
        self._reading.value = read_as("G(s)", self.text)
        show(self._actions, not margins)
        show(self._layers, bool(margins))
        show(self._pad.phase, self._stage >= 3)
        self._prompt.value = self._tables.value = ""
        if margins:
            verdict = answer.margins_text(margins, Loop(self.text, PID(1)).is_stable)
            self._tables.value = answer.tables(task) + markup.paragraphs(verdict)
        else:
            stage = f"<b>Stage {self._stage + 1} of {len(STAGES)}: {STAGES[self._stage]}.</b>"
            words = _TASKS[self._stage].format(", ".join(map(rounded, task.phase_points)))
            self._prompt.value = f"{stage} {words} Or type in the boxes below."

    def _write_readouts(self) -> None:
        ratio, angle = self._swing()
        size = (
            markup.number(20 * math.log10(max(ratio, 1e-300)), "dB")
            if self.decibels
            else markup.number(ratio)
        )
        lines = [
            f"ω = <b>{markup.number(self.omega)}</b>, "
            f"period {markup.number(math.tau / self.omega)}",
            f"amplitude ratio <b>{size if 1e-99 < ratio < 1e99 else 'off the scale'}</b>",
            f"phase <b>{markup.number(math.degrees(angle), '°')}</b>, "
            f"{'late' if angle <= 0 else 'early'} by {markup.number(abs(angle) / self.omega)}",
        ]
        if any(pole.real >= 0 for pole in _task(self.text).shape.poles):
            lines.append(
                markup.note("This leaves out the part of the output that never dies away.")
            )
        self._readout.value, self._feedback.value = markup.paragraphs(*lines), self._comment

    def _settings(self) -> str:
        return str(self.text)

    def _results(self) -> list[str]:
        return [repr(self.response), repr(self.asymptotes), repr(self.margins)]
