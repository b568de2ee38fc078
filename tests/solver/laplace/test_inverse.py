import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc

s, t = sp.symbols("s t")


def value(f, time):
    return float(f.subs(t, sp.Rational(str(time))).evalf(30))


def by_contour(F, time):
    """Talbot's method, which never finds a pole."""
    transform = sp.lambdify(s, F, "mpmath")
    with mpmath.workdps(50):
        return float(mpmath.invertlaplace(transform, time, method="talbot"))


def test_cases(inverse_laplace_case):
    text, times, values = inverse_laplace_case.values()
    f = pc.inverse_laplace(text).result
    assert [value(f, time) for time in times] == pytest.approx(values, rel=1e-9, abs=1e-50)
    assert f == f.doit(), "SymPy would have built it differently"
    assert not f.has(sp.I, sp.sinh, sp.cosh)
    difference = pc.partial_fractions(text).result / pc.parse(text) - 1
    assert abs(difference.subs(s, sp.Rational(7, 5)).evalf(30)) < 1e-13


FACTORS = ["s", "(s+1)", "(3s-2)", "(s^2+4)", "(s^2+2s+5)", "(s^2+3s+1)", "(s^2+√2 s+1)"]
FACTORS += ["(s^3+2s^2+3s+1)", "(s^4+s+1)", "(s+1.0001)", "(s+pi)"]


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.dictionaries(st.sampled_from(FACTORS), st.integers(1, 3), min_size=1, max_size=3),
    st.sampled_from(["1", "(s-3)", "(2s^2+s+7)"]),
)
def test_against_contour_integration(factors, top):
    text = f"{top}/((s+5)^2" + "".join(f"{factor}^{n}" for factor, n in factors.items()) + ")"
    found, F = pc.inverse_laplace(text), pc.parse(text)
    assert value(found.result, 2.5) == pytest.approx(by_contour(F, 2.5), rel=1e-8)
    assert found.exact == (not found.result.has(sp.Float))
    assert found.exact == all("^3" not in factor and "^4" not in factor for factor in factors)
    ratio = pc.partial_fractions(text).result.subs(s, sp.S(1) / 3) / F.subs(s, sp.S(1) / 3)
    assert float(ratio.evalf(30)) == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize("gap", ["2e-6", "2e-15", "2e-45"])
def test_close_poles_keep_their_accuracy_and_are_marked(gap):
    text = f"1/(s((s+1)^3+{gap}))"
    found = pc.inverse_laplace(text)
    assert value(found.result, 2) == pytest.approx(by_contour(pc.parse(text), 2), rel=1e-12)
    assert not found.exact
    assert "≈" in repr(found)
    assert r"\approx" in found.steps[-1].latex
    assert "rounded" in found.steps[-1].explanation


def test_a_term_that_is_zero_leaves_no_noise():
    assert not pc.inverse_laplace("1/(s(s^20+1))").result.has(sp.sin)


@pytest.mark.parametrize(
    ("transform", "signal"),
    [
        ("0", "0"),
        ("1/(3s-2)", "e^(2t/3)/3"),
        ("(s+1)/(s+2)", "delta(t) - e^(-2t)"),
        ("2e^(-s)", "2delta(t-1)"),
        ("1/(s^2+1)^2", "(sin t - t cos t)/2"),
        ("(s^2-1)/((s^2+2s+1)(s-1))", "e^(-t)"),
        ("1/(s^2+2√2 s+2)", "t e^(-√(2) t)"),
        ("K e^(-θs)/(s(τs+1))", "K(1-e^(-(t-θ)/τ))u(t-θ)"),
        ("1/(s^2-a^2)", "(e^(at)-e^(-at))/(2a)"),
        ("ω/((s+a)^2+ω^2)", "e^(-at) sin(ωt)"),
    ],
)
def test_closed_forms(transform, signal):
    assert sp.expand(pc.inverse_laplace(transform).result - pc.parse(signal)) == 0


