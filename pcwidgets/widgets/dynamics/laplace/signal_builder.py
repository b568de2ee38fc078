"""The panel in which a student builds a signal from straight lines."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import ipywidgets as ipw
import numpy as np

from ....notation.numbers import rounded
from ....solver.responses.piecewise import MOST_CORNERS, Change, Piecewise
from ...kit import axes, markup
from ...kit.controls import Slider, button, tidy
from ...kit.handles import Handles
from ...kit.layout import bar, down, shelf, side
from ...kit.plot import Plot
from ...kit.state import Parameter

Corners = tuple[tuple[float, float], ...]


def checked_corners(given: object) -> Corners:
    return tuple((float(t), float(y)) for t, y in Piecewise.of(given).corners)


class CornerPanel(ipw.HBox):
    """Calls `moved(corners)`. The sliders are the keyboard's way to drag the chosen corner."""

    def __init__(self, moved: Callable[[Corners], object]) -> None:
        self._moved, self._following = moved, False
        self._corners: Corners = ((0.0, 0.0),)
        self._resting: Corners = ()
        self._pushed: Corners = ()
        self._chosen = 0
        self._steps = (0.5, 0.5)
        self.plot = plot = Plot("Drag a corner", height=250)
        self._step_parts = plot.curve("steps", "orange", "dashed", "medium")
        self._ramp_parts = plot.curve("ramps", "green", "dotted", "medium")
        self._sum = plot.result("their sum, f(t)")
        self._dots, self._names = plot.dots("blue"), plot.labels()
        self._handles = Handles(plot, "blue", self._drag, self._choose)
        self._menu = ipw.Dropdown(description="corner", options=[1])
        self._menu.observe(lambda change: self._choose(change.new - 1), "value")
        self._sliders = [
            Slider(Parameter(1, name, limits=(low, 1e6)))
            for name, low in (("time", 0), ("height", -1e6))
        ]
        for axis, slider in enumerate(self._sliders):
            slider.on_move(partial(self._held, axis), partial(self._slide, axis))
        self._add = button("Add corner", "Add one after the chosen corner", self._insert)
        self._remove = button("Remove corner", "Take out the chosen corner", self._delete)
        self._readout = ipw.HTML()
        controls = side(self._menu, *self._sliders, bar(self._add, self._remove))
        super().__init__([controls, down(plot, shelf(130, self._readout))])
        self.add_class("pcw-across")

    def frame(self, corners: Corners) -> None:
        end = axes.round_up(1.5 * corners[-1][0] or 10)
        size = axes.round_up(2 * max(abs(y) for _, y in corners) or 4)
        self._steps = axes.round_step(end / 20), axes.round_step(size / 10)
        self.plot.frame(axes.TIME, (0, end), "signal f(t)", (-size, size))
        self._following = True
        spans = ((0.0, end), (-size, size))
        for slider, span, step in zip(self._sliders, spans, self._steps, strict=True):
            slider.set_range(0, *span, step)
        self._following = False

    def covers(self, corners: Corners) -> bool:
        return all(self.plot.contains(*corner) for corner in corners)

    def draw(self, corners: Corners) -> None:
        if corners != self._pushed:
            self._resting = self._pushed = corners
        self._corners, self._chosen = corners, min(self._chosen, len(corners) - 1)
        signal, (_, end) = Piecewise.of(corners), self.plot.x_limits
        changes = [tuple(map(float, change)) for change in signal.changes]
        self._sum.show(signal.outline(end))
        self._step_parts.show(*(([t, t, end], [0, a, a]) for t, a, _ in changes if a))
        self._ramp_parts.show(*(([t, end], [0, b * (end - t)]) for t, _, b in changes if b))
        self._dots.show(*corners)
        lift = 0.06 * np.ptp(self.plot.y_limits)
        self._names.show(*((t + end / 80, y + lift, str(k)) for k, (t, y) in enumerate(corners, 1)))
        self._handles.place(corners)
        self._follow()
        self._readout.value = _working(signal.changes)

    def _follow(self) -> None:
        self._following = True
        with self._menu.hold_sync():
            if len(self._menu.options) != len(self._corners):
                self._menu.options = list(range(1, len(self._corners) + 1))
            self._menu.value = self._chosen + 1
        for slider, value in zip(self._sliders, self._corners[self._chosen], strict=True):
            slider.move_to(value)
        self._add.disabled = len(self._corners) >= MOST_CORNERS
        self._remove.disabled = len(self._corners) == 1
        self._following = False

    def _choose(self, index: int) -> None:
        if not self._following:
            self._chosen, self._resting = index, self._corners
            self._follow()

    def _held(self, axis: int) -> float | None:
        return None if self._following else self._corners[self._chosen][axis]

    def _slide(self, axis: int, value: float) -> None:
        t, y = self._corners[self._chosen]
        self._put(self._chosen, *((t, value) if axis else (value, y)))

    def _drag(self, index: int, t: float, y: float) -> None:
        (tick, up), (low, high) = self._steps, self.plot.y_limits
        t, y = min(max(t, 0.0), self.plot.x_limits[1]), min(max(y, low), high)
        self._put(index, tidy(round(t / tick) * tick), tidy(round(y / up) * up))

    def _put(self, index: int, t: float, y: float) -> None:
        """A corner pushes along any that it meets, and they spring back if it retreats."""
        before = [(min(time, t), height) for time, height in self._resting[:index]]
        after = [(max(time, t), height) for time, height in self._resting[index + 1 :]]
        self._pushed = (*before, (t, y), *after)
        self._moved(self._pushed)
        self._follow()

    def _insert(self) -> None:
        corners, k = self._corners, self._chosen + 1
        if len(corners) < MOST_CORNERS:
            (t, y), end = corners[k - 1], self.plot.x_limits[1]
            later, next_y = corners[k] if k < len(corners) else (min(end, t + end / 5), y)
            self._chosen = k
            self._moved(
                (*corners[:k], (tidy((t + later) / 2), tidy((y + next_y) / 2)), *corners[k:])
            )

    def _delete(self) -> None:
        if len(self._corners) > 1:
            self._moved(self._corners[: self._chosen] + self._corners[self._chosen + 1 :])


def _amount(value: Fraction) -> str:
    """Without its sign: a decimal if that is exact, and otherwise a fraction."""
    size = abs(value)
    if 10**6 % size.denominator == 0 or size.denominator > 1000:
        return rounded(size, 11)
    return f"({size})"


def _working(changes: list[Change]) -> str:
    rows, signal, transform = [], "", ""
    for time, jump, bend in changes:
        since = f"t − {_amount(time)}" if time else "t"
        delay = f"e<sup>−{_amount(time) if time != 1 else ''}s</sup>" if time else ""
        ramp = f"({since})" if time else since
        for size, what, shape, below in (
            (jump, "it jumps", "", "s"),
            (bend, "its slope changes", ramp, "s²"),
        ):
            if size:
                sign, factor = " − " if size < 0 else " + ", "" if abs(size) == 1 else _amount(size)
                terms = (
                    f"{sign}{factor}{shape} u({since})",
                    sign + markup.fraction(factor + delay or "1", below),
                )
                rows.append(f"At t = {_amount(time)} {what} by {sign.strip()}{_amount(size)}.")
                signal, transform = signal + terms[0], transform + terms[1]
    sums = (text.removeprefix(" + ") or "0" for text in (signal, transform))
    equations = (
        f"<b>{name}</b> = {text}" for name, text in zip(("f(t)", "F(s)"), sums, strict=True)
    )
    return markup.paragraphs(markup.note(" ".join(rows)), *equations)
