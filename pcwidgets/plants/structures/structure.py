"""What a control structure is made of: blocks, the knobs in them, and ways to wire them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Knob:
    """Its slider starts at `value`. In the `symbol`, as in K_c, an underscore lowers the rest."""

    value: float
    low: float
    high: float
    step: float
    symbol: str
    unit: str = ""


@dataclass(frozen=True)
class Stage:
    """One wiring of the blocks. It offers the knobs that it or its plain loop uses."""

    equations: str
    inputs: Mapping[str, str]  # those that can be stepped, with the words on each one's button
    outputs: Mapping[str, str]  # one or two signals to plot, with the name on each one's axis
    end: float
    # For each output that is held, the input that is its set point, or "" if that stays at 0.
    goals: Mapping[str, str] = field(default_factory=dict)
    plain: str = ""  # the equations of a loop to compare, with the same inputs and outputs
    names: tuple[str, str] = ("this diagram", "plain loop")  # of the two curves
    drawing: Callable[[], str] | None = None  # or else it is drawn from the equations
    # Where a student is likely to take the knobs, with the first input. The axes leave room.
    room: Sequence[Mapping[str, float]] = ()
    # More rows for the readout, from the knobs' values. It is called on every move.
    facts: Callable[[Mapping[str, float]], Sequence[tuple[str, str]]] | None = None


@dataclass(frozen=True)
class Structure:
    """A block is text in s, which may hold the names of knobs. Knobs carry over between stages."""

    blocks: Mapping[str, Any]
    knobs: Mapping[str, Knob]
    stages: Mapping[str, Stage]
    time_unit: str = "min"