def test_higher_impulses():
    impulses = sp.DiracDelta(t, 2) - sp.DiracDelta(t, 1) + sp.DiracDelta(t)
    assert pc.inverse_laplace("s^3/(s+1)").result == impulses - sp.exp(-t)


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("K/(s(τ²s²+2ζτs+1))", r"1 - \zeta > 0"),
        ("K/(s(τs+1)(ζs+1))", r"\tau - \zeta \ne 0"),
        ("K/((τs+1)(s^3+2s^2+3s+1))", "positive"),
        ("(s+K)/((s^2+ζ^2)^2(s^2-τ))", "positive"),
    ],
)
def test_symbolic_results_hold_at_numbers_and_state_their_conditions(text, condition):
    found, values = pc.inverse_laplace(text), {"K": 2, "tau": 3, "zeta": sp.Rational(2, 5)}
    expected = by_contour(pc.parse(text).subs(values), 2)
    assert value(found.result.subs(values), 2) == pytest.approx(expected, rel=1e-10)
    assert condition in repr(found.steps)


def test_other_kinds_of_input():
    expected = pc.inverse_laplace("2e^(-3s)/(5s+1)").result
    positive = sp.Symbol("s", positive=True)
    assert pc.inverse_laplace(pc.tf([2], [5, 1], delay=3)).result == expected
    assert pc.inverse_laplace(0.4 * sp.exp(-3 * positive) / (positive + 0.2)).result == expected
    assert pc.inverse_laplace(pc.laplace("t sin t")).result == t * sp.sin(t)


def test_the_working_is_the_textbook_method():
    found = pc.inverse_laplace("(s+9)/((s+1)^2(s^2+6s+13))")
    assert [step.rule for step in found.steps] == [
        "Factorise the denominator",
        "Form of the expansion",
        "Cover-up",
        "Repeated factor",
        "Match coefficients",
        "Partial fractions",
        "Table: power times exponential",
        "Table: exponential",
        "Complete the square",
        "Table: damped cosine and damped sine",
        "Result",
    ]
    assert found.steps[2].latex.endswith("_{s = -1} = 1")
    assert r"\frac{-s^{2} - 18 s - 41}" in found.steps[3].latex
    assert r"s^{3}:\quad B + C = 0" in found.steps[4].latex
    assert r"s^{0}:\quad 13 A + 13 B + D = 9" in found.steps[4].latex
    assert found._repr_markdown_().count("\n\n") == 10


def test_decimals_are_answered_in_decimals():
    assert pc.inverse_laplace("1/(s+0.25)").steps[-1].latex == "f(t) = e^{-0.25 t}"
    assert pc.inverse_laplace("4/(4s+1)").steps[-1].latex == "f(t) = e^{-t/4}"


@pytest.mark.parametrize(
    ("transform", "words"),
    [
        ("e^(+2s)/s", "before t = 0"),
        ("(1+e^(-s))/e^(-2s)", "before t = 0"),
        ("1/(1-e^(-s))", "poles never end"),
        ("sqrt(s)", "outside the family"),
        ("e^(-s^2)", "outside the family"),
        ("1/(s^3+s+K)", "Give numbers"),
        ("1/(Ts+1)", r"T\*s"),
        ("1/((s+1)^2-s^2-2s-1)", "divides by zero"),
        ("1/(s^2+2e^(-1)s+e^(-2))", "written differently"),
        ("e^(-t)", "depends on t"),
    ],
)
def test_refusals(transform, words):
    with pytest.raises(pc.InputError, match=words):
        pc.inverse_laplace(transform)


@pytest.mark.parametrize(("f", "g"), [("t^2", "2t"), ("e^t", "t"), ("sin t", "u(t)-u(t-1)")])
def test_convolution_against_its_integral(f, g):
    first, second = (sp.lambdify(t, pc.parse(text), "mpmath") for text in (f, g))
    integral = mpmath.quad(lambda x: first(x) * second(2.5 - x), [0, 1.5, 2.5])
    assert value(pc.convolution(f, g).result, 2.5) == pytest.approx(float(integral), rel=1e-12)
