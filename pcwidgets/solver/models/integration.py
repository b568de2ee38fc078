"""Numerical solution of balances that have no closed form."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np
import scipy

from ...notation.errors import InputError
from ..responses.modes import Array


def integrate(
    rates: Callable[[list[float]], list[float]],
    start: Sequence[float],
    t: Array,
    scale: float,
    pace: float,
    accuracy: float = 1e-9,
) -> Array:
    """The states at rising times t, a row for each.

    `scale` is the size of a typical state, and `pace` the shortest time constant.
    """
    # odeint, since it copes with stiffness and, unlike solve_ivp, steps in compiled code.
    with warnings.catch_warnings(action="error", category=scipy.integrate.ODEintWarning):
        try:
            states = scipy.integrate.odeint(
                lambda x, _: rates(x.tolist()),
                start,
                t,
                rtol=accuracy,
                atol=1e-2 * accuracy * scale,
                h0=1e-4 * pace,
                mxstep=20000,
            )
        except scipy.integrate.ODEintWarning:
            raise InputError("These values are too far apart in size to simulate.") from None
    return np.asarray(states, dtype=float)
