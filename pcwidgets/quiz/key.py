"""The key: every version of every question, with all that marking needs."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..notation.errors import InputError
from ..practice.problems.variant import LETTERS, Variant
from ..solver.responses.modes import Array
from .paper import place_of

NAME, FORMAT, VERSION = "key.json", "pcwidgets quiz key", 2


@dataclass(frozen=True)
class Question:
    problem: str
    title: str
    points: float
    variants: tuple[Variant, ...]

    def labels(self, number: int) -> list[str]:
        return [f"{number}{letter}" for letter in LETTERS[: len(self.variants[0].parts)]]

    @cached_property
    def numbers(self) -> Array:
        """The answers that are numbers, with a row for each variant. Others are NaN."""
        rows = ([part.wanted for part in variant.parts] for variant in self.variants)
        return np.array([[x if isinstance(x, float) else np.nan for x in row] for row in rows])

    def as_data(self) -> dict[str, Any]:
        return {
            "problem": self.problem,
            "title": self.title,
            "points": self.points,
            "variants": [variant.as_data() for variant in self.variants],
        }

    @classmethod
    def from_data(cls, data: Any) -> "Question":
        variants = tuple(map(Variant.from_data, data["variants"]))
        points = float(data["points"])
        if len({len(variant.parts) for variant in variants}) != 1 or not 0 <= points < np.inf:
            raise ValueError
        return cls(str(data["problem"]), str(data["title"]), points, variants)


@dataclass(frozen=True)
class Key:
    id: str
    title: str
    seed: str
    questions: tuple[Question, ...]

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)

    def variants_for(self, student: str) -> list[Variant]:
        return [
            question.variants[place_of(self.id, student, number, len(question.variants))]
            for number, question in enumerate(self.questions, 1)
        ]

    def as_bytes(self) -> bytes:
        head = {
            "format": FORMAT,
            "version": VERSION,
            "id": self.id,
            "seed": self.seed,
            "title": self.title,
        }
        return json.dumps(head | {"questions": [q.as_data() for q in self.questions]}).encode()


def read_key(folder: Path) -> Key:
    path = folder / NAME
    try:
        data = json.loads(path.read_bytes())
        if data["format"] != FORMAT or not data["questions"]:
            raise ValueError
        if data["version"] <= VERSION:
            questions = tuple(map(Question.from_data, data["questions"]))
            return Key(str(data["id"]), str(data["title"]), str(data["seed"]), questions)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Name the folder that quiz make wrote."
        ) from None
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError(f"{path} is damaged, or is not a quiz's key.") from None
    raise InputError(f"A later pcwidgets wrote {path}. Update pcwidgets to use it.")
