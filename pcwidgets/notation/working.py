"""A result together with the steps that lead to it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, repr=False)
class Step:
    """One line of working. In `explanation`, mathematics stands between dollar signs."""

    rule: str
    explanation: str
    latex: str = ""

    def __repr__(self) -> str:
        return f"{self.rule}. {self.explanation} {self.latex}".rstrip()

    def _repr_markdown_(self) -> str:
        formula = rf"<br>$\displaystyle {self.latex}$" if self.latex else ""
        return f"**{self.rule}.** {self.explanation}{formula}"


def as_markdown(steps: Iterable[Step]) -> str:
    return "\n\n".join(f"{k}. {step._repr_markdown_()}" for k, step in enumerate(steps, 1))


@dataclass(frozen=True, repr=False)
class Derivation:
    """A result and its working. `exact` is False if the result holds rounded decimals."""

    result: Any
    steps: tuple[Step, ...]
    exact: bool
    _summary: Any = field(compare=False)  # gives the plain text, which is slow and seldom wanted

    def __repr__(self) -> str:
        return str(self._summary())

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.steps[-1].latex}$"

    def _repr_markdown_(self) -> str:
        return as_markdown(self.steps)


def lines(*equations: str) -> str:
    """Formulas one above another."""
    if len(equations) == 1:
        return equations[0]
    return r"\begin{aligned}" + r" \\ ".join(f"&{line}" for line in equations) + r"\end{aligned}"


def listed(items: Iterable[str]) -> str:
    """As in "a, b and c"."""
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last
