"""The widgets of lectures 01, 05, 06, 11, 12 and 13."""

import bqplot
import control
import ipywidgets as ipw
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pcwidgets as pc
from pcwidgets.plants.operating import EXAMPLES
from pcwidgets.plants.water_heater import Shift


def drag(user, index, x, y):
    mark = user.parts(bqplot.Scatter)[0]
    mark._drag_start_handlers(mark, {"index": index})
    mark._drag_end_handlers(mark, {"point": {"x": x, "y": y}})


def box(user, title):
    return next(text for text in user.parts(ipw.Text) if text.description == title)


def test_the_heater_follows_its_energy_balance():
    shift, openings = Shift(3), [40 + 20 * np.sin(minute) for minute in range(60)]

    def rate(t, T):
        now = {"F": 10, "Ti": 30} | {name: x for minute, name, x in shift.upsets if t >= minute}
        return (now["F"] * (now["Ti"] - T) + 0.5 * 15 * openings[min(int(t), 59)]) / 60

    solved = solve_ivp(rate, (0, 60), [60], t_eval=np.arange(236) / 4, max_step=0.02, rtol=1e-7)
    assert shift.by_hand(openings).temperature[5:] == pytest.approx(solved.y[0], abs=0.01)


def test_a_shift_by_hand_and_then_by_the_controllers(user_of):
    user = user_of(pc.WaterHeater())
    for minute in range(70):
        user.parts(ipw.Play)[0].value += 1 if minute % 2 else 0
        user.press("Wait") if minute % 2 == 0 else None
    assert "minute 60 of 60" in user.text
    for mode in ("on-off", "automatic"):
        user.widget.control = mode
    scores = user.widget.scores
    assert scores["by hand"] == scores["valve left alone"] < scores["on-off"] < scores["automatic"]
    user.press("New shift")
    assert "by hand" not in user.widget.scores


@pytest.mark.parametrize("seed", range(8))
def test_the_automatic_controller_wins_every_shift(seed):
    shares = {name: log.in_band for name, log in Shift(seed).logs.items()}
    assert shares.pop("automatic") > 1.5 * max(shares.values())


def test_dragging_the_operating_point(user_of):
    user = user_of(pc.LinearizationExplorer())
    drag(user, 0, 1.0, 1.0)
    assert (user.widget.point, user.widget.process) == (1, pc.tf("2/(4s+1)"))
    x, y = user.lines("--dashed-medium")[0]
    assert y == pytest.approx(1 + 2 * (x - 1))
    user.widget.step = -1.2
    assert "run dry" in user.text


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_two_responses_agree_for_a_small_step(user_of, name):
    user = user_of(pc.LinearizationExplorer(name))
    user.widget.step /= 1000
    (true, linear) = (user.lines(style)[-1][1] for style in ("--solid-bold", "--dashed-bold"))
    assert true == pytest.approx(linear, rel=2e-3, abs=1e-9)


def test_typed_and_given_models(user_of):
    user = user_of(pc.LinearizationExplorer())
    box(user, "model").value = "3T' = Q - T^4"
    user.widget.point = 2
    assert user.widget.process == pc.tf("1/(3s+32)")
    for text, words in (("3T' = Q - k T^4", "Q and k"), ("T' = Q", "does not follow")):
        box(user, "model").value = text
        assert (words in user.text, user.widget.point) == (True, 2)
    own = pc.LinearizationExplorer(
        pc.plants.tray, input="xi", output="x", span=(0.3, 0.7), point=0.5
    )
    assert own.process.gain == pytest.approx(2 / (2 + 2.5 * 2 / 1.5**2))


def test_modes_add_up_to_python_controls_response(user_of):
    user = user_of(pc.PoleZeroExplorer([-1, -1, -0.3 + 2j], [1], K=2))
    G = control.zpk([1], [-1, -1, -0.3 + 2j, -0.3 - 2j], -2 * 4.09)
    t, y = next((t, y) for t, y in user.lines("--solid-bold") if len(t) > 10)
    even = np.linspace(0, t[-1], 2001)
    assert y == pytest.approx(np.interp(t, even, control.step_response(G, even).outputs), abs=1e-3)
    assert 2 + sum(mode for _, mode in user.lines("--dashed-medium")) == pytest.approx(y, abs=1e-9)
    assert "Inverse response" in user.text


def test_adding_dragging_and_removing_roots(user_of):
    user = user_of(pc.PoleZeroExplorer([-1]))
    drag(user, 0, -0.5, 0.6)
    assert user.widget.poles == (-0.5 + 0.6j,)
    drag(user, 1, 0.2, -0.01)
    assert (user.widget.poles, "Unstable" in user.text) == ((0.2,), True)
    user.press("Add zero")
    user.move("real part", 0.2)
    assert "cancels" in user.text
    user.press("Add zero")
    assert "Not realizable" in user.text
    user.press("Remove")
    assert user.widget.zeros == (0.2,)


@pytest.mark.parametrize("mode", ["P", "I", "PI", "PD", "PID"])
def test_a_controllers_terms_for_a_sine(user_of, mode):
    user = user_of(pc.ControllerExplorer(mode=mode, signal="sine", Kc=3, tau_I=2, omega=4))
    t, y = (row[2:] for row in user.lines("--solid-bold")[0])
    terms = {"P": 3 * np.sin(4 * t), "I": 3 / 8 * (1 - np.cos(4 * t)), "D": 6 * np.cos(4 * t)}
    assert y == pytest.approx(sum(terms[letter] for letter in mode), abs=1e-9)
    assert user.widget.terms == {
        x: {"P": "3 sin 4t", "I": "0.375(1 − cos 4t)", "D": "6 cos 4t"}[x] for x in mode
    }


