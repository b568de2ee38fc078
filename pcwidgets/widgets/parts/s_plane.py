"""The s-plane: a map of poles and zeros, and one whose poles can be dragged."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import get_args

import numpy as np

from ...notation.numbers import rounded
from ..kit import axes
from ..kit.handles import Handles
from ..kit.marks import Colour, Path
from ..kit.plot import Plot

_SNAP = 0.025  # of the plot's size: a pole this near an axis lands on it
_SQUARE = np.array([1 + 1j, 1j - 1, -1 - 1j, 1 - 1j, 1 + 1j])
_RING = np.exp(2j * np.pi * np.linspace(0, 1, 17))


class PoleMap(Plot):
    def __init__(self, title: str, height: int) -> None:
        super().__init__(title, height, square=True)
        self._zero_lines = self.curve(colour="grey")
        self.guide = self.curve(colour="grey", dash="dotted")
        self._kept = self.curve(colour="grey", weight="medium")
        self._rings = self.curve(weight="medium")
        self._boxes = self.curve()
        self._crosses = {c: self.curve(colour=c, weight="bold") for c in get_args(Colour)}
        self._notes = self.labels()

    def pin(self, keep: bool) -> None:
        rows = [row for crosses in self._crosses.values() for row in crosses.rows if keep]
        self._kept.show(*((row.x, row.y) for row in rows))

    def frame_about(self, radius: float) -> None:
        """With room to the left for the stable poles."""
        self._frame_square(-3 * radius, 4 * radius)

    def frame_around(self, points: Iterable[complex]) -> None:
        """With the origin and all these points in view."""
        found = np.array([0, *points], dtype=complex)
        left, right = found.real.min(), found.real.max()
        size = axes.round_up(1.45 * max(right - left, 2 * abs(found.imag).max(), 1e-100))
        size = size if found.any() else 2.0
        self._frame_square((left + right - size) / 2, size)

    def _frame_square(self, left: float, size: float) -> None:
        """Equal scales on both axes."""
        across, up = (left, left + size), (-size / 2, size / 2)
        self.frame("real part (1/time)", across, "imaginary (rad/time)", up)
        self._zero_lines.show((across, (0, 0)), ((0, 0), up))

    def show_poles(
        self,
        poles: Mapping[Colour, Sequence[complex]],
        zeros: Iterable[complex] = (),
        names: Mapping[complex, str] | None = None,
        boxed: Iterable[complex] = (),
    ) -> None:
        """A pole is labelled with its name, or else with the number of times that it occurs."""
        arm = 0.022 * (self.x_limits[1] - self.x_limits[0])
        everyone = [pole for group in poles.values() for pole in group]
        notes = []
        for pole in dict.fromkeys(everyone):
            x, y = self.inside(pole.real, pole.imag)
            name = (names or {}).get(pole, "")
            if complex(x, y) != pole:
                imaginary = f" {'+' if pole.imag > 0 else '-'} {rounded(abs(pole.imag), 3)}j"
                place = rounded(pole.real, 3) + (imaginary if pole.imag else "")
                words = f"{name} far off, at {place}".strip()
                notes.append((x - arm, y + (3.5 if y <= 0 else -3.5) * arm, words))
            elif name or (names is None and everyone.count(pole) > 1):
                words = name or f"{everyone.count(pole)} poles"
                notes.append((x - 3 * arm, y + 3.5 * arm, words))
        for colour, crosses in self._crosses.items():
            strokes: list[Path] = [
                ((x - arm, x + arm), (y - tilt, y + tilt))
                for x, y in (
                    self.inside(p.real, p.imag) for p in dict.fromkeys(poles.get(colour, ()))
                )
                for tilt in (arm, -arm)
            ]
            crosses.show(*strokes)
        rings = (zero + 1.2 * arm * _RING for zero in zeros)
        self._rings.show(*((ring.real, ring.imag) for ring in rings))
        boxes = (complex(*self.inside(p.real, p.imag)) + 2.2 * arm * _SQUARE for p in boxed)
        self._boxes.show(*((box.real, box.imag) for box in boxes))
        self._notes.show(*((x, y, words.replace("-", "−")) for x, y, words in notes))


class SPlane(PoleMap):
    """Calls `moved(pole, others)` with where a pole was dragged and where the rest were."""

    def __init__(self, moved: Callable[[complex, list[complex]], None], height: int) -> None:
        super().__init__("Poles: drag one", height)
        self._moved = moved
        self._poles: list[complex] = []
        self._others: list[complex] = []
        self._handles = Handles(self, "orange", self._drag_to, self._grab)

    def offer(self, poles: Sequence[complex]) -> None:
        self._poles = [complex(pole) for pole in poles]
        self.show_poles({"orange": self._poles})

    def flush(self) -> None:
        super().flush()
        self._handles.place([self.inside(pole.real, pole.imag) for pole in self._poles])

    def _grab(self, index: int) -> None:
        self._others = self._poles[:index] + self._poles[index + 1 :]

    def _drag_to(self, _: int, x: float, y: float) -> None:
        near = _SNAP * (self.x_limits[1] - self.x_limits[0])
        y = 0.0 if abs(y) < near else y
        self._moved(complex(0.0 if y and abs(x) < near / 2 else x, y), self._others)
