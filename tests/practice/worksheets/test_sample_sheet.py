import math

import pytest

import pcwidgets as pc
from pcwidgets.practice.worksheets.sample_sheet import TABLES, SampleSheet
from pcwidgets.solver.sampled.loop import SampledLoop


def sheet_of(G, table, dt=2, pid=(2, 4, 0.5), given=None):
    return SampleSheet(SampledLoop(pc.tf(G), pc.PID(*pid), dt), table, given)


def at(sheet, words):
    while words not in sheet.question.prompt:
        sheet.settle()
    return sheet


def test_a_process_worked_by_hand():
    sheet = sheet_of("2e^(-4s)/(5s+1)", "process")
    typed = "e^(-2/5)", "0.659", "2", "0", "0", "0.659", "0.67*0.659 + 0.659*2", "1.51"
    assert [sheet.answer(text).right for text in typed] == [True] * 8
    assert sheet.equations == ["y(k) = 0.6703 y(k−1) + 0.6594 u(k−3)"]
    sheet.undo()
    assert sheet.known("y") == pytest.approx([0, 0, 0, 0.65936, 1.76070], abs=1e-5)


def test_a_controller_with_errors_of_ones_own():
    sheet = sheet_of("1/s", "controller", 0.5, given=(2, -1))
    typed = "4.25", "-6", "2", "8.5", "8.5", "-16.25", "-7.75"
    assert [sheet.answer(text).right for text in typed] == [True] * 7
    assert sheet.question is None


@pytest.mark.parametrize(
    ("table", "dt", "asked", "typed", "words"),
    [
        ("process", 2, "$a$", 0.6, "Euler"),
        ("process", 2, "$b$", 0.4, "without the hold"),
        ("process", 2, "$d$", 4, "Divide it by"),
        ("process", 2, "$d$", 3, "hold's own sample"),
        ("process", 2, "y(2)", 0.659, "one sample too new"),
        ("process", 2, "y(4)", 0.659 * 1.67, "one sample too old"),
        ("process", 2, "y(4)", 1.319, "Add what is left"),
        ("controller", 0.5, "q_0", 4.5, "missing from the integral"),
        ("controller", 0.5, "q_0", 3.25, "missing from the derivative"),
        ("controller", 0.5, "q_1", -4, "second difference"),
        ("controller", 0.5, "Delta u(1)", 1.65, "That is the position"),
        ("controller", 0.5, "$u(1)", -2.6, "That is the move"),
        ("both", 2, "e(0)", -1, "set point less"),
    ],
)
def test_slips_are_named(table, dt, asked, typed, words):
    judgement = at(sheet_of("2e^(-4s)/(5s+1)", table, dt), asked).answer(str(typed))
    assert not judgement.right and words in judgement.comment


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("G", ["-2/(5s+1)", "e^(-2.5s)/(5s+1)", "(1-s)/(s(s+1))", "1/(9s-1)"])
def test_each_working_comes_to_its_answer_and_three_figures_pass(G, table):
    sheet = sheet_of(G, table, pid=(0.4, 5))
    while question := sheet.question:
        if r"\times" in (working := question.solution.rpartition("It is $")[2]):
            total = pc.parse(working.partition("=")[0].replace(r"\times", "*"))
            assert math.isclose(total, question.answer, rel_tol=2e-3, abs_tol=2e-3)
        assert sheet.answer(f"{question.answer:.3g}").right
    assert all(cell.value is not None for row in sheet.grids[0].cells for cell in row)
