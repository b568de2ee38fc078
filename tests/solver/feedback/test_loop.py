import math

import control
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc

WIDE = (-1e9, 1e9)


def test_cases(loop_case):
    process, Kc, tau_I, t, setpoint, load = loop_case.values()
    loop = pc.Loop(process, pc.PID(Kc, tau_I))
    assert loop.setpoint_response(t).output == pytest.approx(setpoint, abs=1e-7)
    assert loop.load_response(t).output == pytest.approx(load, abs=1e-7)
    assert loop.setpoint_response(t).output[0] == loop.load_response(t).output[0] == 0


def undelayed(G):
    G = pc.tf(G)
    return lambda s: mpmath.polyval(list(G.numerator), s) / mpmath.polyval(list(G.denominator), s)


def by_series(path, delay, L, time):
    """path/(1 + L) = path·(1 − L + L² − …), of which only so many terms have started."""
    total, loop, k = 0, undelayed(L), 0
    with mpmath.workdps(40):
        while (since := time - delay - k * L.delay) > 0:
            total += mpmath.invertlaplace(lambda s, k=k: path(s) * (-loop(s)) ** k / s, since)
            k += 1
    return float(total)


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.sampled_from(["2/(5s+1)", "1/(0.002s+1)", "(1-s)/(s^2+s+1)", "0.3/s", "1/(4s-1)"]),
    st.sampled_from([pc.PID(0.9), pc.PID(0.6, 3), pc.PID(0.7, 3, 0.5, 0.1), pc.PID(0.5, 2, 0.002)]),
    st.sampled_from(["1", "e^(-0.2s)/(0.3s+1)"]),
    st.sampled_from(["e^(-0.9s)", "e^(-0.4s)/(0.1s+1)"]),
    st.sampled_from([None, "3e^(-0.1s)/(2s+1)"]),
)
def test_against_the_series_of_delayed_terms(process, pid, valve, sensor, load):
    Gp, Gv, Gm = pc.tf(process, delay=0.5), pc.tf(valve), pc.tf(sensor)
    loop, time = pc.Loop(Gp, pid, valve=Gv, sensor=Gm, load=load), 5.53
    Gd, Gc = pc.tf(load or Gp), pc.tf(pid)
    servo, regulator = loop.setpoint_response(time), loop.load_response(time)
    for found, path in (
        (servo.output, Gc * Gv * Gp),
        (servo.measurement, Gc * Gv * Gp * Gm),
        (servo.controller_output, Gc),
        (regulator.output, Gd),
        (regulator.controller_output, -Gd * Gm * Gc),
    ):
        expected = by_series(undelayed(path), path.delay, loop.open_loop, time)
        assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("on", ["error", "measurement"])
@pytest.mark.parametrize("alpha", [0, 0.1])
@pytest.mark.parametrize("delay", [0, 1e-7])
def test_without_dead_time_against_python_control(on, alpha, delay):
    s, t = control.tf("s"), np.linspace(0, 30, 61)
    G, PI = 2 / ((3 * s + 1) * (s + 1)), 1.5 * (1 + 1 / (2 * s))
    C = PI + 1.5 * 0.4 * s / (alpha * 0.4 * s + 1)
    loop = pc.Loop(pc.from_control(G, delay), pc.PID(1.5, 2, 0.4, alpha, on))
    servo = (C if on == "error" else PI) * control.feedback(G, C)
    assert loop.setpoint_response(t).output == pytest.approx(
        control.step_response(servo, t).outputs, abs=1e-5
    )
    regulated = control.step_response(-control.feedback(C * G), t).outputs
    assert loop.load_response(t).controller_output == pytest.approx(regulated, abs=1e-5)


def test_any_times_in_any_shape():
    loop = pc.Loop("2e^(-2s)/(5s+1)", pc.PID(1.2, 4))
    found = loop.setpoint_response([[1e9, 3], [-1, 2]]).output
    assert found == pytest.approx(np.array([[1, 0.4912384518], [0, 0]]), abs=1e-6)
    assert loop.setpoint_response([]).output.shape == (0,)
    assert loop.load_response([0, 1.99]).controller_output.tolist() == [0, 0]
    assert loop.setpoint_response(0).controller_output == 1.2


def test_rounding_in_a_signal_that_has_not_started_is_not_chased():
    loop = pc.Loop("1e-4*e^(-1000s)/((3s+1)(1000s+1))", pc.PID(2, None, 1))
    assert loop.load_response(np.linspace(0, 2e4, 9)).output[-1] == pytest.approx(1e-4 / 1.0002)


def test_a_pure_delay_gives_a_staircase():
    found = pc.Loop("e^(-s)", pc.PID(0.5)).setpoint_response([0.99, 1, 1.5, 2, 3.5]).output
    assert found == pytest.approx([0, 0.5, 0.5, 0.25, 0.375])


def test_an_unstable_process_stays_controlled_for_ever():
    loop = pc.Loop("e^(-0.2s)/(s-1)", pc.PID(2, 3))
    assert loop.load_response([500]).output == pytest.approx([0], abs=1e-8)


