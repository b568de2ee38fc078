"""A diagram's equations as one state model, cut open at its dead times.

Each signal is given a clock of its own, which starts when the input first reaches it. That leaves
only the dead times that close a loop or set two paths apart: a single loop has one, wherever its
delays are.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...notation.errors import InputError
from ...notation.working import listed
from .equations import Equation
from .gains import Array


class StateModel(NamedTuple):
    """Each row acts on the states, then the far end of each delay line, then a unit step."""

    rates: Array
    signals: Array
    places: dict[str, int]  # of each signal's row
    lines: list[tuple[str, float]]  # the signal that each carries, and its delay

    @property
    def sources(self) -> Array:
        """The rows of what enters the lines."""
        return self.signals[[self.places[name] for name, _ in self.lines]]


def state_model(
    equations: Mapping[str, Equation], clocks: Mapping[str, float], step: str = ""
) -> StateModel:
    """Of the signals that have a clock. The one called `step` is a unit step."""
    places = {name: k for k, name in enumerate(clocks)}
    lines: list[tuple[str, float]] = []
    entries: list[tuple[int, int, float]] = []
    m = n = len(places)  # rows and columns are signals, then states; the lines count from the end
    for name, row in places.items():
        if name == step:
            entries.append((row, -1, 1.0))
            continue
        bottom, terms, *_ = equations[name]
        first, n = n, n + len(bottom) - 1
        for k, c in enumerate(bottom[1:], first):  # the observer form
            entries += (k, first, -c), (k - 1 if k > first else row, k, 1.0)
        for (source, delay), top in terms.items():
            if source not in places:
                continue
            column, arrives = places[source], clocks[source] + delay
            if (late := arrives - clocks[name]) > 1e-13 * arrives:
                column = -2 - _line(lines, source, late)
            if len(top) == len(bottom):
                entries.append((row, column, top[0]))
                top = tuple([b - top[0] * a for b, a in zip(top[1:], bottom[1:], strict=True)])
            entries += [(k, column, b) for k, b in enumerate(top, n - len(top))]
    whole = np.zeros((n, n + len(lines) + 1))
    for row, column, value in entries:
        whole[row, column] += value
    direct = np.eye(m) - whole[:m, :m]
    if abs(np.linalg.det(direct)) < 1e-12:
        raise InputError(_algebraic_loop(direct, list(places)))
    signals = np.linalg.solve(direct, whole[:m, m:])
    return StateModel(whole[m:, m:] + whole[m:, :m] @ signals, signals, places, lines[::-1])


def _line(lines: list[tuple[str, float]], source: str, delay: float) -> int:
    for k, (name, known) in enumerate(lines):
        if name == source and abs(known - delay) < 1e-12 * delay:
            return k
    lines.append((source, delay))
    return len(lines) - 1


def _algebraic_loop(direct: Array, names: list[str]) -> str:
    reach = np.linalg.matrix_power((direct != 0) | np.eye(len(names), dtype=bool), len(names))
    loops = reach & reach.T
    worst = min(loops, key=lambda inside: abs(np.linalg.det(direct[inside][:, inside])))
    members = [name for name, inside in zip(names, worst, strict=True) if inside]
    return (
        f"There is an algebraic loop through {listed(members)}: with no lag or dead time in it, "
        "and a gain of exactly 1 round it, its signals have no one value. Check its signs, or add "
        "a lag."
    )


def line_gains(model: StateModel, s: Array) -> Array:
    """At each complex s, from the lines' far ends and the step to what enters the lines."""
    n, sources = len(model.rates), model.sources
    shifted = s[:, None, None] * np.eye(n) - model.rates[:, :n]
    return np.asarray(
        sources[:, :n] @ np.linalg.solve(shifted, model.rates[None, :, n:]) + sources[:, n:]
    )
