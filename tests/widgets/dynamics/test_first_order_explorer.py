import numpy as np
import pytest

import pcwidgets as pc


def test_point_tangent_and_log_plot_all_show_tau(user_of):
    user = user_of(pc.FirstOrderExplorer(system="level tank", A=4, R=0.5, size=3))
    assert (user.widget.K, user.widget.tau) == (0.5, 2)
    (t, y), (log_t, log_y) = user.lines("blue")
    assert y == pytest.approx(1.5 * (1 - np.exp(-t.clip(0) / 2)))
    assert log_y == pytest.approx(np.exp(-log_t / 2))
    ((x, y),) = user.lines("spot")
    assert (x[0], y[0]) == pytest.approx((2, 1.5 * 0.632), abs=1e-3)
    ((x, y),) = user.lines("dashed-medium")
    assert (x[0], y[0], x[-1], y[-1]) == (0, 0, 2, 1.5)
    user.move("63.2", False)
    assert user.lines("spot") == []


@pytest.mark.parametrize(
    ("system", "signal", "results"),
    [
        ("level tank", "step", "final change 6 m, change at t = τ 3.793 m, initial slope 2 m/min"),
        ("level tank", "impulse", "initial jump 2 m, left at t = τ 0.7358 m"),
        ("level tank", "pulse", "peak 3.793 m"),
        ("level tank", "ramp", "time lag 3 min, lasting gap 18 m"),
        ("level tank", "sine", "output amplitude 1.897 m, phase lag 71.57°, time lag 1.249 min"),
        ("pumped tank", "step", "steady slope 2 m/min"),
        ("pumped tank", "impulse", "lasting change 2 m"),
        ("pumped tank", "pulse", "lasting change 6 m"),
        ("pumped tank", "ramp", "the slope grows by 2 m/min²"),
        ("pumped tank", "sine", "output amplitude 2 m, phase lag 90°, time lag 1.571 min"),
    ],
)
def test_results_for_each_input(system, signal, results):
    widget = pc.FirstOrderExplorer(system=system, signal=signal, size=4, width=3, omega=1)
    assert repr(widget).endswith(results)


def test_choosing_a_system_loads_its_own_values(user_of):
    user = user_of(pc.FirstOrderExplorer(A=8))
    user.move("Pin", True)
    user.control("system").value = "heated tank"
    assert user.widget.process == pc.tf("0.05/(0.2s+1)")
    assert "m³/h" in user.control("F ").description
    assert user.lines("dashdot") == []
    user.control("input").value = "feed temperature"
    assert (user.widget.K, user.widget.size) == (1, 3)
    user.press("Reset")
    assert (user.widget.system, user.widget.A, user.widget.tau) == ("thermometer", 8, 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"system": "boiler"}, "'level tank'"),
        ({"system": "mixing tank", "R": 2}, "'V', 'F', not 'R'"),
        ({"input": "steam flow"}, "'bath temperature'"),
        ({"other_step": 2}, "only one input"),
    ],
)
def test_settings_that_do_not_belong(arguments, cause):
    with pytest.raises(pc.InputError, match=cause):
        pc.FirstOrderExplorer(**arguments)
