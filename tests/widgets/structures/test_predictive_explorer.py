import numpy as np
import pytest
from numpy.testing import assert_allclose

import pcwidgets as pc
from pcwidgets.practice.worksheets.dynamic_matrix_sheet import DynamicMatrixSheet

G = pc.tf("2e^(-s)/(5s+1)")
# By hand, for P = 6, M = 2, w = 0.5 and a set point of 10.
BY_HAND = ["0", "2(1 - e^(-1/5))", "0.659", "0.902", "1.10", "1.26", "0.659", "0", "0.363", "1.1"]
BY_HAND += ["4.69", "42.9", "42.9/4.69", "3.22", "3.09", "30.3"]
BY_HAND += ["(3.09*42.9 - 3.22*30.3)/(4.69*3.09 - 3.22^2)", "0.92"]
BY_HAND += ["The first move, and then plan again", "0.902*8.51 + 1"]


def test_an_instructor_reads_the_run():
    mpc = pc.PredictiveExplorer(
        pc.tf([2], [5, 1], delay=1), plant="2.6e^(-s)/(5s+1)", load=0.3, load_at=8, samples=14
    )
    assert mpc.time.tolist() == list(range(15))
    assert_allclose(mpc.output[[2, 8, 14]], [0.40118, 1.313963, 0.9703153], atol=1e-6)
    assert_allclose(mpc.controller_output[[0, 8]], [0.8512199, 0.1144199], atol=1e-6)
    assert_allclose(mpc.gain_row[:3], [0, 0.270648, 0.2104944], atol=1e-6)
    assert_allclose(mpc.dynamic_matrix[1:, 1], mpc.step_coefficients[:-1])
    mpc.now = 8
    assert mpc.plan[0] == pytest.approx(0.1144199 - 0.3433477, abs=1e-6)
    assert mpc.plan[0] == pytest.approx(mpc.gain_row @ (1 - mpc.free_response))


def test_the_horizon_moves_with_now(user_of):
    user = user_of(mpc := pc.PredictiveExplorer("2e^(-s)/(5s+1)", dt=0.5, P=12))
    user.press("Make the first move")
    user.press("Make the first move")
    (t, forecast), (_, plan) = user.lines("solid-bold, var(--pcw-green")
    assert (mpc.now, t.min(), t.max()) == (2, 1, 7)
    assert_allclose(forecast[1:13], mpc.forecast)
    assert plan[-1] == pytest.approx(mpc.controller_output[1] + mpc.plan.sum())
    assert_allclose(user.lines("orange")[0][1][1:13], mpc.free_response)
    mpc.now = len(mpc.time) - 1
    assert user.control("Make the first move").disabled
    mpc.samples = 10
    assert mpc.now == 10


def test_a_limit_is_ticked_slid_and_taken_away(user_of):
    user = user_of(mpc := pc.PredictiveExplorer())
    knob = mpc._knobs["u_max"]
    knob.tick.value = True
    assert mpc.controller_output.max() == pytest.approx(mpc.u_max) == 0.7
    knob.slider.value = 0.6
    assert mpc.controller_output.max() == pytest.approx(0.6) == user.lines("purple")[0][1][0]
    knob.tick.value = False
    assert mpc.u_max is None and not user.lines("purple")
    mpc.u_max = 40
    assert (knob.tick.value, knob.slider.value) == (True, 40)


def test_a_refused_tick_is_taken_back(user_of):
    user = user_of(mpc := pc.PredictiveExplorer(y_min=2))
    mpc._knobs["y_max"].tick.value = True
    assert "y_min must be below" in user.text and not mpc._knobs["y_max"].tick.value


def test_it_says_why_the_output_passes_its_limit(user_of):
    user = user_of(mpc := pc.PredictiveExplorer(weight=0.05, y_max=1))
    assert "passes its limit" not in user.text
    mpc.method = "clip"
    assert "clipping ignores it" in user.text
    mpc.method, mpc.load, mpc.now = "solve", 0.3, 15
    assert "by 0.3: no plan can meet it" in user.text


