"""The boiler and the exchanger, and the checking of schemes on every unit."""

import itertools
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from scipy.integrate import simpson

import pcwidgets as pc
from pcwidgets.plants.boiler_level import SCHEMES, drum_run
from pcwidgets.plants.bypass import BYPASSES, exchanger_run
from pcwidgets.plants.unit_operations.diagrams import UNITS
from pcwidgets.plants.unit_operations.flowsheet import flowsheet
from pcwidgets.practice.worksheets.pairing import ACTIONS, faults, sound_scheme

T = np.linspace(0, 20, 8001)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_drums_water_balances(scheme):
    run = drum_run(T, scheme, 0.2, 0.04, 15, 0.1)
    kept = run.water[-1] - run.water[0]
    assert kept + 20 * run.steam == pytest.approx(simpson(run.feed, x=T), rel=1e-6)
    assert run.level[100] > 1 and run.water[100] < run.water[0]  # it swells as it loses water


def test_feedforward_alone_drifts_by_what_the_meter_misses():
    level = drum_run(T, "feedforward", 0.2, 0.04, 15, 0.1).level
    assert (level[-1] - level[4000]) / 10 == pytest.approx(-100 * 0.04 / (0.8 * 15), rel=1e-5)
    assert "trips" in pc.BoilerLab(scheme="feedforward", demand=50, meter_error=30).run.trouble


@pytest.mark.parametrize("bypass", BYPASSES)
def test_the_exchangers_energy_balances(bypass):
    run = exchanger_run(T, bypass, 2, 1, 8, 5)
    cold_flow = 400 * (1 - run.bypass * (bypass == "other stream"))
    given = simpson(300 * (128 - run.outlet), x=T)
    taken = simpson(cold_flow * (run.cells[:, 4] - 30), x=T)
    stored = (run.cells[-1] - run.cells[0]) @ np.repeat([150, 400], 4)
    assert taken + stored == pytest.approx(given, rel=1e-6)


@pytest.mark.parametrize("name", UNITS)
def test_every_change_to_a_sound_scheme_is_explained(name):
    unit, sound = UNITS[name], sound_scheme(UNITS[name])
    assert faults(unit, sound) == []
    assert len(sound) == sum(not measured.free for measured in unit.measurements.values())
    for tag, *loop in itertools.product(unit.measurements, unit.valves, ACTIONS):
        if tuple(loop) != sound.get(tag):
            assert any(fault.startswith(f"{tag}:") for fault in faults(unit, sound | {tag: loop}))
    drawing = ET.fromstring(flowsheet(name, {tag: valve for tag, (valve, _) in sound.items()}))
    assert sum(part.get("class") == "pcw-loop" for part in drawing.iter()) == len(sound)
