import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc

s, t = sp.symbols("s t")


def test_cases(laplace_case):
    found = pc.laplace(laplace_case["text"])
    assert sp.simplify(found.result - sp.sympify(laplace_case["result"])) == 0
    assert found.exact


@pytest.mark.parametrize(
    ("signal", "transform"),
    [
        ("0", "0"),
        ("K(1-e^(-t/τ))", "K/(s(τs+1))"),
        ("sin(ωt+φ)", "(ω cos(φ) + s sin(φ))/(s^2+ω^2)"),
        ("A u(t-a)", "A e^(-as)/s"),
        ("sin t u(t-pi)", "-e^(-pi s)/(s^2+1)"),
        ("t^2 delta(t-3) + delta(2t)", "9e^(-3s) + 1/2"),
        ("delta(t-1)u(t-2) + delta(t+1) + u(t+1)", "1/s"),
        ("u(2-t)u(2t-2)", "(e^(-s)-e^(-2s))/s"),
        ("2^t", "1/(s-ln(2))"),
        ("cosh(at)", "s/(s^2-a^2)"),
        ("sin^2 t + cos^2 t", "1/s"),
    ],
)
def test_closed_forms(signal, transform):
    assert sp.simplify(pc.laplace(signal).result - pc.parse(transform)) == 0


FACTORS = ["t", "(t-1)^2", "e^(-t/2)", "e^(1-t)", "sin(2t)", "cos(t+1)", "sinh(t/2)", "u(t-1)"]
FACTORS += ["u(3-t)", "(1-2u(t-2))", "cos(2t)", "sin(-t)"]


@settings(max_examples=25)
@given(st.lists(st.lists(st.sampled_from(FACTORS), min_size=1, max_size=3), min_size=1, max_size=2))
def test_against_the_defining_integral(terms):
    text = " + ".join("*".join(factors) for factors in terms)
    f = sp.lambdify(t, pc.parse(text), "mpmath")
    integral = mpmath.quad(lambda x: f(x) * mpmath.exp(-4 * x), [0, 1, 2, 3, 6, 12, 24])
    assert float(pc.laplace(text).result.subs(s, 4)) == pytest.approx(float(integral), abs=1e-11)


def test_the_steps_name_their_rules_and_show_the_rewriting():
    steps = pc.laplace("t e^(-3t) sin 2t + t u(t-2)").steps
    rules = [step.rule for step in steps]
    assert rules[:4] == ["Linearity", "Table: sine", "Multiplying by t", "Shift in s"]
    assert rules[-2:] == ["Delay", "Result"]
    assert "(t - 2) + 2" in steps[rules.index("Rewrite for the delay")].latex


@pytest.mark.parametrize(
    ("signal", "words"),
    [
        ("1/t", "1/t is outside the family"),
        ("sqrt(t) u(t-1)", r"sqrt\(t\) is outside"),
        ("tan t", "outside"),
        ("e^(t^2)", "outside"),
        ("u(t^2-1)", "outside"),
        ("(-2)^t", "outside"),
        ("1/(s+1)", "depends on s"),
        ("erf(2t)", "erf is not a known function"),
        ("H(t-2)", "unit step is u"),
        ("At", r"A\*t"),
        ("u(t-a)u(t-b)", "before or after"),
        ("delta(t)delta(t-1)", "two impulses"),
        ("t^50", "limit of 50"),
        ("(sin t + cos 2t + e^t + t)^20", "200 terms"),
        (None, "text in quotes"),
    ],
)
def test_refusals(signal, words):
    with pytest.raises(pc.InputError, match=words):
        pc.laplace(signal)
