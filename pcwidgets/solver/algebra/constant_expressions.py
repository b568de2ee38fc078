"""The values, signs and tidy forms of expressions that hold neither s nor t."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from ...notation import limits

Values = Mapping[str, Fraction]

_FUNCTIONS = {
    getattr(sp, name): getattr(mpmath, name)
    for name in ("exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh")
}
_LARGEST_BITS = 20_000


def value_of(expression: sp.Expr, values: Values, digits: int = 40) -> Fraction:
    """Exact if rational, and otherwise to so many digits. No expression is built, so it is quick.

    Raises ArithmeticError if there is no real value.
    """
    if expression.is_Rational:
        return Fraction(expression.p, expression.q)
    if expression.is_Symbol:
        return values[expression.name]
    parts = [value_of(part, values, digits) for part in expression.args]
    if expression.is_Add:
        return sum(parts, Fraction(0))
    if expression.is_Mul:
        return math.prod(parts, start=Fraction(1))
    if expression.is_Pow and expression.exp.is_Integer:
        return parts[0] ** int(expression.exp)
    with mpmath.workdps(digits):
        if not parts:
            return as_fraction(mpmath.mpf(expression.evalf(digits)))
        function = mpmath.power if expression.is_Pow else _FUNCTIONS.get(expression.func)
        if function is None:
            raise ArithmeticError
        return as_fraction(function(*map(as_mpf, parts)))


def as_mpf(value: Fraction) -> Any:
    return mpmath.mpf(value.numerator) / value.denominator


def as_fraction(value: Any) -> Fraction:
    if value.imag or not mpmath.isfinite(value) or abs(value.real.exp) > _LARGEST_BITS:
        raise ArithmeticError
    return Fraction(*map(int, mpmath.libmp.to_rational(value.real._mpf_)))


def unremarkable(*expressions: sp.Expr, seed: int = 0) -> Values:
    """Positive values for the names, at which nothing is zero by chance."""
    names = sorted({symbol.name for part in expressions for symbol in part.free_symbols})
    return {
        name: Fraction(3001 + pow(1237, k + 2 + 31 * seed, 5987), 10007)
        for k, name in enumerate(names)
    }


def vanishes(expression: sp.Expr) -> bool:
    """Whether it is zero in disguise, as sin²1 + cos²1 − 1 is: what is left shrinks with digits."""
    if expression.is_Number:
        return bool(expression.is_zero)
    try:
        rough, fine = (
            value_of(expression, unremarkable(expression), limits.DIGITS + more)
            for more in (50, 150)
        )
    except ArithmeticError:
        return False
    return not rough or abs(fine) * 10**50 < abs(rough)


def sign_of(expression: sp.Expr) -> int | None:
    """1, 0 or −1 if that is its sign whatever positive values the names have."""
    if expression.is_Rational:
        return int(expression.p > 0) - int(expression.p < 0)
    if vanishes(expression):
        return 0
    if not expression.free_symbols:
        try:
            return 1 if value_of(expression, {}, limits.DIGITS + 50) > 0 else -1
        except ArithmeticError:
            return 1 if expression.evalf(30) > 0 else -1
    positive = {symbol: sp.Dummy(positive=True) for symbol in expression.free_symbols}
    known = sp.factor(expression).xreplace(positive)
    return 1 if known.is_positive else -1 if known.is_negative else None


def tidy(expression: sp.Expr) -> sp.Expr:
    """With names, in factors. A number is multiplied out, with no root below the line."""
    if expression.is_Atom or _is_plain_surd(expression):
        return expression
    if vanishes(expression):
        return sp.S.Zero
    if expression.free_symbols:
        if expression.has(sp.Float):
            return expression
        kept = {p: sp.Dummy() for p in expression.atoms(sp.Pow) if not p.exp.is_Integer}
        return sp.factor(expression.xreplace(kept)).xreplace({v: p for p, v in kept.items()})
    top, bottom = map(sp.expand, expression.as_numer_denom())
    if bottom.is_Add and all((term**2).is_Rational for term in bottom.args):
        return sp.expand(top * sp.radsimp(1 / bottom))
    return sp.cancel(top / bottom) if bottom.is_Add else sp.expand(top / bottom)


def _is_plain_surd(expression: sp.Expr) -> bool:
    """a + b√n, with rational a and b."""
    root = expression.as_coeff_Add(rational=True)[1].as_coeff_Mul(rational=True)[1]
    return bool(root.is_Pow and root.base.is_Integer and root.exp is sp.S.Half)


def square_root(expression: sp.Expr) -> sp.Expr:
    """One of the two square roots, with squares taken outside: √(1 − ζ²)/τ."""
    if not expression.free_symbols:
        return sp.sqrt(expression)
    outside, inside = sp.S.One, [sp.S.One, sp.S.One]
    for factor in sp.Mul.make_args(sp.factor(expression)):
        base, exponent = factor.as_base_exp()
        if factor.is_Rational:
            outside *= sp.sqrt(abs(factor))
            inside[0] *= sp.sign(factor)
        elif exponent.is_Integer:
            outside *= base ** int(exponent / 2)
            inside[bool(exponent < 0)] *= base ** (exponent % 2)
        else:
            inside[0] *= factor
    return outside * sp.sqrt(sp.expand(inside[0]) / sp.expand(inside[1]))
