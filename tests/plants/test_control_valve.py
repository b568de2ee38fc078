"""The control valve, against closed forms, mpmath and python-control."""

import math

import control
import mpmath
import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.plants.valves.flow_loop import last_cycle

Valve = pc.plants.ControlValve
LINE = {"total_dp": 40, "line_dp": 30, "design_flow": 200}
VALVE, PI = Valve(125, **LINE), pc.PID(0.008, 4)
LAWS = {
    "linear": lambda x, R: x,
    "equal percentage": lambda x, R: R ** (x - 1),
    "square root": lambda x, R: mpmath.sqrt(x),
}


def test_sizing():
    duty = {"total_dp": 10, "sg": 0.9}
    needed = Valve.sized(200, **duty)
    rated = [Valve.sized(200, kind, lift=0.7, **duty).Cv for kind in ("linear", "equal-percentage")]
    assert [needed.Cv, needed.Kv, *rated] == pytest.approx([60, 51.89866, 85.71429, 194.0181])
    assert Valve.sized(200, lift=0.5, total_dp=40, line_dp=30).Cv == pytest.approx(126.4911)


def test_metric_units_describe_the_same_valve():
    bar, cubic = 0.0689475729, 0.227124707
    line = {"total_dp": 40 * bar, "line_dp": 30 * bar, "design_flow": 200 * cubic}
    for metric in Valve(Kv=VALVE.Kv, **line), Valve(125, units="metric", **line):
        assert (metric.Cv, metric.flow(0.3)) == pytest.approx((125, VALVE.flow(0.3) * cubic))
    assert Valve.sized(30, total_dp=4, units="metric").Kv == pytest.approx(15)


@pytest.mark.parametrize(
    ("kind", "shares"),
    [
        ("linear", [0, 0.25, 0.5, 0.75, 1]),
        ("equal percentage", [0.02, 0.05318296, 0.1414214, 0.3760603, 1]),
        ("square root", [0, 0.5, 0.7071068, 0.8660254, 1]),
    ],
)
def test_inherent_characteristics(kind, shares):
    assert Valve(1, kind, total_dp=1).fraction(np.linspace(0, 1, 5)) == pytest.approx(shares)


@pytest.mark.parametrize(
    ("valve", "flows", "gains", "lift", "authority"),
    [
        (
            Valve(126.4911, **LINE),
            [75.59289, 151.1858, 200, 215.5264, 221.8801],
            [674.9366, 345.5675, 100, 37.0798, 17.0677],
            0.5,
            0.07692308,
        ),
        (
            Valve(114.3726, "equal percentage", **LINE),
            [21.30214, 37.94729, 93.53238, 176.0522, 220],
            [82.62544, 144.4425, 305.8818, 288.4743, 79.60967],
            0.8485601,
            0.0925,
        ),
        (
            Valve(100, "equal percentage", total_dp=40),
            [18.70497, 33.63586, 89.44272, 237.8414, 632.4555],
            [73.17427, 131.5842, 349.902, 930.4411, 2474.181],
            0.705704,
            1,
        ),
    ],
)
def test_installed_curves(valve, flows, gains, lift, authority):
    lifts = [0.1, 0.25, 0.5, 0.75, 1]
    found = [*valve.flow(lifts), *valve.gain(lifts), valve.lift(200), valve.authority]
    assert found == pytest.approx([*flows, *gains, lift, authority], rel=2e-6)


@pytest.mark.parametrize("kind", LAWS)
def test_random_valves_keep_the_pressure_balance(kind):
    chance = np.random.default_rng(0)
    for _ in range(40):
        Cv, total, line, design = (10 ** chance.uniform(0, 2.5, 4)).tolist()
        R, sg, x = chance.uniform([5, 0.5, 0.01], [100, 2, 1]).tolist()
        valve = Valve(Cv, kind, total_dp=total, line_dp=line, design_flow=design, R=R, sg=sg)

        def flow(lift, Cv=Cv, R=R, sg=sg, total=total, k=line / design**2):
            return mpmath.sqrt(total / (k + sg / (Cv * LAWS[kind](lift, R)) ** 2))

        q = valve.flow(x)
        assert valve.valve_dp(x) + line * (q / design) ** 2 == pytest.approx(total)
        assert [q, valve.gain(x)] == pytest.approx([float(flow(x)), float(mpmath.diff(flow, x))])
        assert valve.lift(valve.flow([0, x, 1])) == pytest.approx([0, x, 1], abs=1e-7)


def test_an_upright_slope_does_not_exist():
    assert Valve(10, "square root", total_dp=4).gain(0) is None
    assert Valve(10, total_dp=4).gain(0) == 20


