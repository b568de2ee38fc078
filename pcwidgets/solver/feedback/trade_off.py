"""What a PID gains in speed and pays in robustness, on the process itself."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...notation.errors import InputError
from ..frequency.robustness import robustness_of
from ..frequency.shape import Shape
from ..responses.modes import Array
from ..transfer_function import TransferFunction
from .controllers import PID
from .loop import Loop
from .reduction import by_half_rule
from .tuning import tune

KNOB = 0.2, 5.0  # the range of τc that is worth showing, in units of its default
_SETTLED = 1e-4  # of the largest error
_POINTS = 700


@dataclass(frozen=True)
class Errors:
    """Integrals over all time, after a unit step."""

    IAE: float
    ITAE: float


@dataclass(frozen=True)
class Candidate:
    """A PID with integral action, and a unit step in the set point or at the process input."""

    process: TransferFunction
    pid: PID
    load: bool

    def output(self, t: Array) -> Array:
        loop = Loop(self.process, self.pid)
        return (loop.load_response if self.load else loop.setpoint_response)(t).output

    @cached_property
    def Ms(self) -> float | None:
        """None if the loop is not stable."""
        return robustness_of(Shape.of(self.pid.transfer_function, self.process)).Ms

    @cached_property
    def errors(self) -> Errors | None:
        """None if the loop is not stable, or so nearly unstable that it will not settle."""
        if self.Ms is None:
            return None
        shape, delay = Shape.of(self.process), self.process.delay
        times = delay + sum(1 / abs(root) for root in (*shape.poles, *shape.zeros))
        span = 10 * (times + (self.pid.tau_I or 0))
        for longer in (1, 4, 16):
            # From the end of the dead time, where the output has a corner or a jump.
            t = delay + span * longer * np.linspace(0, 1, _POINTS * longer) ** 2
            error = abs((not self.load) - self.output(t))
            if error[-len(t) // 10 :].max() < _SETTLED * error.max():
                waiting = delay * (not self.load)
                steps = np.diff(t) / 2
                IAE, ITAE = (float(steps @ (y[1:] + y[:-1])) for y in (error, t * error))
                return Errors(waiting + IAE, waiting**2 / 2 + ITAE)
        return None


@lru_cache(maxsize=256)
def candidate(process: TransferFunction, pid: PID, load: bool) -> Candidate:
    """The same object for the same loop, so that its scores are found once."""
    return Candidate(process, pid, load)


def usual_tau_c(process: TransferFunction, mode: str) -> float:
    """The model's dead time, or if it has none, half of its shortest lag."""
    model = by_half_rule(process, 1 + (mode == "PID"))
    if model.theta > 0:
        return model.theta
    return min((1 / abs(pole) for pole in Shape.of(process).poles), default=2) / 2


@lru_cache(maxsize=32)
def trade_off(process: TransferFunction, rule: str, mode: str, load: bool) -> tuple[Array, Array]:
    """Ms and IAE as τc rises, wherever the loop settles."""
    points = []
    for tau_c in usual_tau_c(process, mode) * np.geomspace(*KNOB, 21):
        with suppress(InputError):
            tried = Candidate(process, tune(process, rule, mode, float(f"{tau_c:.12g}")), load)
            if tried.errors:
                points.append((tried.Ms, tried.errors.IAE))
    Ms, IAE = np.array(points, dtype=float).reshape(-1, 2).T
    return Ms, IAE
