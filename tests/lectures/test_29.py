"""The figures in the prose of lecture 29."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import pcwidgets as pc
from pcwidgets.solver.sampled.aliasing import AFTER, BEFORE, SampledWave
from pcwidgets.solver.sampled.loop import SampledLoop, moves
from tools.lecture_text import assert_quoted

G = pc.tf("2/(5s+1)")


def loop(dt, theta=0):
    return SampledLoop(pc.tf(G, delay=theta), pc.PID(2), dt)


def test_difference_equations():
    blender, piped = pc.sampled(G, 1), pc.sampled(pc.tf(G, delay=4), 2)
    split = pc.sampled(pc.tf(G, delay=2.5), 1).numerator
    first, second = moves(pc.PID(2, 4, 0.5), 0.5, [1, 0.8])
    P, PI, PD = (moves(pc.PID(2, *x), 0.5, [1, 0.8])[1] for x in ((), (4,), (None, 0.5)))
    figures = {
        "a = 0.819": -blender.denominator[1],
        "b = 0.363": blender.numerator[1],
        "y(1) = 0.363": pc.step_response(G, 1),
        "+ 0.363 = 0.66": pc.step_response(G, 2),
        "a = 0.670": -piped.denominator[1],
        "b = 0.659": piped.numerator[-1],
        "move is $y(3": np.flatnonzero(piped.numerator)[0],
        "+ 0.190": split[3],
        "u(k-3) + 0.172": split[4],
        "move is 4.25": first,
        "second is $-2.6": second,
        "P takes back 0.4": -P,
        "D takes back 2.4": P - PD,
        "adds only 0.2": PI - P,
    }
    assert_quoted("29", figures)


def test_the_derivative_makes_the_valve_zigzag():
    def turns(tau_D):
        _, u = SampledLoop(G, pc.PID(2, 4, tau_D), 0.5).samples(4)
        return np.count_nonzero(np.diff(np.sign(np.diff(u))))

    assert (turns(0.5), turns(0)) == (2, 0)


def test_limits():
    def period_at(z):
        return brentq(lambda dt: loop(dt).poles[0].real - z, 0.5, 4)

    figures = {
        "KK_c < 10.03": 2 * loop(1).largest_gain,
        "K_c < 5.02": loop(1).largest_gain,
        "1/b = 2.76": loop(1, 1).largest_gain,
        "= 1.12": period_at(0),
        "circle at 2.55": period_at(-1),
        "from 2.29": pc.ultimate_point(pc.tf(G, delay=2)).Ku,
        "to 1.85": loop(1, 2).largest_gain,
        "limit of 1.90": pc.ultimate_point(pc.tf(G, delay=2.5)).Ku,
        "limit of 8.2": pc.ultimate_point(pc.tf(G, delay=0.5)).Ku,
        "under 6": math.degrees(0.2 / 2),
    }
    assert_quoted("29", figures)


def test_half_a_period_gives_nearly_the_same_response():
    explorer = pc.SamplingExplorer("lag and pipe")
    pid = pc.PID(explorer.Kc)
    run = SampledLoop(pc.tf(G, delay=2), pid, explorer.dt).run(30)
    plain, later = (
        pc.Loop(pc.tf(G, delay=2), pid, sensor=sensor).setpoint_response(run.t).output - run.output
        for sensor in (1, "e^(-0.5s)")
    )
    assert explorer.dt == 1 and abs(later).max() < 0.011 < abs(plain).max() / 6


def test_aliasing():
    assert SampledWave(50, 5 / 60).apparent == pytest.approx(2)
    figures = {
        "appears at 0.1": SampledWave(0.9, 1).apparent,
        "samples as at 0.3": SampledWave(1.3, 1).apparent,
        "passes 17": 100 * abs(SampledWave(0.9, 1, BEFORE, 1).passed),
        "passes 86": 100 * abs(SampledWave(0.9, 1, AFTER, 1).passed),
    }
    assert_quoted("29", figures)
