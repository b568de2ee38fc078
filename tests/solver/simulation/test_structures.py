"""The structures of lectures 25 to 28, against known responses."""

import numpy as np
import pytest

import pcwidgets as pc

SMITH = "U = Gc (R - Y + Ym - Ys); Y = G (U + D); Ym = Gm U; Ys = Gs U"
COLUMN = (
    "P1 = C1 (R1 - Y1); P2 = C2 (R2 - Y2); U1 = P1 + D12 P2; U2 = P2 + D21 P1;"
    "Y1 = G11 U1 + G12 U2; Y2 = G21 U1 + G22 U2"
)


def check(diagram, case, expected, output, input, goal=0):
    found = diagram.step_response(case["times"], output, input)
    assert found == pytest.approx(expected["values"], abs=1e-5)
    t = np.linspace(0, case["end"], 20001)
    y = diagram.step_response(t, output, input)
    assert np.trapezoid(abs(goal - y), t) == pytest.approx(expected["IAE"], abs=2e-3)
    assert (y.min(), y.max()) == pytest.approx((expected["lowest"], expected["highest"]), abs=2e-4)


def test_feedforward(feedforward_case):
    case = feedforward_case
    blocks = {name: case[name] for name in ("Gp", "Gd", "Gf")}
    blocks["Gc"] = pc.PID(*case["PI"]) if case["PI"] else 0
    equations = "E = R - Y; U = Gc E + Gf D; Y = Gp U + Gd D"
    check(pc.BlockDiagram(equations, blocks=blocks), case, case["expected"], "Y", "D")
    if alone := case["expected"].get("feedback_only"):
        check(pc.BlockDiagram(equations, blocks=blocks | {"Gf": 0}), case, alone, "Y", "D")


def test_cascade(cascade_case):
    case, expected = cascade_case, cascade_case["expected"]
    blocks = {"G2": case["inner"], "G1": case["outer"]}
    blocks |= {"H2": case["inner_sensor"], "H1": case["outer_sensor"]}
    blocks |= {name: pc.PID(*case[f"{name}_controller"]) for name in ("inner", "outer", "single")}
    plant = "; Y2 = G2 (U + D); Y = G1 Y2"
    both = pc.BlockDiagram("U = inner (outer H1 (R - Y) - H2 Y2)" + plant, blocks=blocks)
    check(both, case, expected["inner_load"], "Y", "D")
    check(both, case, expected["setpoint"], "Y", "R", goal=1)
    single = pc.BlockDiagram("U = single H1 (R - Y)" + plant, blocks=blocks)
    check(single, case, expected["single_loop_load"], "Y", "D")
    assert both.is_stable and single.is_stable


def smith(process, model="2e^(-3s)/(5s+1)", Gc=pc.PID(1.25, 5)):  # noqa: B008
    Gm = pc.tf(model)
    blocks = {"Gc": Gc, "G": process, "Gm": Gm, "Gs": pc.tf(Gm.numerator, Gm.denominator)}
    return pc.BlockDiagram(SMITH, blocks=blocks)


def test_smith_predictor(predictor_case):
    case, expected = predictor_case, predictor_case["expected"]
    diagram = smith(case["process"], case["model"], pc.PID(case["Kc"], case["tau_I"]))
    check(diagram, case, expected["setpoint"], "Y", "R", goal=1)
    check(diagram, case, expected["load_at_process_input"], "Y", "D")
    assert diagram.is_stable is expected["stable"]


def test_the_longest_dead_time_that_a_predictor_stands():
    verdicts = [smith(pc.tf("2/(5s+1)", delay=8.588428 + x)).is_stable for x in (-2e-6, 2e-6)]
    assert verdicts == [True, False]


@pytest.mark.parametrize("plant", ["e^(-s)/s", "e^(-0.1s)/(s-1)"])
def test_a_predictor_cannot_hold_a_plant_that_does_not_settle(plant):
    assert not smith(plant, plant, pc.PID(2, 5)).is_stable


def test_a_perfect_predictor_takes_an_ideal_derivative():
    diagram, t = smith("2e^(-3s)/(5s+1)", Gc=pc.PID(4, 5, 1)), np.linspace(0, 30, 41)
    undelayed = pc.Loop("2/(5s+1)", pc.PID(4, 5, 1)).setpoint_response(t - 3).output
    assert diagram.step_response(t) == pytest.approx(undelayed, abs=1e-6)
    assert diagram.is_stable


def test_wood_and_berrys_column(column_case):
    case = column_case
    blocks = {f"G{i + 1}{j + 1}": case["G"][i][j] for i, j in np.ndindex(2, 2)}
    blocks |= {"C1": pc.PID(*case["PI"][0]), "C2": pc.PID(*case["PI"][1])}
    blocks |= dict(zip(("D12", "D21"), case["decouplers"] or (0, 0), strict=True))
    diagram = pc.BlockDiagram(COLUMN, blocks=blocks)
    check(diagram, case, case["expected"]["y1"], "Y1", "R1", goal=1)
    check(diagram, case, case["expected"]["y2"], "Y2", "R1")
    assert diagram.is_stable and diagram.inputs == ("R1", "R2")
