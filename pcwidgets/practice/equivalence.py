"""Whether two expressions are the same but for the rounding of their numbers.

Both are evaluated over six decades of each name. Every number may be out by the tolerance, and
that doubt is carried through the arithmetic. So e^(-0.667t) passes for e^(-2t/3) at any time,
while a small missing term still shows wherever it is the largest.
"""

from typing import Any

import numpy as np
import sympy as sp

from ..notation.errors import InputError
from ..notation.functions import s, t

_POINTS = 240
_FUNCTIONS = {
    getattr(sp, name): getattr(np, name)
    for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
} | {sp.atan: np.arctan}


def equivalent(given: sp.Expr, wanted: sp.Expr, tolerance: float) -> bool:
    if given == wanted:
        return True
    names = sorted(given.free_symbols | wanted.free_symbols, key=str)
    grid = np.geomspace(1.037e-3, 0.983e3, _POINTS)
    strides = (1, 49, 77, 103, 133, 169, 191)  # each visits every point, in an order of its own
    points = {
        name: grid[(np.arange(_POINTS) * strides[k % 7] + 31 * k) % _POINTS]
        for k, name in enumerate(names)
    }
    with np.errstate(all="ignore"):
        (a, a_doubt), (b, b_doubt) = (
            np.broadcast_arrays(*_value(e, points, tolerance), grid)[:2] for e in (given, wanted)
        )
        usable = np.isfinite(b + b_doubt) & (abs(b) < 1e100)
        gap = abs(a - b)[usable]
        slack = 1e-9 * (abs(b) + b_doubt)[usable] + 1e-200
        # A long sum that cancels has a large doubt, which must not excuse everything.
        tight = gap <= 5 * b_doubt[usable] + slack
        within = gap <= a_doubt[usable] + slack
    return bool(usable.any() and within.all() and tight.mean() > 0.4)


def values_at(e: sp.Expr, points: dict[sp.Symbol, Any]) -> Any:
    with np.errstate(all="ignore"):
        return _value(e, points, 0)[0]


def same_coefficients(given: sp.Expr, wanted: sp.Expr, tolerance: float) -> bool:
    """A damping term is the largest at no real s, so ratios are compared power by power too."""
    others = sorted((given.free_symbols | wanted.free_symbols) - {s}, key=str)
    point = {name: np.float64(0.83 + 0.41 * k) for k, name in enumerate([s, *others])}
    try:
        with np.errstate(all="ignore"):
            (a, b), (c, d) = _ratio(given, point, tolerance), _ratio(wanted, point, 1e-9)
            gap, doubt = _plus(_times(a, d), _times(c, b) * [[-1], [1]])
    except _NotARatio:
        return True
    return not (abs(gap) > doubt + 1e-9 * doubt.max()).any()


def same_rates(given: sp.Expr, wanted: sp.Expr, tolerance: float) -> bool:
    """In time, damping is the rate of an exponential, which can hide behind larger terms."""
    if any(e.has(sp.sinh, sp.cosh) or e.free_symbols != {t} for e in (given, wanted)):
        return True

    def rates(e: sp.Expr) -> list[sp.Expr]:
        terms = sp.Add.make_args(sp.expand(e, power_exp=False))
        factors = ([f for f in sp.Mul.make_args(term) if isinstance(f, sp.exp)] for term in terms)
        return [sp.Add(*(f.args[0] for f in each)).diff(t) for each in factors]

    mine, right = rates(given), rates(wanted)
    if not all(x.is_number for x in mine + right) or any(x.exp.has(t) for x in given.atoms(sp.Pow)):
        return True
    return all(any(abs(a - b) <= 3 * tolerance * abs(b) for a in mine) for b in right)


class _NotARatio(Exception):
    pass


def _times(p: Any, q: Any) -> Any:
    """Of polynomials, each as a row of coefficients over a row of their doubts."""
    doubt = np.convolve(abs(p[0]) + p[1], q[1]) + np.convolve(p[1], abs(q[0]))
    return np.array([np.convolve(p[0], q[0]), doubt])


def _plus(p: Any, q: Any) -> Any:
    size = max(p.shape[1], q.shape[1])
    return sum(np.pad(x, ((0, 0), (0, size - x.shape[1]))) for x in (p, q))


def _ratio(e: sp.Expr, point: dict[sp.Symbol, Any], tolerance: float) -> tuple[Any, Any]:
    """Its top and its bottom. A dead time counts as a constant."""
    one = np.array([[1.0], [0.0]])
    if e == s:
        return np.array([[0.0, 1.0], [0.0, 0.0]]), one
    if not e.has(s) or isinstance(e, sp.exp):
        value, doubt = _value(e, point, tolerance)
        return np.array([[value], [doubt]]), one
    if e.is_Pow and e.exp.is_Integer:
        parts = [_ratio(e.base, point, tolerance)[:: 1 if e.exp > 0 else -1]] * abs(int(e.exp))
    elif e.is_Add or e.is_Mul:
        parts = [_ratio(part, point, tolerance) for part in e.args]
    else:
        raise _NotARatio
    top, bottom = parts[0]
    for above, below in parts[1:]:
        top = _plus(_times(top, below), _times(above, bottom)) if e.is_Add else _times(top, above)
        bottom = _times(bottom, below)
    return top, bottom


def _value(e: sp.Expr, points: dict[sp.Symbol, Any], tolerance: float) -> tuple[Any, Any]:
    """The values, and how far out each could be."""
    if e.is_Symbol:
        return points[e], 0.0
    if e.is_number:
        return np.float64(float(e)), tolerance * abs(float(e))
    values, doubts = zip(*(_value(part, points, tolerance) for part in e.args), strict=True)
    if e.is_Add:
        return sum(values), sum(doubts)
    if e.is_Mul:
        value, doubt = values[0], doubts[0]
        for factor, more in zip(values[1:], doubts[1:], strict=True):
            off = (value == 0) & (doubt == 0) | (factor == 0) & (more == 0)  # before a step
            doubt = np.where(off, 0, abs(value) * more + abs(factor) * doubt + doubt * more)
            value = np.where(off, 0, value * factor)
        return value, doubt
    x, doubt = values[0], doubts[0]
    if isinstance(e, sp.Heaviside):
        return 1.0 * (x > 0), 1.0 * (abs(x) < doubt)
    if isinstance(e, sp.DiracDelta):  # stood in for by a wave that nothing else resembles
        order = int(e.args[1]) if len(e.args) > 1 else 0
        return (order + 2) * np.sin(x / (abs(x) + 7) * (5.3 + order) + 0.4), 0.0
    if e.is_Pow:
        power = values[1]
        ends = [(x + sign * doubt) ** power for sign in (-1, 1)]
        if not e.exp.is_number:
            ends += [x ** (power + sign * doubts[1]) for sign in (-1, 1)]
        return x**power, np.fmax.reduce([abs(end - x**power) for end in ends])
    if (function := _FUNCTIONS.get(e.func)) is None:
        raise InputError("This uses a function that cannot be checked here.")
    if e.func in (sp.sin, sp.cos):
        return function(x), np.minimum(doubt, 2)
    return function(x), np.fmax(
        *(abs(function(x + sign * doubt) - function(x)) for sign in (-1, 1))
    )
