"""Ordinary questions on which a solver can be silently wrong."""

import gc
import sys
import time

import control
import numpy as np
import pytest
from scipy import signal

import pcwidgets as pc
from pcwidgets.notation import limits
from pcwidgets.solver.algebra.deadline import bounded


def test_a_diagrams_output_is_found_or_asked_for():
    assert pc.BlockDiagram("y = G e; e = r - y").transfer_function() == pc.parse("G/(G+1)")
    assert pc.BlockDiagram("E = R - X; X = G E").transfer_function() == pc.parse("G/(G+1)")
    for text in ("x = G e; e = r - x", "E = R - B; C = G E; B = H C"):
        with pytest.raises(pc.InputError, match="output="):
            pc.BlockDiagram(text).transfer_function()


def test_the_set_point_passes_through_the_transmitters_gain():
    assert pc.FeedbackExplorer("3/(5s+1)", mode="PI", Kc=2, tau_I=5, sensor=0.2).offset == 0
    explorer = pc.FeedbackExplorer("3/(5s+1)", Kc=2, valve=4, sensor=0.5)
    assert explorer.offset == pytest.approx(1 / 13)
    assert ">0.5<" in explorer._drawing.value and ">m</tspan>" in explorer._drawing.value
    for scaled, end in ((False, 5), (True, 1)):
        loop = pc.Loop("3e^(-s)/(5s+1)", pc.PID(2, 5), sensor=0.2, scale_setpoint=scaled)
        assert loop.setpoint_response([200]).output == pytest.approx([end])


# The last three are Skogestad's (2003), with the models that he gives.
@pytest.mark.parametrize(
    ("G", "K", "tau", "theta"),
    [
        ("(0.02s+1)e^(-s)/((10s+1)(5s+1))", 1, 12.49, 3.49),
        ("(1-0.3s)(0.08s+1)/((2s+1)(s+1)(0.4s+1)(0.2s+1)(0.05s+1)^3)", 1, 2.5, 1.47),
        ("2(15s+1)/((20s+1)(s+1)(0.1s+1)^2)", 1.5, 1.05, 0.15),
        ("(6s+1)(3s+1)e^(-0.3s)/((10s+1)(8s+1)(s+1))", 0.225, 1, 0.3),
    ],
)
def test_simc_has_rules_for_zeros(G, K, tau, theta):
    pid = pc.tune(G, "simc", "PI")
    assert (pid.Kc, pid.tau_I) == pytest.approx((tau / (2 * K * theta), min(tau, 8 * theta)))
    assert f"from the half rule (K {K}, τ {tau}, θ {theta})" in repr(pid)


def test_a_result_names_its_approximation_and_only_that():
    assert pc.tune("2e^(-s)/(5s+1)", "cohen-coon").approximation is None
    assert pc.tune("1/(s+1)^3").approximation is None
    assert pc.tune("e^(-s)/(s^2+s+1)", "simc").approximation.startswith("the tangent")


def test_two_integrators():
    pid, series = pc.tune("2e^(-s)/s^2", "simc"), pc.PID.from_series(1 / 32, 8, 8)
    assert (pid.Kc, pid.tau_I, pid.tau_D) == pytest.approx((series.Kc, series.tau_I, series.tau_D))
    assert pc.Loop("2e^(-s)/s^2", pid).is_stable
    with pytest.raises(pc.InputError, match="2 integrators"):
        pc.tune("2e^(-s)/s^2", "simc", "PI")


def test_tanks_fill_from_empty():
    tanks = pc.Model("h1'=1-0.5 sqrt(h1); h2'=0.5 sqrt(h1)-sqrt(h2)")
    run = tanks.simulate([0, 5, 10], {"h1": 0, "h2": 0}, {})
    assert [*run["h1"], *run["h2"]] == pytest.approx(
        [0, 2.2272, 3.1069, 0, 0.4575, 0.7139], abs=1e-4
    )


@pytest.mark.parametrize("seed", range(20))
def test_an_integrator_survives_any_state_space_form(seed):
    form = control.ss(control.tf([0.45], [1, 2.1, 0.6, 0]))
    form = control.similarity_transform(form, np.random.default_rng(seed).normal(size=(3, 3)))
    for G in (pc.from_control(form), pc.tf(signal.StateSpace(form.A, form.B, form.C, form.D))):
        assert (G.gain, len(G.zeros)) == (None, 0)
        assert G(1j) == pytest.approx(form(1j))


def test_round_off_goes_and_small_time_constants_stay():
    found = pc.margins(pc.tf([1e-15, 2, 2], [1, 3, 0, 0]))
    assert (found.gain_margin, round(found.phase_margin_deg, 2)) == (None, 25.74)
    assert pc.tf([1.0], [1e-15, 1, 1]).poles == pytest.approx([-1e15, -1])
    assert pc.tf([1e-9, 1], [1, 2, 1]).zeros == pytest.approx([-1e9])
    assert len(pc.tf("(1e-15*s+1)/(s+1)^2").zeros) == 1
    stiff = control.ss(control.tf([1], [1e-9, 1 + 1e-9, 1]))
    assert pc.from_control(stiff).poles == pytest.approx([-1e9, -1])


@pytest.mark.parametrize("system", [control.tf([2], [5, 1]), signal.lti([], [-0.2], 0.4)], ids=str)
def test_other_libraries_systems_pass_for_transfer_functions(system):
    assert pc.tf(system) == pc.tf("2/(5s+1)") == pc.Loop(system, pc.PID(1)).process
    assert pc.inverse_laplace(system).result == pc.parse("0.4e^(-0.2t)")
    assert pc.FeedbackExplorer(system).offset == pytest.approx(0.2)


@pytest.mark.parametrize(
    "system", [control.tf([1], [1, 1], 0.1), signal.dlti([1], [1, 0.5])], ids=str
)
def test_a_sampled_system_is_refused(system):
    with pytest.raises(pc.InputError, match="continuous"):
        pc.tf(system)


def test_a_deadline_that_lands_in_the_garbage_collector_prints_nothing(monkeypatch):
    printed, slept = [], []

    def dawdle(phase, _):
        end = time.process_time() + 0.6 * (not slept)
        slept.append(phase)
        while time.process_time() < end:
            pass

    @bounded
    def work():
        gc.collect()
        while True:
            pass

    monkeypatch.setattr(limits, "SECONDS", 0.05)
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    gc.callbacks.append(dawdle)
    try:
        with pytest.raises(pc.InputError, match="stopped"):
            work()
    finally:
        gc.callbacks.remove(dawdle)
    assert slept and printed == []


def test_a_missing_power_over_an_integrator_is_no_division_by_zero():
    assert pc.tf([1.0, 0, 1.0], [1.0, 0])(2j) == pytest.approx(1.5j)