def test_a_horizon_inside_the_dead_time_is_refused_in_the_widget(user_of):
    user = user_of(mpc := pc.PredictiveExplorer(M=4))
    user.move("P", 3)
    assert mpc.M == 3
    user.move("P", 1)
    assert (mpc.P, mpc.M, user.control("P").value) == (3, 3, 3) and "dead time is 1" in user.text


def test_the_plant_is_asked_for_only_where_it_is_used():
    mpc = pc.PredictiveExplorer(stage="build")
    assert mpc._plant_box.layout.display == "none"
    mpc.stage = "run"
    assert mpc._plant_box.layout.display is None


def test_an_unstable_loop_is_named():
    mpc = pc.PredictiveExplorer(now=30, weight=0)
    mpc.plant = "-40/(5s+1)"
    assert "unstable" in repr(mpc) and mpc.now == len(mpc.output) - 1 < 30


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"plant": "1/(s-1)"}, "plant is not stable"),
        ({"now": 31}, "last sample, 30"),
        ({"samples": 5, "load_at": 6}, "load_at is after"),
        ({"P": 6.5}, "whole number"),
        ({"stage": "build", "dt": 0.1, "P": 60}, "dt at least 0.25"),
        ({"stage": "build", "setpoint": 0}, "no move"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(pc.InputError, match=words):
        pc.PredictiveExplorer(**given)


def test_the_student_builds_the_matrix_and_keeps_the_work(user_of):
    user = user_of(mpc := pc.PredictiveExplorer(stage="build", setpoint=10))
    user.answer(*BY_HAND[:3])
    assert "so far: 0, 0.3625, 0.6594\n" in repr(mpc)
    mpc.stage = "run"
    mpc.stage = "build"
    user.answer(*BY_HAND[3:-2])
    user.press(BY_HAND[-2])
    user.answer(BY_HAND[-1])
    assert "Finished" in user.text and "8.512" in user.text
    assert_allclose(user.lines("green")[0][1][1:7], mpc.forecast)


@pytest.mark.parametrize(
    ("settled", "typed", "words"),
    [
        (0, "0.363", "dead time is left out"),
        (3, "0.243", "impulse coefficient"),
        (8, "0.659", "starts a sample later"),
        (10, "4.44", "as a square"),
        (10, "4.19", "Add the weight"),
        (13, "3.72", "diagonal only"),
        (16, "9.43", "after both moves"),
        (18, "Both moves, each in its turn", "loop would be open"),
        (19, "1", "forgets the move"),
        (19, "7.68", "Add the bias"),
        (19, "9.29", "never made"),
    ],
)
def test_slips_are_named(settled, typed, words):
    sheet = DynamicMatrixSheet(G, 1, 6, 2, 0.5, 10)
    for _ in range(settled):
        sheet.settle()
    judgement = sheet.answer(typed)
    assert not judgement.right and words in judgement.comment


@pytest.mark.parametrize(
    "model", ["2/(5s+1)", "-3e^(-2.5s)/((5s+1)(2s+1))", "(1-3s)/(2s+1)^2", "e^(-3s)"]
)
@pytest.mark.parametrize(("P", "M"), [(3, 1), (3, 2), (30, 5)])
def test_any_sheet_takes_its_own_answers_to_three_figures(model, P, M):
    sheet = DynamicMatrixSheet(pc.tf(model), 1, P, M, 0.2, -2)
    while question := sheet.question:
        typed = BY_HAND[-2] if question.options else f"{question.answer:.3g}"
        assert sheet.answer(typed).right, question.prompt
    A = np.array([[cell.value for cell in row] for row in sheet.grids[0].cells])
    best = np.linalg.solve(A.T @ A + 0.2 * np.eye(A.shape[1]), -2 * A.sum(axis=0))
    assert_allclose([cell.value for cell in sheet.grids[2].column(0)], best, atol=1e-12)
