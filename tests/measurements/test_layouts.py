"""Loggers' own layouts, and records that must not be fitted without a word."""

from pathlib import Path

import numpy as np
import pytest

import pcwidgets as pc

SAMPLES = Path(__file__).with_name("samples") / "awkward"
WARNED = ("ends_early.csv", "drifting.csv", "README.md")
T = np.arange(0, 500, 4)
U = 20 + 20 * (T >= 60)
Y = np.round(22 + pc.step_response("0.5e^(-12s)/(60s+1)", T - 60, 20) + 0.02 * np.sin(T**2), 2)


def log(head, line):
    rows = (line(t, u, y, f"{t // 60:02}:{t % 60:02}") for t, u, y in zip(T, U, Y, strict=True))
    return "\n".join([*head, *rows]).encode()


def assert_right(source, **settings):
    fit = pc.fit_fopdt(pc.read_step_test(source, **settings))
    assert (fit.K, fit.tau, fit.theta) == pytest.approx((0.5, 60, 12), rel=0.02)
    assert fit.warnings == ()


@pytest.mark.parametrize("name", sorted({x.name for x in SAMPLES.iterdir()} - {*WARNED}))
def test_each_sample_gives_the_right_fit_unaided(name):
    assert_right(SAMPLES / name)


LABVIEW = ["LabVIEW Measurement\t", "Decimal_Separator\t,", "***End_of_Header***", "X0\t0,0"]
OTHERS = {
    "monitor, with names": (
        ["14:04:59.100 -> ready", "14:04:59.200 -> pwm\ttemp"],
        lambda t, u, y, c: f"14:{c}.250 -> {u}\t{y}",
    ),
    "monitor, with pairs": ([], lambda t, u, y, c: f"14:{c}.250 -> Heater: {u} %, Temp: {y} C"),
    "pairs and spaces": (["Starting"], lambda t, u, y, c: f"time={t} out={u} T1={y}"),
    "pairs, decimal comma": ([], lambda t, u, y, c: f"t:{t};u:{u};y:{y}".replace(".", ",")),
    "labview, decimal comma": (
        [*LABVIEW, "Delta_X\t4,0", "X_Value\tu\ty\tComment"],
        lambda t, u, y, c: f"\t{u}\t{y}".replace(".", ","),
    ),
    "labview, two times": (
        [*LABVIEW, "X_Value\tu\tX_Value\ty"],
        lambda t, u, y, c: f"{t}\t{u}\t{t}\t{y}",
    ),
    "units, no spaces": (
        ["time;valve;temp"],
        lambda t, u, y, c: f"{t}s;{u}%;{y}°C".replace(".", ","),
    ),
    "controller's names": (["time,Setpoint,Input,Output"], lambda t, u, y, c: f"{t},30,{y},{u}"),
    "noisy input": (["time,flow,temp"], lambda t, u, y, c: f"{t},{u + 0.01 * np.cos(t):.3f},{y}"),
    "stopwatch": (["t (min:sec),u,y"], lambda t, u, y, c: f"{c},{u},{y}"),
    "by exception": (
        ["DateTime,TagName,Value"],
        lambda t, u, y, c: f"14:{c},FV1,{u}\n" * (t in (0, 60)) + f"14:{c},TT1,{y}",
    ),
}


@pytest.mark.parametrize(("head", "line"), OTHERS.values(), ids=OTHERS)
def test_other_files_of_each_kind(head, line):
    assert_right(log(head, line))


def test_a_long_table_in_any_order_with_a_bad_reading():
    head, *rows = (SAMPLES / "historian_long.csv").read_text(encoding="utf-8").splitlines()
    rows = [*sorted(rows, reverse=True), "TIC101.PV,2024-03-05 14:07:01,0,Bad", "Total,,9,"]
    test = pc.read_step_test("\n".join([head, *rows]).encode())
    assert test.output.min() > 21 and test.skipped == (len(rows), len(rows) + 1)


def test_a_clock_of_two_parts_is_asked_about():
    data = log(["Time,u,y"], lambda t, u, y, c: f"{c},{u},{y}")
    with pytest.raises(pc.InputError, match="clock="):
        pc.read_step_test(data)
    assert_right(data, clock="mm:ss")
    assert pc.read_step_test(data, clock="hh:mm").time[1] == 240


@pytest.mark.parametrize("head", [["time,u,y"], []])
def test_milliseconds_after_a_comma_are_kept(head):
    t = np.arange(80) / 8
    y = pc.step_response("2e^(-0.3s)/(0.8s+1)", t - 1)
    stamps = (f"2024-03-01 09:00:{x:06.3f}".replace(".", ",") for x in t)
    rows = (f"{stamp},{int(x >= 1)},{v:.5f}" for stamp, x, v in zip(stamps, t, y, strict=True))
    fit = pc.fit_fopdt(pc.read_step_test("\n".join([*head, *rows]).encode()))
    assert (fit.K, fit.tau, fit.theta) == pytest.approx((2, 0.8, 0.3), rel=1e-3)


def test_a_column_in_two_units_is_refused():
    data = log(["t,u,y"], lambda t, u, y, c: f"{t} s,{u},{y}" if t != 120 else f"2 min,{u},{y}")
    with pytest.raises(pc.InputError, match="Line 32 has 2 min"):
        pc.read_step_test(data)


def test_columns_that_the_user_has_swapped_are_warned_of():
    test = pc.read_step_test(SAMPLES / "arduino_pid_names.csv", input="Input", output="Output")
    assert "change places" in " ".join(pc.fit_fopdt(test).warnings)


@pytest.mark.parametrize("method", ["least squares", "two-point", "tangent"])
@pytest.mark.parametrize(
    "case", [("ends_early.csv", "before the output settles"), ("drifting.csv", "drift=True")]
)
def test_an_unsettled_or_drifting_record_is_warned_of(method, case):
    assert case[1] in " ".join(pc.fit_fopdt(pc.read_step_test(SAMPLES / case[0]), method).warnings)


def test_drift_is_seen_with_no_rows_before_the_step_and_then_fitted():
    head, *rows = (SAMPLES / "drifting.csv").read_text(encoding="utf-8").splitlines()
    test = pc.read_step_test("\n".join([head, *rows[14:]]).encode())
    assert "drift=True" in " ".join(pc.fit_fopdt(test).warnings)
    fit = pc.fit_fopdt(test, drift=True)
    assert (pytest.approx(0.5, rel=0.03), ()) == (fit.K, fit.warnings)


def test_a_step_at_the_first_row_is_suspected():
    y = pc.step_response("1/(60s+1)", T) - pc.step_response("1/(60s+1)", T - 300)
    rows = (f"{t},{int(t < 300)},{x:.4f}" for t, x in zip(T, y, strict=True))
    test = pc.read_step_test("\n".join(["t,u,y", *rows]).encode())
    assert "initial_input=" in " ".join(pc.fit_fopdt(test).warnings)
