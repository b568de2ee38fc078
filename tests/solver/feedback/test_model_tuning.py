"""The half rule, τc, IMC and the ITAE rules, and the scores by which they are compared."""

import json
import random
from pathlib import Path

import control
import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.solver.feedback.trade_off import Candidate, trade_off

CASES = json.loads(Path(__file__).with_name("model_tuning_cases.json").read_bytes())
LAG = "2e^(-3s)/(5s+1)"


def settings(pid):
    return [pid.Kc, pid.tau_I, pid.tau_D]


def near(values):
    return pytest.approx(values, rel=1e-5)


@pytest.mark.parametrize("case", CASES["half_rule_simc"], ids=lambda case: case["G"])
@pytest.mark.parametrize(("lags", "key"), [(1, "first_order"), (2, "second_order")])
def test_half_rule_and_simc(case, lags, key):
    G, wanted = pc.tf(case["G"]), case["expected"][key]
    model, pid = pc.half_rule(G, lags).result, pc.tune(G, "simc", "PID"[: lags + 1])
    assert [model.gain, model.delay] == near([wanted["K"], wanted["theta"]])
    assert sorted(-1 / model.poles, reverse=True) == near(wanted["lags"])
    assert settings(pid) == near(wanted["ideal"])
    assert Candidate(G, pid, True).Ms == near(wanted["Ms_on_full_plant"])


@pytest.mark.parametrize("case", CASES["direct_synthesis_imc"], ids=lambda case: case["method"])
def test_imc(case):
    wanted = case["expected"]
    pid = pc.tune(case["G"], "imc", "PID" if wanted["tau_D"] else "PI", tau_c=case["tau_c"])
    tried = Candidate(pc.tf(case["G"]), pid, False)
    assert settings(pid) == near([wanted[name] for name in ("Kc", "tau_I", "tau_D")])
    response = tried.output(np.array(case["times"]))
    assert response == pytest.approx(wanted["setpoint_response"], abs=case["tolerance"])
    assert "Ms" not in wanted or tried.Ms == near(wanted["Ms"])
    assert pid.caution is None


@pytest.mark.parametrize("case", CASES["itae"], ids=lambda case: case["G"])
def test_itae(case):
    for key, wanted in case["expected"].items():
        signal, mode = key.split("_")
        pid = pc.tune(case["G"], f"itae-{signal}", mode)
        assert (settings(pid), pid.caution) == (near(wanted["settings"]), None)
        for name in ("load", "setpoint") * (mode == "PI"):
            tried = Candidate(pc.tf(case["G"]), pid, name == "load")
            assert tried.Ms == near(wanted["Ms"])
            # The cases stop at a set time, and so miss a little of the tail.
            assert pytest.approx(wanted[f"{name}_IAE"], rel=0.02) == tried.errors.IAE


@pytest.mark.parametrize(
    ("G", "rule", "mode", "wanted"),
    [
        ("e^(-s)/(30s+1)", "simc", "PI", (10, 12, 0)),
        ("3/(6s+1)", "simc", "PI", (1, 6, 0)),
        ("0.5/s", "simc", "PI", (1, 8, 0)),
        ("e^(-s)/s^2", "simc", "PID", (2 / 36, 24, 6)),  # 1/(4 (τc + θ)²), 12, 12 in series
        ("e^(-s)/(30s+1)", "imc", "PI", (10, 30, 0)),
        ("3e^(-2s)/(4s^2+1.6s+1)", "imc", "PID", (1.6 / 12, 1.6, 2.5)),
        ("(1-s)/(4s^2+1.6s+1)", "imc", "PID", (1.6 / 3, 1.6, 2.5)),
        ("(1-s)/(6s+1)", "imc", "PID", (2, 6, 0)),
        ("e^(-2s)/s", "imc", "PID", (6 / 9, 6, 5 / 6)),
        ("e^(-s)/(s(3s+1))", "imc", "PID", (8 / 9, 8, 15 / 8)),
        ("-2e^(-2s)/(5s+1)", "imc", "PID", (-1, 6, 5 / 6)),
    ],
)
def test_closed_forms_at_a_tau_c_of_two(G, rule, mode, wanted):
    assert settings(pc.tune(G, rule, mode, tau_c=2)) == near(wanted)


@pytest.mark.parametrize("G", ["3(1-2s)/((5s+1)(s+1))", "(1-2s)/(4s^2+1.6s+1)"])
def test_with_no_dead_time_imc_gives_the_loop_asked_for(G):
    L = pc.to_control(pc.tf(pc.tune(G, "imc", tau_c=3))) * pc.to_control(pc.tf(G))
    s = 1j * np.geomspace(0.01, 10, 9)
    assert control.feedback(L)(s) == pytest.approx((1 - 2 * s) / (3 * s + 1))


def test_the_half_rule_keeps_the_gain_and_the_total_time():
    chance = random.Random(24)
    for _ in range(25):
        lags = [chance.randint(1, 12) / 2 for _ in range(chance.randint(1, 5))]
        beta, delay, kept = chance.choice([0, 0.3]), chance.choice([0, 1.5]), chance.choice([1, 2])
        G = pc.tf(f"-3(1-{beta}s)e^(-{delay}s)/({''.join(f'({lag}s+1)' for lag in lags)})")
        model = pc.half_rule(G, kept).result
        assert (model.gain, len(model.poles)) == (-3, min(kept, len(lags)))
        assert model.delay + model.denominator[-2] == near(sum(lags) + beta + delay)
        mode = "PID"[: kept + 1]
        assert settings(pc.tune(model, "simc", mode, 2)) == near(
            settings(pc.tune(G, "simc", mode, 2))
        )


