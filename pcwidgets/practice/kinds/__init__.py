"""The kinds of answer. Quiz keys hold their names and fields, so both must be kept."""

from .choice import Choice
from .expression import Expression
from .interval import Interval
from .kind import Kind
from .lists import Column, Roots
from .number import Number
from .settings import Settings
from .sketch import BodeSketch

__all__ = [
    "KINDS",
    "BodeSketch",
    "Choice",
    "Column",
    "Expression",
    "Interval",
    "Kind",
    "Number",
    "Roots",
    "Settings",
]

KINDS: dict[str, type[Kind]] = {
    kind.name: kind
    for kind in (Number, Expression, Roots, Interval, Choice, Column, BodeSketch, Settings)
}
