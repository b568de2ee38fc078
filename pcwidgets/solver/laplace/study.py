"""Whatever a student has typed, worked out: a signal, a transform or differential equations."""

import re
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from ...notation.equations import has_derivative
from ...notation.functions import constants_in, read_function, s, t
from ...notation.grammar import parse
from ...notation.handwriting import Pen
from ...notation.working import Derivation
from ..deadline import bounded
from .forward import laplace
from .inverse import Inversion
from .ode import solution_of


@dataclass(frozen=True)
class Study:
    reading: str  # LaTeX
    derivation: Derivation
    inversions: dict[str, Inversion]  # of each signal, by its name
    constants: tuple[str, ...]


@lru_cache(maxsize=16)
@bounded
def study(text: str) -> Study:
    """With a derivative it is an equation, with s a transform, and otherwise a signal."""
    pen = Pen.like(text)
    if has_derivative(text):
        solution = solution_of(text)
        return _study(solution.reading, solution.derivation, solution.inversions)
    if parse(text).has(s) or re.match(r"[^=]*\(\s*[sS]\s*\)\s*=", text):
        inversion = Inversion.of(text)
        return _study(f"F(s) = {pen(inversion.transform)}", inversion.inverted(), {"f": inversion})
    signal: sp.Expr = read_function(text, t)
    derivation = laplace(text)
    return _study(f"f(t) = {pen(signal)}", derivation, {"f": Inversion(derivation.result, pen)})


def _study(reading: str, derivation: Derivation, inversions: dict[str, Inversion]) -> Study:
    for inversion in inversions.values():
        _ = inversion.signal_latex  # all the algebra is done now, within the time limit
    constants = constants_in(inversion.transform for inversion in inversions.values())
    return Study(reading, derivation, inversions, tuple(symbol.name for symbol in constants))
