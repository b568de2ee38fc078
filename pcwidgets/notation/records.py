"""Results that are a few named values, as text and as a typeset table."""

from dataclasses import fields
from typing import Any

from .numbers import latex_number, rounded

Rows = list[tuple[str, Any]]  # each value is a number, None, or text of our own


class Record:
    """For a dataclass. By default each public field is a row."""

    def _rows(self) -> Rows:
        names = (field.name for field in fields(self))  # type: ignore[arg-type]
        return [(name.replace("_", " "), getattr(self, name)) for name in names if name[0] != "_"]

    def __repr__(self) -> str:
        return ", ".join(
            f"{name} {'none' if v is None else v if isinstance(v, str) else rounded(v)}"
            for name, v in self._rows()
        )

    def _repr_latex_(self) -> str:
        def written(value: Any) -> str:
            if value is None or isinstance(value, str):
                return rf"\text{{{value or 'none'}}}"
            return latex_number(value).replace("inf", r"\infty")

        rows = (rf"\text{{{name}}} & {written(value)}" for name, value in self._rows())
        return r"$\begin{array}{ll}" + r" \\ ".join(rows) + r"\end{array}$"
