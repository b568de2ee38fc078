"""Functions of s or of t, in which any other name is a constant.

A misread name would pass for a constant and give a wrong answer, so doubtful ones are refused.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import sympy as sp

from . import arithmetic
from .errors import InputError
from .grammar import build
from .names import FUNCTIONS, SIGNALS, VARIABLES, split
from .numbers import exact
from .tokens import Token, tokenize
from .working import Derivation

s, t = sp.symbols("s t")

Coefficients = tuple[sp.Expr, ...]  # from the highest power of s down

_EXAMPLES = {"s": "1/(s(2s+1))", "t": "t e^(-2t)"}
_USUAL_FUNCTIONS = ("f", "g", "H", "U")


def read_function(source: object, variable: sp.Symbol) -> sp.Expr:
    """Text, a number, a SymPy expression or an earlier result, as a function of the variable."""
    if isinstance(source, str):
        tokens = tokenize(source, ())
        refuse_doubtful_names(source, tokens, variable.name)
        expression = build(source, tokens, {})
    else:
        expression = as_expression(source, _EXAMPLES[variable.name])
    other = t if variable == s else s
    if expression.has(s) and expression.has(t):
        raise InputError(
            "This holds both s and t, and it should hold only one. "
            "The unit step is typed as u(t-1), since S is read as s."
        )
    if expression.has(other):
        raise InputError(
            f"This depends on {other}, but it should be a function of {variable}, "
            f"such as {_EXAMPLES[variable.name]}."
        )
    return expression


def as_expression(source: object, example: str) -> sp.Expr:
    """A number, an earlier result or a SymPy expression, as the grammar would have read it."""
    if isinstance(source, Derivation):
        source = source.result
    elif hasattr(source, "_as_expression"):  # a transfer function
        source = source._as_expression()
    if not isinstance(source, sp.Expr):
        try:
            return sp.Rational(exact(source, "This"))
        except InputError:
            kind = type(source).__name__
            raise InputError(f'Give text in quotes, such as "{example}", not {kind}.') from None
    if source.has(sp.I):
        raise InputError("This is not real: it holds the imaginary unit.")
    plain = {symbol: sp.Symbol(symbol.name) for symbol in source.free_symbols}
    decimals = {number: sp.Rational(str(number)) for number in source.atoms(sp.Float)}
    return arithmetic.checked(source.xreplace(plain | decimals))


def refuse_doubtful_names(
    text: str, tokens: list[Token], variable: str, declared: Collection[str] = ()
) -> None:
    """Refuse Ts, which may be T times s, and erf(2t), which is not erf times 2t."""
    for token, after in pairwise([*tokens, Token("END", "", len(text), len(text))]):
        name = token.value
        if token.kind != "NAME" or not name.isalnum() or split(name, "", declared):
            continue
        if after.kind == "OPEN" and not after.spaced and _is_call(name, variable):
            functions = ", ".join(sorted({*FUNCTIONS, *SIGNALS.values()}))
            raise InputError(
                f"{name} is not a known function. For a product, type {name}*(…). "
                f"The functions are {functions}; the unit step is u(t)."
            )
        if name[-1] == variable:
            raise InputError(
                f"{name} can be read in two ways. For a product, type {name[:-1]}*{variable}. "
                f"For one name, type {name[:-1]}_{variable}."
            )


def _is_call(name: str, variable: str) -> bool:
    return (len(name) > 2 and name.isalpha()) or (variable == "t" and name in _USUAL_FUNCTIONS)


def constants_in(expressions: Iterable[sp.Expr]) -> list[sp.Symbol]:
    """The names other than s and t, in a fixed order."""
    symbols = set().union(*(expression.free_symbols for expression in expressions))
    return sorted((symbol for symbol in symbols if symbol.name not in VARIABLES), key=str)


def as_polynomial(coefficients: Sequence[sp.Expr]) -> sp.Expr:
    return sp.Add(*(c * s**k for k, c in enumerate(reversed(coefficients))))


def as_text(source: object, example: str) -> str:
    """Text that the grammar reads as this number or SymPy expression."""
    if isinstance(source, str):
        return source
    written = str(as_expression(source, example))
    return re.sub(r"\bE\b", "e", written).replace("**", "^").replace("Heaviside", "u")
