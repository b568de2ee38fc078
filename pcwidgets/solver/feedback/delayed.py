"""A linear loop with dead time, by the method of steps.

For one dead time the measurement is already known, so the loop is open. That span is cut into
elements, on each of which every signal is a polynomial, found by Radau collocation. One matrix
then carries the loop from each span to the next, and its powers reach any time directly. Where a
polynomial's last coefficient is not small, its element is halved.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from ...notation.errors import InputError
from ..responses.modes import Array
from .controllers import PID
from .plant import OUTGROWN, Plant

_NODES = 10
_TOLERANCE = 1e-6
_MOST_ELEMENTS = 200
_WATCHED = 2 ** np.arange(62)  # spans in which the error is checked, whatever times are asked for

_RADAU = np.sort(legendre.legroots([0] * (_NODES - 1) + [1, -1]).real)  # on −1 to 1
_TO_SERIES = np.linalg.inv(legendre.legvander(_RADAU, _NODES - 1))
_TO_POWERS = np.linalg.solve(np.vander(_RADAU, increasing=True), np.linalg.inv(_TO_SERIES))
_INTEGRAL = legendre.legvander(_RADAU, _NODES) @ legendre.legint(_TO_SERIES, lbnd=-1) / 2
_SLOPE = 2 * legendre.legvander(_RADAU, _NODES - 2) @ legendre.legder(_TO_SERIES)


@dataclass(frozen=True, eq=False)
class OpenLoop:
    """Each row acts on the states, then the delayed measurement, then a unit step.

    The `signals` are the measurement before its delay, the output and the controller's output.
    To the last is added `kick` times the slope of the delayed measurement.
    """

    rates: Array
    signals: Array
    kick: float

    @classmethod
    def of(cls, plant: Plant, pid: PID, load: bool) -> "OpenLoop":
        n, lag, slope = plant.order, pid.alpha * pid.tau_D, pid.Kc * pid.tau_D
        rows = np.eye(n + 4)
        integral, filtered, measured, step = rows[n:]
        error = step * (not load) - measured
        watched = error if pid.derivative_on == "error" else -measured
        control = pid.Kc * (pid._has_proportional * error + integral)
        change = (watched - filtered) / lag if lag else 0 * step
        states = rows[:n]
        if lag:
            control += slope * change
        elif slope:  # an ideal derivative passes straight into the plant's states
            if plant.output[-2]:
                raise InputError(
                    "With an ideal derivative this output would hold impulses, since the process "
                    "has no lag. Give it one, or give the PID a filter, such as alpha=0.1."
                )
            states = states + slope * np.outer(plant.rates[:, -2], watched)
        inputs = np.vstack([states, control, step * load])
        rates = np.vstack([plant.rates @ inputs, error / (pid.tau_I or math.inf), change])
        signals = np.vstack([plant.measurement @ inputs, plant.output @ inputs, control])
        return cls(rates, signals, 0.0 if lag else -slope)


def respond(loop: OpenLoop, delay: float, times: Array) -> Array:
    """Each of the three signals at its own row of times, and zero before t = 0."""
    if not (times.max(initial=0) / delay < 1e13):
        raise InputError("The dead time is too short beside these times to count. Leave it out.")
    position = np.maximum(times / delay, 0)
    span = np.floor(position + 1e-12).astype(np.int64)  # at a jump, the value just after it
    last = span.max(initial=0)
    watched = np.concatenate([np.arange(min(last, 8) + 1), _WATCHED[last > _WATCHED]])
    wanted = np.union1d(span[:, 1:][span[:, 1:] != span[:, :-1]], np.append(span[:, :1], watched))
    edges = _first_edges(loop, delay)
    with np.errstate(all="ignore"):
        while True:
            if len(edges) > _MOST_ELEMENTS:
                raise InputError("This loop rings too fast beside its dead time to be followed.")
            widths = edges[1:] - edges[:-1]
            advance, readout = _span_matrices(loop, widths * delay)
            # By element, signal, coefficient and span.
            series = np.matmul(readout, _states(advance, wanted))
            if not np.isfinite(series).all():
                raise InputError(OUTGROWN)
            size = np.maximum.accumulate(abs(series[:, :, 0]).max(axis=0), axis=1)
            tails = abs(series[:, :, -2:]).max(axis=2)
            allowed = _TOLERANCE * (
                np.minimum(size, 1 + size / 100) + 1e-3 * np.minimum(size[:, -1:], 1)
            )
            rough = (tails > allowed).any(axis=(1, 2))
            if not rough.any():
                break
            edges = np.union1d(edges, (edges[:-1] + widths / 2)[rough])
    within = np.maximum(position - span, 0)
    element = np.searchsorted(edges, within, "right") - 1
    x = 2 * (within - edges[element]) / widths[element] - 1
    pieces = (3 * element + np.arange(3)[:, None]) * len(wanted) + np.searchsorted(wanted, span)
    powers = _TO_POWERS @ series.transpose(2, 0, 1, 3).reshape(_NODES, -1)
    values = np.zeros_like(x)
    for row in powers[::-1]:
        values *= x
        values += row.take(pieces)
    starts = loop.signals[:, -1:]  # exactly, since the polynomials do not reach their left ends
    return np.where(times > 0, values, np.where(times == 0, starts, 0.0))


def _first_edges(loop: OpenLoop, delay: float) -> Array:
    """Finest at the start, where a jump sets off the fastest modes."""
    modes = np.linalg.eigvals(loop.rates[:, :-2]) * delay
    halvings = max(0, math.ceil(math.log2(abs(modes).max() / 1.5 + 1e-9)))
    lasting = modes[modes.real > -20]
    pieces = min(_MOST_ELEMENTS, 1 + int(abs(lasting).max(initial=0) / 3))
    graded = [edge for k in range(halvings, 0, -1) if (edge := 0.5**k) < 0.6 / pieces]
    return np.array([0, *graded, *(k / pieces for k in range(1, pieces + 1))])


def _span_matrices(loop: OpenLoop, widths: Array) -> tuple[Array, Array]:
    """Both act on the states, the measurement at every node of the span, and a 1."""
    n = len(loop.rates)
    size = n + len(widths) * _NODES + 1
    advance, readout = np.zeros((size, size)), np.zeros((len(widths), 3, _NODES, size))
    state, advance[-1, -1] = np.eye(n, size), 1
    coupling = np.einsum("ij,kl->ikjl", _INTEGRAL, loop.rates[:, :n]).reshape(n * _NODES, -1)
    for k, width in enumerate(widths):
        nodes = slice(n + k * _NODES, n + (k + 1) * _NODES)
        known = np.zeros((_NODES, n + 2, size))
        known[:, n, nodes], known[:, n + 1, -1] = np.eye(_NODES), 1
        driven = state + width * np.einsum("ij,jkl->ikl", _INTEGRAL, loop.rates @ known)
        solved = np.linalg.solve(np.eye(n * _NODES) - width * coupling, driven.reshape(-1, size))
        known[:, :n] = solved.reshape(_NODES, n, size)
        signals = (loop.signals @ known).transpose(1, 0, 2)
        signals[2, :, nodes] += loop.kick * _SLOPE / width
        state, advance[nodes], readout[k] = known[-1, :n], signals[0], _TO_SERIES @ signals
    advance[:n] = state
    return advance, readout


def _states(advance: Array, spans: Any) -> Array:
    """A column for the start of each of these spans."""
    size, last = len(advance), int(spans[-1])
    states = np.zeros((size, len(spans)))
    states[-1] = 1
    if last <= size * last.bit_length():  # stepping is cheaper than squaring
        column = states[:, 0].copy()
        for k, (before, span) in enumerate(pairwise([0, *spans.tolist()])):
            for _ in range(before, span):
                column = advance.dot(column)
            states[:, k] = column
        return states
    for bit in range(last.bit_length()):
        chosen = (spans >> bit) & 1 == 1
        states[:, chosen] = advance @ states[:, chosen]
        advance = advance @ advance
    return states