@pytest.mark.parametrize(
    ("G", "lags", "model", "words"),
    [
        ("1/(s+1)^4", 2, "e^(-1.5s)/((1.5s+1)(s+1))", "sort again"),
        ("2/(s(3s+1)(s+1))", 1, "2e^(-2.5s)/s", "goes to the integrator"),
        ("2/(s(3s+1)(s+1))", 2, "2e^(-0.5s)/(s(3.5s+1))", "an integrator and $3$"),
        (LAG, 2, LAG, "Nothing need be dropped"),
        ("e^(-s)", 1, "e^(-s)", "Nothing need be dropped"),
        ("(15s+1)e^(-s)/((20s+1)(2s+1))", 1, "0.75e^(-s)/(2s+1)", r"\approx 0.75"),
    ],
)
def test_its_working(G, lags, model, words):
    found = pc.half_rule(G, lags)
    assert found.result == pc.tf(model)
    assert words in found._repr_markdown_()


def test_scores_against_closed_forms():
    G = pc.tf("2/(5s+1)")  # IMC makes the error e^(-t/3)
    errors = Candidate(G, pc.tune(G, "imc", "PI", 3), False).errors
    assert pytest.approx([3, 9], rel=1e-3) == [errors.IAE, errors.ITAE]
    slow = pc.tf("e^(-s)/(1000s+1)")  # with no change of sign, the IAE is τI/Kc
    assert pytest.approx(5, 1e-3) == Candidate(slow, pc.tune(slow, "imc", "PI", 4), True).errors.IAE
    stiff = pc.tf("e^(-0.001s)/(5000s+1)")
    tight = Candidate(stiff, pc.tune(stiff, "simc", "PI"), True)
    assert tight.errors.IAE / (tight.pid.tau_I / tight.pid.Kc) == pytest.approx(1, 1e-3)
    unstable = Candidate(pc.tf(LAG), pc.PID(9, 1), True)
    assert (unstable.Ms, unstable.errors) == (None, None)
    Ms, IAE = trade_off(pc.tf(LAG), "simc", "PI", True)
    assert (np.diff(Ms) < 0).all() and IAE[-1] == pytest.approx(2 * (15 + 3), 1e-3)


def test_cautions():
    assert "θ/τ is 0.05, outside" in repr(pc.tune("e^(-s)/(20s+1)", "itae-load"))
    assert "1.5, outside" in pc.tune("e^(-3s)/(2s+1)", "itae-setpoint")._repr_latex_()
    assert pc.tune("e^(-0.3s)/(3s+1)", "itae-load").caution is None
    hasty = pc.tune("e^(-s)/s", "imc", "PID", tau_c=0.01)
    assert "unstable" in hasty.caution and not pc.Loop("e^(-s)/s", hasty).is_stable


def test_a_rule_of_ones_own_may_use_tau_c():
    own = pc.TuningRule("own", {"P": ["tau/(K tau_c)"]})
    assert (pc.tune(LAG, own, "P", tau_c=5).Kc, pc.tune(LAG, own, "P").Kc) == near((0.5, 5 / 6))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pc.tune(LAG, tau_c=1), "has no tau_c"),
        (lambda: pc.tune(LAG, "itae-load", tau_c=1), "has no tau_c"),
        (lambda: pc.tune(LAG, "simc", tau_c=0), "greater than zero"),
        (lambda: pc.tune(LAG, "imc", tau_c=float("nan")), "finite"),
        (lambda: pc.tune("1/(s+1)", "imc"), "give tau_c"),
        (lambda: pc.tune("e^(-s)/(s-1)", "imc"), "never be cancelled"),
        (lambda: pc.tune("e^(-s)/s^2", "imc"), "one integrator"),
        (lambda: pc.tune("e^(-s)", "imc"), "needs a lag"),
        (lambda: pc.tune("e^(-s)/s", "itae-load"), "integrator"),
        (lambda: pc.tune("e^(-9s)/(s+1)", "itae-setpoint"), "outside the rule's range"),
        (lambda: pc.half_rule(LAG, 3), "lags must be"),
        (lambda: pc.half_rule("1/(s^2+s+1)"), "complex"),
        (lambda: pc.half_rule("1/(s-1)"), "not stable"),
        (lambda: pc.half_rule("s/(s+1)^2"), "gain is zero"),
        (lambda: pc.half_rule("1/s^2"), "2 integrators"),
        (lambda: pc.half_rule("(s+1)/s"), "more leads"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(pc.InputError, match=words):
        make()


def test_the_half_rule_on_a_plant_that_rings_is_said_to_be_unstable():
    G = "2e^(-s)/(4s^2+0.8s+1)"
    for rule, is_stable in (("simc", False), ("imc", True)):
        pid = pc.tune(G, rule, "PID")
        assert (pid.caution is None, pc.Loop(G, pid).is_stable) == (is_stable, is_stable)
