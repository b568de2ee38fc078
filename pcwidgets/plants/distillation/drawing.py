"""A column, with the loops of a control structure."""

from collections.abc import Iterable

from ..drawings.symbols import (
    Point,
    arrow,
    box,
    circle,
    dashed,
    in_loop_colour,
    label,
    line,
    liquid,
    picture,
    rim,
    valve,
)
from .structures import Structure

_VALVES: dict[str, Point] = {"L": (132, 78), "D": (240, 78), "Q": (196, 172), "B": (240, 222)}
_RATIOS: dict[str, Point] = {"L/D": (186, 112), "Q/B": (196, 199)}


def _instrument(at: Point, letters: str, targets: Iterable[Point]) -> str:
    radius = 13 if letters in _RATIOS else 11
    parts = [circle(*at, radius), label(at[0], at[1] + 4, letters)]
    for target in targets:
        end = rim(target, 13, at) if target in _RATIOS.values() else target
        parts.append(dashed(rim(at, radius, target), end))
    return in_loop_colour(*parts)


def _loop(at: Point, letters: str, flows: str) -> str:
    valves = [place for name, place in _VALVES.items() if name in flows]
    if station := _RATIOS.get(flows):
        return _instrument(at, letters, [station]) + _instrument(station, flows, valves)
    return _instrument(at, letters, valves)


def column_drawing(structure: Structure | None = None, control: str = "none") -> str:
    parts = [
        liquid((60, 185), (100, 185), (100, 205), (60, 205)) + box(80, 130, 40, 150),
        *(dashed((60, y), (100, y)) for y in range(88, 165, 15)),
        arrow((8, 126), (60, 126)) + label(8, 118, "F, z", "start"),
        line((80, 55), (80, 14), (133, 14))
        + circle(143, 14, 10)
        + arrow((153, 14), (185, 14), (185, 32)),
        liquid((160, 43), (210, 43), (210, 54), (160, 54)) + box(185, 43, 50, 22),
        line((185, 54), (185, 78)) + arrow((185, 78), (100, 78)) + arrow((185, 78), (285, 78)),
        arrow((80, 205), (80, 222), (285, 222))
        + line((140, 222), (140, 183))
        + circle(140, 172, 11),
        arrow((129, 172), (100, 172))
        + arrow((235, 172), (151, 172))
        + label(240, 176, "steam", "start"),
        arrow((188, 3), (154, 3), (130, 27)) + label(192, 10, "cooling water", "start"),
        label(120, 42, "condenser"),
        label(140, 154, "reboiler"),
        *(
            valve(x, y) + label(x + 12 * (name == "D"), y - 8, name)
            for name, (x, y) in _VALVES.items()
        ),
    ]
    if structure:
        parts += [line((210, 43), (229, 43)), _loop((240, 43), "LC", structure.holders[0])]
        parts += [line((100, 197), (104, 197)), _loop((115, 197), "LC", structure.holders[1])]
        if control in ("top", "both"):
            parts += [line((270, 78), (270, 101)), _loop((270, 112), "AC", structure.top)]
        if control in ("bottom", "both"):
            parts += [line((270, 222), (270, 209)), _loop((270, 198), "AC", structure.bottom)]
    return picture(292, 232, "A distillation column with its reflux drum and reboiler", *parts)
