"""Peaks and crossings of a decaying signal, by root finding.

Time is halved into spans, and a span is dropped once the modes' envelopes show that it cannot
hold what is sought. What remains is cut at the signal's turning points into monotonic pieces.
A million cycles, or poles a million times apart, therefore cost little more than one.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from ...notation.errors import InputError
from .modes import Mode, Signal

_LIFETIME = 690  # time constants, after which a mode is too small for a float
_NEGLIGIBLE = math.log(1e-17)
_SAMPLES = 96  # in a span that is short enough to search
_PER_RADIAN = 6
_MOST_SPANS = 20_000


class Point(NamedTuple):
    time: float
    value: float


class _Span(NamedTuple):
    start: float
    end: float
    low: float  # the signal stays between low and high
    high: float
    resolved: bool


def _log_size(mode: Mode, start: float, end: float) -> tuple[float, float]:
    """The least and greatest logarithm of a mode's envelope over a span."""
    scale, rate = math.log(abs(mode.coefficient)), mode.pole.real
    if not mode.power:
        return scale + rate * end, scale + rate * start
    crest = min(max(-mode.power / rate, start), end)
    sizes = [mode.power * math.log(t) + rate * t if t else -math.inf for t in (start, end, crest)]
    return scale + min(sizes), scale + max(sizes)


class Search:
    """Searches a signal whose modes all decay."""

    def __init__(self, signal: Signal, initial: float) -> None:
        self._signal = signal
        self._initial = initial  # given exactly, since rounding could tip its sign
        self._slope = signal.derivative()
        self._modes = [mode for mode in signal.modes if mode.coefficient]
        self._horizon = _LIFETIME / min(-mode.pole.real for mode in self._modes)
        self._spans: dict[tuple[float, float], _Span] = {}
        self._knots: dict[_Span, list[Point]] = {}

    def highest(self) -> Point | None:
        """The highest point, if the signal is ever positive."""
        best = Point(0.0, 0.0)
        whole = self._span(0.0, self._horizon)
        queue = [(-whole.high, whole)]
        while queue and -queue[0][0] > best.value:
            _, span = heapq.heappop(queue)
            if span.resolved:
                best = max([best, *self._knots_of(span)], key=lambda point: point.value)
            else:
                for half in self._halves(span):
                    heapq.heappush(queue, (-half.high, half))
        return best if best.value > 0 else None

    def positive_peaks(self) -> Iterator[Point]:
        """The maxima above zero, in order."""
        rising = False
        for left, right in self._pieces(lambda span: span.high > 0):
            if rising and right.value < left.value > 0:
                yield left
            rising = right.value > left.value

    def first_at(self, level: float) -> float | None:
        """When the signal first comes up to this level; 0 if it starts there or above."""
        if self._initial >= level:
            return 0.0
        for left, right in self._pieces(lambda span: span.high > level):
            if right.value > level:
                return _crossing(self._signal, left, right, level)
        return None

    def last_outside(self, band: float) -> float:
        """When the signal comes within ±band for good."""
        for left, right in self._pieces(lambda s: max(s.high, -s.low) > band, backwards=True):
            if abs(left.value) > band:
                return _crossing(self._signal, left, right, math.copysign(band, left.value))
        return 0.0

    def _pieces(
        self, wanted: Callable[[_Span], bool], backwards: bool = False
    ) -> Iterator[tuple[Point, Point]]:
        order = -1 if backwards else 1
        stack = [self._span(0.0, self._horizon)]
        while stack:
            span = stack.pop()
            if wanted(span) and span.resolved:
                yield from list(pairwise(self._knots_of(span)))[::order]
            elif wanted(span):
                stack += self._halves(span)[::-order]

    def _halves(self, span: _Span) -> list[_Span]:
        middle = (span.start + span.end) / 2
        if len(self._spans) > _MOST_SPANS or not span.start < middle < span.end:
            raise InputError(
                "This response rings for too many cycles to search. It is all but undamped."
            )
        return [self._span(span.start, middle), self._span(middle, span.end)]

    def _span(self, start: float, end: float) -> _Span:
        if (start, end) in self._spans:
            return self._spans[start, end]
        sizes = [_log_size(mode, start, end) for mode in self._modes]
        floor = max(least for least, _ in sizes) + _NEGLIGIBLE
        low = high = fastest = 0.0
        for mode, (least, most) in zip(self._modes, sizes, strict=True):
            small, large = math.exp(min(least, 700)), math.exp(min(most, 700))
            if mode.pole.imag:
                low, high = low - large, high + large
            elif mode.coefficient.real > 0:
                low, high = low + small, high + large
            else:
                low, high = low - large, high - small
            if most > floor:
                fastest = max(fastest, abs(mode.pole))
        resolved = (end - start) * fastest * _PER_RADIAN <= _SAMPLES
        span = self._spans[start, end] = _Span(start, end, low, high, resolved)
        return span

    def _knots_of(self, span: _Span) -> list[Point]:
        """The ends of a span and the turning points between them."""
        if span not in self._knots:
            t = np.linspace(span.start, span.end, _SAMPLES + 1)
            slopes = self._slope(t)
            moving = np.flatnonzero(slopes)
            samples = list(map(Point, t[moving].tolist(), slopes[moving].tolist()))
            turns = [
                _crossing(self._slope, samples[i], samples[i + 1], 0.0)
                for i in np.flatnonzero(np.diff(np.sign(slopes[moving])))
            ]
            self._knots[span] = [
                Point(time, self._signal.at(time) if time else self._initial)
                for time in sorted({span.start, *turns, span.end})
            ]
        return self._knots[span]


def _crossing(signal: Signal, left: Point, right: Point, level: float) -> float:
    """When the signal passes a level that lies between two of its points."""
    scale = max(abs(left.value - level), abs(right.value - level))
    known = {point.time: point.value for point in (left, right)}

    def gap(t: float) -> float:
        # Scaled, because brentq multiplies values and tiny ones would underflow.
        return ((known[t] if t in known else signal.at(t, scale)) - level) / scale

    return float(
        scipy.optimize.brentq(gap, left.time, right.time, xtol=1e-300, rtol=1e-13, disp=False)
    )
