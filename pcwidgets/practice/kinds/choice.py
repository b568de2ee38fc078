"""One of a few options, named by its letter."""

from dataclasses import dataclass
from string import ascii_uppercase
from typing import ClassVar

from ...notation.errors import InputError
from .kind import Kind, Known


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
        raise InputError(f"Type {self.guide}.")

    def write(self, value: int) -> str:
        return ascii_uppercase[value]

    def show(self, value: int) -> str:
        return f"{self.write(value)}. {self.options[value]}"

    def fault(self, given: int, wanted: int, tolerance: float) -> str | None:
        return None if given == wanted else ""


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).strip("().'\" ")