@pytest.mark.parametrize("signal", ["set point", "load"])
@pytest.mark.parametrize("mode", ["P", "I", "PI", "PD", "PID"])
def test_the_loop_agrees_with_python_control(user_of, mode, signal):
    blocks = {"valve": "1.5/(0.2s+1)", "sensor": "0.8/(0.5s+1)", "load": "3/(6s+1)"}
    explorer = pc.FeedbackExplorer("2/(4s+1)", **blocks, mode=mode, Kc=0.5, signal=signal, size=2)
    s = control.tf("s")
    C = 0.5 * sum({"P": 1 + 0 * s, "I": 1 / (3 * s), "D": 0.5 * s}[letter] for letter in mode)
    forward = C * 1.5 / (0.2 * s + 1) * 2 / (4 * s + 1)
    path = 0.8 * forward if signal == "set point" else 3 / (6 * s + 1)
    G = control.minreal(path / (1 + forward * 0.8 / (0.5 * s + 1)), verbose=False)
    assert explorer.closed_loop(0.7j) == pytest.approx(G(0.7j))
    assert explorer.offset == pytest.approx(2 * (signal != "load") - 2 * G.dcgain(), abs=1e-8)
    t, y = user_of(explorer).lines("--solid-bold, var(--pcw-blue)")[0]
    even = np.linspace(0, t[-1], 4001)
    assert y == pytest.approx(
        np.interp(t, even, 2 * control.step_response(G, even).outputs), abs=1e-3
    )


@pytest.mark.parametrize(
    "extra", [{"process": "2e^(-0.0001s)/(4s+1)"}, {"valve_limits": True, "limit": 99}]
)
def test_integral_alone_is_the_same_by_every_method(extra):
    t, given = np.linspace(0, 30, 7), {"process": "2/(4s+1)", "mode": "I", "Kc": 0.5}
    found, exact = (
        pc.FeedbackExplorer(**given | more).loop.setpoint_response(t).output for more in (extra, {})
    )
    assert found == pytest.approx(exact, abs=2e-3)


def test_dead_time_on_off_and_a_valve_that_cannot_reach(user_of):
    user = user_of(pc.FeedbackExplorer("2e^(-s)/(4s+1)", Kc=1))
    assert (user.widget.closed_loop, user.widget.offset) == (None, pytest.approx(1 / 3))
    user.widget.Kc = 5
    assert (user.widget.offset, "not stable" in user.text) == (None, True)
    user.widget.mode = "on-off"
    assert set(user.lines("--solid-bold")[-1][1]) == {-1, 1}
    stuck = user_of(pc.FeedbackExplorer(mode="PI", valve_limits=True, limit=0.2))
    assert "valve at its limit" in stuck.text


def test_the_reducer_redraws_after_each_move(user_of):
    user = user_of(pc.BlockDiagramReducer("one loop"))
    for rule, result, boxes in (("series", "G1G2", 2), ("feedback", "G1G2/(1+G1G2H)", 1)):
        user.press(rule)
        assert user.text.count("pcw-marked") == 2
        user.answer(result)
        assert user.text.count("<rect") - user.text.count("data-pick") == boxes
    assert user.widget.finished


def test_on_off_holds_an_unstable_process():
    loop = pc.FeedbackExplorer("1/(s-1)", mode="on-off", size=0.3).loop
    assert loop.setpoint_response([0, 20], 0.3).output[-1] == pytest.approx(0.3, abs=0.02)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"mode": "PD"}, "a spike of area 1,"),
        ({"load": "1/s", "signal": "load"}, "grows for ever"),
    ],
)
def test_what_the_plots_cannot_show_is_said(settings, words, user_of):
    assert words in user_of(pc.FeedbackExplorer(**settings)).text


def test_the_menu_names_the_example_in_use(user_of):
    user = user_of(pc.BlockDiagramReducer("overlapping loops"))
    (menu,) = user.parts(ipw.Dropdown)
    assert menu.value == "overlapping loops"
    user.widget.equations = "E = R - Y; Y = G E"
    assert menu.value == "pick one…"


def test_an_unstable_block_is_drawn_as_it_is_usually_written(user_of):
    text = user_of(pc.FeedbackExplorer("1/(s-1)", sensor="e^(-s)")).text
    assert ">s − 1<" in text and ">e^(−s)<" in text


def test_a_step_to_a_negative_feed_is_questioned(user_of):
    user = user_of(pc.LinearizationExplorer(point=0.25))
    assert "below zero" not in user.text
    user.widget.step = -0.6
    assert "below zero" in user.text


def test_clicked_blocks_say_where_a_rule_is_used(user_of):
    user = user_of(pc.BlockDiagramReducer())
    for name in ("G₁", "G₄"):
        user.pick(name)
    assert "No rule takes those two" in user.text
    for name in ("G₁", "G₂"):
        user.pick(name)
    user.press("parallel")
    assert "Not with the blocks that you picked" in user.text
    user.press("series")
    assert "Join G₁ and G₂" in user.text
    user.move("example", "overlapping loops")
    user.press("move a take-off")
    user.pick("H₂")
    user.pick("G₃")
    assert "Move the take-off point of H₂ to after G₃. What must" in user.text


def test_a_lettered_block_is_drawn_with_a_subscript(user_of):
    assert ">c</tspan>" in user_of(pc.BlockDiagramReducer("feedforward")).text
