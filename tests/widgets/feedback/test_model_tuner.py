"""The model tuner, and the worksheet in it."""

import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.practice.worksheets.half_rule_sheet import HalfRuleSheet
from pcwidgets.widgets.feedback.tuning.model_tuner import EXAMPLES

INVERSE, TANKS = "inverse response", "four equal tanks"
RIGHT = {
    (INVERSE, "PI"): ["1.5", "3", "13.5", "5.6", "tau_1/(2 K theta)", "13.5"],
    (INVERSE, "PID"): ["1.5", "2", "12", "4", "3.1", "1.29", "12", "1.72", "16", "3"],
    (TANKS, "PID"): ["2", "3", "4.5", "3", "4.5", "0.25", "4.5", "0.417", "7.5", "1.8"],
    ("poles given", "PI"): ["12", "4", "12", "3", "1/6", "12"],
    ("level", "PI"): ["0.4", "2", "2.5", "0.5", "20"],
    ("level", "PID"): ["0.4", "0.5", "2.25", "1.25", "1", "10", "1.225", "12.25", "1.84"],
    ("3/(6s+1)", "PID"): ["3", "6", "2/3", "6"],
}


def sheet_after(name, mode, count):
    sheet = HalfRuleSheet(pc.tf(EXAMPLES.get(name, name)), mode)
    assert all(sheet.answer(text).right for text in RIGHT[name, mode][:count])
    return sheet


@pytest.mark.parametrize(("name", "mode"), RIGHT)
def test_right_answers_finish_the_sheet(name, mode):
    sheet = sheet_after(name, mode, None)
    assert sheet.question is None and sheet.settings.Kc > 0


@pytest.mark.parametrize(
    ("name", "mode", "count", "typed", "words"),
    [
        ("poles given", "PI", 0, "0.6", "pole-zero form"),
        ("poles given", "PI", 1, "0.25", "a pole's size"),
        (INVERSE, "PI", 1, "12", "is kept"),
        (INVERSE, "PI", 2, "14.7", "Halve only the largest"),
        (INVERSE, "PI", 3, "4.4", "Halve only the largest"),
        (INVERSE, "PI", 3, "4.2", r"so add $\beta$"),
        (INVERSE, "PI", 3, "4.6", "own dead time is lost"),
        (INVERSE, "PID", 2, "13", "smallest lag that is kept"),
        (INVERSE, "PID", 7, "1.29", "still the series"),
        (TANKS, "PID", 2, "3", "sort again"),
    ],
)
def test_a_slip_is_named(name, mode, count, typed, words):
    judgement = sheet_after(name, mode, count).answer(typed)
    assert not judgement.right and words in judgement.comment


def test_the_model_is_drawn_once_it_is_found_and_the_work_is_kept(user_of):
    user = user_of(tuner := pc.ModelTuner(INVERSE, stage="reduce"))
    user.answer(*RIGHT[INVERSE, "PI"][:3])
    assert user.lines("dashed") == [] and "5.6" not in user.text
    user.answer("5.6")
    ((t, y),) = user.lines("dashed")
    assert y == pytest.approx(-1.5 * np.expm1(-np.maximum(t - 5.6, 0) / 13.5))
    tuner.mode = "PID"
    assert "nothing" in repr(tuner) and tuner.tau_c == 3.1
    tuner.mode = "PI"
    assert "theta 5.6" in repr(tuner)


def test_the_knob_and_a_click_on_a_rule(user_of):
    user = user_of(tuner := pc.ModelTuner())
    user.move("τ", 9.0)
    assert tuner.controller == pc.tune(tuner.process, "simc", "PI", 9)
    assert pytest.approx(27, rel=1e-4) == tuner.IAE
    user.click(tuner._map, 1.92, 23.3)
    assert tuner.against == "tyreus-luyben" and user.lines("dashed-medium, var(--pcw-orange")


def test_what_cannot_be_done_is_said(user_of):
    tuner = pc.ModelTuner("e^(-s)/s", rule="imc", mode="PID", tau_c=0.01)
    assert (tuner.Ms, tuner.IAE) == (None, None)
    assert all(words in user_of(tuner).text for words in ("unstable", "no settings"))
    tuner.process = "slow furnace"
    assert "ITAE load †" in user_of(tuner).text
    tuner.process = "3e^(-2s)/(4s^2+1.6s+1)"
    with pytest.raises(pc.InputError, match="complex"):
        tuner.stage = "reduce"
    assert tuner.stage == "tune"
