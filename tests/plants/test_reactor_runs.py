"""The reactor, against its balances as they are written here."""

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.linalg import expm

import pcwidgets as pc
from pcwidgets.plants.reactor import HeatBalance, Scheme, folds, free_run, middle_state


def made(T):
    k = 7.2e10 * np.exp(-8750 / T)
    return 5e4 * 100 * k / (1 + k) / 6e4


def test_the_heat_curves():
    T, balance = np.linspace(300, 400, 11), HeatBalance(305)
    assert balance.made(T) == pytest.approx(made(T))
    assert balance.removed(T) == pytest.approx((23900 * (T - 350) + 5e4 * (T - 305)) / 6e4)


def test_three_steady_states_of_which_the_lowest_is_stable():
    states = HeatBalance(300).steady_states
    assert [round(state.point["T"], 3) for state in states] == [324.475, 350.006, 369.705]
    assert [state.is_stable for state in states] == [True, False, False]


def test_at_a_fold_the_line_touches_the_curve():
    for (T, Tc), way in zip(folds(), (1, -1), strict=True):
        assert (made(T + 1e-3) - made(T - 1e-3)) / 2e-3 == pytest.approx(73900 / 6e4, rel=1e-5)
        counts = [len(HeatBalance(Tc + way * gap).steady_states) for gap in (-0.01, 0.01)]
        assert counts == [3, 1]


@pytest.mark.parametrize(("Tc", "start"), [(300, (0.8, 335)), (310, (0.88, 324.5))])
def test_a_free_run_balances_even_through_a_runaway(Tc, start):
    t = np.linspace(0, 3, 120_001)
    c, T = free_run(Tc, start, t).T
    reacted = 100 * simpson(7.2e10 * np.exp(-8750 / T) * c, x=t)
    removed = simpson(23900 * (T - 350) + 5e4 * (T - Tc), x=t)
    assert 100 * (c[-1] - c[0]) + 100 * simpson(c, x=t) + reacted == pytest.approx(300, rel=1e-6)
    assert 23900 * (T[-1] - T[0]) + removed == pytest.approx(5e4 * reacted, rel=1e-6)


@pytest.mark.parametrize("scheme", [Scheme(False, 20, 2), Scheme(True, 4, 2)])
def test_a_controlled_run_balances_and_holds(scheme):
    t, p = np.linspace(0, 30, 30_001), pc.plants.jacketed_reactor.parameters
    c, T, Tc, Fc = scheme.run((0.5, 351), {"Tci": 5}, t).T
    reacted = 100 * simpson(1 - c, x=t) - 100 * (c[-1] - c[0])
    coolant = p["rhoc"] * p["Cpc"]
    stored = 23900 * (T[-1] - T[0]) + p["Vc"] * coolant * (Tc[-1] - Tc[0])
    carried = simpson(23900 * (T - 350) + Fc * coolant * (Tc - 285), x=t)
    assert stored + carried == pytest.approx(5e4 * reacted, rel=1e-6)
    assert T[-1] == pytest.approx(350.006, abs=0.01)


def test_the_linear_models_fit_near_their_points():
    state, t = HeatBalance(300).steady_states[1], np.linspace(0, 1, 5)
    rest = np.array([state.point["cA"], state.point["T"]])
    start = tuple(rest + np.array([0, 0.001]))
    exact = np.array([expm(state.A * at) @ [0, 0.001] for at in t])
    assert free_run(300, start, t, state) - rest == pytest.approx(exact, abs=1e-10)
    assert free_run(300, start, t) - rest == pytest.approx(exact, abs=1e-4)
    true, linear = (Scheme(True, 4, 2).run(start, {"Tci": 0.1}, t, flag) for flag in (False, True))
    assert true[:, 1] - rest[1] == pytest.approx(linear[:, 1] - rest[1], abs=1e-4)
    assert middle_state().is_stable is False
