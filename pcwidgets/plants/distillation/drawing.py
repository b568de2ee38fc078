"""A column, with the loops of a control structure."""

from ..sketch import Point, arrow, box, circle, dashed, label, line, liquid, picture, valve
from .structures import Structure

_VALVES: dict[str, Point] = {"L": (132, 78), "D": (240, 78), "Q": (196, 172), "B": (240, 222)}


def _loop(at: Point, letters: str, flows: str) -> str:
    parts = [circle(*at, 11), label(at[0], at[1] + 4, letters)]
    for name in (name for name in _VALVES if name in flows):
        way = complex(*_VALVES[name]) - complex(*at)
        rim = complex(*at) + 11 * way / abs(way)
        parts.append(dashed((rim.real, rim.imag), _VALVES[name]))
    return f'<g class="pcw-loop">{"".join(parts)}</g>'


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
        label(124, 39, "condenser"),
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
