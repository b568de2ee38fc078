"""The rules of reduction: where each applies, what it gives, and which leads to the end."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, count

import sympy as sp

from .network import Block, Network

SERIES, PARALLEL, FEEDBACK = "series", "parallel", "feedback"
TAKE_OFF, SUMMING = "move a take-off point", "move a summing point"
RULES = (SERIES, PARALLEL, FEEDBACK, TAKE_OFF, SUMMING)
_MOST_TRIED = 400  # diagrams, in the search for moves that let a rule apply


@dataclass(frozen=True, eq=False)
class Move:
    """`new` takes the place of both blocks. When a point moves, it replaces only the first."""

    rule: str
    first: Block
    second: Block
    new: Block
    forwards: bool = True

    def applied(self, network: Network, gain: sp.Expr | None = None) -> Network:
        old = [self.first] if self.rule in (TAKE_OFF, SUMMING) else [self.first, self.second]
        new = self.new if gain is None else replace(self.new, gain=gain)
        return neat(network.swapped(old, new))


def neat(network: Network, kept: Collection[str] = ()) -> Network:
    """With bare ends, signs only at summing points, and no needless signal but those `kept`."""

    def fresh() -> str:
        return next(name for k in count() if (name := f"#{k}") not in network.signals)

    one = sp.S.One
    if network.into(network.start) or len(network.out_of(network.start)) > 1:
        network = replace(
            network.swapped([], Block(name := fresh(), network.start, one)), start=name
        )
    if network.out_of(network.end) or len(network.into(network.end)) > 1:
        network = replace(network.swapped([], Block(network.end, name := fresh(), one)), end=name)
    for block in network.blocks:
        if block.source == block.target:  # a loop needs a way forward as well as a way back
            name, leaving = fresh(), network.out_of(block.source)
            moved = (replace(other, source=name) for other in leaving)
            return neat(network.swapped(leaving, Block(block.source, name, one), *moved), kept)
        if block.sign < 0 and len(network.into(block.target)) == 1:
            return neat(network.swapped([block], replace(block, gain=-block.gain, sign=1)), kept)
    for move in _series(network):
        if 1 in (move.first.gain, move.second.gain) and move.first.target not in kept:
            return neat(network.swapped([move.first, move.second], move.new), kept)
    return network


def _series(network: Network) -> Iterator[Move]:
    for signal in network.signals:
        before, after = network.into(signal), network.out_of(signal)
        if len(before) == len(after) == 1 and before[0].source != after[0].target:
            (a,), (b,) = before, after
            yield Move(SERIES, a, b, Block(a.source, b.target, a.gain * b.gain, b.sign))


def reductions(network: Network) -> Iterator[Move]:
    yield from _series(network)
    for a, b in combinations(network.blocks, 2):
        if (a.source, a.target) == (b.source, b.target):
            sign = max(a.sign, b.sign)
            gain = sign * (a.sign * a.gain + b.sign * b.gain)
            yield Move(PARALLEL, a, b, Block(a.source, a.target, gain, sign))
    for a in network.blocks:
        if network.out_of(a.source) == [a] == network.into(a.target):
            for b in network.out_of(a.target):
                if b.target == a.source and sp.cancel(below := 1 - b.sign * a.gain * b.gain) != 0:
                    yield Move(FEEDBACK, a, b, replace(a, gain=a.gain / below))


def shifts(network: Network) -> Iterator[Move]:
    """A point passes one block, but never a point of the other kind."""
    for path in network.blocks:
        start, end = path.source, path.target
        only_way_in, only_way_out = network.into(end) == [path], network.out_of(start) == [path]
        if path.gain == 0:
            continue
        if only_way_in and len(network.out_of(start)) > 1 and end != network.end:
            for branch in (b for b in network.out_of(start) if b is not path and b.target != end):
                yield Move(
                    TAKE_OFF,
                    branch,
                    path,
                    replace(branch, source=end, gain=branch.gain / path.gain),
                )
        if only_way_in and len(network.out_of(end)) > 1:
            for branch in (b for b in network.out_of(end) if b.target not in (start, network.end)):
                new = replace(branch, source=start, gain=branch.gain * path.gain)
                yield Move(TAKE_OFF, branch, path, new, forwards=False)
        if only_way_out and len(network.into(start)) > 1:
            for branch in (b for b in network.into(start) if b.source not in (end, network.start)):
                new = Block(branch.source, end, branch.gain * path.gain, branch.sign * path.sign)
                yield Move(SUMMING, branch, path, new)
        if only_way_out and len(network.into(end)) > 1 and start != network.start:
            for branch in (b for b in network.into(end) if b is not path and b.source != start):
                new = Block(branch.source, start, branch.gain / path.gain, branch.sign * path.sign)
                yield Move(SUMMING, branch, path, new, forwards=False)


def _outline(network: Network) -> tuple[tuple[str, str], ...]:
    return tuple(sorted((block.source, block.target) for block in network.blocks))


def next_move(network: Network) -> Move | None:
    """A reduction, or else the first of the fewest shifts after which there is one."""
    if move := next(reductions(network), None):
        return move
    queue: list[tuple[Move | None, Network]] = [(None, network)]
    seen = {_outline(network)}
    for first, current in queue:
        for move in sorted(shifts(current), key=lambda move: move.first.sign):  # feedback first
            after = move.applied(current)
            if next(reductions(after), None):
                return first or move
            if _outline(after) not in seen and len(seen) < _MOST_TRIED:
                seen.add(_outline(after))
                queue.append((first or move, after))
    return None
