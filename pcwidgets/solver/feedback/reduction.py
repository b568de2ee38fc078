"""A process as one or two lags and a dead time, which is what most tuning rules start from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ...notation.errors import InputError
from ..frequency.shape import Shape
from ..responses.metrics import why_unsettled
from ..responses.standard_inputs import impulse_response, step_response
from ..transfer_function import TransferFunction, tf

_ENDLESS = 1e15  # an integrator is the limit of a lag this many times the dead time


@dataclass(frozen=True)
class Lags:
    K: float
    tau: float
    theta: float
    tau2: float = 0.0


def by_tangent(G: TransferFunction) -> Lags:
    """From the tangent at the steepest point of the step response."""
    shape = Shape.of(G)
    if shape.integrators == 1 and all(pole.real < 0 for pole in shape.poles):
        late = sum(1 / zero for zero in shape.zeros) - sum(1 / pole for pole in shape.poles)
        return _integrating(shape.gain, G.delay + complex(late).real)
    if reason := why_unsettled(G):
        raise InputError(f"This process has no reaction curve: {reason}.")
    if shape.final_slope >= 0 or shape.integrators:
        raise InputError(
            "This step response jumps or returns to zero, so it has no tangent to use."
        )
    undelayed = tf(G._numerator, G._denominator)
    lags = [1 / abs(pole) for pole in shape.poles]
    t = np.r_[0, np.geomspace(min(lags) / 100, 5 * sum(lags), 600)]

    def steepness(time: object) -> Any:
        return impulse_response(undelayed, np.array(time)) / shape.gain

    k = int(np.argmax(steepness(t)))
    bounds, options = (t[max(k - 1, 0)], t[min(k + 1, len(t) - 1)]), {"xatol": 1e-9 * t[k] + 1e-300}
    time = (
        scipy.optimize.minimize_scalar(lambda x: -steepness(x), bounds=bounds, options=options).x
        if k
        else 0.0
    )
    tau = 1 / float(steepness(time))
    start = time - tau * float(step_response(undelayed, np.array(time))) / shape.gain
    return Lags(shape.gain, tau, G.delay + float(start))


def by_half_rule(G: TransferFunction, kept: int) -> Lags:
    """Half of the largest lag left out joins the last one kept, and the rest joins the dead time.

    The rule is for real lags and inverse-response zeros. Anything else is left to the tangent.
    """
    shape = Shape.of(G)
    plain = all(not p.imag and p.real < 0 for p in (*shape.poles, *(-z for z in shape.zeros)))
    if not plain or shape.integrators not in (0, 1):
        return by_tangent(G)
    endless = [np.inf] * shape.integrators
    lags = [*endless, *sorted((-1 / pole.real for pole in shape.poles), reverse=True), 0, 0, 0]
    lags[kept - 1] += lags[kept] / 2
    theta = G.delay + sum(lags[kept:]) - lags[kept] / 2 + sum(1 / z.real for z in shape.zeros)
    tau, tau2 = sorted([*lags[:kept], 0.0], reverse=True)[:2]
    return _integrating(shape.gain, theta, tau2) if endless else Lags(shape.gain, tau, theta, tau2)


def _integrating(slope: float, theta: float, tau2: float = 0.0) -> Lags:
    tau = _ENDLESS * (abs(theta) or 1)
    return Lags(slope * tau, tau, theta, tau2)
