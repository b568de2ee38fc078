import control
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc

TANK = pc.Model("A h' = Fi - alpha sqrt(h)", inputs=["Fi"], parameters={"A": 2, "alpha": 1})


@pytest.mark.parametrize(
    "text",
    [
        "Ah' = Fi - α√h",
        "A dh/dt = Fi - F; F = alpha h^0.5",
        "F = alpha sqrt(h(t))\nd(A h)/dt + F = Fi",
        "(Ah)' = Fi - alpha sqrt h",
        ["h' = (Fi - F)/A", "F/alpha = sqrt(h)"],
    ],
)
def test_ways_of_writing_one_tank(text):
    variables = ["F"] * isinstance(text, list)
    tank = pc.Model(text, ["Fi"], {"A": 2, "α": 1}, variables=variables)
    (point,) = tank.steady_states({"Fi": 2}, within={"h": (0, 10)})
    linear = tank.linearize(point)
    assert (point["h"], point["Fi"], point.is_stable, tank.degrees_of_freedom) == (4, 2, True, 1)
    assert (linear.A.tolist(), linear.B.tolist()) == ([[-0.125]], [[0.5]])
    assert linear.transfer_function("h", "Fi") == pc.tf("4/(8s+1)")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pc.Model("A h' = Fi - Fo", ["Fi"], {"A": 1}), "Fo is not declared"),
        (lambda: pc.Model("h' = Fi - F", ["Fi"], variables=["F"]), "missing, for F"),
        (lambda: pc.Model("h' = -h", variables=["T"]), "no equation for T"),
        (lambda: pc.Model("h' = -h; h' = 1"), "one too many"),
        (lambda: pc.Model("h' = -F; F + e^F = h", variables=["F"]), "cannot be solved for"),
        (lambda: pc.Model("y' = x' - y", ["x"]), "x is given from outside"),
        (lambda: pc.Model("y' = t - y"), "cannot hold t"),
        (lambda: pc.Model("y = 2"), "no derivative"),
        (lambda: pc.Model("y' + y"), "needs one ="),
        (lambda: pc.Model("y' = __import__"), "no meaning"),
        (lambda: pc.Model("y' = a", ["a"], {"a": 1}), "both"),
        (lambda: pc.Model(3), "text in quotes"),
        (lambda: TANK.steady_states({}), "value for the input Fi"),
        (lambda: TANK.steady_states({"Fo": 1}), "cannot hold Fo"),
        (lambda: TANK.steady_states({"Fi": 1}, {"h": (3, 1)}), "must rise"),
        (lambda: TANK.linearize({"h": 2, "Fi": 1}), "not a steady state: h' is -0.2071"),
        (lambda: TANK.linearize({"h": 0, "Fi": 0}), "slope with respect to h is infinite"),
        (lambda: TANK.linearize({"h": 1}), "value for Fi"),
        (lambda: TANK.linearize({"h": 1, "Fi": 1}).transfer_function("Fi", "h"), "not an output"),
        (lambda: TANK.simulate([1], {"h": -1, "Fi": 1}), "h cannot be negative"),
        (lambda: TANK.simulate([1], {"h": 1}, {"Fi": "k t"}), "numbers and t only"),
        (lambda: TANK.with_parameters(B=1), "cannot hold B"),
        (lambda: pc.plants.pumped_tank.steady_states({"Fi": 1, "F": 1}), "do not fix h"),
    ],
)
def test_mistakes_are_named(make, words):
    with pytest.raises(pc.InputError, match=words):
        make()


@pytest.mark.parametrize(
    ("rate", "span", "roots", "stable"),
    [
        ("sin x", (-4, 7), [-np.pi, 0, np.pi, 2 * np.pi], [True, False, True, False]),
        ("(x-1)(x-1.0001)(x-1000)", (0, 1e6), [1, 1.0001, 1000], [False, True, False]),
        ("x^2 - 2x + 1", (-5, 5), [1], [None]),
        ("-x^3", (-1, 1), [0], [None]),
        ("x^2 + 0.000001", (-5, 5), [], []),
        ("e^(-x)", (0, 1000), [], []),
        ("1 - ln x", (0, 1e4), [np.e], [True]),
        ("0.00000001 - x", (0, 100), [1e-8], [True]),
    ],
)
def test_all_steady_states_of_one_equation(rate, span, roots, stable):
    found = pc.Model(f"x' = {rate}").steady_states(within={"x": span})
    assert [point["x"] for point in found] == pytest.approx(roots, rel=1e-6)
    assert [point.is_stable for point in found] == stable


def test_steady_states_with_no_range_and_for_a_wanted_output():
    found = pc.Model("x' = 10(y-x); y' = x(28-z) - y; z' = x y - 8z/3").steady_states()
    assert [point["x"] for point in found] == pytest.approx([-(72**0.5), 0, 72**0.5])
    assert TANK.steady_states({"h": 9}, {"Fi": (0, 10)}) == [{"h": 9, "Fi": 3}]


@given(st.floats(285, 315))
@settings(max_examples=15)
def test_no_steady_state_of_the_reactor_is_missed(Tc):
    T = np.linspace(280, 480, 200_001)
    k = 7.2e10 * np.exp(-8750 / T)
    surplus = 350 - T + 5e4 / 239 * k / (1 + k) - 5e4 / 23900 * (T - Tc)
    expected = T[np.flatnonzero(surplus[:-1] * surplus[1:] < 0)]
    held = {"Tc": Tc, "F": 100, "cAi": 1, "Ti": 350}
    found = pc.plants.exothermic_reactor.steady_states(held, {"T": (280, 480)})
    assert [point["T"] for point in found] == pytest.approx(expected, abs=2e-3)


