import math

import bqplot as bq
import numpy as np
import pytest

import pcwidgets as pc


def drag(user, group, index, x, y):
    handles = user.parts(bq.Scatter)[group]
    handles._handle_custom_msgs(None, {"event": "drag_start", "index": index})
    handles._handle_custom_msgs(None, {"event": "drag_end", "point": {"x": x, "y": y}})


def test_drawing_by_dragging_from_start_to_finish(user_of):
    user = user_of(pc.BodeAsymptoteDrawer("4/(s(2s+1))"))
    user.press("Check")
    assert "Each 1/s" in user.text
    drag(user, 0, 0, 0.01, 385)
    drag(user, 2, 0, 0.3, 20)
    user.press("Check")
    user.press("Add corner")
    drag(user, 1, 0, 2.1, 1)
    user.press("Check")
    assert "belongs at 1/τ" in user.text
    drag(user, 1, 0, 0.48, 1)
    user.press("Check")
    drag(user, 2, 1, 2.2, 0.3)
    assert {"−1", "−2"} <= user.labels
    user.press("Check")
    assert user.lines("-medium, var(--pcw-ink)") == []
    for index, angle in enumerate((-92, -133, -178)):
        drag(user, 3, index, 1, angle)
    user.press("Check")
    assert user.widget.finished
    (omega, ratio), (_, phase) = user.lines("--solid-medium, var(--pcw-ink)")
    assert ratio == pytest.approx(4 / omega / np.hypot(1, 2 * omega))
    assert phase == pytest.approx(-90 - np.degrees(np.arctan(2 * omega)))


def test_drawing_from_the_keyboard(user_of):
    user = user_of(pc.BodeAsymptoteDrawer())
    for box, text in (("level", "6"), ("corners", "1/2; 0,2"), ("slopes", "0, -1, -2")):
        user.move(box, text)
        user.press("Check")
    user.move("phases", "0 -65")
    assert "Give 4 angles" in user.text
    user.move("phases", "0 -65 -115 -175")
    user.press("Check")
    assert user.widget.finished


def test_the_cursor_shows_the_sine_that_comes_out(user_of):
    user = user_of(pc.BodeAsymptoteDrawer("1/(0.1s+1)", decibels=True))
    user.move("cursor", math.log10(20))
    ((cycles, y),) = user.lines("--solid-bold, var(--pcw-purple)")
    assert y == pytest.approx(
        pc.sine_response("1/(0.1s+1)", (cycles + 20) * math.tau / 20, 20), abs=1e-9
    )
    assert "−6.99 dB" in user.text


@pytest.mark.parametrize(
    "given",
    [
        "5",
        "s",
        "1/s^3",
        "e^(-2s)",
        "-1/(s^2+1)",
        "(s^2+4)/(s-1)^2",
        "1/(s+1)^20",
        "1/((1e-6*s+1)(1e6*s+1))",
        pc.PID(2, 5, 1),
    ],
    ids=str,
)
def test_any_transfer_function_can_be_drawn(user_of, given):
    user = user_of(pc.BodeAsymptoteDrawer(given))
    for _ in range(4):
        user.press("Show this stage")
    assert user.widget.finished
    assert all(np.isfinite(y).all() for _, y in user.lines(""))
    assert "gain margin" in user.text


def test_a_click_adds_a_corner_only_on_the_line(user_of):
    user = user_of(pc.BodeAsymptoteDrawer())
    plot = user.widget._pad.amplitude
    for omega, ratio in ((0.21, 1.1), (2, 0.01), (0.205, 1), (4.8, 0.9)):
        user.click(plot, omega, ratio)
    assert user.control("corners").value == "0.2  5"


def test_with_decibels_the_boxes_take_what_the_axis_shows(user_of):
    user = user_of(pc.BodeAsymptoteDrawer("0.1/(s+1)", decibels=True))
    for box, text in (("level", "-20"), ("corners", "1"), ("slopes", "0 -1")):
        user.move(box, text)
        user.press("Check")
    assert "multiple of 20" in user.text and "Stage 3" in user.text
    user.move("slopes", "0; -20 dB/decade")
    user.press("Check")
    user.widget.decibels = False
    assert "Stage 4" in user.text
    assert (user.control("level").value, user.control("slopes").value) == ("0.1", "0  -1")
