import re

import ipywidgets as ipw
import numpy as np
import pytest

import pcwidgets as pc
from pcwidgets.plants import tanks


def depths(user):
    outlines = re.findall(r'd="M\S+ ([\d.]+)L\S+ ([\d.]+)L[^"]*" class="pcw-liquid"', user.text)
    return np.array([float(floor) - float(surface) for surface, floor in outlines])


def test_curves_and_transfer_functions(user_of):
    user = user_of(pc.TankComparison(A1=0.5))
    (t, outflow), (_, level) = user.lines("blue")
    assert level == pytest.approx(1 + np.exp(-2 * t) - 2 * np.exp(-t), abs=1e-7)
    assert outflow == pytest.approx(level)
    user.widget.A1, user.widget.R2 = 2, 3
    assert user.widget.non_interacting == pc.tf("3/(2s+1)(3s+1)")
    assert user.widget.interacting == pc.tf("3/(6s^2+11s+1)")
    assert "<mark>A₁R₂</mark>" in user.text
    assert "(5 + <mark>6</mark>)s" in user.text


def test_the_drawn_levels_follow_the_play_button(user_of):
    user = user_of(pc.TankComparison())
    start = depths(user)
    assert start / start[0] == pytest.approx([1, 1, 2, 1], abs=0.02)
    (play,) = user.parts(ipw.Play)
    play.value = play.max
    assert user.widget.time == user.control("time").value == user.control("time").max
    assert depths(user) / start == pytest.approx([2] * 4, abs=0.04)
    user.move("time", 0)
    assert play.value == 0


def test_more_tanks_and_square_root_valves(user_of):
    user = user_of(pc.TankComparison(tanks=4, valves="square root", A2=2))
    assert user.widget.non_interacting == pc.tf("1/(s+1)(2s+1)^3")
    assert len(depths(user)) == 8
    assert user.lines("blue")[0][1][-1] == pytest.approx(1.5, abs=1e-3)
    assert user.lines("dotted")[1][1][-1] == pytest.approx(1, abs=1e-3)


def test_a_failure_in_the_solver_leaves_the_last_good_plot(user_of, monkeypatch):
    user, integrate = user_of(pc.TankComparison()), tanks.integrate
    before = user.lines("bold")[0][1].tolist()

    def fussy(rates, start, t, scale, pace):
        if scale == 1.85:
            raise pc.InputError("Too <stiff>.")
        return integrate(rates, start, t, scale, pace)

    monkeypatch.setattr(tanks, "integrate", fussy)
    user.move("feed step", 1.85)
    assert "Too &lt;stiff&gt;." in user.text
    assert user.widget.size == user.control("feed step").value == 1
    assert user.lines("bold")[0][1].tolist() == before
    user.move("feed step", 1.5)
    assert "stiff" not in user.text


def test_drawn_levels_keep_their_proportions_when_they_outgrow_the_scale(user_of):
    user = user_of(pc.TankComparison())
    user.move("time", 14)
    user.widget.A1, user.widget.A2, user.widget.R1, user.widget.R2 = 0.2, 0.2, 4, 2
    assert depths(user) / depths(user)[1] == pytest.approx([2, 1, 3, 1], abs=0.02)


def test_zoom_keeps_one_time_axis_for_any_number_of_tanks(user_of):
    user = user_of(pc.TankComparison(time=9))
    user.move("zoom", True)
    user.widget.tanks = 5
    assert user.widget.time == user.lines("blue")[0][0][-1] == 5


def test_reset_stops_the_play(user_of):
    user = user_of(pc.TankComparison())
    (play,) = user.parts(ipw.Play)
    play.playing = True
    user.press("Reset")
    assert not play.playing
