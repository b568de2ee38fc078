import pytest

import pcwidgets as pc


@pytest.mark.parametrize(
    ("transform", "limit"),
    [
        ("(5s+2)/(s(5s+4))", "1/2"),
        ("1/(s+1)", "0"),
        ("K e^(-θs)/(s(τs+1))", "K"),
        ("1/(s(s^3+2s^2+3s+4))", "1/4"),
        ("(s-1)/(s(s^2-1))", "1"),  # the zero cancels the pole
        ("(1-e^(-3s))/s^2", "3"),  # a ramp that stops
        ("(1+e^(-pi s))/(s^2+1)", "0"),  # half a sine wave
        ("(1-e^(2-2s))/(s-1)", "0"),  # growth that is switched off
    ],
)
def test_final_values(transform, limit):
    assert pc.final_value(transform).result == pc.parse(limit)


@pytest.mark.parametrize(
    ("transform", "blame"),
    [
        ("1/(s(s-2)(s+1))", "grows without limit, because of the pole at s = 2"),
        ("1/(s^2(s+1))", "repeated pole at s = 0"),
        ("1/(s(s^2+4))", "swings for ever, because of the poles at s = ±2j"),
        ("1/(s^2+1)^2", "grows"),
        ("(1+e^(-3s))/(s^2+1)", "swings"),
        ("1/(s(s^3+s^2+s+5))", "s = 0.4406 ± 1.57j"),
        ("1/(s^4+3s^2+1)", "±0.618j and ±1.618j"),
        ("1/(s(s-a))", "pole at s = a"),
        ("1/(s^3+as+b)", "a root of"),
    ],
)
def test_the_final_value_theorem_names_the_pole_at_fault(transform, blame):
    found = pc.final_value(transform)
    assert found.result is None
    assert "does not apply" in found.steps[-1].rule
    assert blame in repr(found)


def test_a_final_value_that_depends_on_stability_says_so():
    found = pc.final_value("6Kc/(s(s^3+6s^2+11s+6+6Kc))")
    assert found.result == pc.parse("Kc/(Kc+1)")
    assert "if 10 - Kc > 0" in repr(found)


@pytest.mark.parametrize(
    ("transform", "start"),
    [
        ("s/(s^2+1)", "1"),
        ("1/(s^2+1)", "0"),
        ("K/(τs+1)", "K/τ"),
        ("(2+e^(-s))/s", "2"),
        ("0", "0"),
    ],
)
def test_initial_values(transform, start):
    assert pc.initial_value(transform).result == pc.parse(start)


def test_an_impulse_has_no_initial_value():
    found = pc.initial_value("(s+1)/(s+2)")
    assert found.result is None
    assert "Just after it, $f = -1$" in found.steps[-1].explanation
