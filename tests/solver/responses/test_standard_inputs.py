import control
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import gammainc

import pcwidgets as pc

T = np.array([7.0, 0.0, 0.013, 2.5, 2.5, 31.0, 0.4])  # uneven, unsorted, repeated


def close(found, expected, rtol=1e-9):
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=1e-300)


def test_first_order_closed_forms():
    G, rise = "-3/(2s+1)", -np.expm1(-T / 2)
    close(pc.step_response(G, T, size=2), -6 * rise)
    close(pc.impulse_response(G, T, area=2), -3 * np.exp(-T / 2))
    close(pc.ramp_response(G, T, slope=2), -6 * (T - 2 * rise))
    wave = 8 * np.exp(-T / 2) - 8 * np.cos(4 * T) + np.sin(4 * T)
    close(pc.sine_response(G, T, omega=4, amplitude=2), -6 / 65 * wave)
    pulse = np.where(T < 2, rise, -np.expm1(-1) * np.exp(-(T - 2) / 2))
    close(pc.pulse_response(G, T, width=2, height=2), -6 * pulse)


def test_integrators_and_resonance():
    close(pc.step_response("1/s^2", T), T**2 / 2)
    close(pc.ramp_response("2/s", T), T**2)
    close(pc.pulse_response("1/s^2", T, width=2), np.where(T < 2, T**2 / 2, 2 * T - 2))
    close(pc.sine_response("1/(s^2+4)", T, omega=2), (np.sin(2 * T) - 2 * T * np.cos(2 * T)) / 8)


@pytest.mark.parametrize("order", [2, 5, 20, 50])
def test_repeated_poles_keep_their_digits_even_where_the_response_is_tiny(order):
    close(pc.step_response(f"1/(s+1)^{order}", T), gammainc(order, T))


def test_nothing_happens_until_the_dead_time_has_passed():
    t = np.array([-5, 0, 2.999999, 3, 4])
    close(pc.step_response("e^(-3s)(2s+1)/(s+1)", t), [0, 0, 0, 2, 1 + np.exp(-1)])
    close(pc.pulse_response("e^(-0.1s)", [0.09, 0.1, 0.29, 0.3], width=0.2), [0, 1, 1, 0])


def test_a_narrow_pulse_is_an_impulse():
    found = pc.pulse_response("1/(s+1)^2", [1, 100], width=1e-12, height=1e12)
    close(found, [np.exp(-1), 100 * np.exp(-100)])


def test_the_shape_of_t_is_kept():
    assert pc.step_response("1/s", 2).shape == ()
    assert pc.step_response("1/s", []).shape == (0,)
    assert pc.step_response("1/s", [[1, 2], [3, 4]]).tolist() == [[1, 2], [3, 4]]


def test_an_overflow_is_infinite_and_never_nan():
    assert pc.step_response("1/(s-1)(s-2)", [1e4]).tolist() == [np.inf]
    assert pc.step_response("1/(s+1)^3", [1e200]).tolist() == [1]


def by_matrix_exponential(text, t):
    """The inverse transform from a companion matrix at 120 digits: no poles, no fractions."""
    s = sp.Symbol("s")
    top, bottom = (sp.Poly(part, s) for part in sp.fraction(sp.cancel(pc.parse(text))))
    n = bottom.degree()
    with mpmath.workdps(120):
        a, b = ([mpmath.mpf(c.p) / c.q for c in p.all_coeffs()[::-1]] for p in (bottom, top))
        A = mpmath.matrix(n)
        for i in range(n):
            A[n - 1, i] = -a[i] / a[n]
            if i:
                A[i - 1, i] = 1
        grown = [mpmath.expm(A * mpmath.mpf(time)) for time in t]
        return [float(sum(c * E[i, n - 1] for i, c in enumerate(b)) / a[n]) for E in grown]


@pytest.mark.parametrize(
    "text",
    [
        "1/(1e6*s+1)(s+1)",
        "(1-3s)/(1000s+1)(s+1)(0.001s+1)",
        "1/(1e6*s+1)^2(1e-6*s+1)^2",
        "1/(s+1)(s+1.0000001)(s+1.0000002)",
        "1/(s^2+1.999999999999s+1)",
        "(s+1.0000000001)/(s+1)(s^2+s+4)^2",
    ],
)
def test_stiff_and_close_poles(text):
    t = [1e-7, 1e-3, 1.7, 30.0, 2e6]
    close(pc.step_response(text, t), by_matrix_exponential(f"({text})/s", t))
    close(pc.ramp_response(text, t), by_matrix_exponential(f"({text})/s^2", t))


FACTORS = ["s", "(s+1)", "(s+1.001)", "(s-0.3)", "(s^2+s+3)", "(s^2+4)", "(100s+1)", "(s/100+1)"]


@settings(max_examples=25)
@given(st.lists(st.sampled_from(FACTORS), min_size=2, max_size=4), st.integers(-3, 3))
def test_random_systems_against_mpmath(factors, lead):
    text, t = f"({lead}s+2)/({''.join(factors)})", [0.05, 3.3]
    close(pc.impulse_response(text, t), by_matrix_exponential(text, t), 1e-8)
    close(pc.sine_response(text, t, 2), by_matrix_exponential(f"2({text})/(s^2+4)", t), 1e-8)
    steps = by_matrix_exponential(f"({text})/s", [3.5, 2.5])
    assert pc.pulse_response(text, 3.5) == pytest.approx(steps[0] - steps[1], rel=1e-8, abs=1e-14)


@given(st.lists(st.floats(0.2, 5), min_size=2, max_size=6), st.floats(-3, 3))
def test_random_systems_against_python_control(denominator, lead):
    t, top = np.linspace(0, 3, 31), [round(lead, 3), 1]
    expected = control.step_response(control.tf(top, denominator), t).outputs
    found = pc.step_response(pc.tf(top, denominator), t)
    np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-9)


def test_an_ideal_controller_has_a_ramp_response_but_its_step_holds_an_impulse():
    controller = "10(1+1/s+0.5s)"
    close(pc.ramp_response(controller, T, slope=0.5), 2.5 + 5 * T + 2.5 * T**2)
    with pytest.raises(pc.InputError, match="contains an impulse"):
        pc.step_response(controller, T)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pc.step_response("1/s", [0, np.nan]), "times"),
        (lambda: pc.step_response("1/s", "soon"), "times"),
        (lambda: pc.step_response("1/s", [1j]), "times"),
        (lambda: pc.step_response("1/s", [[1], [1, 2]]), "times"),
        (lambda: pc.step_response("1/s", T, size=None), "size"),
        (lambda: pc.pulse_response("1/s", T, width=0), "width"),
        (lambda: pc.sine_response("1/s", T, omega=-1), "omega"),
        (lambda: pc.impulse_response("s/(s+1)", T), "contains an impulse"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(pc.InputError, match=cause):
        call()
