"""A diagram as signals joined by blocks. A signal with several blocks in is a summing point."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

from ...notation.errors import InputError


@dataclass(frozen=True, eq=False)
class Block:
    """With a gain of 1 it is a plain line. `sign` is what stands at its summing point."""

    source: str
    target: str
    gain: sp.Expr
    sign: int = 1


def tidy(gain: sp.Expr) -> sp.Expr:
    """One fraction in lowest terms, with a factored top."""
    delays = {delay: sp.Dummy() for delay in gain.atoms(sp.exp)}  # or SymPy moves them below
    top, bottom = sp.fraction(sp.cancel(gain.xreplace(delays)))
    if bottom.as_coeff_Add()[0].is_negative:
        top, bottom = -top, sp.expand(-bottom)
    return (sp.factor(top) / bottom).xreplace({dummy: delay for delay, dummy in delays.items()})


@dataclass(frozen=True, eq=False)
class Network:
    blocks: tuple[Block, ...]
    start: str
    end: str

    def into(self, signal: str) -> list[Block]:
        return [block for block in self.blocks if block.target == signal]

    def out_of(self, signal: str) -> list[Block]:
        return [block for block in self.blocks if block.source == signal]

    @cached_property
    def signals(self) -> list[str]:
        ends = (signal for block in self.blocks for signal in (block.source, block.target))
        return list(dict.fromkeys([self.start, *ends, self.end]))

    def swapped(self, old: Iterable[Block], *new: Block) -> "Network":
        gone = list(old)
        return replace(self, blocks=(*(b for b in self.blocks if b not in gone), *new))

    def pruned(self) -> "Network":
        """Only what lies between the start and the end."""

        def reach(first: str, forwards: bool) -> set[str]:
            found = {first}
            for _ in self.signals:
                pairs = ((b.source, b.target)[:: 1 if forwards else -1] for b in self.blocks)
                found |= {after for before, after in pairs if before in found}
            return found

        kept = reach(self.start, True) & reach(self.end, False)
        return replace(self, blocks=tuple(b for b in self.blocks if {b.source, b.target} <= kept))

    @cached_property
    def transfer_function(self) -> sp.Expr:
        """By solving the signals' equations together, which needs no rule of reduction."""
        network = self.pruned()
        place, size = {signal: k for k, signal in enumerate(network.signals)}, len(network.signals)
        # Whatever is not a ratio of polynomials, such as a dead time, is one more name.
        gains = sp.Tuple(*(block.gain for block in network.blocks))
        odd = [
            x
            for x in gains.atoms(sp.Function, sp.Pow, sp.Float, sp.NumberSymbol)
            if not (x.is_Pow and x.exp.is_Integer)
        ]
        hidden = {x: sp.Dummy() for x in odd}
        matrix = sp.eye(size).row_join(sp.eye(size)[:, 0])
        for block in network.blocks:
            matrix[place[block.target], place[block.source]] -= block.sign * block.gain.xreplace(
                hidden
            )
        whole = DomainMatrix.from_Matrix(matrix).to_field()
        try:
            solution = whole[:, :size].lu_solve(whole[:, size:]).to_Matrix()
        except (DMNonInvertibleMatrixError, ZeroDivisionError):
            raise InputError(
                "A loop's gain is exactly 1, so its signals have no one value."
            ) from None
        return tidy(solution[place[self.end]]).xreplace({dummy: x for x, dummy in hidden.items()})