@given(st.lists(st.integers(-4, 4), min_size=12, max_size=12))
@settings(max_examples=25)
def test_transfer_functions_agree_with_python_control(numbers):
    A, B = np.reshape(numbers[:9], (3, 3)), np.array(numbers[9:])
    rows = (
        f"x{j}' = " + " + ".join(f"({a})x{k}" for k, a in enumerate(A[j])) + f" + ({B[j]})w"
        for j in range(3)
    )
    model = pc.Model([*rows, "y = x0 - x2 + 2w"], ["w"])
    linear = model.linearize(dict.fromkeys(model.variables, 0))
    G, at = linear.transfer_function("y", "w"), 0.37 + 1.21j
    assert G(at) == pytest.approx(control.ss(A, B, [1, 0, -1], 2)(at), rel=1e-8)
    assert np.poly(linear.eigenvalues) == pytest.approx(np.poly(A), abs=1e-8)
    s = sp.Symbol("s")
    exact = sp.cancel(
        (sp.Matrix([[1, 0, -1]]) * (s * sp.eye(3) - sp.Matrix(A)).inv() * sp.Matrix(B))[0]
    )
    assert len(G.poles) == sp.degree(sp.denom(exact), s)


def test_a_higher_order_and_a_rounded_point():
    linear = pc.Model("y'' + 3y' + 2y = 4x", ["x"]).linearize({"x": 1, "y": 2})
    assert (linear.states, linear.transfer_function("y", "x")) == (
        ("y", "y'"),
        pc.tf("4/(s^2+3s+2)"),
    )
    assert TANK.linearize({"h": 2, "Fi": 1.414}).point["h"] == pytest.approx(1.414**2)


def test_the_six_steps():
    linear = TANK.linearize({"h": 4, "Fi": 2})
    assert [step.rule.split()[0] for step in linear.steps[:6]] == [
        "Write",
        "Find",
        "Expand",
        "Substitute",
        "Write",
        "Subtract",
    ]
    assert linear.steps[1].latex == r"\sqrt{h}"
    assert (
        linear.steps[5].latex
        == r"A \Delta h' = -\frac{\alpha}{2 \sqrt{h_{s}}} \Delta h + \Delta F_{i}"
    )
    assert r"\dfrac{4}{8s + 1}" in linear.steps[-1].latex
    assert linear.symbolic_A[0] == pc.parse("-alpha/(2A sqrt(h))")
    assert linear.symbolic_B[0] == pc.parse("1/A")


def test_simulation_against_closed_forms():
    t = np.array([[3.0, 0.0], [1.0, 3.0]])
    assert TANK.simulate(t, {"h": 1, "Fi": 0})["h"] == pytest.approx((1 - t / 4) ** 2, rel=1e-7)
    lag = pc.Model("2y' + y = x; z = 3y", ["x"])
    pulse = lag.simulate([500, 1000], {"y": 0}, {"x": "1000(u(t-499) - u(t-499.001))"})
    assert pulse["z"][0] == pytest.approx(3000 * np.expm1(0.0005) * np.exp(-0.5), rel=1e-6)
    for wave in ("sin 3t", lambda t: np.sin(3 * t)):
        found = lag.simulate([7], {"y": 0}, {"x": wave})["y"]
        assert found == pytest.approx(pc.sine_response("1/(2s+1)", [7], 3), rel=1e-6)
    assert TANK.simulate([200], {"h": 0, "Fi": 2})["h"] == pytest.approx(4, rel=1e-6)


def test_stiff_models():
    kinetics = pc.Model("a' = -0.04a + 1e4*b c; b' = 0.04a - 1e4*b c - 3e7*b^2; c' = 3e7*b^2")
    found = kinetics.simulate([40], {"a": 1, "b": 0, "c": 0})
    assert (found["a"][0], found["b"][0]) == pytest.approx((0.7158271, 9.185535e-6), rel=1e-5)
    found = pc.Model("x' = -1e8*(x - y); y' = -y").simulate([5], {"x": 0, "y": 1})
    assert found["x"][0] == pytest.approx(float(mpmath.exp(-5)), rel=1e-6)


@pytest.mark.parametrize(
    ("model", "start", "words"),
    [
        (TANK, {"h": 1, "Fi": 0}, "h falls to zero at t = 4. .*run dry"),
        (pc.plants.pumped_tank, {"h": 1, "Fi": 1, "F": 2}, "h falls to zero at t = 2"),
        (pc.Model("V' = -1; (V T)' = 1"), {"V": 3, "T": 1}, "V falls to zero at t = 3"),
        (pc.Model("y' = y^2"), {"y": 1}, "blows up: y .* t = 1"),
        (pc.Model("y' = e^y"), {"y": 0}, "blows up: y .* t = 1"),
        (pc.Model("y' = 1/y"), {"y": 0}, "divides by zero"),
    ],
)
def test_a_simulation_says_why_it_stops(model, start, words):
    with pytest.raises(pc.InputError, match=words):
        model.simulate([0, 50], start)


@pytest.mark.parametrize("term", ["F/V(ci - c)", "F/V (ci - c)", "1/V F c", "F/(2V) (ci - c)"])
def test_a_loose_divisor_is_refused(term):
    with pytest.raises(pc.InputError, match="can be read in two ways"):
        pc.Model(f"c' = {term} - c", ["ci"], {"F": 1, "V": 2})


def test_the_working_keeps_the_brackets_of_a_negative_sum():
    model = pc.Model("V c' = F (ci - c) - V k c^2", ["ci"], {"F": 1, "V": 2, "k": 0.5})
    working = model.linearize({"c": 1, "ci": 2})._repr_markdown_()
    assert r"= -\left(F + 2 V c_{s} k\right) \Delta c" in working
