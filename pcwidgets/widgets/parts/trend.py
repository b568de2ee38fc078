"""A recorder's trend of the output and the valve, and two cursors to measure it by."""

from collections.abc import Callable

import numpy as np

from ...solver.feedback.loop import LoopResponse
from ...solver.responses.modes import Array
from ..kit import axes, markup
from ..kit.handles import Handles
from ..kit.plot import Plot


class Trend:
    def __init__(self) -> None:
        self.output, self.valve = (
            Plot("Output", height=220),
            Plot("Signal to the valve", height=160),
        )
        plots = self.output, self.valve
        self._guides = [plot.curve("", "grey", "dashed") for plot in plots]
        self._rivals = [plot.backdrop("", "orange", "dashed", "medium") for plot in plots]
        self._curves = [plot.result() for plot in plots]

    def frame(self, name: str, end: float, outputs: Array, valves: Array) -> None:
        self.output.frame(name, (0, end), "change", axes.limits_for(outputs, headroom=0.05))
        self.valve.frame(name, (0, end), "change", axes.limits_for(valves, headroom=0.05))

    def draw(
        self,
        t: Array,
        output: Array,
        valve: Array,
        goal: float,
        limits: tuple[float, ...],
        rival: tuple[str, LoopResponse] | None = None,
    ) -> None:
        self._t, self._y, end = t, output, self.output.x_limits[1]
        drawn = slice(None, None, 2 if rival else 1)  # all the points are needed only to measure by
        self._curves[0].show((t[drawn], output[drawn]))
        self._curves[1].show((t[drawn], valve[drawn]))
        self._guides[1].name = "limits"
        for guide, levels in zip(self._guides, ([goal], limits), strict=True):
            guide.show(*(((0, end), (level, level)) for level in levels))
        self._curves[0].name, self._rivals[0].name = ("yours", rival[0]) if rival else ("", "")
        self._rivals[0].show(*([(t, rival[1].measurement)] if rival else []))
        self._rivals[1].show(*([(t, rival[1].controller_output)] if rival else []))


class MeasuredTrend(Trend):
    """Calls `dragged(index, time)` when a cursor is dragged."""

    def __init__(self, dragged: Callable[[int, float], object]) -> None:
        super().__init__()
        self._cursors = self.output.curve("", "purple", "solid", "medium")
        self._names = self.output.labels()
        self._handles = Handles(self.output, "purple", lambda index, x, _: dragged(index, x))

    def measure(self, times: tuple[float, float] | None, final: float | None = None) -> str:
        """Draw the cursors, or with `final` a line from zero to it, and give the readings."""
        if times is None:
            self._cursors.show()
            self._names.show()
            self._handles.place([])
            return ""
        (first, second), (low, high) = times, self.output.y_limits
        words = f"t_1 = {markup.number(first, digits=4)}, t_2 = {markup.number(second, digits=4)}, "
        words += f"gap {markup.number(abs(second - first), digits=4)}. "
        if final is None:
            heights = [low + 0.07 * (high - low)] * 2
            self._cursors.show(*(((time, time), (low, high)) for time in times))
            a, b = (markup.number(round(float(y), 4)) for y in np.interp(times, self._t, self._y))
            words += f"The output there is {a} and {b}."
        else:
            heights = [0, final]
            self._cursors.show((times, heights))
            words += f"The output ends at {markup.number(final)}."
        points = [self.output.inside(*point) for point in zip(times, heights, strict=True)]
        self._handles.place(points)
        beside = self.output.x_limits[1] / 50
        self._names.show(
            *((x + beside, y, name) for (x, y), name in zip(points, ("t₁", "t₂"), strict=True))
        )
        return markup.text(words)
