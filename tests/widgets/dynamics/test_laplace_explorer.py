import bqplot as bq
import numpy as np
import pytest
import sympy as sp

import pcwidgets as pc

TOTAL = "--solid-bold, var(--pcw-ink)"


def test_each_fraction_has_its_curve_and_pole_in_one_colour(user_of):
    user = user_of(pc.LaplaceExplorer("1/(s(s+2))"))
    for colour, pole, shape in (("orange", 0, 0.5), ("blue", -2, -0.5)):
        ((t, y),) = user.lines(f"--dashed-medium, var(--pcw-{colour})")
        assert y == pytest.approx(shape * np.exp(pole * t))
        x, _ = user.lines(f"--solid-bold, var(--pcw-{colour})")[0]
        assert (x.min() + x.max()) / 2 == pytest.approx(pole)
    assert user.labels == {"(1)", "(2)"}
    assert all(mark.x.ndim == 2 for mark in user.parts(bq.Lines) if len(mark.colors) > 1)


def test_the_working_unfolds_a_step_at_a_time(user_of):
    user = user_of(pc.LaplaceExplorer("t e^(-3t)"))
    assert "Table: ramp" not in user.text
    user.press("Next step")
    assert "Table: ramp" in user.text
    assert "Shift in s" not in user.text
    user.press("All steps")
    assert "3 of 3" in user.text
    user.move("or pick", "table: sine")
    assert user.widget.derivation.result == pc.parse("ω/(s^2+ω^2)")
    assert user.widget.steps_shown == 0


@pytest.mark.parametrize(("text", "name"), [("1", "F(s)"), ("F(s) = 1", "f(t)"), ("y'=1", "y(t)")])
def test_the_kind_of_problem_is_told_from_the_text(text, name):
    assert repr(pc.LaplaceExplorer(text).derivation).startswith(name)


def test_the_signal_stays_right_where_poles_meet_or_turn_real(user_of):
    user = user_of(pc.LaplaceExplorer("1/(s(s^2+2ζs+1))", values={"ζ": 0.5}))
    for zeta in (1, 2):
        user.move("ζ", zeta)
        ((t, y),) = user.lines(TOTAL)
        assert y == pytest.approx(pc.step_response(pc.tf([1], [1, 2 * zeta, 1]), t))
    assert "does not hold" in user.text
    user.widget.text = "1/((s+a)(s+1))"
    ((t, y),) = user.lines(TOTAL)
    assert y[2:] == pytest.approx((t * np.exp(-t))[2:])
    assert "Two poles meet" in user.text


def test_a_pole_that_cancels_between_delays_is_pointed_out(user_of):
    assert "in their sum it cancels" in user_of(pc.LaplaceExplorer("(1-e^(-2s))/s")).text
    assert "cancels" not in user_of(pc.LaplaceExplorer("(1+e^(-2s))/s")).text


def test_a_slider_does_no_algebra(user_of, monkeypatch):
    users = [user_of(kind()) for kind in (pc.LaplaceExplorer, pc.RouthBuilder)]
    users[1].press("Show all")
    users.append(user_of(pc.RouthBuilder("s^3+2s^2+(2+Kc)s+Kc/a", solved=True)))
    for kind in (sp.Add, sp.Mul, sp.Pow):
        monkeypatch.setattr(kind, "__new__", None)
    for user in users:
        user.move("K", 2.5)
        assert 2.5 in user.widget.values.values()


def test_a_mistake_keeps_the_text_and_the_last_plot(user_of):
    user = user_of(pc.LaplaceExplorer())
    user.move("f(t)", "e^(2s)/s")
    user.move("K", 2)
    assert "before t = 0" in user.text
    assert user.control("f(t)").value == "e^(2s)/s"
    assert user.lines(TOTAL)[0][1][-1] == pytest.approx(2, rel=0.01)
    user.press("Reset")
    assert user.control("f(t)").value == user.widget.text


@pytest.mark.parametrize(
    ("name", "value"), [("text", "1e100*1e100/s"), ("values", {"x": 1}), ("values", {"K": -1})]
)
def test_what_cannot_be_drawn_changes_nothing(name, value):
    explorer = pc.LaplaceExplorer()
    before = repr(explorer)
    with pytest.raises(pc.InputError):
        setattr(explorer, name, value)
    with pytest.raises(pc.InputError):
        pc.LaplaceExplorer(**{name: value})
    assert repr(explorer) == before


def test_a_system_shows_one_unknown_at_a_time(user_of):
    user = user_of(pc.LaplaceExplorer("x' = 1 - x; y' = x"))
    user.move("show", "y")
    ((t, y),) = user.lines(TOTAL)
    assert y[2:] == pytest.approx((t - 1 + np.exp(-t))[2:])


def test_practice_hides_each_fraction_until_it_is_found(user_of):
    user = user_of(pc.LaplaceExplorer("1/(s(s+2))", mode="practice"))
    user.press("A/s + B")
    assert "not repeated" in user.text
    user.press("Show this answer")
    user.press("Show this answer")
    user.answer("1/2", "-0.5")
    assert user.lines("-medium") == []
    user.answer("1/2")
    assert len(user.lines("-medium")) == 1
    user.answer("-e^(-2t)/2")
    assert user.widget.finished


def test_corners_by_drag_and_by_keyboard(user_of):
    user = user_of(pc.LaplaceExplorer(mode="piecewise", corners=[(0, 0), (2, 2), (4, 2)]))
    (handles,) = user.parts(bq.Scatter)
    handles._handle_custom_msgs(None, {"event": "drag_start", "index": 1})
    handles._handle_custom_msgs(None, {"event": "drag_end", "point": {"x": 5.3, "y": 0.9}})
    assert user.widget.corners == ((0, 0), (5.5, 1), (5.5, 2))  # snapped, and pushing the next
    user.move("time", 1)
    assert user.widget.corners == ((0, 0), (1, 1), (4, 2))
    user.move("corner", 3)
    user.press("Remove corner")
    assert user.widget.derivation.result == pc.parse("1/s^2 - e^(-s)/s^2")
    assert "t u(t) − (t − 1) u(t − 1)" in user.text


def test_a_click_on_a_pole_picks_out_its_fraction(user_of):
    user = user_of(pc.LaplaceExplorer("2/((s+1)(s+3))"))
    user.click(user.widget._marks.plane, -3, 0.05)
    ((t, y),) = (line for line in user.lines("--solid-bold, var(--pcw-blue") if len(line[0]) > 10)
    assert y == pytest.approx(-np.exp(-3 * t))
    assert user.lines("--dashed-medium") == [] and "do not exist" not in user.text
    user.click(user.widget._marks.plane, -2, 1)
    assert len(user.lines("--dashed-medium")) == 2
