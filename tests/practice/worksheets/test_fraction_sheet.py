import pytest

import pcwidgets as pc
from pcwidgets.practice.worksheets.fraction_sheet import FractionSheet
from pcwidgets.solver.laplace.inverse import Inversion

REPEATED, COMPLEX = "(s+4)/((s+2)(s+1)^2)", "10/(s(s^2+2s+5))"


def sheet_at(text, settled=0):
    sheet = FractionSheet(Inversion.of(text))
    for _ in range(settled):
        sheet.settle()
    return sheet


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (
            REPEATED,
            ["A/(s + 1)² + B/(s + 1)", "C/(s + 2)", "3", "-2", "2", "3te^-t", "-2e^-t", "2e^-2t"],
        ),
        (
            COMPLEX,
            ["A/s", "(Bs + C)/(s² + 2s + 5)", "2", "-2", "-4", "2u(t)", "-e^-t (2cos 2t + sin 2t)"],
        ),
        ("K/(s(τs+1))", ["A/s", "B/(s + 1/τ)", "K", "-K", "K", "-K e^(-t/τ)"]),
        ("(s^2+1)/(s+0.5)", ["s - 1/2", "A/(s + 0.5)", "1,25", "1.25e^(-t/2)"]),
        ("(1-e^(-s))/(s(s+3))", ["A/s", "B/(s + 3)", "0.333", "-1/3", "1/3", "-0.333e^(-3t)"]),
    ],
)
def test_the_right_answers_finish_it(text, answers):
    sheet = sheet_at(text)
    for typed in answers:
        assert sheet.answer(typed).right, typed
    assert sheet.question is None
    assert sheet.board[-1].startswith("f(t) = ")


@pytest.mark.parametrize(
    ("text", "settled", "typed", "words"),
    [
        (REPEATED, 0, "A/(s + 1)²", "lower powers"),
        (REPEATED, 2, "5/3", "You put $s = 1$"),
        (REPEATED, 3, "3", "need derivatives"),
        (REPEATED, 4, "-2", "sign is wrong"),
        (REPEATED, 4, "7", "Cover up"),
        (COMPLEX, 1, "B/(s² + 2s + 5)", "constant is not enough"),
        (COMPLEX, 3, "-4", "swapped"),
        (COMPLEX, 6, "-e^-t (2cos 2t + 2sin 2t)", "divide by it"),
        (COMPLEX, 6, "-e^-t (2cos 2t + 3sin 2t)", "Complete the square"),
        ("(s+9)/(s^2+6s+13)", 3, "e^-3t (cos 2t + 4.5sin 2t)", "shifted too"),
        ("1/(3s-2)", 2, "e^(-2t/3)/3", "wrong sign"),
        ("1/(s+1)^3", 4, "t^2 e^-t", "Divide by $2!$"),
        ("1/(3s-2)", 1, "1", "factor $3$"),
        ("1/(s^3(s+1))", 4, "2", "by $2!$"),
    ],
)
def test_a_slip_is_named(text, settled, typed, words):
    judgement = sheet_at(text, settled).answer(typed)
    assert not judgement.right
    assert words in judgement.comment


@pytest.mark.parametrize("text", ["1/(s^2+1)^2", "1/(s^3+2s^2+3s+1)", "1/(s^2+3s+1)", "1/s^4"])
def test_exactly_one_form_is_right(text):
    question = sheet_at(text).question
    assert len(question.options) >= 3
    assert sum(question.judge(option).right for option in question.options) == 1


def test_too_many_coefficients():
    with pytest.raises(pc.InputError, match="limited to 12"):
        sheet_at("1/(s+1)^13")
