"""Discs on a plot that can be dragged."""

from collections.abc import Callable, Sequence
from typing import Any

import bqplot as bq
import numpy as np

from .marks import Colour, send
from .plot import Plot

_HALO = 0.4  # opacity


class Handles:
    """Calls `grabbed(index)` when a drag starts, and `moved(index, x, y)` as it goes.

    They are a mark of their own, so that a redraw never tugs at the one being held.
    """

    def __init__(
        self,
        plot: Plot,
        colour: Colour,
        moved: Callable[[int, float, float], object],
        grabbed: Callable[[int], object] = lambda index: None,
        marker: str = "circle",
    ) -> None:
        self._grabbed, self._moved = grabbed, moved
        self._points: Sequence[tuple[float, float]] = ()
        self._held: int | None = None
        self._placing = False
        mark = self._mark = bq.Scatter(
            **plot.placing,
            colors=[f"var(--pcw-{colour})"],
            opacities=[_HALO],
            marker=marker,
            default_size=380 if marker == "circle" else 200,
            enable_move=True,
            update_on_move=True,
        )
        plot.figure.marks = [*plot.figure.marks, mark]
        plot.add_class("pcw-draggable")
        mark.on_drag_start(self._grab)
        mark.on_drag_end(self._release)
        # ipywidgets holds back these updates while the kernel is busy. Drag events would queue.
        mark.observe(self._handle_moved, ["x", "y"])

    def place(self, points: Sequence[tuple[float, float]]) -> None:
        self._points = points
        if self._held is None:
            self._placing = True
            try:
                x, y = np.array(points, dtype=float).reshape(-1, 2).T
                send(self._mark, x=x, y=y)
            finally:
                self._placing = False

    def _grab(self, _: object, event: dict[str, Any]) -> None:
        held = self._held = event["index"]
        self._grabbed(held)
        # The others stay put until the release, so they could be taken for extra points.
        self._mark.opacities = [_HALO * (k == held) for k in range(len(self._points))]

    def _handle_moved(self, _: object) -> None:
        if self._placing:
            return
        if self._held is None:  # an update that was held back until after the release
            self.place(self._points)
        else:
            x, y = self._mark.x[self._held], self._mark.y[self._held]
            self._moved(self._held, float(x), float(y))

    def _release(self, _: object, event: dict[str, Any]) -> None:
        if self._held is not None:
            self._moved(self._held, event["point"]["x"], event["point"]["y"])
        self._held = None
        self.place(self._points)
        self._mark.opacities = [_HALO]
