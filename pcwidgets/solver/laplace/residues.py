"""The terms of a Laurent series at a pole, in any arithmetic: exact, symbolic or decimal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Surd:
    """a + b√d. With d < 0 it is a complex number, and with b = 0 a plain one."""

    a: Any
    b: Any
    d: Any

    def plain(self, a: Any) -> "Surd":
        zero = self.d - self.d
        return Surd(zero + a, zero, self.d)

    def __add__(self, other: "Surd") -> "Surd":
        return Surd(self.a + other.a, self.b + other.b, self.d)

    def __sub__(self, other: "Surd") -> "Surd":
        return Surd(self.a - other.a, self.b - other.b, self.d)

    def __mul__(self, other: "Surd") -> "Surd":
        if not other.b:
            return Surd(self.a * other.a, self.b * other.a, self.d)
        a = self.a * other.a + self.b * other.b * self.d
        return Surd(a, self.a * other.b + self.b * other.a, self.d)

    def __truediv__(self, other: "Surd") -> "Surd":
        if not other.b:
            return Surd(self.a / other.a, self.b / other.a, self.d)
        norm = other.a * other.a - other.b * other.b * self.d
        return self * Surd(other.a / norm, -other.b / norm, self.d)


Series = list[Surd]  # in rising powers of the distance from the pole


def taylor(coefficients: Sequence[Any], at: Surd, length: int) -> Series:
    series = [at.plain(0)] * length
    for coefficient in coefficients:
        below = [at.plain(coefficient), *series]
        series = [term * at + lower for term, lower in zip(series, below, strict=False)]
    return series


def divided(series: Series, divisor: Series, times: int) -> Series:
    series = list(series)
    for _ in range(times):
        for k in range(len(series)):
            for j in range(1, min(k + 1, len(divisor))):
                series[k] -= series[k - j] * divisor[j]
            series[k] /= divisor[0]
    return series


def principal_part(
    top: Sequence[Any], factors: Sequence[tuple[Sequence[Any], int]], own: int, pole: Surd
) -> Series:
    """The coefficients of 1/(s − pole)ᵏ, from the highest k down. The pole is a root of `own`."""
    count = factors[own][1]
    series = taylor(top, pole, count)
    for index, (factor, times) in enumerate(factors):
        divisor = taylor(factor, pole, min(count + 1, len(factor)))
        series = divided(series, divisor[index == own :], times)
    return series


def over_the_quadratic(series: Series, pole: Surd) -> list[tuple[Surd, Series]]:
    """Split a complex pole's series among the fractions (Bs + C)/quadraticᵏ, from the highest k.

    Each has the value of Bs + C at the pole, and its own series. The pole must be σ + 1·√d.
    """
    gap = pole - Surd(pole.a, -pole.b, pole.d)
    fractions = []
    while series:
        value, count = series[0], len(series)
        for _ in range(count):
            value *= gap
        numerator = [value, pole.plain(value.b), *[pole.plain(0)] * count][:count]
        own = divided(numerator, [gap, pole.plain(1)], count)
        fractions.append((value, own))
        series = [whole - part for whole, part in zip(series, own, strict=True)][1:]
    return fractions
