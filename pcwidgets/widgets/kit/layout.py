"""The boxes that widgets are arranged in. A frame's height is fixed, and its plots share it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as ipw

from .controls import button


def show(widget: ipw.DOMWidget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def mark(widget: ipw.DOMWidget, name: str, on: bool) -> None:
    """Give it a class of the style sheets, or take that away."""
    (widget.add_class if on else widget.remove_class)(name)


def bar(*children: ipw.Widget) -> ipw.HBox:
    """Small controls in a line, which wraps."""
    return ipw.HBox(children).add_class("pcw-bar")


def head(*children: ipw.Widget) -> ipw.HBox:
    """The line at the top, for the choices that change what the widget is about."""
    return bar(*children).add_class("pcw-head")


def across(*children: ipw.Widget) -> ipw.HBox:
    return ipw.HBox(children).add_class("pcw-across")


def down(*children: ipw.Widget) -> ipw.VBox:
    return ipw.VBox(children).add_class("pcw-down")


def scrolling(*children: ipw.Widget) -> ipw.VBox:
    """For what can outgrow its room."""
    return down(*children).add_class("pcw-scroll")


def side(*children: ipw.Widget, wide: bool = False) -> ipw.VBox:
    """The column of controls beside the plots."""
    column = scrolling(*children).add_class("pcw-side")
    return column.add_class("pcw-wide") if wide else column


def shelf(height: int, *children: ipw.Widget) -> ipw.VBox:
    """Room of its own, so that text which grows moves no plot."""
    box = scrolling(*children).add_class("pcw-shelf")
    box.layout.flex = f"0 0 {height}px"
    return box


def share(widget: ipw.DOMWidget, parts: float) -> Any:
    """Its share of the room, where its neighbours have one part each."""
    widget.layout.flex = f"{parts} 1 0"
    return widget


class Tabs(ipw.VBox):
    """The pages lie on top of one another, so that a plot is laid out before it is asked for."""

    def __init__(self, pages: Mapping[str, ipw.DOMWidget]) -> None:
        self._pages, self._withheld = dict(pages), set[str]()
        self._hidden: Callable[[ipw.DOMWidget], bool] = lambda page: False
        self.on_turn: Callable[[], None] = lambda: None
        self._tabs = {title: button(title, "", partial(self.turn_to, title)) for title in pages}
        self._bar = ipw.HBox(list(self._tabs.values())).add_class("pcw-tab-bar")
        super().__init__([self._bar, ipw.Box(list(pages.values())).add_class("pcw-pages")])
        self.add_class("pcw-tabs")
        self.turn_to("")

    def withhold(self, title: str, withheld: bool) -> None:
        """Take away a page that has nothing to show in this mode."""
        if withheld != (title in self._withheld):
            self._withheld ^= {title}
            self.turn_to(self._front)

    def leave_out(self, hidden: Callable[[ipw.DOMWidget], bool]) -> None:
        self._hidden = hidden
        self.turn_to(self._front)

    @property
    def behind(self) -> list[ipw.DOMWidget]:
        return [page for title, page in self._pages.items() if title != self._front]

    def turn_to(self, title: str) -> None:
        """Or to the first page, if that one is not on offer."""
        offered = [
            t for t, p in self._pages.items() if t not in self._withheld and not self._hidden(p)
        ]
        self._front = title if title in offered else next(iter(offered), "")
        for name, tab in self._tabs.items():
            show(tab, name in offered)
            mark(tab, "pcw-on", name == self._front)
            mark(self._pages[name], "pcw-behind", name != self._front)
        show(self._bar, len(offered) > 1)
        self.on_turn()
