import json
from itertools import combinations
from pathlib import Path

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog, minimize_scalar

import pcwidgets as pc
from pcwidgets.solver.sampled.predictive import Limits, Planner, step_coefficients

CASES = json.loads((Path(__file__).parent / "predictive_cases.json").read_bytes())
G = "2e^(-s)/(5s+1)"
MODELS = [G, "-3e^(-1.5s)/((5s+1)(2s+1))", "(1-3s)/(2s+1)^2", "400/(4s^2+s+1)", "0.01e^(-2s)"]


@pytest.mark.parametrize("case", CASES)
def test_reference_cases(case):
    settings = case["model"], case["dt"], case["P"], case["M"], case["move_weight"]
    planner = Planner(*settings, Limits(**case["limits"]))
    run = planner.run(14, case["plant"], load=case["output_load_from_k8"], load_at=8)
    found = {
        "step_coefficients": planner.S,
        "dynamic_matrix": planner.A,
        "unconstrained_gain_row": planner.gains[0],
        "unconstrained_first_plan": Planner(*settings).run(1).plans[0],
        "first_plan": run.plans[0],
        "y": run.y,
        "u": run.u,
    }
    for name, expected in case["expected"].items():
        assert_allclose(found[name], expected, atol=case["tolerance"], rtol=0, err_msg=name)


def inequalities(planner, free, u):
    """rows · Δu ≤ bounds, from the definitions."""
    limits, eye, sums = planner.limits, np.eye(planner.M), np.tri(planner.M)
    felt = planner.A.any(axis=1)
    pairs = [(np.zeros(planner.M), 1.0)]
    for rows, start, low, high in (
        (eye, 0, limits.move_max and -limits.move_max, limits.move_max),
        (sums, u, limits.u_min, limits.u_max),
        (planner.A[felt], free[felt], limits.y_min, limits.y_max),
    ):
        for sign, bound in (1, high), (-1, low):
            if bound is not None:
                pairs += zip(sign * rows, sign * (bound - start + np.zeros(len(rows))), strict=True)
    return tuple(map(np.array, zip(*pairs, strict=True)))


def best_by_trying_every_corner(H, g, rows, bounds):
    for count in range(len(g) + 1):
        for held in map(list, combinations(range(len(rows)), count)):
            matrix = np.block([[H, rows[held].T], [rows[held], np.zeros((count, count))]])
            if np.linalg.matrix_rank(rows[held]) == count if count else True:
                moves, prices = np.split(np.linalg.solve(matrix, [*g, *bounds[held]]), [len(g)])
                if (prices >= 0).all() and (rows @ moves <= bounds + 1e-10).all():
                    return moves


def test_a_plan_is_the_best_that_obeys_the_limits():
    chance, binding, impossible = np.random.default_rng(0), 0, 0
    for _ in range(90):
        model = pc.tf(str(chance.choice(MODELS)))
        K, P, M = abs(model.gain), int(chance.integers(5, 8)), int(chance.integers(1, 4))
        sizes = chance.uniform(0.1, 1.5, 5) * [-1 / K, 1 / K, 1 / K, -0.3, 1]
        limits = Limits(*(x if chance.random() < 0.5 else None for x in sizes))
        planner = Planner(model, 1, P, M, K**2 * chance.choice([0, 0.01, 0.5]), limits)
        free, u = chance.uniform(-0.3, 0.6, P), chance.uniform(-0.1, 0.1) / K
        moves, (rows, bounds) = planner.plan(free, 1, u), inequalities(planner, free, u)
        if linprog(np.zeros(M), rows / K, bounds, bounds=(None, None)).status:
            impossible += 1
            hard = Planner(model, 1, P, M, 1, Limits(limits.u_min, limits.u_max, limits.move_max))
            rows, bounds = inequalities(hard, free, u)
            assert (rows @ moves <= bounds + 1e-7 / K).all()
            continue
        H, g = planner.A.T @ planner.A + planner.weight * np.eye(M), planner.A.T @ (1 - free)
        assert_allclose(moves, best_by_trying_every_corner(H, g, rows, bounds), atol=1e-7 / K)
        binding += not np.allclose(moves, np.linalg.solve(H, g))
    assert binding > 40 and impossible > 3


