import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

import pcwidgets as pc

t = sp.Symbol("t")


def test_cases(solve_ode_case):
    equations, initial, expected = solve_ode_case.values()
    assert pc.solve_ode(equations, initial).result == {
        name: sp.sympify(text) for name, text in expected.items()
    }


@settings(max_examples=20)
@given(st.lists(st.integers(-3, 3), min_size=15, max_size=15))
def test_systems_against_the_matrix_exponential(numbers):
    rows, start = np.reshape(numbers[:12], (3, 4)), numbers[12:]
    equations = "; ".join(
        f"{name}' = ({a})x + ({b})y + ({c})z + ({d})"
        for name, (a, b, c, d) in zip("xyz", rows, strict=True)
    )
    initial = "; ".join(f"{name}(0) = {value}" for name, value in zip("xyz", start, strict=True))
    found = pc.solve_ode(equations, initial).result
    expected = expm(0.5 * np.vstack([rows, np.zeros(4)])) @ [*start, 1]
    assert [float(found[name].subs(t, 0.5)) for name in "xyz"] == pytest.approx(expected[:3])


@pytest.mark.parametrize(
    ("equations", "initial", "expected"),
    [
        ("τy' + y = K", "", {"y": "K - K e^(-t/τ)"}),
        ("τdy/dt + y(t) = 0", "y(0) = y0", {"y": "y0 e^(-t/τ)"}),
        ("d²y/dt² + y = delta(t)", "", {"y": "sin t"}),
        ("y″ + y = sin t", "y(0) = y′(0) = 0", {"y": "(sin t - t cos t)/2"}),
        ("d^4y/dt^4 = 24", "", {"y": "t^4"}),
        ("y' + k y = 0; k = 2; y(0) = 0,5", "", {"y": "e^(-2t)/2"}),
        ("ln(a) y' = x; x' = e^(-a)", "", {"y": "t^2 e^(-a)/(2 ln(a))", "x": "t e^(-a)"}),
        ("y' = 2u(t-1)", "y(0) = 1", {"y": "1 + 2(t-1)u(t-1)"}),
        ("2h' = 1 - q; q = h/2", "", {"h": "2 - 2e^(-t/4)", "q": "1 - e^(-t/4)"}),
        ("2y' + y = x' + x; x = u(t)", "", {"y": "1 - e^(-t/2)/2", "x": "1"}),
        ("Ca' = -Ca\nCb' = Ca", "Ca(0)=1, Cb(0)=0", {"Ca": "e^(-t)", "Cb": "1 - e^(-t)"}),
    ],
)
def test_ways_of_writing(equations, initial, expected):
    found = pc.solve_ode(equations, initial).result
    assert {name: sp.expand(f) for name, f in found.items()} == {
        name: sp.expand(pc.parse(text)) for name, text in expected.items()
    }


def test_the_working_carries_the_initial_conditions():
    steps = {s.rule: s for s in pc.solve_ode("y''+4y'+3y=1", "y(0)=1; y'(0)=2").steps}
    assert "s^{2}Y(s) - sy(0) - y'(0) = s^{2}Y(s) - s - 2" in steps["Derivative rule"].latex
    assert steps["Transform the equations"].latex.endswith(r"Y(s) = \frac{1}{s} + s + 6")
    assert "Cancel" not in repr(pc.solve_ode("x' = 1 - x; y' = x - 2y").steps)
    assert "taken to be zero" in pc.solve_ode("y' = 1").steps[0].explanation


@pytest.mark.parametrize(
    ("equations", "initial", "words"),
    [
        ("y'' + y = 0", "y(0) = 1", r"Give y'\(0\) too"),
        ("y' + y = 0", "y(0) = 1; y'(0) = 2", "leave it out"),
        ("y' + y = 0", "y(0) = 1; y(0) = 2", "two different values"),
        ("y' + y = 0", "y(1) = 2", "at t = 0"),
        ("y' + y = 0", "x(0) = 2", "x is in no equation"),
        ("y' + y = 0", "y(0) = t", "as a constant"),
        ("y' + y = 0", {"y": 1}, "text in quotes"),
        ("y' + y(t-1) = 0", "", "only at the time t"),
        ("y' + y^2 = 0", "", "not linear in y"),
        ("t y' + y = 0", "", "changes with t"),
        ("y' + ky = 0", "", r"k\*y"),
        ("Ah' + h = 1", "", r"A\*h"),
        ("y' + y = x(t)", "", "one equation for each unknown"),
        ("x' + y' = 1; x' + y' = 2", "", "not independent"),
        ("y' + y", "", "no ="),
        ("y' =", "", "missing"),
        ("y + 1 = 2", "", "no derivative"),
        ("dy/dx = y", "", "dy/dt"),
        ("y + 0y' = 0", "", "No differential equation"),
        ("y' = s", "", "s is kept"),
    ],
)
def test_refusals(equations, initial, words):
    with pytest.raises(pc.InputError, match=words):
        pc.solve_ode(equations, initial)
