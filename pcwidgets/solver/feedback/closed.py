"""A loop's closed-loop transfer functions, poles and offset."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..algebra.roots import roots
from ..transfer_function import TransferFunction, tf
from .loop import Loop
from .undelayed import fractions


@dataclass(frozen=True)
class Closed:
    """For small changes, from the set point or from the load."""

    loop: Loop
    load: bool

    @cached_property
    def _parts(self) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
        """Any dead time is left out, which changes no final value."""
        loop = self.loop
        path = (loop.load or loop.process) if self.load else None
        tops, bottom = fractions(loop._pid, (loop.valve, loop.process, loop.sensor), path)
        return tuple(c * (1 if self.load else loop._setpoint_gain) for c in tops[1]), bottom

    @cached_property
    def transfer_function(self) -> TransferFunction | None:
        """None if a dead time in the loop leaves it no ratio of polynomials."""
        path = self.loop.load if self.load else None
        return None if self.loop._delay else tf(*self._parts, delay=path.delay if path else 0)

    @cached_property
    def poles(self) -> tuple[complex, ...]:
        """The roots of the characteristic equation. A dead time has endlessly many, so none."""
        loop = self.loop
        blocks = loop.valve, loop.process, loop.sensor
        return () if loop._delay else roots(fractions(loop._pid, blocks, None)[1])

    @cached_property
    def final_value(self) -> float | None:
        """After a unit step, or None if it does not settle."""
        path = self.loop.load if self.load else None
        if not self.loop.is_stable or (path and any(p.real >= 0 and p for p in path.poles)):
            return None
        top, bottom = map(list, self._parts)
        while len(top) > 1 and not top[-1] and not bottom[-1]:
            del top[-1], bottom[-1]
        return float(top[-1] / bottom[-1]) if bottom[-1] else None
