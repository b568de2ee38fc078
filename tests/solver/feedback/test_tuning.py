import math

import pytest

import pcwidgets as pc

CYCLE, LAG = pc.UltimatePoint(Ku=10, Pu=4), "2e^(-2s)/(10s+1)"


@pytest.mark.parametrize(
    ("source", "rule", "mode", "expected"),
    [
        (CYCLE, "ziegler-nichols", "P", (5, None, 0)),
        (CYCLE, "Ziegler–Nichols", "pi", (4.5, 4 / 1.2, 0)),
        (CYCLE, "ziegler-nichols", "PID", (6, 2, 0.5)),
        (CYCLE, "slight overshoot", "PID", (3, 2, 4 / 3)),
        (CYCLE, "no-overshoot", "PID", (2, 2, 2)),
        (CYCLE, "tyreus-luyben", "PI", (3.125, 8.8, 0)),
        (CYCLE, "tyreus-luyben", "PID", (10 / 2.2, 8.8, 4 / 6.3)),
        ("-e^(-s)/s", "ziegler-nichols", "PID", (-0.3 * math.pi, 2, 0.5)),
        (LAG, "reaction-curve", "P", (2.5, None, 0)),
        (LAG, "reaction-curve", "PI", (2.25, 2 / 0.3, 0)),
        (LAG, "reaction-curve", "PID", (3, 4, 1)),
        ("0.5e^(-2s)/s", "reaction-curve", "PID", (1.2, 4, 1)),
        (LAG, "cohen-coon", "P", (2.5 * 16 / 15, None, 0)),
        (LAG, "cohen-coon", "PI", (2.5 * 11 / 12, 2 * 30.6 / 13, 0)),
        (LAG, "cohen-coon", "PID", (2.5 * 83 / 60, 2 * 33.2 / 14.6, 8 / 11.4)),
        (LAG, "simc", "PI", (1.25, 10, 0)),
        (LAG, "simc", "PID", (1.25, 10, 0)),
        ("e^(-s)/s", "simc", "PI", (0.5, 8, 0)),
        ("1/((s+1)(0.2s+1))", "simc", "PI", (5.5, 0.8, 0)),
        ("e^(-s)/((5s+1)(2s+1))", "simc", "PID", (2.5 * 1.4, 7, 10 / 7)),  # 2.5, 5, 2 in series
        ("1/(s+1)^2", "reaction-curve", "P", (math.e / (3 - math.e), None, 0)),
    ],
    ids=str,
)
def test_the_rules(source, rule, mode, expected):
    pid = pc.tune(source, rule=rule, mode=mode)
    assert (pid.Kc, pid.tau_I, pid.tau_D) == pytest.approx(expected)


def test_the_series_form_is_the_same_controller():
    assert pc.tf(pc.PID.from_series(2, 4, 1)) == pc.tf("2(1+1/(4s))(1+s)")
    own = pc.TuningRule("own", {"PID": ["Ku/5", "Pu", "Pu/4"]}, series=True)
    assert pc.tune(CYCLE, own) == pc.PID.from_series(2, 4, 1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pc.tune(LAG, "guess"), "The rules are"),
        (lambda: pc.tune(LAG, "simc", "P"), "is for PI and PID"),
        (lambda: pc.tune(CYCLE, "simc"), "needs a model"),
        (lambda: pc.tune("1/(s+1)", "cohen-coon"), "needs a dead time"),
        (lambda: pc.tune("e^(-s)/(s-1)", "cohen-coon"), "no reaction curve"),
        (lambda: pc.tune("1/(s+1)"), "no ultimate gain"),
        (lambda: pc.TuningRule("x", {"PI": ["Ku"]}), "one formula for each"),
        (lambda: pc.TuningRule("x", {"P": ["gain/2"]}), "but not gain"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(pc.InputError, match=words):
        make()
