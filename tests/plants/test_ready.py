"""Linearizing each ready model gives the textbook's formula."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.notation.units import read_unit
from pcwidgets.plants.tanks import TankSeries

# The model, values to change, the output and the input, and the transfer function.
CASES = [
    ("thermometer", {"m": 5, "h": 200}, "T Tb", "1/((m Cp/(h A/10000)) s + 1)"),
    ("level_tank", {"A": 3, "R": 0.7}, "h Fi", "R/(A R s + 1)"),
    ("two_feed_tank", {"A": 3}, "h F2", "R/(A R s + 1)"),
    ("pumped_tank", {"A": 3}, "h F", "-1/(A s)"),
    ("draining_tank", {"alpha": 0.7}, "h Fi", "(2sqrt(h)/alpha)/((2A sqrt(h)/alpha) s + 1)"),
    ("mixing_tank", {"V": 3}, "c ci", "1/((V/F) s + 1)"),
    ("mixing_tank", {}, "c F", "((ci - c)/F)/((V/F) s + 1)"),
    ("dosed_tank", {"V": 3}, "c F", "((ci - c)/F)/((V/F) s + 1)"),
    ("isothermal_reactor", {"k": 0.7}, "c ci", "(F/(F + V k))/((V/(F + V k)) s + 1)"),
    ("second_order_reactor", {"k": 0.7}, "c ci", "(F/(F + 2V k c))/((V/(F + 2V k c)) s + 1)"),
    ("heated_tank", {}, "T W", "0.05/(0.2s + 1)"),
    ("heated_tank", {"V": 3}, "T Ti", "1/((V/F) s + 1)"),
    ("stirred_heater", {"A": 3}, "T Fi", "((Ti - T)/F)/((A h/F) s + 1)"),
    ("stirred_heater", {"A": 3}, "T Ti", "1/((A h/F) s + 1)"),
    ("stirred_heater", {"A": 3}, "T Q", "(1/(F rho Cp))/((A h/F) s + 1)"),
    ("stirred_heater", {}, "T F", "0"),
    ("non_interacting_tanks", {"A1": 2, "R2": 3}, "h2 Fi", "R2/((A1 R1 s + 1)(A2 R2 s + 1))"),
    ("interacting_tanks", {"A1": 2, "R2": 3}, "h2 Fi", "R2/((A1 R1 s + 1)(A2 R2 s + 1) + A1 R2 s)"),
    ("side_stream_tanks", {}, "c2 ci", "F/((V1 s/F + 1)(V2 s + F + Fx))"),
    ("side_stream_tanks", {}, "c2 cx", "Fx/(V2 s + F + Fx)"),
    ("tray", {}, "x xi", "Li/(M s + L + V alpha/(1 + (alpha - 1) x)^2)"),
]


@pytest.mark.parametrize(("name", "changes", "path", "formula"), CASES)
def test_linearizing_gives_the_formula(name, changes, path, formula):
    plant = getattr(pc.plants, name).with_parameters(**changes)
    point = plant.operating_point
    values = {**plant.parameters, **point}
    expected = pc.parse(formula, values).subs(values)
    G = plant.linearize(point).transfer_function(*path.split())
    for s in (0.3, 2, 11):
        assert G(s) == pytest.approx(float(expected.subs("s", s)), rel=1e-9, abs=1e-12)
    assert len(G.poles) == len(pc.tf(expected).poles)


@pytest.mark.parametrize("name", sorted({*pc.plants.__all__} - {"BinaryColumn", "ControlValve"}))
def test_each_has_units_a_drawing_and_a_linear_model_that_fits(name):
    plant = getattr(pc.plants, name)
    assert set(plant.units) == {"t", *plant.variables, *plant.parameters}
    assert all(read_unit(unit) is not None for unit in plant.units.values() if "2.5" not in unit)
    assert ET.fromstring(plant.drawing).get("aria-label")
    point, source, output = plant.operating_point, plant.inputs[0], plant.states[-1]
    G, step = plant.linearize(point).transfer_function(output, source), 1e-5 * point[source]
    t = np.linspace(0, 1 / max(abs(G.poles).max(), 0.1), 5)
    found = plant.simulate(t, point, {source: point[source] + step})[output] - point[output]
    assert found == pytest.approx(pc.step_response(G, t, step), rel=5e-3, abs=1e-12)


def test_the_heater_has_room_for_two_loops():
    heater = pc.plants.stirred_heater
    assert (len(heater.variables), heater.degrees_of_freedom, heater.control_loops) == (6, 4, 2)


def test_the_reactors_three_steady_states():
    reactor = pc.plants.exothermic_reactor
    held = {name: reactor.operating_point[name] for name in reactor.inputs}
    found = reactor.steady_states(held, {"T": (300, 400)})
    assert [round(point["T"], 3) for point in found] == [324.475, 350.006, 369.705]
    assert [point.is_stable for point in found] == [True, False, False]


@pytest.mark.parametrize("interacting", [False, True])
def test_the_quick_solution_of_many_tanks_is_that_of_their_balances(interacting):
    tanks = TankSeries((1, 2, 3), (0.5, 1, 4), interacting)
    sizes = {
        f"{x}{n}": v
        for x, row in (("A", tanks.areas), ("R", tanks.resistances))
        for n, v in enumerate(row, 1)
    }
    model = pc.Model(tanks.equations, ["Fi"], sizes)
    G = model.linearize(model.steady_states({"Fi": 1})[0]).transfer_function("h3", "Fi")
    assert G.denominator == pytest.approx(tanks.transfer_function.denominator)
