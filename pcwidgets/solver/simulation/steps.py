"""The step response of any linear diagram, by the method of steps.

Time is cut into spans of the longest dead time, and each span into the same elements. What comes
out of a dead time is then known from earlier elements, so the loops are open. One matrix carries
the diagram from each span to the next, and its powers reach any time directly. Where a
polynomial's last coefficients are not small, its element is halved.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ...notation.errors import InputError
from .elements import NODES, TO_POWERS, TO_SERIES, Elements, elements
from .equations import Equation, arrivals, upstream
from .gains import Array
from .mesh import MOST_ELEMENTS, TOO_FAST, first_edges
from .state_model import StateModel, state_model

OUTGROWN = "The loop is unstable, and has outgrown any number by that time."
_TOLERANCE = 1e-6
_THINNEST = 1e-8  # of a span
_MOST_STEPS, _LARGEST_MATRIX = 300_000, 2500
_CHECKED = np.array([*range(8), *2 ** np.arange(3, 62)])  # spans, whatever times are asked for
_MEAN_AND_TAIL = TO_SERIES[[0, -2, -1]]

_Spans = NDArray[np.int64]


def step_responses(
    equations: Mapping[str, Equation], input: str, outputs: Sequence[str], times: Array
) -> Array:
    """A row for each output, at these times after a unit step. Impulses are left out."""
    clocks, parts = arrivals(equations, input), []
    for row, output in enumerate(outputs):
        if output in clocks:
            parts.append((row, (output, 0), clocks[output], 1.0))
            for (source, delay), slope in equations[output].slopes.items():
                orders = enumerate(slope[::-1]) if source in clocks else ()
                parts += [(row, (source, k), clocks[source] + delay, c) for k, c in orders if c]
    found = np.zeros((len(outputs), len(times)))
    if parts and len(times):
        needed = upstream(equations, [name for _, (name, _), *_ in parts])
        model = state_model(equations, {n: t for n, t in clocks.items() if n in needed}, input)
        values = _respond(model, [(signal, start) for _, signal, start, _ in parts], times)
        for (row, *_, weight), value in zip(parts, values, strict=True):
            found[row] += weight * value
    return found


def _respond(
    model: StateModel, asked: Sequence[tuple[tuple[str, int], float]], times: Array
) -> list[Array]:
    """Each signal that is asked for, given when its clock starts."""
    n, starts = len(model.rates), list(dict.fromkeys(start for _, start in asked))
    since = times - np.array(starts)[:, None]
    end, modes = float(since.max()), np.linalg.eigvals(model.rates[:, :n])
    span = max((delay for _, delay in model.lines), default=0) or _span_without_delay(modes, end)
    if not end / span < 1e13:
        quick = "The dead time is too short" if model.lines else "A lag is too short"
        raise InputError(f"{quick} beside these times to count. Leave it out.")
    position = np.maximum(since / span, 0)
    spans = (position + 1e-12).astype(np.int64)  # at a jump, the value just after it
    outputs = list(dict.fromkeys(signal for signal, _ in asked))
    watched = list(dict.fromkeys([*outputs, *((name, 0) for name, _ in model.lines)]))
    edges = first_edges(model, modes, span, end)
    with np.errstate(all="ignore"):
        for attempt in range(60):
            if len(edges) > MOST_ELEMENTS:
                raise InputError(TOO_FAST)
            records, rows = _records(elements(model, watched, edges, span), spans)
            nodes = records[:, :, : -n - 1].reshape(*records.shape[:2], -1, NODES)
            widths = edges[1:] - edges[:-1]
            rough = _rough(nodes, len(outputs) if attempt < 6 else 0) & (widths > _THINNEST)
            if not rough.any():
                break
            edges = np.union1d(edges, (edges[:-1] + widths / 2)[rough])
    x = position - spans
    if len(widths) > 1:
        element = np.searchsorted(edges[1:-1], x + 1e-12, "right")
        x, rows = (x - edges[element]) / widths[element], rows * len(widths) + element
    x, found = 2 * x - 1, []
    for signal, start in asked:
        k, own = starts.index(start), nodes[:, :, watched.index(signal)].reshape(-1, NODES)
        value = _polynomials((TO_POWERS @ own.T).take(rows[k], axis=1), x[k])
        value[since[k] <= 0] = own[0, 0]  # exactly
        value[since[k] < -1e-13 * start] = 0
        found.append(value)
    return found


def _polynomials(powers: Array, x: Array) -> Array:
    value: Array = powers[-1]
    for row in powers[-2::-1]:
        value *= x
        value += row
    return value


def _span_without_delay(modes: Array, end: float) -> float:
    end = end if end > 0 else 1.0
    return end / max(1.0, float(abs(modes).max(initial=0)) * end)


def _rough(nodes: Array, outputs: int) -> NDArray[np.bool_]:
    """Which elements to halve. The nodes are by span, element and signal, the outputs first."""
    series = abs(_MEAN_AND_TAIL @ nodes.reshape(-1, NODES).T).reshape(3, *nodes.shape[:3])
    size = np.maximum.accumulate(series[0].max(axis=1))
    if not (largest := size[-1].max()) < 1e300:
        raise InputError(OUTGROWN)
    size[:, :outputs] = np.minimum(size, 1 + size / 100)[:, :outputs]
    # A signal in which two paths cancel is judged by the size of the others.
    allowed = _TOLERANCE * (size[:, None] + 1e-2 * min(largest, 1))
    return np.asarray((series[1:] > allowed).any(axis=(0, 1, 3)))


def _records(parts: Elements, spans: _Spans) -> tuple[Array, _Spans]:
    """The records by span and element, and where each of these spans is among them."""
    count, length, _ = parts.matrices.shape
    total, width = int(spans.max()) + 1, count * length
    if (steps := total * count) > 150:
        kept = np.union1d(parts.entries[parts.entries < width], [width - 1])
        squaring = len(kept) ** 2 * total.bit_length() * (len(kept) + min(total, spans.size))
        if len(kept) <= _LARGEST_MATRIX and squaring < 2e4 * steps:  # multiplications for a step
            return _by_powers(parts, kept, spans)
        if steps > _MOST_STEPS:
            raise InputError("These times span too many of the dead times. Ask for earlier ones.")
    records = np.zeros((total + 1) * width)
    records[width - 1] = 1
    _march(parts, records, total)
    return records[width:].reshape(total, count, length), spans


def _march(parts: Elements, records: Array, spans: int) -> None:
    """Fill in the records that follow those of the first span."""
    count, length, _ = parts.matrices.shape
    pairs, at = list(zip(*parts, strict=True)), count * length
    for _ in range(spans):
        recent = records[at - count * length :]
        for matrix, entries in pairs:
            matrix.dot(recent.take(entries, 0), records[at : at + length])
            at += length


def _by_powers(parts: Elements, kept: NDArray[np.intp], spans: _Spans) -> tuple[Array, _Spans]:
    """`kept` has the entries of one span's records that the next span reads."""
    count, length, _ = parts.matrices.shape

    def following(columns: Array) -> Array:
        records = np.zeros((2 * count * length, columns.shape[1]))
        records[kept] = columns
        _march(parts, records, 1)
        return records[count * length :]

    last = int(spans.max())
    wanted = np.union1d(spans, _CHECKED[last >= _CHECKED])
    advance, states = following(np.eye(len(kept)))[kept], np.zeros((len(kept), len(wanted)))
    states[-1] = 1
    for bit in range(last.bit_length()):
        chosen = (wanted >> bit) & 1 == 1
        states[:, chosen] = advance @ states[:, chosen]
        advance = advance @ advance
    return following(states).T.reshape(-1, count, length), np.searchsorted(wanted, spans)
