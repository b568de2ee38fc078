"""The factor that cancels between the blocks of a typed loop, and which a ratio has lost."""

import math
from fractions import Fraction
from typing import Any

from ...notation.errors import InputError
from ...notation.trees import Tree, expressed, tree_of
from .exact_ratios import _polynomial, read

_ONE = _polynomial([Fraction(1)])


def cancelled_in(source: Any) -> Any:
    """A polynomial, which is 1 unless the source is text."""
    if not isinstance(source, str):
        return _ONE
    above, below = _as_typed(tree_of(source, frozenset()))
    return above.gcd(below)


def _as_typed(tree: Tree) -> tuple[Any, Any]:
    """A top and a bottom, in which a zero of one factor has not cancelled another's pole."""
    if tree.kind in ("minus", "product"):
        tops, bottoms = zip(*map(_as_typed, tree.parts), strict=True)
        return math.prod(tops), math.prod(bottoms)
    if tree.kind == "over":
        (a, b), (c, d) = map(_as_typed, tree.parts)
        _, b, d = b.cofactors(d)  # G/(1 + G) hides no pole of G
        return a * d, b * c
    if tree.kind == "power" and (power := expressed(tree.parts[1], {})).is_Integer:
        top, bottom = _as_typed(tree.parts[0])[:: 1 if power > 0 else -1]
        return top ** abs(int(power)), bottom ** abs(int(power))
    if tree.kind not in ("sum", "name") or not any(tree.names()):
        return _ONE, _ONE
    try:
        ratio = read(expressed(tree, {}), {}).value
    except InputError:  # a part that is no ratio, and that the rest of the text cancels
        return _ONE, _ONE
    return ratio.numer, ratio.denom
