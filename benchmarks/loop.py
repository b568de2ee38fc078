"""A PI loop with exact dead time, against python-control with Padé. Run with ``make bench``."""

import sys
import time
from statistics import median

import control
import numpy as np

import pcwidgets as pc
from pcwidgets.solver.algebra.roots import roots
from pcwidgets.solver.feedback.plant import plant_of
from pcwidgets.solver.responses.modes import Array

_TARGET = 5  # times faster
_REPEATS = 200
_T = np.linspace(0, 50, 1001)


def _ours(Kc: float) -> Array:
    plant_of.cache_clear()
    roots.cache_clear()
    return pc.Loop(pc.tf([2], [5, 1], delay=2), pc.PID(Kc, 4)).setpoint_response(_T).output


def _theirs(Kc: float) -> Array:
    process = control.tf([2], [5, 1]) * control.tf(*control.pade(2, 5))
    closed = control.feedback(control.tf([4 * Kc, Kc], [4, 0]) * process)
    return np.asarray(control.step_response(closed, _T).outputs)


def main() -> int:
    times: tuple[list[float], list[float]] = [], []
    for Kc in np.linspace(0.8, 1.2, _REPEATS).tolist():  # in turn, so that both share any drift
        for solve, taken in zip((_ours, _theirs), times, strict=True):
            start = time.perf_counter()
            solve(Kc)
            taken.append(1000 * (time.perf_counter() - start))
    ours, theirs = map(median, times)
    print(f"Exact: {ours:.2f} ms. Fifth-order Padé in python-control: {theirs:.2f} ms.")
    print(f"That is {theirs / ours:.1f} times faster.")
    print(f"The two differ by up to {abs(_ours(1.2) - _theirs(1.2)).max():.3f}.\n")
    return int(theirs < _TARGET * ours)


if __name__ == "__main__":
    sys.exit(main())
