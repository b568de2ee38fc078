"""The question of which signal belongs to a partial fraction."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import sympy as sp

from ...notation.functions import t
from ...notation.ordered_latex import Pen
from ...solver.laplace.expansion import PartialFraction
from ...solver.laplace.expansion_steps import fraction_latex
from ...solver.laplace.inverse import table_steps
from ...solver.laplace.waves import Wave, Waves, total, waves_of
from ..answers import Answer, read_answer
from .worksheet import Judgement, Question


def signal_question(part: PartialFraction, pen: Pen, names: Mapping[str, sp.Expr]) -> Question:
    steps = list(table_steps(part, pen))
    hint = "Complete the square, and write the numerator to match. " * (len(steps) > 1)
    hint += f"Use {steps[-1].explanation}"

    def judge(text: str) -> Judgement:
        given = read_answer(text, {**names, "t": t})
        waves = waves_of(given.value.xreplace({sp.Heaviside(t): 1}))
        if _same(given, waves, part.waves):
            return Judgement(True, "Right.", given.latex)
        slips = (words for wrong, words in _slips(part, pen) if _same(given, waves, wrong))
        return Judgement(False, next(slips, f"Not yet. {hint}"), given.latex)

    prompt = (
        rf"Which signal belongs to $\displaystyle {fraction_latex(part, pen)}$? Type it in $t$."
    )
    return Question(prompt, hint, " ".join(rf"$\displaystyle {s.latex}$." for s in steps), judge)


def _same(given: Answer, waves: Waves, wanted: Waves) -> bool:
    """Term by term, so that each number may be rounded."""

    def match(a: Wave, b: Wave) -> bool:
        pairs = (a.rate, b.rate), (a.frequency, b.frequency), (waves[a], wanted[b])
        alike = (a.power, a.kind) == (b.power, b.kind)
        return alike and all(replace(given, value=mine).equals(right) for mine, right in pairs)

    return len(waves) == len(wanted) and all(any(match(a, b) for a in waves) for b in wanted)


def _slips(part: PartialFraction, pen: Pen) -> Iterator[tuple[Waves, str]]:
    waves = part.waves
    yield (
        {wave._replace(rate=-wave.rate): size for wave, size in waves.items()},
        f"The exponent has the wrong sign. It is the pole's real part, ${pen(part.real)}$.",
    )
    if part.frequency == 0:
        (wave,) = waves
        yield {wave: part.top[0]}, f"Divide by ${wave.power}!$, which the table has on top."
        for power in (0, part.power):
            words = "The power of $t$ is one less than the power of the factor."
            yield {wave._replace(power=power): part.top[0] / math.factorial(power)}, words
    elif part.power == 1:
        cosine, sine = (Wave(0, part.real, part.frequency, kind) for kind in ("cos", "sin"))
        slope, offset = part.top
        for size, words in (
            (offset + slope * part.real, r"The sine's row has $\omega$ on top, so divide by it."),
            (offset / part.frequency, "The $s$ in the numerator must be shifted too."),
        ):
            yield total([(cosine, slope), (sine, size)]), words
