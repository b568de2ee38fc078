import cmath

import control
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import pcwidgets as pc
from pcwidgets.notation.numbers import polynomial


def test_every_way_of_giving_one_agrees():
    s = sp.Symbol("s", complex=True)
    forms = [
        pc.tf("2e^(-3s)/(5s+1)"),
        pc.tf([2], [5, 1], delay=3),
        pc.tf(4, np.array([0, 10.0, 2]), delay=3),
        pc.tf("K e^(-θs)/(τs+1)", K=2, tau=5, theta="6/2"),
        pc.tf("0.4e^-s/(s+0.2)", delay=2),
        pc.tf("R/(ARs+1)", A=2.5, R=2, delay=3),
        pc.tf("2/(5s e^(3s) + e^(3s))"),
        pc.tf(sp.Symbol("K") * sp.exp(-3 * s) / (5 * s + 1), K=2),
        pc.tf(pc.tf("2/(5s+1)"), delay=3),
    ]
    assert len(set(forms)) == 1
    G = forms[0]
    assert (G.gain, G.delay, G.poles.tolist(), G.zeros.tolist()) == (2, 3, [-0.2], [])
    assert G(1j) == pytest.approx(2 * cmath.exp(-3j) / (5j + 1))
    assert G([0, 1]) == pytest.approx([2, 2 * np.exp(-3) / 6])


def test_a_value_does_not_change_how_text_is_read():
    assert pc.tf("1/tau s", tau=2) == pc.tf("1/(2s)")


def test_an_integrator_has_no_gain():
    assert pc.tf("3/s(s+1)").gain is None
    assert pc.tf("s/(s+1)").gain == 0


def test_arithmetic_cancels_exactly():
    L = pc.tf("2(s+1)(s+3)/(s(s+2)(s+4))")
    assert pc.tf([2, 8, 6], [1, 8, 16, 6]) == L / (1 + L)
    assert pc.tf([1, 0.1], [1, 0.3, 0.02]) == pc.tf("1/(s+0.2)")
    G = pc.tf("e^(-0.1s)/(s+1)")
    assert (G * G * G).delay == 0.3
    assert pc.tf(1) == G / G
    assert pc.tf(0) == G - G
    assert np.float64(2) * G == G + G == sum([G, G]) == 3 * G - G
    assert G**2 == G * "e^(-0.1s)/(s+1)"
    assert 1 - pc.tf("1/s") == "s-1" / pc.tf("s")


small = st.lists(st.integers(-9, 9), min_size=1, max_size=4).filter(any)


@given(small, small, small, small)
def test_arithmetic_agrees_with_python_control(a, b, c, d):
    ours, theirs = (pc.tf(a, b), pc.tf(c, d)), (control.tf(a, b), control.tf(c, d))
    for combine in (lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y, lambda x, y: x / y):
        at = 0.37 + 1.21j
        assert combine(*ours)(at) == pytest.approx(combine(*theirs)(at), rel=1e-9, abs=1e-12)


@given(small, small, st.sampled_from([0, 1, 2.5]))
def test_repr_reads_back(top, bottom, delay):
    G = pc.tf(top, bottom, delay=delay)
    assert pc.tf(repr(G))(0.37 + 1.21j) == pytest.approx(G(0.37 + 1.21j), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "poles"),
    [
        ("1/(s^5+5s^4+10s^3+10s^2+5s+1)", [-1] * 5),
        ("1/(s^2+0.2s+0.01)", [-0.1] * 2),
        ("1/(s^2+2s+5)^2", [-1 - 2j] * 2 + [-1 + 2j] * 2),
        ("1/(s^3+s^2+4s+4)", [-1, -2j, 2j]),
        ("1/(s+1e6)(s+1)(s+1e-6)", [-1e6, -1, -1e-6]),
        ("1/(s+1)(s+1.000000001)(s+1.000000002)", [-1.000000002, -1.000000001, -1]),
        ("1/" + "".join(f"(s+{k})" for k in range(1, 21)), list(range(-20, 0))),
    ],
)
def test_poles_are_right_to_the_last_digit(text, poles):
    assert pc.tf(text).poles.tolist() == poles


def test_typesets_itself():
    latex = pc.tf("2e^(-3s)/(5s^2+1)")._repr_latex_()
    assert latex == r"$\displaystyle \frac{2}{5s^{2} + 1}\,e^{-3s}$"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pc.tf("(1-e^(-2s))/s"), r"different dead times \(0 and 2\)"),
        (lambda: pc.tf("e^-s") + pc.tf("e^-3s"), r"different dead times \(1 and 3\)"),
        (lambda: pc.tf("e^(2s)/(s+1)"), "before the input"),
        (lambda: 1 / pc.tf("e^-s"), "before the input"),
        (lambda: pc.tf([1], [1, 1], delay=-1), "negative"),
        (lambda: pc.tf("K/(tau s+1)", K=1), "No value is given for tau"),
        (lambda: pc.tf("1/(s+1)", dealy=1), "dealy"),
        (lambda: pc.tf([1], [1, 1], K=1), "only in text"),
        (lambda: pc.tf("1/(s+1)", s=1), "Laplace variable"),
        (lambda: pc.tf("1/(s+1)^n", n=10**6), "exponent"),
        (lambda: pc.tf("e^-t"), "function of s"),
        (lambda: pc.tf("sqrt(s)"), "ratio of polynomials"),
        (lambda: pc.tf("e^(-s^2)"), "ratio of polynomials"),
        (lambda: pc.tf("1/((s+1)^2-s^2-2s-1)"), "divides by zero"),
        (lambda: pc.tf("s") / 0, "divides by zero"),
        (lambda: pc.tf([1], [0, 0]), "denominator is zero"),
        (lambda: pc.tf([1], []), "coefficients"),
        (lambda: pc.tf([1], [np.nan, 1]), "finite"),
        (lambda: pc.tf([1], [1e300, 1e-300]), "outside the range"),
        (lambda: pc.tf("1", "s+1"), "one text"),
        (lambda: pc.tf([1, 2]), "two lists"),
        (lambda: pc.tf("1/(s+1)") ** 0.5, "whole powers"),
        (lambda: pc.tf("1/(s+1)") ** 10**9, "degree"),
        (lambda: pc.tf("1/(s+1)")(-1), "poles"),
    ],
)
def test_what_cannot_be_represented_is_explained(make, cause):
    with pytest.raises(pc.InputError, match=cause):
        make()


@given(*[st.lists(st.integers(-3, 3), min_size=1, max_size=3).filter(lambda c: c[0])] * 2)
def test_coefficients_cancel_as_text_does(top, bottom):
    assert pc.tf(top, bottom) == pc.tf(f"({polynomial(top)})/({polynomial(bottom)})")


@given(st.lists(st.integers(-9, 9), min_size=4, max_size=7).filter(lambda c: c[0] and c[-1]))
def test_the_quick_way_to_poles_loses_no_digit(bottom):
    exact = [complex(root) for root in sp.Poly(bottom, sp.Symbol("s")).sqf_part().nroots(25, 500)]
    for pole in pc.tf([1], bottom).poles:
        assert min(abs(pole - root) for root in exact) <= 4e-16 * abs(pole)
