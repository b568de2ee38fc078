"""The panel in which a student identifies an unknown second-order response."""

from collections.abc import Callable
from html import escape

import ipywidgets as ipw
import numpy as np

from ....notation.errors import InputError
from ....practice.worksheets.identification import UnknownResponse
from ....solver.responses.modes import Array
from ....solver.responses.standard_inputs import step_response
from ...kit import axes, markup
from ...kit.controls import bar, button, row, show, tidy
from ...kit.entry import NumberEntry
from ...kit.plot import Plot


class ChallengePanel(ipw.VBox):
    """Calls `try_values(K, ζ, τ)` to draw an answer, and `another()` for a new unknown."""

    def __init__(
        self,
        plot: Plot,
        try_values: Callable[[float, float, float], None],
        another: Callable[[], None],
    ) -> None:
        self.unknown: UnknownResponse | None = None
        self._plot, self._try_values = plot, try_values
        self._curve = plot.curve("unknown (simulated)", "green", "dashed", "bold")
        self._cursor_dot = plot.dots("green")
        self._task, self._reading, self._feedback = ipw.HTML(), ipw.HTML(), ipw.HTML()
        self._reading.layout.width = "90px"
        self._cursor = ipw.FloatSlider(description="read at t", layout={"flex": "1"})
        self._cursor.observe(self._cursor_moved, "value")
        self._entries = [NumberEntry(symbol) for symbol in "Kζτ"]
        actions = bar(
            button("Check", "Check your values, and draw them", self._check),
            button("Show solution", "Show the working", self._reveal),
            button("New response", "Another unknown system", another),
        )
        cursor = bar(self._cursor, self._reading)
        super().__init__([self._task, cursor, row(*self._entries), actions, self._feedback])

    @property
    def holds_work(self) -> bool:
        return any(entry.box.value for entry in self._entries)

    def pose(self, unknown: UnknownResponse | None) -> None:
        """Start on an unknown response, or with None put the panel away."""
        self.unknown = unknown
        show(self, unknown is not None)
        self._feedback.value = ""
        for entry in self._entries:
            entry.box.value = ""
        if unknown is None:
            self._curve.show()
            self._cursor_dot.show()
            return
        self._task.value = markup.paragraphs(
            f"<b>A step of size {unknown.size} gave the dashed curve.</b> Read its final value "
            "and first two peaks with the slider below (arrow keys move it finely), then work "
            "out K, ζ and τ. The boxes also take arithmetic, such as 3.2/4."
        )
        with self._cursor.hold_sync():
            self._cursor.value, self._cursor.max = 0.0, self._end(unknown)
            self._cursor.step = 0.02 if unknown.system.tau < 1 else 0.05

    @staticmethod
    def _end(unknown: UnknownResponse) -> float:
        return axes.round_up(6 * unknown.system.tau / unknown.system.zeta)

    def draw(self) -> tuple[Array, Array]:
        """Draw the unknown response, and return it so that the axes can be fitted to it."""
        assert self.unknown
        G = self.unknown.system.transfer_function
        t = axes.sample_times(self._end(self.unknown), G.poles)
        y = step_response(G, t, self.unknown.size)
        self._curve.show((t, y))
        self._read()
        return t, y

    def _cursor_moved(self, _: object) -> None:
        self._read()
        self._plot.flush()

    def _read(self) -> None:
        if self.unknown:
            t, G = tidy(self._cursor.value), self.unknown.system.transfer_function
            y = float(step_response(G, np.array(t), self.unknown.size))
            self._cursor_dot.show((t, y))
            self._reading.value = f"<b>y = {y:.4f}</b>"

    def _check(self) -> None:
        if self.unknown is None:
            return
        try:
            K, zeta, tau = (entry.number() for entry in self._entries)
            self._try_values(K, zeta, tau)
        except InputError as error:
            self._feedback.value = markup.problem(error)
            return
        self._feedback.value = markup.paragraphs(
            *(
                f"<b>{'✓' if finding.right else '✗'} {finding.symbol}</b> {escape(finding.comment)}"
                for finding in self.unknown.check(K, zeta, tau)
            )
        )

    def _reveal(self) -> None:
        if self.unknown:
            true = self.unknown.system
            self._try_values(true.K, true.zeta, true.tau)
            self._feedback.value = markup.paragraphs(*map(escape, self.unknown.solution()))
