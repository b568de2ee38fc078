"""Measures of how a loop behaved, taken from samples of its response."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..responses.modes import Array
from .loop import LoopResponse

_VISIBLE = 0.005  # of the largest deviation; a smaller peak is not counted


@dataclass(frozen=True)
class Performance:
    IAE: float
    overshoot: float  # past the final value, as a fraction of it; for a load, the largest deviation
    decay_ratio: float | None
    valve_travel: float


def _excursions(deviation: Array, smallest: float) -> list[float]:
    """The highest point of each stay above zero. A dip that noise could cause ends no stay."""
    clear = np.flatnonzero(abs(deviation) > smallest)
    above = deviation[clear] > 0
    runs = np.split(clear, np.flatnonzero(above[1:] != above[:-1]) + 1)
    return [float(deviation[run].max()) for run in runs if len(run) and deviation[run[0]] > 0]


def performance(t: Array, response: LoopResponse, goal: float, final: float) -> Performance:
    """`final` is where the output would settle, which without integral action is not the goal."""
    y, error = response.output, abs(goal - response.output)
    largest = y[np.argmax(abs(y))]
    peaks = _excursions((y - final) * np.sign(final or largest), _VISIBLE * abs(largest))
    return Performance(
        IAE=float(np.diff(t) @ (error[1:] + error[:-1]) / 2),
        overshoot=max(peaks, default=0) / abs(final) if goal and final else float(abs(largest)),
        decay_ratio=peaks[1] / peaks[0] if peaks[1:] else None,
        valve_travel=float(abs(np.diff(response.controller_output, prepend=0)).sum()),
    )


def cycle(t: Array, y: Array) -> tuple[float, float] | None:
    """The amplitude and period of a steady swing, or None if there are too few swings to tell."""
    t, y = t[len(t) // 3 :], y[len(t) // 3 :]
    y = y - (y.max() + y.min()) / 2
    rising = np.flatnonzero((y[:-1] < 0) & (y[1:] >= 0))
    if len(rising) < 2:
        return None
    first, last = (np.interp(0, y[k : k + 2], t[k : k + 2]) for k in rising[[0, -1]])
    swings = [np.ptp(y[a:b]) / 2 for a, b in pairwise(rising)]
    return float(np.mean(swings)), float(last - first) / len(swings)


def turning_times(t: Array, y: Array) -> Array:
    """When evenly sampled y has a peak or a trough, by a parabola through three samples."""
    rise = np.diff(y)
    k = np.flatnonzero((rise[:-1] * rise[1:] < 0) & (abs(np.diff(rise)) > 1e-9 * np.ptp(y)))
    return np.asarray(t[k + 1] + (t[1] - t[0]) * (rise[k] / (rise[k] - rise[k + 1]) - 0.5))
