import math

import pytest

import pcwidgets as pc


def test_a_longer_period_takes_the_pole_out_of_the_circle(user_of):
    user = user_of(explorer := pc.SamplingExplorer())
    assert explorer.is_stable and "unstable" not in user.text
    user.move("Δt", 3)
    assert explorer.poles == pytest.approx([5 * math.exp(-0.6) - 4])
    assert "<mark>unstable</mark>" in user.text
    explorer.Kc = explorer.largest_gain
    assert "on the edge" in user.text


def test_half_a_period_delays_only_the_continuous_loop(user_of):
    user = user_of(pc.SamplingExplorer("lag and pipe"))
    before, peak = user.result.tolist(), user.lines("dashed")[0][1].max()
    user.move("add Δt/2", True)
    assert peak + 0.05 < user.lines("dashed")[0][1].max() == pytest.approx(max(before), abs=0.011)
    assert user.result.tolist() == before


def test_the_settings_that_are_given_choose_the_mode():
    made = [
        pc.SamplingExplorer(**x) for x in ({"tau_I": 3}, {"tau_D": 1}, {"tau_I": 3, "mode": "P"})
    ]
    assert [explorer.mode for explorer in made] == ["PI", "PD", "P"]


def test_samples_appear_as_they_are_found_and_survive_a_change_of_view(user_of):
    user = user_of(explorer := pc.SamplingExplorer(view="table", dt=1, given=[1, 1]))

    def heights():
        return [y[0] for _, y in user.lines("spot")]

    user.answer("0.819", "0.363", "0.5")
    assert heights() == [0]
    user.answer("0.363", "0.659")
    assert heights() == pytest.approx(pc.step_response("2/(5s+1)", [0, 1, 2]))
    explorer.view, explorer.Kc, explorer.view = "loop", 1, "table"
    assert "y: 0 0.3625 0.6594" in repr(explorer)
    user.press("Undo")
    assert "y: 0 0.3625" in repr(explorer) and "0.6594" not in repr(explorer)


def test_a_dead_time_too_long_for_the_table_is_refused(user_of):
    user = user_of(explorer := pc.SamplingExplorer("lag and pipe", dt=0.2))
    explorer._controls["view"].value = "table"
    assert explorer.view == "loop" and "at least 0.4" in user.text
    explorer.dt, explorer.view = 0.4, "table"
    assert "a y(k−1) + b u(k−1−d)" in user.text


def test_the_dots_lie_on_the_true_wave_until_it_is_filtered(user_of):
    user = user_of(explorer := pc.SamplingExplorer(view="aliasing", dt=1 / 12, frequency=50))
    dots = [(t[0], y[0]) for t, y in user.lines("spot")][:-1]
    assert explorer.apparent_frequency == pytest.approx(2) and len(dots) == 13
    assert [y for _, y in dots] == pytest.approx([math.cos(math.tau * 50 * t) for t, _ in dots])
    user.move("filter", "before the sampler")
    assert abs(user.result).max() == pytest.approx(1 / math.hypot(1, math.tau * 50 / 12), rel=0.01)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"process": "(s+2)/(s+1)"}, "more poles than zeros"),
        ({"process": "lag and pipe", "dt": 0.01}, "60 sampling periods"),
        ({"dt": 0.001}, "too many samples"),
        ({"dt": 600}, "one unit"),
        ({"given": [1]}, "2 to 9 numbers"),
        ({"view": "aliasing", "frequency": 1e4}, "100 cycles"),
    ],
)
def test_refusals(settings, words):
    with pytest.raises(pc.InputError, match=words):
        pc.SamplingExplorer(**settings)
