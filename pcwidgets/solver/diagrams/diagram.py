"""A block diagram, typed as the equations of its signals."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

import sympy as sp

from ...notation.characters import to_keyboard
from ...notation.errors import InputError
from ...notation.functions import as_text
from ...notation.names import declare
from ...notation.ordered_latex import TextbookPen
from ...notation.signals import read_signals
from ...notation.working import lines, listed
from ..algebra.deadline import bounded
from .network import Block, Network

_MOST_SIGNALS = 30


def _unnamed_inputs(value: sp.Expr, known: list[str]) -> Iterator[str]:
    """In each term that holds no signal: a name that stands alone, or one that loads go by."""
    for term in sp.Add.make_args(value):
        rest = term.as_independent(*map(sp.Symbol, known), as_Add=False)[1]
        if rest.is_Add:
            yield from _unnamed_inputs(rest, known)
        elif rest == 1:
            names = sorted(x.name for x in term.free_symbols if x.name != "s")
            alone = term.as_coeff_Mul()[1].is_Symbol
            yield from (name for name in names if alone or re.fullmatch(r"[DLN]_?\d*", name))


class BlockDiagram:
    """Each term is a block times one signal. The inputs are R, any lone name, and a load D or L.

    >>> BlockDiagram("E = R - H Y; Y = G E").transfer_function("Y", "R")
    G/(G*H + 1)
    """

    @bounded
    def __init__(self, equations: str, inputs: Iterable[str] = ()) -> None:
        given = list(declare(inputs))
        self.equations, self._sides = equations, read_signals(equations, given)
        self.signals = tuple(self._sides)
        if len(self.signals) > _MOST_SIGNALS:
            raise InputError(f"The diagram is past the limit of {_MOST_SIGNALS} signals.")
        if (
            not given
            and "R" not in self.signals
            and sp.Tuple(*self._sides.values()).has(sp.Symbol("R"))
        ):
            given.append("R")
        for side in self._sides.values():
            given += _unnamed_inputs(side, [*self.signals, *given])
        self.inputs = tuple(dict.fromkeys(given))
        self._blocks = tuple(
            block for signal in self.signals for block in self._blocks_into(signal)
        )
        self._network = cache(self._between)

    def _blocks_into(self, signal: str) -> list[Block]:
        sources = [sp.Symbol(name) for name in self.signals + self.inputs]

        def blocks(value: sp.Expr, outer: sp.Expr) -> list[Block]:
            found = []
            for term in sp.Add.make_args(value):
                gain, rest = term.as_independent(*sources, as_Add=False)
                if rest.is_Add:
                    found += blocks(rest, outer * gain)
                elif rest in sources:
                    sign = -1 if (gain := outer * gain).as_coeff_Mul()[0].is_negative else 1
                    found.append(Block(rest.name, signal, sign * gain, sign))
                elif term != 0:
                    fault = (
                        "has no signal in it" if rest == 1 else "is not a block times one signal"
                    )
                    raise InputError(
                        f"In the equation for {signal}, {as_text(term, '')} {fault}. Each signal "
                        "needs an equation, unless it is the input R or a load D or L. Give "
                        "BlockDiagram any other in its inputs."
                    )
            return found

        return blocks(self._sides[signal], sp.S.One)

    def _between(self, output: str, input: str) -> Network:
        for name, names, kind in (
            (output, self.signals, "signals"),
            (input, self.inputs, "inputs"),
        ):
            if name not in names:
                raise InputError(
                    f"{name} is not one of the {kind}: {listed(names or ['there are none'])}."
                )
        return Network(self._blocks, input, output).pruned()

    @bounded
    def transfer_function(self, output: str | None = None, input: str | None = None) -> sp.Expr:
        """By default to Y, or else the last signal, from the first input."""
        return self._network(*self._ends(output, input)).transfer_function

    def _usual_output(self) -> str:
        """Y, or else the last signal, unless that looks more like an error or a measurement."""
        *others, last = self.signals
        if named := [name for name in ("Y", "y") if name in self.signals]:
            return named[0]
        used = {x.name for side in self._sides.values() for x in side.free_symbols}
        terms = {x.name for x in self._sides[last].free_symbols}
        compares = terms & {*self.inputs[:1]} and terms & {*others} and last in used
        measures = last in used and (last in ("B", "b", "E", "e") or last[1:] in ("m", "_m"))
        if (
            others
            and last not in ("C", "c")
            and (compares or measures or (last in used and {*others} - used))
        ):
            raise InputError(
                "It is not clear which signal is the output. Call it Y, or choose with output=: "
                f"{', '.join(self.signals)}."
            )
        return last

    def _ends(self, output: str | None, input: str | None) -> tuple[str, str]:
        output = output or self._usual_output()
        input = input or next(iter(self.inputs), "R")
        return to_keyboard(str(output))[0], to_keyboard(str(input))[0]

    def __repr__(self) -> str:
        return f"BlockDiagram: {'; '.join(f'{n} = {x}' for n, x in self._sides.items())}"

    def _repr_latex_(self) -> str:
        pen = TextbookPen(decimals=True)
        return (
            "$" + lines(*(f"{pen(sp.Symbol(n))} = {pen(x)}" for n, x in self._sides.items())) + "$"
        )