@pytest.mark.parametrize(
    ("process", "pid", "stable"),
    [
        ("e^(-s)/((2s+1)(5s+1))", pc.PID(7.8), True),
        ("e^(-s)/((2s+1)(5s+1))", pc.PID(8.1), False),
        ("e^(-0.2s)/(s-1)", pc.PID(0.9), False),
        ("e^(-0.2s)/(s-1)", pc.PID(1), False),
        ("e^(-0.2s)/(s-1)", pc.PID(2), True),
        ("e^(-0.2s)/(s-1)", pc.PID(7.3), False),
        ("(s^2+0.5s+0.05)e^(-0.1s)/s^3", pc.PID(0.05), False),
        ("(s^2+0.5s+0.05)e^(-0.1s)/s^3", pc.PID(1), True),
        ("(s^2+0.5s+0.05)e^(-0.1s)/s^3", pc.PID(20), False),
        ("e^(-s)/s", pc.PID(math.pi / 2), False),
        ("e^(-4s)/(s^2+1)", pc.PID(0.1), True),  # the delay itself stabilises it
        ("e^(-s)/(s+1)", pc.PID(0.5, 1, 2.1), False),  # the ratio stays above 1 for ever
        ("s e^(-s)/(s+1)^2", pc.PID(0.1, 1), False),  # the zero hides the integrator
        ("e^(-s)/(s+1)", pc.PID(-0.1, 1), False),
        ("1/(s+1)^3", pc.PID(8), False),
        ("1/(s+1)", pc.PID(0), True),
    ],
    ids=str,
)
def test_stability(process, pid, stable):
    assert pc.Loop(process, pid).is_stable is stable


@pytest.mark.parametrize("delay", [0, 0.1])
def test_a_cancelled_unstable_pole_is_still_unstable(delay):
    assert not pc.Loop(pc.tf("1/(s-1)", delay=delay), pc.PID(1), valve="(s-1)/(s+2)").is_stable


@pytest.mark.parametrize("process", ["2e^(-2s)/(5s+1)", "1/(s+1)^3", "e^(-0.5s)/(3s)"])
@pytest.mark.parametrize("pid", [pc.PID(1.2, 4), pc.PID(1, 5, 0.6, 0.1, "measurement")], ids=str)
def test_limits_that_are_never_met_change_little(process, pid):
    t = np.linspace(0, 30, 77)
    for respond in (pc.Loop.setpoint_response, pc.Loop.load_response):
        linear, limited = (
            respond(pc.Loop(process, pid, valve_limits=ends), t) for ends in (None, WIDE)
        )
        assert limited.output == pytest.approx(linear.output, abs=2e-3)
        assert not limited.output[t < pc.tf(process).delay].any()


def test_a_saturated_valve_and_windup():
    t = np.linspace(0, 60, 601)
    wound, guarded = (
        pc.Loop(
            "e^(-s)/(5s+1)", pc.PID(3, 3), valve_limits=(-1, 1.2), anti_windup=guard
        ).setpoint_response(t)
        for guard in (False, True)
    )
    assert wound.output[t < 8] == pytest.approx(
        pc.step_response("1.2e^(-s)/(5s+1)", t[t < 8]), abs=1e-4
    )
    assert wound.controller_output.max() == 1.2
    assert guarded.output.max() < 1.05 < 1.15 < wound.output.max()


@pytest.mark.parametrize(("high", "low", "band", "goal"), [(1, -1, 0, 0), (2, 0, 0.1, 2)])
def test_a_relay_cycles_as_the_closed_form_says(high, low, band, goal):
    K, tau, theta, t = 2, 5, 1, np.linspace(30, 60, 30001)
    found = pc.Loop(pc.tf([K], [tau, 1], theta), pc.Relay(high, low, band)).setpoint_response(
        t, goal
    )
    reach = K * (high - low) / 2
    swing = reach - (reach - band) * math.exp(-theta / tau)
    period = 2 * tau * math.log((reach + swing) / (reach - swing))
    switches = t[1:][np.diff(found.controller_output) > 0]
    assert np.diff(switches).mean() == pytest.approx(period, rel=2e-3)
    assert np.ptp(found.output) / 2 == pytest.approx(swing, rel=0.02)
    assert set(found.controller_output) == {high, low}


def test_noise_is_seeded_and_of_its_size():
    def run(seed, t):
        return pc.Loop("e^(-s)/(5s+1)", pc.PID(1), noise=0.1, seed=seed).setpoint_response(t)

    t = np.linspace(0, 200, 2001)
    found = run(3, t)
    assert (found.measurement - found.output).std() == pytest.approx(0.1, rel=0.1)
    assert run(3, t[:50]).measurement.tolist() == found.measurement[:50].tolist()
    assert run(4, t[:50]).measurement.tolist() != found.measurement[:50].tolist()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pc.PID(1, 0), "tau_I"),
        (lambda: pc.PID(1, 1, -1), "tau_D"),
        (lambda: pc.PID(1, derivative_on="output"), "measurement"),
        (lambda: pc.Loop("1/s", 2), "must be a PID"),
        (lambda: pc.Loop("1/s", pc.PID(1), valve_limits=(1, 2)), "steady state"),
        (lambda: pc.Loop("1/s", pc.Relay()).is_stable, "not linear"),
        (lambda: pc.Loop("s e^(-s)", pc.PID(1)).load_response(1), "more zeros"),
        (lambda: pc.Loop("e^(-s)", pc.PID(1, 1, 1)).load_response(1), "filter"),
        (lambda: pc.Loop("e^(-s)/s", pc.PID(9)).load_response(1e5), "unstable"),
        (lambda: pc.Loop("e^(-s)/s", pc.Relay()).load_response(1e9), "earlier times"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(pc.InputError, match=words):
        make()
