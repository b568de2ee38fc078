import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pcwidgets as pc

T = np.arange(0, 400.0)


def logged(t, u, G, noise=0.0, drift=0.0, **more):
    """Simulated, by adding up a step response for each move of the input."""
    jumps = np.diff(u, prepend=u[0])
    y = sum(pc.step_response(G, t - t[k], jumps[k]) for k in np.flatnonzero(jumps))
    y = 50 + y + drift * t + noise * np.random.default_rng(1).standard_normal(len(t))
    columns = {"time": t, "input": u, "output": y} | more
    rows = (",".join(map(repr, row)) for row in np.array(list(columns.values())).T.tolist())
    return pc.read_step_test("\n".join([",".join(columns), *rows]).encode())


@settings(max_examples=40)
@given(
    st.sampled_from([-3e4, 0.02, 1.5]),
    st.floats(2, 90),
    st.floats(0, 120).map(lambda theta: round(theta, 3)),
    st.sampled_from(["step", "pulse", "ramp", "random"]),
    st.integers(0, 99),
)
def test_any_input_and_uneven_times_give_back_the_model(K, tau, theta, shape, seed):
    chance = np.random.default_rng(seed)
    t = np.cumsum(chance.uniform(0.2, 1.8, 400))
    u = (
        5.0
        + {
            "step": t > 20,
            "pulse": (t > 20) & (t < 60),
            "ramp": np.clip(t - 20, 0, 60) / 60,
            "random": np.repeat(chance.normal(size=50), 8),
        }[shape]
    )
    fit = pc.fit_fopdt(logged(t, u, pc.tf([K], [tau, 1], theta)))
    assert (fit.K / K, fit.tau / tau, fit.baseline) == pytest.approx((1, 1, 50), rel=1e-4)
    assert fit.theta == pytest.approx(theta, abs=0.01)


@pytest.mark.parametrize("method", ["least squares", "two-point", "tangent"])
@pytest.mark.parametrize(("noise", "drift", "within"), [(0, 0, 0.06), (0.05, 0.01, 0.3)])
def test_each_method_with_noise_and_drift(method, noise, drift, within):
    test = logged(T, 2.0 * (T >= 100), "3e^(-20s)/(40s+1)", noise, drift)
    fit = pc.fit_fopdt(test, method=method, drift=bool(drift))
    assert (fit.K, fit.tau, fit.theta) == pytest.approx((3, 40, 20), rel=within)
    assert fit.drift == pytest.approx(drift, abs=5e-4)


def test_the_quality_of_fit_and_using_the_model():
    test = logged(T, 1.0 * (T >= 20), "2e^(-10s)/(30s+1)", noise=0.1)
    fit = pc.fit_fopdt(test)
    assert fit.rms_error == pytest.approx(0.1, rel=0.1)
    assert fit.r_squared == pytest.approx(np.corrcoef(fit.predict(T), test.output)[0, 1] ** 2)
    assert pc.tune(fit, "simc", "PI").Kc == pytest.approx(fit.tau / (2 * fit.K * fit.theta))


@pytest.mark.parametrize("lag", [5, 8, 11, 14])
def test_no_nearby_dead_time_fits_better(lag):
    t = T[::4]
    test = logged(t, 1.0 * (t >= 20), f"e^(-9s)/((40s+1)({lag}s+1))", noise=0.02)
    fit = pc.fit_fopdt(test)

    def error(tau, theta):
        x = -np.expm1(-np.maximum(t - 20 - theta, 0) / tau)
        return np.std(test.output - np.polyval(np.polyfit(x, test.output, 1), x))

    best = min(error(tau, theta) for tau in range(36, 48) for theta in np.arange(10, 26, 0.25))
    assert fit.rms_error <= best * (1 + 1e-9)


def test_the_tangent_on_two_equal_lags():
    fit = pc.fit_fopdt(logged(T, 1.0 * (T >= 20), "1/(30s+1)^2"), method="tangent")
    assert (fit.tau, fit.theta) == pytest.approx((30 * math.e, 30 * (3 - math.e)), rel=0.005)


def test_warnings_and_windows():
    test = logged(T, 1.0 * (T >= 20) + (T >= 300), "2e^(-10s)/(30s+1)", fan=1.0 * (T > 250))
    with pytest.warns(UserWarning, match="fan moved too"):
        pc.fit_fopdt(test)
    assert pc.fit_fopdt(test, end=240).warnings == ()
    assert "ends long before" in pc.fit_fopdt(test, end=70).warnings[0]
    for options, words in (
        ({"method": "tangent"}, "exactly one step"),
        ({"end": 15}, "does not move"),
        ({"start": 398}, "fewer than 5"),
        ({"method": "eye"}, "must be one of"),
    ):
        with pytest.raises(pc.InputError, match=words):
            pc.fit_fopdt(test, **options)
