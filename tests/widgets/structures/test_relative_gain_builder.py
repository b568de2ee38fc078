import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.practice.worksheets.relative_gain_sheet import RelativeGainSheet
from pcwidgets.solver.interaction.relative_gains import steady_gains
from pcwidgets.widgets.structures.relative_gains import EXAMPLES

COLUMN, SWAPPED = EXAMPLES["Wood-Berry column"], [[1, 2], [3, 4]]
THREE = [[1, 5, 3], [2, 2, 4], [1, 3, 5]]


def sheet_at(K, words):
    sheet = RelativeGainSheet(steady_gains(K))
    while words not in sheet.question.prompt:
        sheet.settle()
    return sheet


def test_a_student_works_the_column(user_of):
    user = user_of(widget := pc.RelativeGainBuilder())
    assert "2.009" not in user.text
    user.answer("-124", "2.01", "1 - 2.01", "-1.01", "2.01")
    user.press("y₁–u₂")
    assert "is negative" in user.text and "largest gain" in user.text
    user.press("y₁–u₁")
    user.answer("0.498")
    user.press("Always stable")
    assert "no proof" in user.text and not widget.finished
    user.press("It depends")
    assert widget.finished and "y₁–u₁, y₂–u₂ passes" in user.text
    user.press("Undo")
    assert "passes" not in user.text


@pytest.mark.parametrize(
    ("K", "asked", "typed", "told"),
    [
        (COLUMN, "det", "-373", "Subtract the cross product"),
        (COLUMN, "lambda_{11}", "1", "matrix product"),
        (COLUMN, "lambda_{11}", "0.498", "upside down"),
        (COLUMN, "lambda_{12}", "0", "matrix product"),
        (COLUMN, "lambda_{12}", "18.9^2/123.58", "transpose is missing"),
        (COLUMN, "lambda_{12}", "-2.01", "add up to 0"),
        (COLUMN, "index", "2.01", "upside down"),
        (SWAPPED, "index", "-0.5", "as it stands"),
        (SWAPPED, "index", "-1/3", "Exchanging two columns"),
        (THREE, "C_{12}", "6", "odd"),
        (THREE, "C_{12}", "-16", "transposed"),
        (THREE, "det", "40", "signs already"),
        (THREE, "lambda_{12}", "4", "transpose is missing"),
        (THREE, "lambda_{12}", "0.3", "Multiply by the gain"),
        (THREE, "pairing", "None will do", "There is one"),
        (EXAMPLES["hot and cold water"], "pairing", "y₁–u₁, y₂–u₂", "nearer to 1"),
        (EXAMPLES["one way"], "pairing", "y₁–u₂, y₂–u₁", "is zero"),
    ],
)
def test_each_slip_is_named(K, asked, typed, told):
    judgement = sheet_at(K, asked).answer(typed)
    assert not judgement.right and told in judgement.comment


@pytest.mark.parametrize("seed", range(24))
def test_three_figures_pass_and_the_tables_agree_with_numpy(seed):
    K = np.random.default_rng(seed).integers(-4, 6, (2 + seed % 2,) * 2) + np.eye(2 + seed % 2) / 8
    sheet = RelativeGainSheet(steady_gains(K))
    while question := sheet.question:
        right = question.solution.split(". ")[0] if question.options else f"{question.answer:.3g}"
        assert sheet.answer(right).right
    (array,) = (grid for grid in sheet.grids if "Λ" in grid.title)
    filled = np.array([[cell.value for cell in row] for row in array.cells])
    assert filled == pytest.approx(K * np.linalg.inv(K).T)
    for pairing in sheet.tried:
        paired = K[:, pairing.inputs]
        assert pairing.niederlinski == pytest.approx(
            np.linalg.det(paired) / paired.diagonal().prod()
        )


def test_a_pairing_that_fails_the_index_leads_to_another():
    sheet = sheet_at(EXAMPLES["positive, yet unstable"], "whole")
    assert not sheet.answer("It depends on the tuning").right
    assert sheet.answer("Always unstable").right
    assert "y₁–u₁, y₂–u₂, y₃–u₃" not in sheet.question.options
    sheet.finish()
    assert [x.niederlinski for x in sheet.tried] == [-0.5, 0.04]
    assert sheet.chosen.inputs == (2, 1, 0)


@pytest.mark.parametrize(
    ("name", "words"), [("one way", "interact one way"), ("no pairing", "No pairing passes")]
)
def test_conclusions(name, words, user_of):
    assert words in user_of(pc.RelativeGainBuilder(name, solved=True)).text


@pytest.mark.parametrize(
    "text",
    [
        "1.5, 2; 3, -4",
        "1.5 2; 3 -4;",
        "1.5,2;3,-4",
        "1,5 2; 3 -4",
        "[[1.5, 2], [3, -4]]",
        "3/(s + 2), 2; 3, -4e^(-s)",
    ],
)
def test_typed_tables(text):
    assert pc.RelativeGainBuilder(text).gains == ((1.5, 2), (3, -4))


@pytest.mark.parametrize(
    ("gains", "words"),
    [
        ("1, 2, 3, 4", "semicolon"),
        ("1, 2; 2, 4", "singular"),
        (np.eye(4), "Use pc.relative_gains"),
        (1e-8 * np.eye(2), "Change the units"),
    ],
)
def test_refusals(gains, words):
    with pytest.raises(pc.InputError, match=words):
        pc.RelativeGainBuilder(gains)


def test_work_is_kept_while_another_example_is_open(user_of):
    user = user_of(pc.RelativeGainBuilder())
    user.answer("-123.6")
    user.move("example", "three loops")
    assert "det K" not in user.text
    user.move("example", "Wood-Berry column")
    assert "det K = −123.6" in user.text
