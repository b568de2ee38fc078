import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc
from pcwidgets.solver.responses.piecewise import Piecewise


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 5), st.integers(-3, 3)), min_size=1, max_size=7))
def test_the_steps_and_ramps_add_up_to_the_corners(corners):
    corners.sort(key=lambda corner: corner[0])
    f = pc.parse(Piecewise.of(corners).text)
    for time in np.arange(0.25, 7, 0.5):
        expected = np.interp(time, *zip(*corners, strict=True), left=0)
        assert float(f.subs(sp.Symbol("t"), time)) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    "corners", [[], [(2, 0), (1, 0)], [(-1, 0)], [(1, 2, 3)], [(1, 1e9)], "ab"]
)
def test_refusals(corners):
    with pytest.raises(pc.InputError, match="orner"):
        Piecewise.of(corners)