def respond(t=(1,), process="1/(s+1)", controller=PI, flow=200, **more):
    return VALVE.setpoint_response(t, process, controller, flow=flow, **more)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: VALVE.lift(235), "line alone takes 41.42 psi"),
        (lambda: VALVE.lift([100, 225]), "needs a Cv of 157.9"),
        (lambda: Valve(Kv=10, total_dp=4).lift(30), "30 m³/h needs a Kv of 15"),
        (lambda: Valve(100, "equal percentage", total_dp=4).lift(1), "less than 4 gal/min"),
        (lambda: VALVE.lift(-1), "negative"),
        (lambda: VALVE.flow(70), "give 0.7"),
        (lambda: VALVE.gain([0.5, math.nan]), "finite"),
        (lambda: Valve(1, Kv=1, total_dp=1), "not both"),
        (lambda: Valve(1), "total_dp"),
        (lambda: Valve(1, total_dp=2, line_dp=1), "design_flow"),
        (lambda: Valve(1, "butterfly", total_dp=1), "one of"),
        (lambda: Valve(1, total_dp=1, R=1), "more than 1"),
        (lambda: Valve(1, total_dp=1, units="SI"), "metric"),
        (lambda: Valve.sized(1, total_dp=1, lift=0), "shut"),
        (lambda: Valve.sized(1, total_dp=1, line_dp=1), "No valve"),
        (lambda: respond(stiction=2), "give 0.02"),
        (lambda: respond(process="1"), "needs a lag"),
        (lambda: respond(controller=2), "PID"),
        (lambda: respond(t=[1e9]), "earlier times"),
        (lambda: respond(flow=230), "Wide open"),
    ],
)
def test_refusals_name_the_cause(call, words):
    with pytest.raises(pc.InputError, match=words):
        call()


@pytest.mark.parametrize("lag", [0, 3])
def test_a_small_step_follows_the_linear_loop(lag):
    t, size = np.linspace(0, 30, 61), 1e-4
    actuator = pc.tf([VALVE.gain(VALVE.lift(180))], [lag, 1])
    exact = pc.Loop("e^(-s)/(2s+1)", PI, valve=actuator).setpoint_response(t).output
    run = respond(t, "e^(-s)/(2s+1)", flow=180, size=size, lag=lag)
    assert run.output / size == pytest.approx(exact, abs=2e-3)


def test_a_large_step_agrees_with_python_control():
    start, t = VALVE.lift(200), np.linspace(0, 40, 81)

    def rates(_, state, *__):
        x, y, integral = state
        q = math.sqrt(40 / (30 / 200**2 + 1 / (125 * x) ** 2))
        return [(start + 0.004 * (-50 - y + integral / 4) - x) / 3, (q - 200 - y) / 2, -50 - y]

    x, y, _ = control.input_output_response(
        control.nlsys(rates, states=3, inputs=0),
        t,
        0,
        [start, 0, 0],
        solve_ivp_kwargs={"rtol": 1e-8},
    ).outputs
    run = respond(t, "1/(2s+1)", pc.PID(0.004, 4), size=-50, lag=3)
    assert (run.output, run.lift) == (pytest.approx(y, abs=0.05), pytest.approx(x, abs=3e-4))


@pytest.mark.parametrize(("Kc", "size"), [(0.003, 6), (0.004, 5)])
def test_the_cycle_of_a_sticking_stem_has_its_closed_form(Kc, size):
    # The flow waits at 4 and at 8, while the integral covers what proportional action leaves.
    # It also has to undo what it gathered during the lags, which come to 1.
    valve, t, tau_I = Valve(100, total_dp=1), np.arange(0, 500, 0.05), 10
    run = valve.setpoint_response(
        t, "e^(-0.5s)/(0.5s+1)", pc.PID(Kc, tau_I), flow=50, size=size, stiction=0.04
    )
    area = (0.04 - 4 * Kc) * tau_I / Kc + 4 * 1
    cycle = last_cycle(t, run.flow)
    period = area / (size - 4) + area / (8 - size)
    assert (cycle.swing, cycle.period) == pytest.approx((4, period), rel=0.02)


def test_the_stem_stays_within_its_travel_and_rests_before_the_step():
    run = respond([-1, 200], size=100)
    assert run.lift.tolist() == pytest.approx([VALVE.lift(200), 1])
    assert run.output.tolist() == pytest.approx([0, VALVE.flow(1) - 200])
    assert respond([], stiction=0.1).flow.size == 0
    assert respond(50, controller=pc.PID(0.008), size=5, stiction=0.04).flow == pytest.approx(200)
