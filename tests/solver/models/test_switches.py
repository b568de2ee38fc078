"""clip, and Python's if and else, in a typed model."""

import numpy as np
import pytest

import pcwidgets as pc

OVERRIDE = "F' = u - F; 4P' = 2u - P; v1 = (1 - F) + b1; v2 = 0.5(1.2 - P) + b2; u = min(v1, v2); "


@pytest.mark.parametrize("heat", ["(3u if u<0 else u)", "min(3u, u)"])
def test_a_split_range(heat):
    text = f"5y' = -y - 0.5 + {heat}; u = clip(2(r - y) + b, -1, 1); 4b' = u - b"
    model = pc.Model(text, inputs=["r"])
    run = model.simulate([1, 3, 6, 12, 30], {"y": 0, "b": 0.5, "r": -1})
    expected = [-0.5800957, -0.8989381, -0.9672758, -0.9935007, -0.999944]
    assert run["y"] == pytest.approx(expected, abs=1e-6)
    linear = model.linearize({"y": -1, "b": -1 / 6, "r": -1})
    assert linear.transfer_function("y", "r")(1j) == pytest.approx((6 + 24j) / (-14 + 28j))


@pytest.mark.parametrize(
    ("resets", "b2", "P"),
    [
        ("b1' = u - b1; 4b2' = u - b2", 0, [0.2654391, 0.7585447, 1.171779, 1.199336]),
        ("b1' = v1 - b1; 4b2' = v2 - b2", 2, [0.4423984, 1.264241, 1.952965, 1.307604]),
    ],
)
def test_an_override(resets, b2, P):
    run = pc.Model(OVERRIDE + resets).simulate([1, 4, 15, 30], {"F": 0, "P": 0, "b1": 0, "b2": b2})
    assert run["P"] == pytest.approx(P, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("clip(h,0,1)", lambda h: min(max(h, 0), 1)),
        ("clip(h, -H, H)", lambda h: min(max(h, -1.5), 1.5)),
        ("(h - H)^2 if h > H else 0", lambda h: (h - 1.5) ** 2 if h > 1.5 else 0),
        ("h if 2 - 4h >= 0 else 1 - h", lambda h: h if h <= 0.5 else 1 - h),
        ("-1 if h ≤ -1 else 1 if h > 1 else h", lambda h: min(max(h, -1), 1)),
        ("(h if h < 1 else 1) if h < 2 else 3 - h", lambda h: min(h, 1, 3 - h)),
        ("1 + 2(h if h < 1 else 1)", lambda h: 1 + 2 * min(h, 1)),
        ("max(h if h < 1 else 1, -h)", lambda h: max(min(h, 1), -h)),
    ],
)
def test_it_means_what_it_says(text, meaning):
    model = pc.Model(f"h' = 1; q = {text}", parameters={"H": 1.5})
    run = model.simulate(np.linspace(0, 6, 25), {"h": -3})
    assert run["q"] == pytest.approx([meaning(h) for h in run["h"]], abs=1e-9)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 if h < 0 else 0", "cannot jump"),
        ("1/h if h > 0 else 0", "cannot jump"),
        ("max(sqrt(h), 1) if h > -1 else 0", "cannot jump"),
        ("h < 1", "Write a switch"),
        ("h if h else 1", "Write a switch"),
        ("h if 0 < h < 1 else 1", "Write a switch"),
        ("if h < 1 else 1", "Write a switch"),
        ("clip(h, 1)", "lowest, highest"),
        ("clip(h, 1, 0)", "must rise"),
        ("clip(h,0,5,1)", "decimal comma"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(pc.InputError, match=words):
        pc.Model(f"h' = 1 - q; q = {text}")


def test_a_declared_clip_is_still_a_name():
    model = pc.Model("h' = clip (2 - h)", parameters={"clip": 3})
    assert model.simulate([1], {"h": 0})["h"] == pytest.approx(2 - 2 * np.exp(-3))
