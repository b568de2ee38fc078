"""What a unit's diagram holds: its measurements, its valves, and what each valve does to each."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..drawings.symbols import Point


@dataclass(frozen=True)
class Valve:
    at: Point
    label: Point  # where its name is written
    upright: bool = False


@dataclass(frozen=True)
class Effect:
    """Of opening a valve. `fault` says why the pairing is a poor one, if it is."""

    raises: bool
    fault: str = ""


@dataclass(frozen=True)
class Measurement:
    name: str
    tap: Point
    at: Point
    effects: Mapping[str, Effect]  # by valve; any other valve has no useful effect
    inventory: bool = False  # it integrates any imbalance, so it cannot be left alone
    free: str = ""  # why it must have no loop, if so


@dataclass(frozen=True)
class Unit:
    purpose: str
    size: Point
    equipment: str  # SVG
    valves: Mapping[str, Valve]
    measurements: Mapping[str, Measurement] = field(default_factory=dict)  # by tag
    # Pairings that are poor one by one but sound together: by tag, the valve and its effect.
    other_scheme: Mapping[str, tuple[str, Effect]] = field(default_factory=dict)


UP, DOWN = Effect(True), Effect(False)
