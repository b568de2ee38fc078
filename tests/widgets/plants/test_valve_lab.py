import pytest

import pcwidgets as pc


@pytest.mark.parametrize("view", ["sizing", "loop", "stiction"])
def test_a_flow_out_of_reach_is_explained(view, user_of):
    user = user_of(pc.ValveLab(view=view))
    user.move("flow", 225)
    assert "needs a Cv of 157.9" in user.text
    user.move("flow", 235)
    assert "No valve can pass" in user.text
    assert user.widget.lift is user.widget.gain_margin is None


def test_the_margin_is_that_of_the_whole_loop_and_agrees_with_the_run():
    lab = pc.ValveLab(view="loop", flow=150, tau_I=6)
    K = lab.valve.gain(lab.lift) / 100
    L = pc.tf("K e^(-s)/((3s+1)(2s+1))", K=K) * pc.PID(lab.Kc, 6)
    assert lab.gain_margin == pytest.approx(pc.margins(L).gain_margin)
    assert lab.cycle is None
    lab.flow = 60
    assert "unstable" in repr(lab) and lab.cycle.swing > 20


def test_a_pin_is_dropped_when_the_plots_change_their_meaning(user_of):
    user = user_of(pc.ValveLab())
    user.move("Pin", True)
    user.widget.characteristic = "square root"
    assert user.lines("dashdot")
    user.widget.view = "loop"
    assert not user.lines("dashdot")


def test_only_a_sticking_stem_with_integral_action_hunts():
    assert "cycles by" in repr(pc.ValveLab(view="stiction"))
    assert "too slow" in repr(pc.ValveLab(view="stiction", Kc=0.1))
    for cure in {"stiction": 0}, {"integral": False}:
        assert "cycle" not in repr(pc.ValveLab(view="stiction", **cure))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, "room to move"),
        ({"Cv": 400}, "Oversized"),
        ({"flow": 40}, "nearly shut"),
        ({"Cv": 65}, "nearly wide open"),
    ],
)
def test_the_size_is_judged(change, words):
    assert words in repr(pc.ValveLab(**change))
