"""The share f of its rated Cv that a valve has at the lift x. R is its rangeability."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...notation.errors import InputError


class Characteristic(NamedTuple):
    share: Callable[[Any, float], Any]  # of x and R, like the slope
    slope: Callable[[Any, float], Any]
    lift: Callable[[Any, float], Any]  # of f and R


CHARACTERISTICS = {
    "linear": Characteristic(lambda x, R: x, lambda x, R: np.ones_like(x), lambda f, R: f),
    "equal percentage": Characteristic(
        lambda x, R: R ** (x - 1),
        lambda x, R: math.log(R) * R ** (x - 1),
        lambda f, R: 1 + np.log(f) / math.log(R),
    ),
    "square root": Characteristic(
        lambda x, R: x**0.5, lambda x, R: 0.5 / np.sqrt(x), lambda f, R: f**2
    ),
}


def characteristic_named(given: object) -> str:
    name = re.sub("[-_]", " ", given.lower()) if isinstance(given, str) else ""
    name = "square root" if name == "quick opening" else name
    if name not in CHARACTERISTICS:
        names = ", ".join(f'"{known}"' for known in CHARACTERISTICS)
        raise InputError(f"characteristic must be one of {names}, not {repr(given)[:40]}.")
    return name
