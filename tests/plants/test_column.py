"""The column, against published values, its own balances and plain solutions of them."""

import random

import numpy as np
import pytest
from scipy.integrate import simpson, solve_ivp

import pcwidgets as pc
from pcwidgets.plants.distillation import batch
from pcwidgets.plants.distillation.dynamics import CONTROLS, Upset, _Equations
from pcwidgets.plants.distillation.structures import STRUCTURES

Column = pc.plants.BinaryColumn
COLUMN_A = Column(stages=41, feed_stage=21, alpha=1.5, reflux=2.70629, boilup=3.20629)
TRICKLE = Column(z=0.08, reflux=1.9, boilup=1.98)


def test_column_a():
    assert COLUMN_A.steady_state()[[0, 20, 40]].round(4).tolist() == [0.01, 0.4987, 0.99]
    gains = [COLUMN_A.relative_gain(name) for name in ("LQ", "DQ", "LB")]
    assert gains == pytest.approx([35.94, 0.45, 0.56], abs=0.006)
    assert COLUMN_A.relative_gain("DB") is None


@pytest.mark.parametrize("seed", range(40))
def test_every_stage_balances(seed):
    chance = random.Random(seed)
    stages, F, z, L = chance.randint(3, 80), *(chance.uniform(0.1, 0.9) for _ in range(3))
    fed, D, alpha = (
        chance.randrange(1, stages),
        F * chance.uniform(0.05, 0.95),
        chance.uniform(1.1, 4),
    )
    V = L + D
    x = Column(
        stages=stages, feed_stage=fed, alpha=alpha, feed=F, z=z, reflux=L, boilup=V
    ).steady_state()
    y = alpha * x / (1 + (alpha - 1) * x)
    for n in range(stages - 1):  # round everything from the reboiler up to this stage
        above = n + 1 >= fed
        entering = (L + F * (not above)) * x[n + 1] + F * z * above
        assert entering == pytest.approx(V * y[n] + (F - D) * x[0], abs=1e-10)
    assert x[-1] == pytest.approx(y[-2], abs=1e-10)


def test_near_total_reflux_it_obeys_fenske():
    x = Column(stages=11, feed_stage=5, alpha=2, reflux=1e7, boilup=1e7 + 0.5).steady_state()
    assert x[-1] / (1 - x[-1]) * (1 - x[0]) / x[0] == pytest.approx(2**10, rel=1e-5)


@pytest.mark.parametrize("control", ["none", "both"])
@pytest.mark.parametrize("structure", STRUCTURES)
def test_mass_balances(structure, control):
    t = 60 * np.linspace(0, 1, 1201) ** 2
    run = Column().simulate(t, structure, control, feed=1.05, z=0.53, steam=1.02)
    whole, light = run.holdup.sum(axis=1), (run.holdup * run.x).sum(axis=1)
    out = simpson(run.distillate + run.bottoms, x=t)
    light_out = simpson(run.distillate * run.x[:, -1] + run.bottoms * run.x[:, 0], x=t)
    assert whole[-1] - whole[0] + out == pytest.approx(1.05 * 60, rel=1e-6)
    assert light[-1] - light[0] + light_out == pytest.approx(1.05 * 0.53 * 60, rel=1e-6)
    assert abs(run.x[-1] - run.x[0]).max() > 0.005


@pytest.mark.parametrize("control", CONTROLS)
@pytest.mark.parametrize("structure", STRUCTURES)
def test_it_rests_until_it_is_upset(structure, control):
    run = Column().simulate([0, 200], structure, control)
    assert run.x[-1] == pytest.approx(Column().steady_state(), abs=1e-7)


def test_it_ends_at_the_new_steady_state():
    run = Column().simulate([5000], z=0.55, feed=1.1)
    assert run.x[0] == pytest.approx(Column(z=0.55, feed=1.1).steady_state(), abs=1e-7)


@pytest.mark.parametrize("structure", STRUCTURES)
def test_two_loops_bring_both_products_back(structure):
    run = Column().simulate([0, 6000], structure, "both", z=0.53)
    assert run.x[1, [0, -1]] == pytest.approx(run.x[0, [0, -1]], abs=1e-5)


def test_the_banded_solver_agrees_with_a_dense_one():
    equations = _Equations(Column(), STRUCTURES["L/D-Q"], Upset(1.1, 0.45), (-0.3, -0.2))
    t = np.array([0, 3, 30.0])
    dense = solve_ivp(
        lambda at, x: equations.rates(x, at),
        (0, 30),
        equations.start,
        "Radau",
        t,
        rtol=1e-9,
        atol=1e-11,
    )
    assert equations.solve(t) == pytest.approx(dense.y.T, abs=2e-6)


def test_a_trickle_cannot_hold_the_drum():
    with pytest.raises(pc.InputError, match=r"reflux drum runs dry at t = 49 min.*moves D"):
        TRICKLE.simulate([300], "LQ", steam=0.9)
    assert TRICKLE.simulate(np.arange(300), "DQ", steam=0.9).drum_level.min() > 0.45


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: Column(boilup=2.5), "less than the feed"),
        (lambda: Column(reflux=1.8), "drum runs dry"),
        (lambda: Column(feed_stage=22), "feed_stage must be"),
        (lambda: Column(stages=2.5), "whole numbers"),
        (lambda: Column(alpha=1), "alpha must be above 1"),
        (lambda: Column(stages=2000, feed_stage=1000, alpha=50).steady_state(), "purer than"),
        (lambda: Column().simulate([1], "LV"), "structure must be one of"),
        (lambda: Column().simulate([1], control="all"), "control must be one of"),
        (lambda: Column().simulate([1], z=1.2), "z must be from 0 to 1"),
        (lambda: Column().simulate([-1]), "from 0 on"),
        (lambda: Column().simulate([300], "DB", feed=1.1), "drum floods"),
        (lambda: Column().simulate([300], feed=0.3), "sump runs dry"),
    ],
)
def test_what_cannot_be_is_refused(action, words):
    with pytest.raises(pc.InputError, match=words):
        action()


@pytest.mark.parametrize("set_point", [None, 82])
def test_a_batch_balances(set_point):
    t = np.linspace(0, 200, 8001)
    run = batch.batch(t, set_point, 3)
    drawn, light = batch.BOILUP * run.drawn, (run.holdup * run.x).sum(axis=1)
    assert run.holdup[0].sum() - run.holdup[-1].sum() == pytest.approx(
        simpson(drawn, x=t), rel=1e-6
    )
    assert light[0] - light[-1] == pytest.approx(simpson(drawn * run.x[:, -1], x=t), rel=1e-6)
    assert set_point is None or batch.temperature(run.x[-1, -2]) == pytest.approx(82, abs=0.1)
