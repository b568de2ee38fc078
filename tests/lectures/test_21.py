"""The figures in the prose of lecture 21."""

import numpy as np

import pcwidgets as pc
from tools.lecture_text import assert_quoted

Valve = pc.plants.ControlValve
LINE = {"total_dp": 40, "line_dp": 30, "design_flow": 200}
LINEAR, EQUAL = Valve(125, **LINE), Valve(125, "equal percentage", **LINE)


def test_sizing():
    huge, most = Valve(400, **LINE), LINEAR.valve_dp(LINEAR.lift(220))
    assert_quoted(
        "21",
        {
            "$K_v = 0.865": LINEAR.Kv / LINEAR.Cv,
            "| 0.707": Valve(1, "square root", **LINE).fraction(0.5),
            "| 0.141": EQUAL.fraction(0.5),
            "the same 48 %": 100 * (EQUAL.fraction(0.6) / EQUAL.fraction(0.5) - 1),
            "| 10 | 63.2": Valve.sized(200, **LINE).Cv,
            "| 36.3": 40 - most,
            "| 3.7": most,
            "| 114.4": Valve.sized(220, **LINE).Cv,
            "= 0.506": LINEAR.lift(200),
            "= 0.826": EQUAL.lift(200),
            "gives 150": LINEAR.flow(0.25),
            "only 222": LINEAR.flow(1),
            "passes 222": LINEAR.flow(1),
            "just 3.1 psi": LINEAR.valve_dp(1),
            "only to 230": huge.flow(1),
            "lift of 16 %": 100 * huge.lift(200),
            "only 0.079": LINEAR.authority,
        },
    )


def test_the_loop():
    design, half = LINEAR.gain(LINEAR.lift([200, 100]))
    flows = np.linspace(100, 200, 201)
    gains = EQUAL.gain(EQUAL.lift(flows)) / 100
    worst = pc.ValveLab(characteristic="equal percentage", Kc=0.4, flow=flows[gains.argmax()])
    assert pc.ValveLab(flow=100).gain_margin < 1
    assert_quoted(
        "21",
        {
            "= 98.8": design,
            "is 0.988": design / 100,
            "only 7.5 psi": 40 - LINEAR.valve_dp(LINEAR.lift(100)),
            "lift of 0.140": LINEAR.lift(100),
            "is 5.79": half / 100,
            "5.9 times": half / design,
            "only 4.9": pc.ValveLab().gain_margin,
            "between 1.96": gains.min(),
            "and 3.48": gains.max(),
            "below 2.8": worst.gain_margin,
        },
    )


def test_stiction():
    first, slower, freer = (
        pc.ValveLab(view="stiction", **change).cycle
        for change in ({}, {"Kc": 0.4}, {"stiction": 1})
    )
    assert round(slower.swing, 1) == round(first.swing, 1)
    assert_quoted(
        "21",
        {
            "rise by 5.7 %": 100 * (LINEAR.lift(205) - LINEAR.lift(200)),
            "gain is 0.77": LINEAR.gain(LINEAR.lift(205)) / 100,
            "swing is 3.1": first.swing,
            "from 34 s": first.period,
            "to 61 s": slower.period,
            "down to 0.78": freer.swing,
        },
    )
