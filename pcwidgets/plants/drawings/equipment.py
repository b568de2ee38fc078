"""Drawings of the plants, for the widgets and the lectures alike."""

import math
from collections.abc import Sequence

from .symbols import (
    arrow,
    circle,
    dashed,
    label,
    line,
    liquid,
    picture,
    pump,
    stirrer,
    tank,
    valve,
)

_SIZE = (260, 135)
_VESSEL = tank(80, 115, 90, 80, 0.7)
_LEVEL = arrow((125, 115), (125, 60)) + label(132, 92, "h", "start") + label(125, 130, "area A")
_DRAIN = arrow((170, 109), (240, 109)) + valve(200, 109) + label(200, 98, "R")


def _feed(text: str) -> str:
    return arrow((20, 22), (95, 22), (95, 48)) + label(20, 15, text, "start")


def _stirred(description: str, feed: str, contents: str, product: str, *extras: str) -> str:
    outlet = arrow((170, 62), (240, 62)) + label(205, 54, product)
    inside = stirrer(140, 15, 80) + label(104, 80, contents)
    return picture(*_SIZE, description, _VESSEL, _feed(feed), outlet, inside, *extras)


def thermometer() -> str:
    return picture(
        *_SIZE,
        "A thermometer bulb in a bath",
        tank(50, 125, 160, 80, 0.8),
        line((127, 90), (127, 8), (133, 8), (133, 90)),
        line((130, 90), (130, 35)),
        circle(130, 99, 10, filled=True),
        label(140, 30, "reading T", "start"),
        label(82, 78, "bath T_b"),
        arrow((80, 99), (116, 99)),
        label(95, 116, "hA"),
        label(146, 103, "m, C_p", "start"),
    )


def level_tank() -> str:
    parts = _VESSEL, _feed("F_i"), _LEVEL, _DRAIN, label(235, 98, "F")
    return picture(*_SIZE, "A tank that drains through a valve", *parts)


def draining_tank() -> str:
    outlet = arrow((170, 109), (240, 109)) + valve(200, 109) + label(215, 96, "F = α√h")
    return picture(*_SIZE, "A tank with a square-root valve", _VESSEL, _feed("F_i"), _LEVEL, outlet)


def two_feeds() -> str:
    second = arrow((230, 22), (155, 22), (155, 48)) + label(230, 15, "F_2", "end")
    parts = _VESSEL, _feed("F_1"), second, _LEVEL, _DRAIN, label(235, 98, "F")
    return picture(*_SIZE, "A tank with two feeds that drains through a valve", *parts)


def pumped_tank() -> str:
    outlet = line((170, 109), (191, 109)) + pump(200, 109) + arrow((209, 109), (245, 109))
    parts = _VESSEL, _feed("F_i"), _LEVEL, outlet, label(215, 92, "F fixed")
    return picture(*_SIZE, "A tank that is emptied by a pump", *parts)


def mixing_tank() -> str:
    return _stirred("A stirred tank that overflows", "F, c_i", "V, c", "F, c")


def heated_tank() -> str:
    zigzag = [(90 + 10 * k, 103 + 6 * (-1) ** k) for k in range(8)]
    coil = arrow((20, 103), (85, 103), *zigzag, (165, 103), (240, 103))
    names = label(20, 95, "steam W", "start") + label(210, 120, "condensate")
    return _stirred("A stirred tank with a steam coil", "F, T_i", "V, T", "F, T", coil, names)


def reactor(rate: str = "kc") -> str:
    reaction = label(125, 106, "A → B") + label(125, 130, f"rate {rate}")
    return _stirred("A stirred reactor", "F, c_i", "V, c", "F, c", reaction)


def dosed_tank() -> str:
    dose = arrow((230, 22), (158, 22), (158, 48)) + label(230, 15, "solid w", "end")
    return _stirred("A stirred tank that is dosed with solid", "F, c_i", "V, c", "F, c", dose)


def stirred_heater() -> str:
    zigzag = [(90 + 7 * k, 103 + 5 * (-1) ** k) for k in range(7)]
    coil = (
        arrow((20, 103), (70, 103))
        + line((70, 103), (85, 103), *zigzag)
        + label(20, 95, "heat Q", "start")
    )
    outlet = line((170, 109), (191, 109)) + pump(200, 109) + arrow((209, 109), (245, 109))
    level = arrow((160, 115), (160, 60)) + label(152, 102, "h") + label(125, 130, "area A")
    parts = (
        _VESSEL,
        _feed("F_i, T_i"),
        coil,
        outlet,
        level,
        stirrer(130, 15, 78),
        label(98, 80, "T"),
    )
    return picture(*_SIZE, "A stirred heater with a pump", *parts, label(232, 98, "F, T"))


def jacketed_reactor(coolant: str) -> str:
    jacket = line((80, 72), (68, 72), (68, 127), (182, 127), (182, 72), (170, 72))
    flows = (
        arrow((8, 120), (68, 120)) + label(2, 111, coolant, "start") + arrow((182, 84), (240, 84))
    )
    words = label(125, 104, "A → B + heat") + label(211, 100, "T_c")
    return _stirred(
        "A stirred reactor with a cooling jacket",
        "F, c_Ai, T_i",
        "c_A, T",
        "F, c_A, T",
        jacket,
        flows,
        words,
    )


def tray() -> str:
    return picture(
        *_SIZE,
        "A tray of a distillation column",
        liquid((70, 68), (170, 68), (170, 88), (70, 88)),
        line((70, 5), (70, 130)) + line((190, 5), (190, 130)) + line((92, 5), (92, 78)),
        line((70, 88), (170, 88)) + line((170, 66), (170, 130)),
        arrow((81, 12), (81, 60)) + label(64, 32, "L_i, x_i", "end"),
        arrow((160, 60), (180, 60), (180, 122)) + label(196, 112, "L, x", "start"),
        arrow((112, 128), (112, 93)) + label(118, 116, "V, y_i", "start"),
        arrow((112, 60), (112, 14)) + label(118, 36, "V, y", "start"),
        label(132, 83, "M, x"),
    )


