"""The lectures' counterexamples and hand workings, against independent answers."""

import control
import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import pcwidgets as pc

s, t = control.tf("s"), sp.Symbol("t")


def is_stable(L):
    return bool((control.feedback(L).poles().real < 0).all())


@pytest.mark.parametrize(
    ("signal", "transform"),
    [
        ("4 sinh(3t)", "12/(s^2-9)"),
        ("cosh(3t)", "s/(s^2-9)"),
        ("1 + u(t-1) + u(t-2)", "(1 + e^(-s) + e^(-2s))/s"),
        ("t - (t-1)u(t-1) - (t-3)u(t-3) + (t-4)u(t-4)", "(1 - e^(-s) - e^(-3s) + e^(-4s))/s^2"),
        ("t e^(-t/2)/4", "1/(2s+1)^2"),
        ("(e^(-t/5) - e^(-t/2))/3", "1/((5s+1)(2s+1))"),
    ],
)
def test_pairs_in_lectures_03_04_and_09(signal, transform):
    assert sp.simplify(pc.laplace(signal).result - pc.parse(transform)) == 0


def test_coupled_equations_in_lecture_04():
    found = pc.solve_ode("x'' = -5x + 4y; y'' = 4x - 5y", "x(0)=2; x'(0)=0; y(0)=0; y'(0)=0")
    assert found.result == {"x": sp.cos(t) + sp.cos(3 * t), "y": sp.cos(t) - sp.cos(3 * t)}


def test_the_jacobian_in_lecture_05():
    reactor = pc.plants.exothermic_reactor
    held = {"Tc": 300, "F": 100, "cAi": 1, "Ti": 350}
    A = reactor.linearize(reactor.steady_states(held, within={"T": (300, 330)})[0]).A
    assert approx(np.array([[-1.140, -0.0102], [29.3, -0.958]]), rel=3e-3) == A
    assert np.poly(A).round(2).tolist() == [1, 2.10, 1.39]


def test_the_transient_in_lecture_07():
    times, a, phi = np.linspace(0, 9, 10), 1 / np.hypot(1, 3), -np.arctan(3)
    whole = a * np.sin(1.5 * times + phi) - a * np.sin(phi) * np.exp(-times / 2)
    assert pc.sine_response("1/(2s+1)", times, omega=1.5) == approx(whole)


def test_lecture_12():
    blocks = {"valve": 4, "sensor": 0.5}
    for scaled, end in ((True, 12 / 13), (False, 24 / 13)):
        loop = pc.Loop("3/(5s+1)", pc.PID(2), **blocks, scale_setpoint=scaled)
        assert loop.setpoint_response([50]).output == approx(end)
    assert not is_stable(3 * (1 + 1 / s) / (s + 1) ** 3)
    assert not pc.Loop("1/(s+1)^3", pc.PID(3, 1)).is_stable
    tank, times = "1/(0.2s+1)", np.linspace(0, 1, 1001)
    y = pc.Loop(tank, pc.PID(1, 1), valve=5, load=tank).load_response(times, 2).output
    assert y == approx(0.354 * (np.exp(-0.858 * times) - np.exp(-29.14 * times)), abs=1e-3)
    assert (round(y.max(), 3), times[y.argmax()]) == (0.308, 0.125)
    assert control.feedback(3 / (2 * s * (5 * s + 1))).damp()[1] == approx(np.sqrt(2 / 15) / 2)
    assert control.feedback(6 * s / (5 * s + 1)).poles() == approx([-1 / 11])


@given(st.lists(st.integers(-9, 9).filter(bool), min_size=4, max_size=7))
def test_each_pair_of_routh_rows_keeps_count_in_lecture_14(coefficients):
    p = np.array(coefficients, float)
    lower = np.where(np.arange(len(p)) % 2, p, 0)
    reduced = (p - p[0] / p[1] * np.r_[lower[1:], 0])[1:]
    before, after = np.roots(p).real, np.roots(reduced).real
    assume(abs(before).min() > 1e-6 and abs(after).min() > 1e-6)
    assert (before > 0).sum() - (after > 0).sum() == (p[0] * p[1] < 0)


