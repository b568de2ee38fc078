import ipywidgets as ipw
import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.plants.tuning_plants import heater_log


def test_pade_calls_an_unstable_loop_stable(user_of):
    user = user_of(pc.DeadTimeExplorer(Kc=8.1))
    assert repr(user.widget).splitlines()[-2:] == [
        "  exact: Ku 7.811, Pu 7.835; not stable",
        "  Padé: Ku 8.191, Pu 7.615; stable",
    ]
    user.move("velocity", 5)
    t, y = user.lines("--solid-bold")[0]
    assert y.tolist() == (t >= 2).tolist()
    assert user.lines("--dashed-bold")[0][1] == pytest.approx(1 - 2 * np.exp(-t))


def test_fit_axes_recovers_a_loop_that_a_longer_pipe_has_upset(user_of):
    user = user_of(pc.DeadTimeExplorer())
    user.move("length", 12)
    assert "press Fit axes" not in user.text
    user.move("length", 30)
    assert "press Fit axes" in user.text
    user.press("Fit axes")
    assert "press Fit axes" not in user.text


def test_from_an_experiment_to_the_comparison(user_of):
    user = user_of(pc.ZieglerNicholsLab(mode="PI"))
    user.move("gain", 7.8)
    assert "Steady" in user.text
    user.move("cursor t", 12.5)
    assert "= 17.5 min" in user.text
    user.answer("7.8", "7.8", "0.45*7.8", "7.8/1.2")
    user.widget.experiment = "compare"
    assert user.widget.controller == pc.PID(3.51, 6.5)
    (t, own), (_, rule) = user.lines("--solid-bold")[0], user.lines("--dashed-medium")[0]
    assert own == pytest.approx(
        60 + pc.Loop(user.widget.process, pc.PID(3.51, 6.5)).setpoint_response(t, 10).output
    )
    assert own == pytest.approx(rule[::2], abs=0.1)


def test_a_hidden_plant_is_given_away_nowhere(user_of):
    user = user_of(pc.ZieglerNicholsLab(hidden=True, seed=3))
    lab, first = user.widget, user.widget.process
    assert first != pc.ZieglerNicholsLab(hidden=True, seed=4).process
    assert "Ku" not in repr(lab)
    assert "frac" not in user.text
    user.press("New unknown plant")
    assert lab.process != first


def test_an_instructors_rule_and_a_fitted_plant(user_of):
    rule = pc.TuningRule("<ours>", {"PI": ["Ku/4", "Pu"]})
    fit = pc.fit_fopdt(pc.read_step_test(heater_log().encode()))
    user = user_of(pc.ZieglerNicholsLab(fit, experiment="compare", mode="PI", rules=[rule]))
    assert user.widget.settings["<ours>"].Kc == pytest.approx(
        pc.ultimate_point(fit).Ku / 4, rel=1e-4
    )
    assert "&lt;ours&gt;" in user.text
    assert "<ours>" not in user.text


def test_what_a_plant_cannot_do_is_said(user_of):
    user = user_of(pc.ZieglerNicholsLab("level"))
    user.widget._controls["experiment"].value = "reaction curve"
    assert "no reaction curve" in user.text
    assert user.widget.experiment == "cycling"
    with pytest.raises(pc.InputError, match="no ultimate gain"):
        user.widget.process = "1/(s+1)"


def upload(user, name, text):
    (button,) = user.parts(ipw.FileUpload)
    file = {"name": name, "type": "", "size": len(text), "last_modified": 0}
    button.set_state({"value": [file | {"content": memoryview(text.encode())}]})


def test_an_uploaded_file_with_doubts_settled_in_the_widget(user_of):
    user = user_of(pc.StepTestFitter())
    t = np.arange(60)
    y = pc.step_response("2e^(-3s)/(4s+1)", t / 2 - 5)
    rows = "".join(f"{a:.6f};{int(k >= 10)};{int(k >= 55)}\n" for k, a in enumerate(y))
    upload(user, "<b>log</b>.csv", f"PV;<img src=x>;fan\n{rows}")
    assert "sample_time=" in user.text
    assert pytest.approx(0.8, abs=0.01) == user.widget.fit.K  # the last good one
    user.move("sample time", "0,5")
    user.move("input", ("<img src=x>", 1))
    assert (user.widget.fit.K, user.widget.fit.theta) == pytest.approx((2, 3), rel=1e-4)
    assert "fan moved too" in user.text
    user.move("window end", 25)
    assert "moved too" not in user.text
    assert "<img" not in user.text
    assert "<b>log" not in user.text
    user.move("window end", 3)
    assert (user.widget.fit, "does not move" in user.text) == (None, True)


def test_compare_keeps_a_hidden_plants_settings_until_they_are_found(user_of):
    user = user_of(pc.ZieglerNicholsLab("heat exchanger", hidden=True, experiment="compare"))
    lab = user.widget

    def told(rule):
        return f">{lab.settings[rule].Kc:.3g}<" in user.text

    assert not any(map(told, lab.settings))
    lab.experiment = "cycling"
    user.press("Show all")
    lab.experiment = "compare"
    assert told("tyreus-luyben") and not told("reaction-curve")
    assert "Tyreus–Luyben" in user.text
    lab.mode = "PI"
    assert not any(map(told, lab.settings))


def test_the_relays_readings_are_in_the_plants_units_and_can_be_named(user_of):
    user = user_of(pc.ZieglerNicholsLab(experiment="relay", mode="P"))
    (t, temperature), (_, valve) = user.lines("--solid-bold")
    assert (temperature[0], valve.min(), valve.max()) == (60, 30, 70)
    user.answer(f"{np.ptp(temperature[t > 20]) / 2:.2f} °C", "8", "4d/(pi a)", "K_u/2")
    assert user.widget.Kc == pytest.approx(40 / (np.pi * 3.45), rel=0.01)


@pytest.mark.parametrize("settings", [{"gain": 7.81}, {"experiment": "relay"}])
def test_next_peak_moves_a_cursor_by_a_whole_period(settings, user_of):
    user, stops = user_of(pc.ZieglerNicholsLab(**settings)), []
    jump = next(x for x in user.parts(ipw.Button) if x.description == "next peak")
    for _ in range(3):
        jump.click()
        stops.append(user.widget.first)
    assert np.diff(stops) == pytest.approx(user.widget.ultimate.Pu, rel=0.03)