def side_stream() -> str:
    first = tank(45, 100, 80, 70, 0.7) + stirrer(102, 12, 80) + label(68, 72, "V_1, c_1")
    second = tank(175, 150, 80, 75, 0.7) + stirrer(215, 55, 115) + label(215, 140, "V_2, c_2")
    feed = arrow((5, 22), (58, 22), (58, 44)) + label(5, 15, "F, c_i", "start")
    across = arrow((125, 55), (188, 55), (188, 90)) + label(155, 48, "F")
    side = arrow((305, 55), (242, 55), (242, 90)) + label(305, 47, "F_x, c_x", "end")
    outlet = arrow((255, 102), (315, 102)) + label(288, 119, "F + F_x")
    parts = first, second, feed, across, side, outlet
    return picture(320, 157, "Two mixing tanks, the second with a side stream", *parts)


def manometer() -> str:
    return picture(
        *_SIZE,
        "A U-tube manometer",
        liquid(
            (95, 80), (111, 80), (111, 109), (149, 109), (149, 40), (165, 40), (165, 125), (95, 125)
        ),
        line((95, 25), (95, 125), (165, 125), (165, 15)),
        line((111, 25), (111, 109), (149, 109), (149, 15)),
        arrow((45, 12), (103, 12), (103, 42)),
        label(45, 27, "p", "start"),
        dashed((75, 60), (200, 60)) + label(72, 64, "at rest", "end"),
        arrow((182, 60), (182, 40)) + label(189, 54, "h", "start"),
        label(172, 105, "liquid length L", "start"),
    )


def tanks_in_series(
    interacting: bool,
    widths: Sequence[float],
    fullness: Sequence[float],
    marks: Sequence[float] = (),
    named: bool = False,
) -> str:
    """All sizes are fractions of the most that fits. A mark is a dashed line across a tank."""
    count = len(widths)
    room, height = 270 / count, 126 / count + 3
    x, floor = 30.0, 110 + height / 2 - 20 if interacting else 14 + height
    parts = [
        arrow((2, floor - height - 9), (x + 7, floor - height - 9), (x + 7, floor - height + 6))
    ]
    parts.append(label(10, floor - height + 6, "F_i"))
    for index, fraction in enumerate(widths):
        width = max(14, (room - 28) * min(fraction, 1))
        right, pipe, last = x + width, floor - 4, index == count - 1
        parts.append(tank(x, floor, width, height, fullness[index]))
        if marks:
            y = floor - height * min(marks[index], 1)
            parts.append(dashed((x, y), (right, y)))
        parts.append(label(x + width / 2, floor + 13, f"A_{index + 1}"))
        parts += [valve(right + 13, pipe), label(right + 14, pipe - 11, f"R_{index + 1}")]
        if named:
            parts.append(label(x + width / 2, floor - 8, f"h_{index + 1}"))
            parts.append(label(right + 14, pipe + 18, f"F_{index + 1}"))
        if last:
            parts.append(arrow((right, pipe), (right + 38, pipe)))
        elif interacting:
            parts.append(line((right, pipe), (right + 28, pipe)))
        else:
            parts.append(arrow((right, pipe), (right + 35, pipe), (right + 35, pipe + 11)))
            floor += height - 2
        x = right + 28
    kind = "Interacting" if interacting else "Non-interacting"
    return picture(x + 14 if named else 320, 166, f"{kind} tanks in series", *parts)


def delayed_step() -> str:
    """The step response of a lag with dead time."""
    step, moves, tau, floor, rise = 50, 115, 65, 130, 100
    curve = [(moves + x, floor + rise * math.expm1(-x / tau)) for x in range(0, 280, 5)]
    level, later = floor + rise * math.expm1(-1), moves + tau
    spans = ((step, moves, "θ"), (moves, later, "τ"))
    return picture(
        430,
        172,
        "The output waits for the dead time, and then rises as a lag does",
        arrow((step, floor), (step, 8)) + label(step + 8, 16, "output", "start"),
        arrow((step, floor), (400, floor)) + label(404, floor + 4, "t", "start"),
        f'<g stroke="#0072b2" stroke-width="2.5">{line((step, floor), *curve)}</g>',
        dashed((step, floor - rise), (395, floor - rise))
        + label(45, floor - rise + 4, "KM", "end"),
        dashed((step, level), (later, level), (later, floor + 18)),
        label(45, level + 4, "63.2 %", "end") + label(45, floor + 4, "step", "end"),
        *(dashed((x, floor), (x, floor + 18)) for x in (step, moves)),
        *(
            arrow((a + 8, 144), (b, 144))
            + arrow((a + 8, 144), (a, 144))
            + label((a + b) / 2, 162, name)
            for a, b, name in spans
        ),
    )


def pipe() -> str:
    return picture(
        360,
        70,
        "A long pipe, with warm liquid part of the way along it",
        liquid((50, 22), (190, 22), (190, 42), (50, 42)),
        line((50, 22), (310, 22)) + line((50, 42), (310, 42)),
        arrow((8, 32), (46, 32)) + label(8, 20, "in", "start"),
        arrow((314, 32), (352, 32)) + label(352, 20, "out", "end"),
        arrow((195, 32), (235, 32)) + label(215, 15, "velocity u"),
        arrow((145, 57), (50, 57)) + arrow((215, 57), (310, 57)) + label(180, 61, "length L"),
    )