def test_limits_in_lecture_14():
    typed = "5s^3 + 13.5s^2 + (7.5 - 0.5Kc)s + 1 + Kc"
    assert sp.expand(pc.parse(f"(2s+1)(5s+1)(1 + s/2) + Kc(1 - s/2) - ({typed})")) == 0
    assert round(float(pc.stable_range(typed, "Kc").sup), 2) == 8.19
    assert pc.stable_range("s(s+10)^2 + k(s+20)", "k") == sp.Interval.open(0, sp.oo)
    assert pc.margins("(s+20)/(s(s+10)^2)").phase_crossover is None


def test_the_bode_criterion_fails_both_ways_in_lecture_15():
    rising, dipping = "0.5(0.3s+1)e^(-s)/(0.1s+1)", "2000(s+1)^2/(10s+1)^3"
    omega = np.geomspace(0.01, 10, 20001)

    def ratios_at_crossovers(L):
        found = pc.frequency_response(L, omega)
        return found.amplitude_ratio[np.flatnonzero(np.diff(found.phase_deg < -180))]

    assert round(ratios_at_crossovers(rising)[0], 2) == 0.69
    assert not pc.Loop(rising, pc.PID(1)).is_stable
    assert not is_stable(0.5 * (0.3 * s + 1) / (0.1 * s + 1) * control.tf(*control.pade(1, 10)))
    assert round(ratios_at_crossovers(dipping)[-1], 1) == 12.5
    assert pc.Loop(dipping, pc.PID(1)).is_stable
    assert is_stable(2000 * (s + 1) ** 2 / (10 * s + 1) ** 3)


def test_hand_workings_in_lecture_15():
    omega = pc.margins("4e^(-s)/((2s+1)(5s+1))").gain_crossover
    assert (1 + 4 * omega**2) * (1 + 25 * omega**2) == approx(16)
    angles = np.degrees([omega, np.arctan(2 * omega), np.arctan(5 * omega)])
    assert angles.round(1).tolist() == [29.7, 46.0, 68.9]
    lines = pc.bode_asymptotes("10(1 + 1/(10s) + 5s)")
    assert (list(lines.corners), list(lines.slopes)) == (approx([0.141], abs=5e-4), [-1, 1])
    assert pc.frequency_response("1 - 2s", 0.5).phase_deg == approx(-45)
    assert pc.frequency_response("-2", 1).phase_deg == approx(-180)


def test_rules_in_lecture_17_and_the_reference():
    G = pc.tf("e^(-s)/(100s+1)")
    assert round(pc.margins(G * pc.tune(G, "simc", "PI")).gain_margin, 2) == 2.98
    eager, simc = pc.tune("2e^(-s)/(5s+1)", "cohen-coon"), pc.tune("2e^(-s)/((5s+1)(2s+1))", "simc")
    assert [eager.Kc, eager.tau_I, eager.tau_D] == approx([(20 / 3 + 0.25) / 2, 166 / 73, 20 / 57])
    assert [simc.Kc, simc.tau_I, simc.tau_D] == approx([1.4 * 5 / 4, 1.4 * 5, 2 / 1.4])


def test_both_schemes_for_the_vaporizer_in_lecture_18():
    other = {"FT": ("feed", "reverse"), "LT": ("steam", "direct"), "PT": ("vapour", "direct")}
    assert pc.LoopDesigner("vaporizer", loops=other).faults == []
    (fault,) = pc.LoopDesigner("vaporizer", loops=other | {"LT": ("steam", "reverse")}).faults
    assert "action is wrong" in fault
    assert len(pc.LoopDesigner("vaporizer", loops={"LT": other["LT"]}).faults) == 3


def test_the_other_pairing_in_lecture_20():
    K = np.array([[0.927, -0.883], [0.996, -1.040]])
    own, other = (K * np.linalg.inv(K).T)[0]
    assert (own, other) == approx((11.4, -10.4), abs=0.1)
