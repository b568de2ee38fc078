"""A process as one or two lags and a dead time, which is what most tuning rules start from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ...notation.errors import InputError
from ...notation.numbers import rounded
from ..frequency.shape import Shape
from ..responses.metrics import why_unsettled
from ..responses.standard_inputs import impulse_response, step_response
from ..transfer_function import TransferFunction, tf

_CLOSE = 1.6 - 1e-9  # a lead within this factor of a smaller lag is cancelled against it
_ENDLESS = 1e15  # an integrator is the limit of a lag this many times the dead time


@dataclass(frozen=True)
class Lags:
    K: float
    tau: float
    theta: float
    tau2: float = 0.0
    method: str = ""  # by which it was found, unless it is the process itself

    def __str__(self) -> str:
        endless = self.tau >= _ENDLESS * self.theta > 0
        values = {"slope": self.K / self.tau} if endless else {"K": self.K, "τ": self.tau}
        values |= {"second τ": self.tau2} if self.tau2 else {}
        numbers = (f"{name} {rounded(x)}" for name, x in (values | {"θ": self.theta}).items())
        return f"{self.method} ({', '.join(numbers)})"


def _is_plain(shape: Shape, lags: int) -> bool:
    return not shape.zeros and len(shape.poles) + shape.integrators <= lags


def by_tangent(G: TransferFunction) -> Lags:
    """From the tangent at the steepest point of the step response."""
    shape = Shape.of(G)
    method = "" if _is_plain(shape, 1) else "the tangent"
    if shape.integrators > 1:
        raise InputError(
            f"This process has {shape.integrators} integrators, so its step response never "
            "straightens into a reaction curve. For two, use simc with PID."
        )
    if shape.integrators == 1 and all(pole.real < 0 for pole in shape.poles):
        late = sum(1 / zero for zero in shape.zeros) - sum(1 / pole for pole in shape.poles)
        return _integrating(shape.gain, G.delay + complex(late).real, 0, method)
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
    return Lags(shape.gain, tau, G.delay + float(start), 0, method)


def by_half_rule(G: TransferFunction, kept: int) -> Lags:
    """Half of the largest lag left out joins the last one kept, and the rest joins the dead time.

    The rule is for real lags and zeros. Anything else is left to the tangent.
    """
    shape = Shape.of(G)
    lags = sorted((-1 / pole.real for pole in shape.poles if pole.real < 0), reverse=True)
    leads = sorted((-1 / zero.real for zero in shape.zeros if zero.real < 0), reverse=True)
    real = not any(root.imag for root in (*shape.poles, *shape.zeros))
    if not (
        real and len(leads) <= len(lags) == len(shape.poles) and 0 <= shape.integrators <= kept
    ):
        return by_tangent(G)
    late = G.delay + sum(1 / zero.real for zero in shape.zeros if zero.real > 0)

    def reduced(theta: float) -> tuple[float, list[float], float]:
        gain, left = _without_leads(leads, lags, theta)
        left = [*[np.inf] * shape.integrators, *left, 0, 0, 0]
        left[kept - 1] += left[kept] / 2
        return shape.gain * gain, left[:kept], late + sum(left[kept:]) - left[kept] / 2

    # A zero's rule depends on the dead time that it leads to, so the least that agrees is sought.
    for theta in (late, late + sum(lags)):
        for _ in range(200 * bool(leads)):
            before, theta = theta, reduced(theta)[2]
            if theta == before:
                break
        if theta > 0:
            break
    K, left, theta = reduced(theta)
    tau, tau2 = sorted([*left, 0.0], reverse=True)[:2]
    method = "" if _is_plain(shape, kept) else "the half rule"
    if shape.integrators == 2:  # Skogestad's settings are those for a second lag of 8θ
        return _integrating(8 * theta * K, theta, 8 * theta, "two integrators as one and a lag")
    return (
        _integrating(K, theta, tau2, method)
        if shape.integrators
        else Lags(K, tau, theta, tau2, method)
    )


def _without_leads(
    leads: list[float], lags: list[float], theta: float
) -> tuple[float, list[float]]:
    """A gain and the lags that are left, by rules T1 to T3 of Skogestad (2003)."""
    gain, lags = 1.0, list(lags)
    for lead in leads:
        above = min((lag for lag in lags if lag >= lead), default=np.inf)
        below = max((lag for lag in lags if lag < lead), default=0)
        if above == np.inf or lead < below * min(above / lead, _CLOSE):
            lags.remove(below)
            gain *= lead / max(below, min(theta, lead))
        else:
            lags.remove(above)
            rest = max(lead, min(above, 5 * theta))
            gain *= rest / above
            lags.append(rest - lead)
    return gain, sorted(lags, reverse=True)


def _integrating(slope: float, theta: float, tau2: float, method: str) -> Lags:
    tau = _ENDLESS * (abs(theta) or 1)
    return Lags(slope * tau, tau, theta, tau2, method)
