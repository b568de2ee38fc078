import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pcwidgets as pc
from pcwidgets.solver.sampled.aliasing import AFTER, BEFORE, SampledWave, folds
from pcwidgets.solver.sampled.comparison import continuous_limit, starting_settings
from pcwidgets.solver.sampled.loop import SampledLoop, moves, velocity_form


def loop(G, dt, *settings):
    return SampledLoop(pc.tf(G), pc.PID(*settings), dt)


def test_the_velocity_form_is_the_position_form():
    pid, errors = pc.PID(2, 4, 0.5), np.array([1, 0.8, 0.5, 0.2, 0, -0.1])
    found = moves(pid, 0.5, errors)
    assert velocity_form(pid, 0.5) == (4.25, -6, 2)
    assert found == pytest.approx([4.25, -2.6, -0.675, -0.55, -0.2, -0.025])
    assert 50 + found.cumsum() == pytest.approx([54.25, 51.65, 50.975, 50.425, 50.225, 50.2])
    position = 2 * (errors + errors.cumsum() / 8 + np.diff(errors, prepend=0))
    assert found.cumsum() == pytest.approx(position)


@pytest.mark.parametrize(
    ("G", "limits"),
    [
        ("2/(5s+1)", [50.00167, 10.00833, 5.016656, 2.533245]),
        ("2e^(-2s)/(5s+1)", [2.244907, 2.05944, 1.851337, 1.516622]),
        ("1/((5s+1)(3s+1))", [161.4439, 33.53389, 17.65407, 9.923373]),
    ],
)
def test_largest_gains(G, limits):
    found = [loop(G, dt, 1).largest_gain for dt in (0.1, 0.5, 1, 2)]
    assert found == pytest.approx(limits, rel=1e-6)


def test_the_largest_gain_is_the_end_of_the_first_stable_stretch():
    chance = random.Random(0)
    plants = "-3/(4s+1)", "1/(s(s+1))", "2/(5s-1)", "(1-s)/(2s+1)^3", "1/(s^2+0.2s+1)", "1/s^2"
    for _ in range(40):
        G = pc.tf(chance.choice(plants), delay=chance.choice([0, 0.3, 1.7]))
        settings = chance.choice([None, 9]), chance.choice([0, 0.6])
        unit = loop(G, chance.uniform(0.2, 1.5), math.copysign(1, G.numerator[-1]), *settings)
        if limit := unit.largest_gain:
            near = (replace(unit, pid=pc.PID(limit * x, *settings)) for x in (0.9999, 1.0001))
            assert [x.is_stable for x in near] == [True, False]
        else:
            gains = unit.pid.Kc * np.geomspace(1e-3, 1e3, 40)
            assert not any(replace(unit, pid=pc.PID(x, *settings)).is_stable for x in gains)


@pytest.mark.parametrize(
    ("G", "sign", "limit"),
    [
        ("2e^(-2s)/(5s+1)", 1, pytest.approx(2.293392)),
        ("2/(5s+1)", 1, math.inf),
        ("-2/(5s+1)", -1, math.inf),
        ("2/(5s+1)", -1, -0.5),
        ("2/(5s-1)", 1, math.inf),
        ("2/(5s-1)", -1, None),
        ("(1-s)/(s+1)^2", 1, pytest.approx(2)),
    ],
)
def test_continuous_limits(G, sign, limit):
    assert continuous_limit(pc.tf(G), sign) == limit


def test_a_pi_loop_with_dead_time():
    y, u = loop("2e^(-3s)/(5s+1)", 1, 0.4, 5).samples(21)
    outputs = [0, 0, 0, 0, 0.1740185, 0.3454958, 0.5148927, 0.6825862, 0.8186027, 0.9240793]
    outputs += [0.9999408, 1.046939, 1.070954, 1.077522, 1.0719, 1.059121, 1.043117, 1.026814]
    inputs = [0.48, 0.56, 0.64, 0.72, 0.7164711, 0.7002405, 0.6712904, 0.6296061, 0.5897113]
    inputs += [0.5535942, 0.5232544, 0.5007001, 0.4854177, 0.4765887, 0.4730854, 0.4734675]
    assert y == pytest.approx([*outputs, 1.012196, 1.000366, 0.9917509], abs=1e-6)
    assert u == pytest.approx([*inputs, 0.4764195, 0.4807957, 0.4856673, 0.4903699, 0.4944759])


@pytest.mark.parametrize("settings", [(2,), (2, None, 1), (2, 6, 1)])
def test_between_the_samples_against_an_integration(settings):
    pid, run = pc.PID(*settings), loop("1/((5s+1)(3s+1))", 2, *settings).run(10)
    state, errors = [0, 0], [0]
    for k, output in enumerate(run.output.reshape(6, -1)):
        errors.append(1 - state[1])
        integral, slope = 2 * sum(errors) / (pid.tau_I or math.inf), (errors[-1] - errors[-2]) / 2
        u = pid.Kc * (errors[-1] + integral + pid.tau_D * slope)
        rates = lambda _, x, u=u: [(u - x[0]) / 5, (x[0] - x[1]) / 3]  # noqa: E731
        times = np.linspace(0, 2, len(output) + 1)
        path = solve_ivp(rates, (0, 2), state, t_eval=times, rtol=1e-9, atol=1e-11).y
        assert (run.inputs[k], run.samples[k]) == pytest.approx((u, state[1]), abs=1e-7)
        assert output == pytest.approx(path[1, :-1], abs=1e-7)
        state = path[:, -1]


def test_a_runaway_is_followed_only_so_far():
    run = loop("2/(5s+1)", 0.1, 1e6).run(100)
    assert np.isfinite(run.output).all() and 1 < len(run.inputs) < 5


@pytest.mark.parametrize("G", ["-2/(5s+1)", "1/(s(s+1))", "2e^(-s)/(5s-1)", "(1-4s)/(s+1)^2"])
def test_the_starting_gain_is_stable(G):
    assert loop(G, 0.5, starting_settings(pc.tf(G), 0.5).Kc).is_stable


@pytest.mark.parametrize(
    ("frequency", "rate", "apparent"),
    [(0.9, 1, 0.1), (1, 1, 0), (1.3, 1, 0.3), (50, 12, 2), (0.3, 1, 0.3), (30, 1 / 0.7 * 7, 0)],
)
def test_an_alias_has_the_same_samples(frequency, rate, apparent):
    wave, t = SampledWave(frequency, 1 / rate), np.arange(30) / rate
    assert wave.apparent == pytest.approx(apparent, rel=1e-9, abs=0)
    assert wave.seen(t) == pytest.approx(wave.true(t), abs=1e-9)
    assert np.interp(frequency, *folds(frequency, 1 / rate)) == pytest.approx(apparent)


def test_filters_against_their_responses():
    t = np.arange(60.0)
    before, after = (SampledWave(0.9, 1, place, 2) for place in (BEFORE, AFTER))
    omega = 0.9 * math.tau
    cosine = pc.sine_response("1/(2s+1)", t + math.pi / (2 * omega), omega)
    assert before.seen(t)[-9:] == pytest.approx(cosine[-9:], abs=1e-9)
    filtered = [0]
    for reading in after.true(t):
        filtered.append(filtered[-1] + (1 - math.exp(-0.5)) * (reading - filtered[-1]))
    assert after.seen(t)[-9:] == pytest.approx(filtered[-9:], abs=1e-9)
