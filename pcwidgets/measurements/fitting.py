"""A first-order model with dead time for a step test, and what to beware of in it."""

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..notation.errors import InputError
from ..notation.numbers import real, rounded
from ..notation.records import Record, Rows
from ..solver.responses import fopdt
from ..solver.responses.modes import Array
from ..solver.responses.standard_inputs import checked_times
from ..solver.transfer_function import TransferFunction, tf
from .step_test import StepTest

METHODS = {
    "least squares": fopdt.by_least_squares,
    "two-point": fopdt.by_two_points,
    "tangent": fopdt.by_tangent,
}


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Record):
    """K e^(−θs)/(τs + 1). It can be given wherever a transfer function is expected."""

    K: float
    tau: float
    theta: float
    baseline: float
    drift: float
    rms_error: float
    r_squared: float
    warnings: tuple[str, ...]
    _model: fopdt.Model = field(repr=False)

    @property
    def transfer_function(self) -> TransferFunction:
        return tf([self.K], [self.tau, 1], delay=self.theta)

    def predict(self, t: ArrayLike) -> Array:
        """The model's output for the test's own input."""
        return self._model(checked_times(t))

    def _rows(self) -> Rows:
        rows: Rows = [("K", self.K), ("τ", self.tau), ("θ", self.theta)]
        rows += [("drift", self.drift)] * bool(self.drift)
        return [*rows, ("rms error", float(rounded(self.rms_error, 3))), ("R²", self.r_squared)]

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.warnings])

    def _repr_latex_(self) -> str | None:  # type: ignore[override]
        return None if self.warnings else super()._repr_latex_()  # they quote the user's names


def fit_fopdt(
    test: StepTest,
    *,
    method: str = "least squares",
    start: float | None = None,
    end: float | None = None,
    drift: bool = False,
) -> Fit:
    """Fit the rows from time `start` to `end`. With `drift`, the baseline may slope."""
    found = quiet_fit(test, method, start, end, drift)
    for warning in found.warnings:
        if warning.endswith(_BLAMED):
            warnings.warn(warning, stacklevel=2)
    return found


_BLAMED = "moved too, and the fit puts its effect down to the input."


def quiet_fit(
    test: StepTest, method: str, start: float | None, end: float | None, drift: bool
) -> Fit:
    if not isinstance(test, StepTest):
        raise InputError('Read the file first, as in fit_fopdt(read_step_test("test.csv")).')
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method must be one of {', '.join(map(repr, METHODS))}.")
    first = test.time[0] if start is None else real(start, "start")
    last = test.time[-1] if end is None else real(end, "end")
    inside, so_far = (first <= test.time) & (test.time <= last), test.time <= last
    t, y = test.time[inside], test.output[inside]
    if len(np.unique(t)) < 5:
        raise InputError("There are fewer than 5 times between the start and the end.")
    if not np.ptp(y):
        raise InputError(f"{test.names[2]} does not move, so there is nothing to fit.")
    moves = fopdt.Moves.of(test.time[so_far], test.input[so_far] - test.initial_input)
    if not len(moves.times) or moves.times[0] >= t[-1]:
        raise InputError(f"{test.names[1]} does not move before t = {rounded(t[-1])}.")
    model = METHODS[method](moves, t, y, bool(drift))
    error = float(np.mean((model(t) - y) ** 2))
    r_squared = 1 - error / float(np.var(y))

    cautions = [
        f"{name} {_BLAMED}"
        for name, other in test._other_inputs.items()
        if len(np.unique(other[so_far & ~np.isnan(other)])) > 1
    ]
    if r_squared < 0.9:
        cautions.append("The model explains less than 90 % of the variation. Look at the plot.")
    if t[-1] - moves.times[0] < model.theta + 2 * model.tau:
        cautions.append("The test ends long before the output settles, so K and τ are uncertain.")
    elif model.tau < np.median(np.diff(t)) / 2:
        cautions.append("The output settles between two samples, so τ is uncertain.")
    cautions += [note for note in test.notes if "skipped" in note]
    quality = error**0.5, r_squared, tuple(cautions)
    return Fit(model.K, model.tau, model.theta, model.baseline, model.drift, *quality, model)
