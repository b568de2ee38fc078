"""Whether every signal of a diagram settles, by counting its roots in the right half-plane.

The characteristic function has no poles, so by the argument principle its phase round a box counts
the roots inside. The box reaches up to where the loops' gains have fallen for good, and right to
where the dead times have made them vanish.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from .equations import Equation, arrivals, upstream
from .gains import Array
from .state_model import StateModel, line_gains, state_model

_EDGE = 1e-10  # of the slowest pace; a root this near to the axis counts as on it
_MOST_POINTS = 40_000


def is_stable(equations: Mapping[str, Equation]) -> bool:
    """A pole that another block's zero cancels still counts. A loop at its limit is not stable."""
    feeding, verdicts = {name: upstream(equations, [name]) for name in equations}, []
    while feeding:  # each tangle of loops on its own
        first = next(iter(feeding))
        tangle = {name: equations[name] for name in feeding if first in feeding[name]}
        tangle = {name: x for name, x in tangle.items() if name in feeding[first]}
        model = state_model(tangle, arrivals(tangle, first))
        verdicts.append(_unsettled_roots(model) <= sum(x.spared for x in tangle.values()))
        feeding = {name: x for name, x in feeding.items() if name not in tangle}
    return all(verdicts)


def _unsettled_roots(model: StateModel) -> float:
    n, count = len(model.rates), len(model.lines)
    modes = np.linalg.eigvals(model.rates[:, :n])
    if not count:
        return int((modes.real >= -_EDGE * abs(modes) - 1e-14 * abs(modes).max(initial=0)).sum())
    delays, whole = (
        np.array([delay for _, delay in model.lines]),
        np.vstack([model.rates, model.sources]),
    )
    direct = whole[n:, n:-1]
    if _jumps_grow(direct, delays):
        return math.inf
    if not n:
        return 0
    closed = whole[:n, :n] + whole[:n, n:-1] @ np.linalg.solve(
        np.eye(count) - direct, whole[n:, :n]
    )
    modes = np.concatenate([modes, np.linalg.eigvals(closed)])
    fastest = float(abs(modes).max()) or 1 / delays.max()
    edge = _EDGE * min(fastest, 1 / delays.max()) + 1e-14 * fastest
    omega = _frequencies(model, modes, delays, edge)

    def characteristic(s: Any) -> Any:
        matrices = np.empty((len(s), n + count, n + count), dtype=complex)
        matrices[:] = -whole[:, :-1]
        matrices[:, :, n:] *= np.exp(-s[:, None, None] * delays)
        diagonal = matrices.reshape(len(s), -1)[:, :: n + count + 1]
        diagonal[:, :n] += s[:, None]
        diagonal[:, n:] += 1
        sign, size = np.linalg.slogdet(matrices)
        return size + 1j * np.angle(sign)

    top, far = omega[-1], max(40 / delays.min(), 4 * fastest)
    across = np.geomspace(0.2 / delays.sum(), far, 4 + int(3 * math.log(far * delays.sum())))
    turned = _phase_along(characteristic, np.concatenate([1j * omega, 1j * top + across]) - edge)
    turned -= np.angle(far + 1j * top - modes[:n]).sum()  # down to the real axis again
    return round(-turned / math.pi)


def _frequencies(model: StateModel, modes: Any, delays: Array, edge: float) -> Array:
    """From 0 to above the last at which a signal could come back as strong as it left."""
    paces = [*abs(modes[abs(modes) > edge]), *(1 / delays)]
    low, high = min(paces) / 10, max(paces) * 100
    ringing = modes[modes.imag > 0, None]
    peaks = abs(ringing.imag + np.maximum(-ringing.real, 1e-6 * ringing.imag) * [-1, 0, 1])
    omega = np.union1d(np.geomspace(low, high, int(5 * math.log(high / low))), peaks)
    gains = abs(line_gains(model, 1j * omega + edge)[:, :, :-1])
    loops = abs(np.linalg.eigvals(gains)).max(axis=1) if len(delays) > 1 else gains[:, 0, 0]
    strong = loops > (
        (1 + 2 * loops[-1]) / 3 + 0.3 * (1 - loops[-1]) if loops[-1] < 1 else 1.001 * loops[-1]
    )
    top = max([*omega[1:][strong[:-1]], *2 * abs(modes[modes.real > -edge]), 1 / delays.max()])
    if loops[-1] >= 1:  # the paths cancel, or the jumps would grow
        top = max(top, 30 * max(paces))
    even = np.linspace(0, top, min(_MOST_POINTS, 2 + int(top * delays.sum() / 0.6)))
    near_zero = np.geomspace(edge, low, 2 + int(max(0, math.log(low / edge)) / 2))
    return np.union1d(even, np.concatenate([near_zero[near_zero < top], omega[omega < top]]))


def _phase_along(log_value: Callable[[Any], Any], path: Any) -> float:
    """The path is cut finer wherever the value changes fast, since a root is near."""
    values = log_value(path)
    for _ in range(30):
        change = values[1:] - values[:-1]
        turns = (change.imag + math.pi) % math.tau - math.pi
        coarse = abs(turns) > 1
        # Two roots close to the path turn the phase right round, but leave a dip in the size.
        dips = change.real[1:] - change.real[:-1] > 1.5
        dips &= (change.real[:-1] < 0.3) & (change.real[1:] > -0.3)
        coarse[1:] |= dips
        coarse[:-1] |= dips
        if not coarse.any() or len(path) > 3 * _MOST_POINTS:
            break
        at = np.repeat(np.flatnonzero(coarse), 5)
        more = path[at] + (path[at + 1] - path[at]) * np.tile(np.arange(1, 6) / 6, len(at) // 5)
        path, values = np.insert(path, at + 1, more), np.insert(values, at + 1, log_value(more))
    return float(turns.sum())


def _jumps_grow(direct: Array, delays: Array) -> bool:
    """Whether a jump that goes round with no lag to smooth it fails to die away."""
    if abs(np.linalg.eigvals(abs(direct))).max() < 1 - _EDGE:
        return False
    ratios = [Fraction(x).limit_denominator(1000) for x in (delays / delays.max()).tolist()]
    period = math.tau * min(math.lcm(*(x.denominator for x in ratios)), 1000) / delays.max()
    s = 1j * np.linspace(0, period, int(3 * period * delays.sum())) - _EDGE / delays.max()

    def log_value(s: Any) -> Any:
        values = np.linalg.det(np.eye(len(delays)) - direct * np.exp(-s[:, None, None] * delays))
        return np.log(values + 1e-300)

    return _phase_along(log_value, s) < -1.9 * math.pi
