"""The numbers that describe a step response."""

from dataclasses import dataclass, replace
from itertools import islice

from ...notation.errors import InputError
from ...notation.numbers import real, rounded_pole
from ...notation.records import Record, Rows
from ..transfer_function import TransferFunction, tf
from .peaks_and_crossings import Search
from .standard_inputs import checked_signal


@dataclass(frozen=True, repr=False)
class StepMetrics(Record):
    """Measures of a unit step response. Times count from the step, so they include dead time."""

    final_value: float
    overshoot: float | None = None
    """The highest excursion past the final value, as a fraction of it."""
    decay_ratio: float | None = None
    """The second peak past the final value over the first."""
    period: float | None = None
    """The time between those two peaks."""
    rise_time: float | None = None
    """When the response first reaches the final value."""
    peak_time: float | None = None
    response_time: float | None = None
    """When the response comes within the band about the final value for good."""
    rise_time_10_90: float | None = None
    """From first reaching 10 % of the final value to first reaching 90 %."""

    def _rows(self) -> Rows:
        return [(name.replace("10 90", "10 to 90 %"), value) for name, value in super()._rows()]


def step_metrics(G: TransferFunction | str, band: float = 0.05) -> StepMetrics:
    """Overshoot, decay ratio, period, and rise, peak and response times, by root finding.

    A response that never settles raises an InputError that names the pole at fault. If the
    final value is zero, the measures that are relative to it are None.

    >>> round(step_metrics("5/(0.25s^2+0.312s+1)").response_time, 3)
    3.981
    """
    G, band = tf(G), real(band, "band")
    if not 1e-12 <= band < 1:
        raise InputError(f"band is a fraction from 1e-12 up to 1 (0.05 for ±5 %), not {band:g}.")
    if reason := why_unsettled(G):
        raise InputError(f"This step response never settles, so it has no metrics: {reason}.")
    final = G.gain or 0.0
    response = checked_signal(G, "step", 1 / (final or 1), [0])
    if not final:
        return StepMetrics(0.0)
    transient = replace(response, transient=True)
    if not any(mode.coefficient for mode in transient.modes):
        return StepMetrics(
            final, 0.0, rise_time=G.delay, response_time=G.delay, rise_time_10_90=0.0
        )

    initial = round(response.at(0.0) - 1, 14)
    error = Search(transient, initial)
    highest, rise = error.highest(), error.first_at(0)
    peaks = list(islice(error.positive_peaks(), 2)) if highest else []
    repeats = len(peaks) == 2
    return StepMetrics(
        final_value=final,
        overshoot=highest.value if highest else 0.0,
        decay_ratio=peaks[1].value / peaks[0].value if repeats else None,
        period=peaks[1].time - peaks[0].time if repeats else None,
        rise_time=None if rise is None else G.delay + rise,
        peak_time=G.delay + highest.time if highest else None,
        response_time=G.delay + error.last_outside(band),
        rise_time_10_90=(error.first_at(-0.1) or 0.0) - (error.first_at(-0.9) or 0.0),
    )


def why_unsettled(G: TransferFunction) -> str | None:
    """Why the step response has no final value, or None if it has one."""
    pole = max(map(complex, G.poles), key=lambda p: (p.real, -abs(p.imag)), default=-1 + 0j)
    if pole.real < 0:
        return None
    named = f"the pole{'s' if pole.imag else ''} at s = {rounded_pole(pole)}"
    if pole.real > 0:
        return f"it grows without limit, because of {named} in the right half-plane"
    if pole.imag:
        return f"it oscillates for ever, because of {named} on the imaginary axis"
    return f"it ramps for ever, because of {named} (an integrator)"
