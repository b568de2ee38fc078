"""A unit's instrumentation diagram, with whatever loops have been chosen."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache

from ..drawings.symbols import (
    Point,
    circle,
    dashed,
    in_loop_colour,
    label,
    line,
    picture,
    rim,
    target,
)
from .diagrams import UNITS
from .unit import Valve

_RADIUS = 13


def _valve(name: str, valve: Valve) -> str:
    (x, y), corners = valve.at, ((-8, -5), (8, 5), (8, -5), (-8, 5), (-8, -5))
    points = [(x + b, y + a) if valve.upright else (x + a, y + b) for a, b in corners]
    return line(*points).replace("/>", 'fill="currentColor"/>') + label(*valve.label, name)


def _sheet(
    name: str, controllers: Collection[str], signals: Mapping[str, list[Point]], *more: str
) -> str:
    """`signals` gives the path from some of the tags. A controller's T becomes a C."""
    unit = UNITS[name]
    parts = [unit.equipment, *(_valve(*item) for item in unit.valves.items())]
    for tag, measured in unit.measurements.items():
        (x, y), letters = measured.at, "C".join(tag.rsplit("T", 1)) if tag in controllers else tag
        bubble = circle(x, y, _RADIUS) + label(x, y + 4, letters).replace(
            "<text", '<text font-size="10.5"'
        )
        if path := signals.get(tag):
            bubble = in_loop_colour(bubble, dashed(rim(measured.at, _RADIUS, path[0]), *path))
        parts += [line(measured.tap, rim(measured.at, _RADIUS, measured.tap)), bubble]
    return picture(*unit.size, f"An instrumentation diagram: {name}", *parts, *more)


def flowsheet(name: str, loops: Mapping[str, str] | None = None, *more: str) -> str:
    """`loops` gives a valve for some of the tags."""
    signals = {tag: [UNITS[name].valves[valve].at] for tag, valve in (loops or {}).items()}
    return _sheet(name, signals, signals, *more)


def targets(name: str, chosen: str) -> Iterator[str]:
    """For a flowsheet whose measurements and valves can be clicked. The keys are their names."""
    for tag, measured in UNITS[name].measurements.items():
        yield target(measured.at, 32, 32, tag, f"{tag}, {measured.name}", tag == chosen)
    for stream, valve in UNITS[name].valves.items():
        yield target(valve.at, 28, 28, stream, f"the {stream} valve", stream == chosen)


@cache
def drum_sheet(scheme: str) -> str:
    """With both, the signals are added first: a valve can obey only one."""
    valve = x, _ = UNITS["boiler drum"].valves["feedwater"].at
    _, y = UNITS["boiler drum"].measurements["LT"].at
    ahead: list[Point] = [(380, 70), (380, 41), (x, 41)]
    if scheme == "feedback":
        return flowsheet("boiler drum", {"LT": "feedwater"})
    if scheme == "feedforward":
        return _sheet("boiler drum", (), {"FT": [*ahead, valve]})
    adder = in_loop_colour(circle(x, y, 9), label(x, y + 4, "+"), dashed((x, y + 9), valve))
    return _sheet("boiler drum", ["LT"], {"FT": [*ahead, (x, y - 9)], "LT": [(x + 9, y)]}, adder)
