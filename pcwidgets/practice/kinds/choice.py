"""One of a few options, named by its letter."""

import re
from dataclasses import dataclass
from string import ascii_uppercase
from typing import ClassVar

from ...notation.errors import InputError
from .kind import Kind, Known

_BREAK = r"[:,;]"
_FILLERS = {"it", "is", "its", "the", "a", "an", "acting", "action"}


@dataclass(frozen=True)
class Choice(Kind):
    name: ClassVar[str] = "choice"
    options: tuple[str, ...] = ()

    @property
    def guide(self) -> str:
        return f"one letter, from A to {self.write(len(self.options) - 1)}"

    @property
    def lettered(self) -> list[str]:
        return [self.show(index) for index in range(len(self.options))]

    def read(self, text: str, known: Known) -> int:
        plain = _plain(text)
        letters = [_plain(letter) for letter in ascii_uppercase[: len(self.options)]]
        for spellings in (letters, [*map(_plain, self.options)], [*map(_plain, self.lettered)]):
            if plain in spellings:
                return spellings.index(plain)
        heads = [_head(option) for option in self.options]
        shared = {word for word in heads[0] if all(word in head for head in heads)}
        own = [[word for word in words if word not in shared] for words in (_head(text), *heads)]
        if own[0] and own[1:].count(own[0]) == 1 and not re.search(r"\b(or|but)\b", plain):
            return own.index(own[0], 1) - 1
        raise InputError(f"Type {self.guide}.")

    def write(self, value: int) -> str:
        return ascii_uppercase[value]

    def show(self, value: int) -> str:
        return f"{self.write(value)}. {self.options[value]}"

    def fault(self, given: int, wanted: int, tolerance: float) -> str | None:
        return None if given == wanted else ""


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).strip("().'\" ")


def _head(option: str) -> list[str]:
    """The words that name it, such as the "Direct" in front of a reason."""
    words = re.split(r"[\s-]+", _plain(re.split(_BREAK, option)[0]))
    return [word for word in words if word not in _FILLERS]