def test_limits_that_cannot_both_be_met_are_passed_by_the_least():
    planner = Planner(G, 1, 6, 1, 0.5, Limits(y_min=0.9, y_max=1))

    def excess(move):
        y = planner.S * move
        return np.sum((y - y.clip(0.9, 1)) ** 2)

    assert planner.plan(np.zeros(6), 5) == pytest.approx(minimize_scalar(excess).x, rel=1e-4)


def test_an_excess_inside_the_dead_time_does_not_loosen_the_limit_after_it():
    planner = Planner(G, 1, 6, 2, 0.5, Limits(y_max=1))
    run = planner.run(25, load=0.5, load_at=15)
    assert_allclose(run.y[15:17], 1.5, atol=1e-3)
    assert run.y[17:].max() < 1 + 1e-9


def test_the_plant_is_simulated_as_python_control_does_it():
    run = Planner("1/(3s+1)", 0.5, 20, 3, 8, Limits(move_max=0.1)).run(150, "1.3/(4s^2+3s+1)")
    held = control.c2d(control.tf([1.3], [4, 3, 1]), 0.5)
    assert_allclose(run.y, control.forced_response(held, U=run.u).outputs, atol=1e-10)
    assert (run.y[-1], run.bias[-1]) == pytest.approx((1, 0.3 / 1.3), abs=1e-3)


def test_the_free_response_is_what_the_past_inputs_give():
    planner = Planner(MODELS[1], 1, 8, 2, 4)
    run = planner.run(6, load=0.25, load_at=3)
    t = np.arange(6, 14)
    past = sum(run.plans[k, 0] * pc.step_response(MODELS[1], t - k) for k in range(5))
    assert_allclose(run.free[5], past + 0.25)


def test_clipping_keeps_the_inputs_limits_and_misses_the_outputs():
    planner = Planner(G, 1, 6, 2, 0.05, Limits(-0.1, 1.5, 1, y_max=1))
    clipped, solved = planner.run(20, clip=True), planner.run(20)
    assert (clipped.u.max(), np.abs(clipped.plans).max()) == pytest.approx((1.5, 1))
    assert clipped.y.max() > 1.01 and solved.y.max() < 1 + 1e-9


def test_a_dead_time_of_whole_samples_gives_exact_zeros():
    assert step_coefficients("e^(-0.3s)/(s+1)", 0.1, 4).nonzero()[0].tolist() == [3]
    assert step_coefficients("e^(-2.1s)", 0.7, 4).tolist() == [0, 0, 1, 1]


def test_an_unstable_loop_is_stopped_while_its_numbers_are_finite():
    run = Planner(G, 1, 2, 1, 0).run(500, "-40e^(-s)/(5s+1)")
    assert run.runs_away and len(run.y) < 30 and np.isfinite(run.free).all()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"model": "2e^(-6s)/(5s+1)"}, "dead time is 6"),
        ({"model": "1/(s-1)"}, "not stable"),
        ({"model": "1/(s^2+1)"}, "not stable"),
        ({"model": "1/(s(s+1))"}, "integrator"),
        ({"model": "s+1"}, "more zeros"),
        ({"model": "s/(s+1)"}, "gain is zero"),
        ({"M": 7}, "more than P"),
        ({"M": 6, "weight": 0}, "cannot tell 6 moves apart"),
        ({"P": 2.5}, "whole number"),
        ({"weight": -1}, "negative"),
        ({"dt": 0}, "greater than zero"),
    ],
)
def test_what_cannot_work_is_refused(change, words):
    with pytest.raises(pc.InputError, match=words):
        Planner(**{"model": G, "dt": 1, "P": 6, "M": 2, "weight": 0.5} | change)


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"u_min": 20, "u_max": 80}, "deviation"),
        ({"y_min": 2, "y_max": 1}, "y_min must be below"),
        ({"move_max": 0}, "greater than zero"),
        ({"u_max": np.nan}, "finite"),
    ],
)
def test_senseless_limits_are_refused(limits, words):
    with pytest.raises(pc.InputError, match=words):
        Limits(**limits)
