"""Radau collocation: on each element of a span, every signal is a polynomial through its nodes.

An element's record is its signals at the nodes, then the states at its end, then a 1. Each record
is a matrix times a few entries of earlier records, and every span has the same matrices.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from .gains import Array
from .mesh import TOUCHING
from .state_model import StateModel

_STAGES = 10
NODES = _STAGES + 1  # the left end too, where a jump or a thin layer would otherwise go unseen

_RADAU = np.sort(legendre.legroots([0] * (_STAGES - 1) + [1, -1]).real)  # on −1 to 1
_PLACES = np.array([-1, *_RADAU[:-1], 1])
_RADAU_SERIES = np.linalg.inv(legendre.legvander(_RADAU, _STAGES - 1))
_INTEGRAL = legendre.legvander(_RADAU, _STAGES) @ legendre.legint(_RADAU_SERIES, lbnd=-1) / 2
TO_SERIES = np.linalg.inv(legendre.legvander(_PLACES, _STAGES))
TO_POWERS = np.linalg.inv(np.vander(_PLACES, increasing=True))
_SLOPE = 2 * legendre.legvander(_PLACES, _STAGES - 1) @ legendre.legder(TO_SERIES)
_FRACTIONS = (_PLACES + 1) / 2
# At a jump, an element's left end reads the value after it, and its right end the one before.
_INWARDS = TOUCHING * np.array([1, *[0] * (NODES - 2), -1])
_WEIGHTS = 1 / (np.subtract.outer(_PLACES, _PLACES) + np.eye(NODES)).prod(axis=1)
_EACH = np.arange(NODES)


class Elements(NamedTuple):
    matrices: Array
    # What each matrix acts on, counted from the start of the previous span's records.
    entries: NDArray[np.intp]


def elements(
    model: StateModel, watched: Sequence[tuple[str, int]], edges: Array, span: float
) -> Elements:
    """`watched` has the signals to record, each with how often to differentiate it."""
    n, count, lines = len(model.rates), len(edges) - 1, len(model.lines)
    widths, length = edges[1:] - edges[:-1], len(watched) * NODES + n + 1
    kinds: dict[float, int] = {}
    kind = [kinds.setdefault(round(width, 14), len(kinds)) for width in widths.tolist()]
    distinct = widths[[kind.index(k) for k in range(len(kinds))]]
    matrices = _open_matrices(model, watched, distinct * span)[kind]
    starts = np.arange(count)[:, None] * length
    states = starts + np.arange(count * length - n - 1, count * length)
    offsets = np.array([watched.index((name, 0)) * NODES for name, _ in model.lines], dtype=int)
    if all(delay == span for _, delay in model.lines):  # each element reads its own last record
        return Elements(matrices, np.hstack([starts + (offsets[:, None] + _EACH).ravel(), states]))
    delays = np.array([delay / span for _, delay in model.lines])
    read, weights = _readings(edges, delays)
    driven = matrices[:, :, : lines * NODES].reshape(count, length, lines, NODES)
    driven = (driven.transpose(0, 2, 1, 3) @ weights).transpose(0, 2, 1, 3)
    matrices = np.concatenate([driven.reshape(count, length, -1), matrices[:, :, -n - 1 :]], axis=2)
    entries = (read * length + offsets[:, None])[..., None] + _EACH
    entries = np.hstack([entries.reshape(count, -1), states])
    return _without_own_records(matrices, entries, starts + count * length)


def _open_matrices(model: StateModel, watched: Sequence[tuple[str, int]], widths: Array) -> Array:
    """For each width, the record from the lines' far ends at the nodes, the first states and a 1."""
    n, lines, count = len(model.rates), len(model.lines), len(widths)
    size, h = lines * NODES + n + 1, widths[:, None, None]
    unit = np.eye(size)
    known = np.empty((count, NODES, n + lines + 1, size))
    known[:, :, :n], known[:, :, -1] = unit[-n - 1 : -1], unit[-1]
    known[:, :, n:-1] = unit[: -n - 1].reshape(lines, NODES, size).transpose(1, 0, 2)
    if n:  # only the change is solved for, which keeps its digits where that is small
        driven = _INTEGRAL @ (model.rates @ known[0, 1:]).reshape(_STAGES, -1)
        coupling = _INTEGRAL[:, None, :, None] * model.rates[:, None, :n]
        system = np.eye(n * _STAGES) - h * coupling.reshape(n * _STAGES, -1)
        change = np.linalg.solve(system, h * driven.reshape(-1, size))
        known[:, 1:, :n] += change.reshape(count, _STAGES, n, size)

    def slope(values: Array, _: int) -> Array:
        carried = np.einsum("ij,wjls->wils", _SLOPE, values[:, :, n:-1]) / h[..., None]
        return np.concatenate([model.rates @ values, carried, 0 * values[:, :, -1:]], axis=2)

    rows = model.signals[[model.places[name] for name, _ in watched]]
    signals = (rows @ known).transpose(0, 2, 1, 3)
    for k, (_, order) in enumerate(watched):
        if order:
            signals[:, k] = rows[k] @ reduce(slope, range(order), known)
    ends = known[:, -1]
    return np.concatenate([signals.reshape(count, -1, size), ends[:, :n], ends[:, -1:]], axis=1)


def _readings(edges: Array, delays: Array) -> tuple[NDArray[np.intp], Array]:
    """For each element and line, the earlier elements that its nodes fall in, and the weights."""
    both = np.concatenate([edges[:-1] - 1, edges])
    widths = both[1:] - both[:-1]
    places = edges[:-1, None, None] + np.multiply.outer(widths[len(edges) - 1 :, None], _FRACTIONS)
    places = places - delays[:, None]
    inside = np.maximum(np.searchsorted(both, places + _INWARDS, "right") - 1, 0)
    gaps = (2 * (places - both[inside]) / widths[inside] - 1)[..., None] - _PLACES
    weights = _WEIGHTS / np.where(abs(gaps) < 1e-13, 1e-300, gaps)  # the barycentric formula
    weights /= weights.sum(axis=-1, keepdims=True)
    rank = np.zeros_like(inside)
    np.cumsum(inside[..., 1:] != inside[..., :-1], axis=-1, out=rank[..., 1:])
    most, (element, line, node) = rank.max() + 1, np.indices(rank.shape, sparse=True)
    read = np.repeat(inside[..., :1], most, axis=-1)
    spread = np.zeros((*rank.shape, most, NODES))
    read[element, line, rank], spread[element, line, node, rank] = inside, weights
    return read, spread.reshape(*rank.shape, -1)


def _without_own_records(
    matrices: Array, entries: NDArray[np.intp], own: NDArray[np.intp]
) -> Elements:
    """An element longer than a dead time reads its own record, which is then solved for."""
    length, itself = matrices.shape[1], entries >= own
    if len(chosen := np.flatnonzero(itself.any(axis=1))):
        picks = (entries - own)[chosen, :, None] == np.arange(length)
        others = matrices[chosen] * ~itself[chosen, None]
        matrices[chosen] = np.linalg.solve(np.eye(length) - matrices[chosen] @ picks, others)
        entries = np.where(itself, own - 1, entries)
    return Elements(matrices, entries)
