"""Simulated plants to tune, and a simulated step test. Time is in minutes."""

import random
from typing import NamedTuple

import numpy as np

from ..solver.responses.standard_inputs import step_response

PLANTS = {
    "heat exchanger": "e^(-s)/((2s+1)(5s+1))",
    "three tanks": "2/((s+1)(2s+1)(4s+1))",
    "long pipe": "1.5e^(-4s)/(2s+1)",
    "level": "0.4e^(-s)/(s(0.5s+1))",
    "cooler": "-3e^(-2s)/((12s+1)(s+1))",
    "inverse response": "(1-2s)/((3s+1)(5s+1))",
}


class Fittings(NamedTuple):
    """What a plant is, what is measured on it, and where that rests."""

    vessel: str = "exchanger"
    stream: str = "steam"
    tag: str = "TT"
    measured: str = "temperature"
    unit: str = "°C"
    resting: float = 60


RESTING_VALVE = 50  # per cent open
_LEVEL = Fittings("tank", "water", "LT", "level", "%", 50)
_FITTINGS = {
    PLANTS["three tanks"]: Fittings("tanks"),
    PLANTS["long pipe"]: Fittings("pipe"),
    PLANTS["level"]: _LEVEL,
    PLANTS["cooler"]: Fittings(stream="coolant", resting=40),
    PLANTS["inverse response"]: _LEVEL,
}


def fittings_of(plant: str) -> Fittings:
    """A plant that is not one of ours is taken for a heater."""
    return _FITTINGS.get(plant, Fittings())


def unknown_plant(seed: int) -> str:
    draw = random.Random(seed).random
    K, slow, fast, theta = (
        round(low + (high - low) * draw(), 1)
        for low, high in ((0.5, 3), (4, 12), (1, 3), (0.6, 2.5))
    )
    return f"{K}e^(-{theta}s)/(({slow}s+1)({fast}s+1))"


def heater_log() -> str:
    """As a logger with European settings would save it. The steam valve opens at 5 min."""
    t = np.arange(241) / 4
    noise = 0.12 * np.random.RandomState(17).standard_normal(len(t))
    y = 61 + step_response("0.8e^(-2s)/((7s+1)(2s+1))", t - 5, size=10) + noise
    rows = (
        f"{a:.2f};{40 + 10 * (a >= 5)};{b:.2f}".replace(".", ",") for a, b in zip(t, y, strict=True)
    )
    head = ["Simulated step test of a steam heater", "Time;Steam valve;Temperature", "min;%;°C"]
    return "\n".join([*head, *rows, ""])
