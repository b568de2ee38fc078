"""Roots of polynomials with exact coefficients, correct to the last digit and repeats intact."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath
import numpy as np

from ...notation.errors import InputError

_DIGITS = 40
_NOISE = 1e-30  # a part this small beside the whole root is zero
_OUT_OF_RANGE = "The coefficients are too far apart in size to find the roots. Change the units."


@lru_cache(maxsize=256)
def roots(coefficients: tuple[Fraction, ...]) -> tuple[complex, ...]:
    """All the roots, sorted, of a polynomial given from its highest power down."""
    rest = list(coefficients)
    while len(rest) > 1 and not rest[-1]:
        rest.pop()
    try:
        found = _if_far_apart(rest) or [
            root for factor, count in _square_free(rest) for root in _solve(factor) * count
        ]
    except (OverflowError, ZeroDivisionError):
        raise InputError(_OUT_OF_RANGE) from None
    if not all(0 < abs(root) < math.inf for root in found):
        raise InputError(_OUT_OF_RANGE)
    found += [0j] * (len(coefficients) - len(rest))
    return tuple(sorted(found, key=lambda root: (root.real, root.imag)))


def _if_far_apart(coefficients: list[Fraction]) -> list[complex]:
    """NumPy's roots after one precise Newton step, if that is enough. It spares a slider SymPy."""
    if not 4 <= len(coefficients) <= 9 or not all(
        not c or 1e-30 < abs(c) < 1e30 for c in coefficients
    ):
        return []
    guesses = np.roots([float(c) for c in coefficients])
    gaps = abs(np.subtract.outer(guesses, guesses)) + np.diag([np.inf] * len(guesses))
    if (gaps.min(axis=0) < 1e-3 * abs(guesses)).any() or (
        abs(guesses.real) <= 1e-6 * abs(guesses)
    ).any():
        return []
    found = []
    with mpmath.workdps(_DIGITS):
        precise = [mpmath.mpf(c.numerator) / c.denominator for c in coefficients]
        for guess in (complex(guess) for guess in guesses if guess.imag >= 0):
            value, slope = mpmath.polyval(precise, guess if guess.imag else guess.real, True)
            if not abs(value) < 1e-12 * abs(slope * guess):
                return []
            root = complex(guess - value / slope)
            found += [root, root.conjugate()] if guess.imag else [root]
    return found


def _square_free(coefficients: list[Fraction]) -> list[tuple[list[Fraction], int]]:
    if len(coefficients) <= 3:  # keeps SymPy off the path of the simplest sliders
        return [(coefficients, 1)]
    from . import exact_ratios

    return exact_ratios.square_free(coefficients)


def _solve(coefficients: Sequence[Fraction]) -> list[complex]:
    monic = [c / coefficients[0] for c in coefficients[1:]] if len(coefficients) > 1 else []
    if len(monic) < 2:
        return [complex(-c) for c in monic]
    if len(monic) == 2:
        return _quadratic(*monic)
    return [_without_noise(complex(root)) for root in precise_roots([Fraction(1), *monic], _DIGITS)]


def _quadratic(b: Fraction, c: Fraction) -> list[complex]:
    centre = -b / 2
    discriminant = centre * centre - c
    spread = math.sqrt(abs(discriminant))
    if discriminant <= 0:
        return [complex(centre, 0.0 - spread), complex(centre, spread)]
    larger = float(centre) + math.copysign(spread, centre)
    return [complex(larger), complex(c / Fraction(larger))]  # no cancellation in the smaller


def precise_roots(monic: Sequence[Fraction], digits: int) -> list[Any]:
    """The roots, none repeated, as mpmath numbers.

    They are refined from NumPy's, which lose digits when they lie close together or far apart.
    """
    degree = len(monic) - 1
    try:
        guesses = np.roots([float(c) for c in monic])
        sizes = [math.log10(abs(c)) for c in monic if c]
    except (OverflowError, ValueError):
        raise InputError(_OUT_OF_RANGE) from None
    # Off the axis and apart, or the iteration could never separate them.
    start = [g * (1 + 1e-9j * (k + 1)) + 1e-99 * (k + 1) for k, g in enumerate(guesses.tolist())]
    digits += int(max(sizes) - min(sizes))  # mpmath's tolerance is absolute
    for spare_bits in (100 + 4 * degree, 1500):
        with mpmath.workdps(digits):
            try:
                with mpmath.extraprec(spare_bits):
                    precise = [mpmath.mpf(c.numerator) / c.denominator for c in monic]
                found = mpmath.polyroots(
                    precise, maxsteps=300, extraprec=spare_bits, cleanup=False, roots_init=start
                )
            except mpmath.libmp.NoConvergence:
                continue
        return list(found)
    raise InputError(_OUT_OF_RANGE)


def _without_noise(root: complex) -> complex:
    real, imag = (
        part if abs(part) > _NOISE * abs(root) else 0.0 for part in (root.real, root.imag)
    )
    return complex(real, imag)
