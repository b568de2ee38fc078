"""The widgets of lectures 18 to 20."""

import re

import ipywidgets as ipw
import pytest

import pcwidgets as pc
from pcwidgets.plants.unit_operations.diagrams import UNITS
from pcwidgets.practice.worksheets.pairing import sound_scheme


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"LT": ("feed", "reverse")}, "FT and LT both move the feed valve"),
        ({"LT": None}, "It is an inventory"),
        ({"PT": ("vapour", "reverse")}, "the action is wrong. Opening the vapour valve lowers"),
        ({"TT": ("liquid", "direct")}, "no useful effect"),
    ],
)
def test_the_designer_names_the_fault(change, words, user_of):
    loops = {tag: x for tag, x in (sound_scheme(UNITS["flash drum"]) | change).items() if x}
    user = user_of(pc.LoopDesigner(loops=loops))
    assert words not in user.text
    user.press("Check")
    assert words in user.text
    user.press("Show a scheme")
    assert user.widget.faults == [] and "✓" in user.text


def test_the_designers_menus_make_the_loops(user_of):
    user = user_of(pc.LoopDesigner("air cooler"))
    user.move("moves", "louvres")
    user.move("action", ("direct: open as it rises", "direct"))
    assert user.widget.loops == {"TT": ("louvres", "direct")}
    user.move("unit", "vaporizer")
    assert user.widget.loops == {}


def test_a_slow_run_starts_on_release_and_says_that_it_is_working(user_of):
    lab, said = pc.ColumnLab(), []
    assert [x.continuous_update for x in user_of(lab).parts(ipw.FloatSlider)].count(False) == 4
    lab._hint.observe(lambda change: said.append(change.new), "value")
    lab.time = 100
    assert said == []
    lab.feed = -2
    assert "Simulating" in said[0] and "Simulating" not in said[-1]


def test_a_column_is_drawn_only_until_its_drum_is_dry(user_of):
    user = user_of(pc.ColumnLab("trickle of distillate", composition=0, steam=-10))
    assert "runs dry at t = 49 min" in user.text
    assert max(x.max() for x, _ in user.lines("bold")) < 49


def test_the_boilers_drawing_follows_its_scheme(user_of):
    user, drawn = user_of(pc.BoilerLab()), {}
    for scheme in ("both", "feedforward", "feedback"):
        user.widget.scheme = scheme
        loops = "".join(re.findall(r'<g class="pcw-loop">.*?</g>', user.text))
        drawn[scheme] = set(re.findall(r">([^<]+)</text>", loops))
    assert drawn == {"feedback": {"LC"}, "feedforward": {"FT"}, "both": {"LC", "FT", "+"}}
