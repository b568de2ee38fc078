"""However people write a known expression, it has that meaning or is refused."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc
from pcwidgets.practice.kinds import Number

s, t = sp.symbols("s t")
WHOLE = st.integers(2, 9)
SQUARES = ["s^2", "s**2", "s²", "s2", "S2", "s^{2}", "s*s"]
DELAYS = ["e^(-{}s)", "e^-{}s", "exp(-{}*s)", "e(-{}s)", "e-{}s", "e^{{-{}s}}", "np.exp(-{}*s)"]
DELAYS += ["delay({})", "EXP(-{}s)", "e (-{}s)", r"\mathrm{{e}}^{{-{} s}}", "e⁽⁻{}s⁾"]
PRODUCTS = ["{K}{D}/({P})", "{K} {D}/({P})", "{K}/({P}) {D}", "{K}/({P}){D}", "{K}/({P})*{D}"]
PRODUCTS += [
    r"\frac{{{K} {D}}}{{{P}}}",
    r"\frac{{{K}}}{{{P}}}{D}",
    "{D} {K}/({P})",
    "1/({P}) {K} {D}",
]
PRODUCTS += ["{D}/({P}) {K}", "1/({P}) {D} {K}", "G(s) = {K} × {D} ÷ [{P}]"]
SIGNALS = [
    "{K}/{a} {E}",
    "{K}/T {E}",
    "{K}/T{E}",
    "({K}/T){E}",
    "{K}{E}/T",
    "{K}/(T) {E}",
    "{K}/T * {E}",
]
DECAYS = ["e^(-t/T)", "exp(-t/T)", "e(-t/T)", "e^{-t/T}", r"e^{-\frac{t}{T}}", "e^(-x/T)", "e^-t/T"]
TENS = ["{m}e-{n}", "{m}E-{n}", "{m}x10^-{n}", "{m} x 10^(-{n})", "{m} e-{n}", "{m}e -{n}"]
TENS += ["{m}×10^-{n}", "{m}x10-{n}", r"{m} \times 10^{{-{n}}}", "{m}*10**-{n}", "{m} E-{n}"]
seeded = settings(derandomize=True, max_examples=300, deadline=None)


def unless_refused(read, text, wanted):
    try:
        return read(text)
    except pc.InputError:
        return wanted


@seeded
@given(WHOLE, WHOLE, WHOLE, *map(st.sampled_from, (SQUARES, DELAYS, PRODUCTS)))
def test_a_transfer_function(K, a, theta, square, delay, product):
    text = product.format(K=K, D=delay.format(theta), P=f"{a}{square} + 11s + 1")
    wanted = K * sp.exp(-theta * s) / (a * s**2 + 11 * s + 1)
    assert sp.cancel(unless_refused(pc.parse, text, wanted) / wanted) == 1


@seeded
@given(WHOLE, st.sampled_from(SIGNALS), st.sampled_from(DECAYS))
def test_a_signal(K, style, decay):
    text, wanted = style.format(K=K, a="T", E=decay), K / (sp.Symbol("T") * s + 1)
    assert sp.cancel(unless_refused(lambda x: pc.laplace(x).result, text, wanted) / wanted) == 1


@seeded
@given(WHOLE, WHOLE, st.sampled_from(TENS))
def test_a_power_of_ten(m, n, style):
    wanted = sp.Rational(m, 10**n)
    assert unless_refused(pc.parse, style.format(m=m, n=n), wanted) == wanted


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("4x10^-3", "0.004"),
        ("6/(2s+1) e^(-4s)", "6e^(-4s)/(2s+1)"),
        ("1/(s+1) (s+2)", "1/((s+1)(s+2))"),
        ("1/tau s", "1/(tau*s)"),
        ("1/s e^(2s)", "e^(-2s)/s"),
        ("1/((s-s1)(s-s2))", "1/(s-s1)/(s-s2)"),
        ("2e - 3", "2*e + (-3)"),
        (r"\frac{2 e^{-3s}}{5s+1}", "2e^(-3s)/(5s+1)"),
        ("\frac{K}{\tau s+1}", "K/(τs+1)"),  # typed with no r before the quotes
        (r"$\dfrac12\sqrt{3}\,\sin\left(\omega t\right)$", "sqrt(3) sin(ωt)/2"),
        ("sp.Rational(1,2)*np.heaviside(t-1, 1)*math.pi", "pi u(t-1)/2"),
        ("u_1(t) - u₂(t) + u_{a}(t)", "u(t-1) - u(t-2) + u(t-a)"),
    ],
)
def test_what_is_read(text, plain):
    assert pc.parse(text) == pc.parse(plain)


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (pc.inverse_laplace, "1/(s2+5s+6)", "s^2"),
        (pc.routh, "s3+2s2+3s+10", "s^3"),
        (pc.laplace, "t2 e^-t", "t^2"),
        (pc.solve_ode, "y' = -y2", "y^2"),
        (pc.parse, "4 e-3", "4e-3"),
        (pc.tf, "3e(-2s)/(4s+1)", "e^(-2s)"),
        (pc.laplace, "2/T e^(-t/T)", "(2/T) e^(-t/T)"),
        (pc.laplace, "1/a (1-e^(-at))", "(1/a) (1-e^(-at))"),
        (pc.tf, "4/(2s+1) 3/(s+1)", "(4/(2s+1)) 3"),
        (pc.laplace, "sin(2x)", "If x is the variable"),
        (pc.inverse_laplace, "1/(p+1)", "If p is the variable"),
        (pc.solve_ode, "y'+3y=e^(-x); y(0)=0", "If x is the variable"),
        (pc.solve_ode, "d/dt y^2 = 1", "how far"),
        (pc.tf, "delay(4)/(s+1)", "e^(-4s)"),
        (pc.parse, r"\int t", r"\int"),
        (pc.Model, "h' = -max(0,5,h)", "decimal comma"),
    ],
)
def test_what_is_asked(read, text, words):
    with pytest.raises(pc.InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


@pytest.mark.parametrize("rate", ["d/dt y", "(d/dt) y", "d/dt(y)", r"\frac{dy}{dt}", r"\dot{y}"])
def test_a_derivative(rate):
    assert pc.solve_ode(f"{rate} + 2y = 4").result == {"y": 2 - 2 * sp.exp(-2 * t)}
    assert pc.Model(f"{rate} + 2y = 4").simulate([30], {"y": 0}, {})["y"] == pytest.approx([2])


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [("4.2E3 s", "min", 70), ("-8.5E-5 m", "m", -8.5e-5), ("3x10^-2 m", "cm", 3)],
)
def test_a_power_of_ten_before_a_unit(text, unit, value):
    assert Number(unit).read(text, {}) == pytest.approx(value)


def test_abs_min_and_max_in_a_model():
    tank = pc.Model("h' = min(Fi,2) - np.maximum(0, h - 1) - abs(h)", inputs=["Fi"])
    (point,) = tank.steady_states({"Fi": 5}, within={"h": (0, 9)})
    assert point["h"] == pytest.approx(1.5)
    assert tank.linearize({"h": 0.5, "Fi": 0.5}).transfer_function("h", "Fi") == pc.tf("1/(s+1)")
    with pytest.raises(pc.InputError, match="no tangent"):
        tank.linearize({"h": 1, "Fi": 1})
