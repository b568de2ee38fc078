import pytest

import pcwidgets as pc


def test_the_even_split_gives_mirror_images(user_of):
    user = user_of(lab := pc.SelectorLab())
    assert "3 times as high for cooling" in user.text
    user.move("split", 75)
    up, down = lab.runs
    assert up.temperature == pytest.approx(-down.temperature, abs=1e-4)
    assert user.result == pytest.approx(down.temperature)
    assert "The gains match" in user.text
    user.move("split", 90)
    assert "Give heating more" in user.text


@pytest.mark.parametrize(
    ("valve", "action", "words", "gains"),
    [
        ("cooling_valve", "air-to-open", "shuts without air", (-6, 2)),
        ("heating_valve", "air-to-close", "full on without air", (6, -2)),
    ],
)
def test_a_wrong_action_is_named(valve, action, words, gains):
    lab = pc.SelectorLab(**{valve: action})
    assert words in repr(lab)
    assert lab.gains == gains


def test_an_unstable_side_is_named():
    assert "unstable while the cooling" in repr(pc.SelectorLab(Kc=30))
    assert "unstable while the heating" in repr(pc.SelectorLab(Kc=30, split=90))


def test_windup_and_its_cure(user_of):
    user = user_of(lab := pc.SelectorLab())
    user.move("Pin", True)
    lab.mode = "override"
    assert not user.lines("dashdot")
    assert lab.gains is None and lab.peak > 29 and "wound up" in user.text
    user.move("the idle", True)
    assert lab.peak < 24 and "10 to 35 min" in user.text and "no more than 12 t/h" in user.text
    user.move("flow", 12)
    assert "never" in user.text and "keeps within" in user.text
    user.move("selector", "high")
    assert "a floor" in user.text and lab.runs[0].flow[-1] == pytest.approx(12)
