"""The choice of which controls and readouts are shown, with the rest behind a button."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import ipywidgets as ipw
import numpy as np

from ...notation.errors import InputError
from .controls import button
from .layout import Tabs, mark, show
from .panel import parts_of
from .state import one_of


class More:
    def __init__(self, root: ipw.DOMWidget) -> None:
        self._root, self._open = root, False
        self._parts: dict[str, list[ipw.DOMWidget]] = {}
        self.chosen: tuple[str, ...] | None = None
        self.button = button("More", "Show or hide the other controls and results", self._toggle)

    def offer(self, name: str, part: ipw.DOMWidget) -> Any:
        self._parts.setdefault(name, []).append(part)
        return part

    def choose(self, names: Iterable[str] | None) -> None:
        if names is not None and not np.iterable(names):
            raise InputError('Give show as a list of names, such as ["results"].')
        if names is not None:
            listed = [names] if isinstance(names, str) else names
            names = tuple(one_of(sorted(self._parts), x, "Each name in show") for x in listed)
        self.chosen, self._open = names, False
        self._arrange()

    def _toggle(self) -> None:
        self._open = not self._open
        self._arrange()

    def _arrange(self) -> None:
        others = [] if self.chosen is None else self._parts.keys() - self.chosen
        hidden = {part for name in others for part in self._parts[name] if not self._open}
        for part in parts_of(self._root):
            if isinstance(part, ipw.DOMWidget):
                mark(part, "pcw-behind-more", _is_hidden(part, hidden))
            if isinstance(part, Tabs):
                part.leave_out(partial(_is_hidden, hidden=hidden))
        self.button.description = "Less" if self._open else "More"
        show(self.button, bool(others))


def _is_hidden(part: ipw.DOMWidget, hidden: set[ipw.DOMWidget]) -> bool:
    """A box with nothing left in it goes too, so that the plots take its room."""
    inside = getattr(part, "children", ())
    return part in hidden or (bool(inside) and all(_is_hidden(x, hidden) for x in inside))
