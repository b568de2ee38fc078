"""A problem with its numbers drawn. It is plain data, so a quiz's key can hold all of it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from string import ascii_lowercase
from typing import Any

import sympy as sp

from ...notation.grammar import parse
from ..kinds import KINDS, BodeSketch, Choice, Kind, Settings

LETTERS = ascii_lowercase  # of the parts


@dataclass(frozen=True)
class Slip:
    answer: str
    why: str
    formula: str = ""


@dataclass(frozen=True)
class Part:
    """`answer` is text that its kind reads. `formula` gives it from the earlier parts."""

    name: str
    prompt: str
    kind: Kind
    answer: str
    formula: str
    tolerance: float
    slips: tuple[Slip, ...]
    hints: tuple[str, ...]
    solution: str

    @cached_property
    def wanted(self) -> Any:
        return self.kind.read(self.answer, {})

    @cached_property
    def slipped(self) -> list[Any]:
        return [self.kind.read(slip.answer, {}) for slip in self.slips]

    @property
    def question(self) -> str:
        if isinstance(self.kind, Choice):
            return "\n\n".join([self.prompt, *self.kind.lettered])
        if isinstance(self.kind, Settings | BodeSketch):
            return f"{self.prompt} {self.kind.specification}"
        return self.prompt

    @property
    def worked(self) -> str:
        lead = "One answer" if isinstance(self.kind, Settings) else "Answer"
        return f"{self.solution}\n\n{lead}: {self.kind.show(self.wanted)}".strip()


@dataclass(frozen=True, eq=False)
class Variant:
    story: str
    values: Mapping[str, str]  # of every name that a formula may use
    parts: tuple[Part, ...]
    figure: str = ""  # in place of the problem's own, in an exercise. A key does not keep it

    @cached_property
    def known(self) -> dict[str, sp.Expr]:
        return {name: parse(text) for name, text in self.values.items()}

    @property
    def wording(self) -> tuple[str, ...]:
        return self.story, *(part.question for part in self.parts)

    def as_data(self) -> dict[str, Any]:
        parts = [asdict(part) | {"kind": kind_as_data(part.kind)} for part in self.parts]
        return {"story": self.story, "values": dict(self.values), "parts": parts}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Variant":
        def part(fields: Mapping[str, Any]) -> Part:
            slips = tuple(Slip(**slip) for slip in fields["slips"])
            made = {"kind": kind_from_data(fields["kind"]), "hints": tuple(fields["hints"])}
            return Part(**{**fields, **made, "slips": slips})

        return cls(data["story"], dict(data["values"]), tuple(map(part, data["parts"])))


def kind_as_data(kind: Kind) -> dict[str, Any]:
    return {"name": kind.name} | asdict(kind)


def kind_from_data(data: Mapping[str, Any]) -> Kind:
    fields = {k: tuple(v) if isinstance(v, list) else v for k, v in data.items() if k != "name"}
    return KINDS[data["name"]](**fields)
