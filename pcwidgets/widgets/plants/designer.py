"""The loop designer of lecture 18."""

from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets as ipw
import traitlets

from ...notation.errors import InputError
from ...plants.unit_operations.diagrams import UNITS
from ...plants.unit_operations.flowsheet import flowsheet
from ...practice.worksheets import pairing
from ...practice.worksheets.pairing import ACTIONS
from ..kit import markup
from ..kit.controls import bar, button, show
from ..kit.frame import Explorer
from ..kit.state import Checked, Choice, one_of

_NONE = "no valve"
_MEANINGS = (("reverse: shut as it rises", ACTIONS[0]), ("direct: open as it rises", ACTIONS[1]))


def _checked_loops(given: Any) -> dict[str, tuple[str, str]]:
    pairs = isinstance(given, Mapping) and all(
        isinstance(x, list | tuple) and len(x) == 2 for x in given.values()
    )
    if not pairs:
        raise InputError('Give loops as a dictionary, such as {"LT": ("liquid", "direct")}.')
    return {
        tag: (valve, one_of(ACTIONS, action, "An action")) for tag, (valve, action) in given.items()
    }


class LoopDesigner(Explorer):
    """Pair each measurement on a unit with a valve, choose the action, and have the scheme checked.

    >>> LoopDesigner("air cooler", loops={"TT": ("louvres", "direct")}).faults
    ["FT: nothing holds the product's flow, so it will follow every disturbance."]
    """

    unit = Choice(tuple(UNITS))
    loops = Checked(_checked_loops)

    def __init__(self, unit: str = "flash drum", *, loops: Any = None) -> None:
        super().__init__({"unit": unit, "loops": {} if loops is None else loops})

    @property
    def faults(self) -> list[str]:
        return pairing.faults(UNITS[self.unit], self.loops)

    @traitlets.validate("loops")
    def _belong(self, proposal: Any) -> Any:
        unit = UNITS[self.unit]
        for tag, (valve, _) in proposal.value.items():
            one_of(tuple(unit.measurements), tag, f"A tag of the {self.unit}")
            one_of(tuple(unit.valves), valve, f"A valve of the {self.unit}")
        return proposal.value

    def _restore(self) -> None:
        super()._restore()
        self._checked = False

    def _follow(self, name: str) -> None:
        self._checked = False
        if name == "unit":
            self.loops = {}

    def _build(self) -> list[ipw.Widget]:
        self._purpose, self._drawing = ipw.HTML(), ipw.HTML().add_class("pcw-diagram")
        self._rows = []
        for _ in range(max(len(unit.measurements) for unit in UNITS.values())):
            menus = (
                ipw.Dropdown(description="moves", options=[_NONE]),
                ipw.Dropdown(description="action", options=_MEANINGS),
            )
            for menu in menus:
                menu.observe(lambda _: self._chosen(), "value")
            self._rows.append(bar(ipw.HTML(layout={"flex": "1 1 170px"}), *menus))
        self._verdict = ipw.HTML()
        actions = bar(
            button("Check", "Check the whole scheme", self._check),
            button("Show a scheme", "Give one that works", self._reveal),
        )
        return [
            bar(self._menu("unit", "unit")),
            self._purpose,
            self._drawing,
            *self._rows,
            actions,
            self._verdict,
        ]

    def _chosen(self) -> None:
        tags = zip(UNITS[self.unit].measurements, self._rows, strict=False)
        picked = {tag: (row.children[1].value, row.children[2].value) for tag, row in tags}
        self._set("loops", {tag: loop for tag, loop in picked.items() if loop[0] != _NONE})

    def _check(self) -> None:
        with self._together():
            self._checked = True

    def _reveal(self) -> None:
        with self._together():
            self.loops, self._checked = pairing.sound_scheme(UNITS[self.unit]), True

    def _frame_axes(self) -> None:
        unit = UNITS[self.unit]
        self._purpose.value = (
            f"<b>{escape(unit.purpose)}</b> {markup.note('Every valve is air-to-open.')}"
        )
        for k, row in enumerate(self._rows):
            show(row, k < len(unit.measurements))
        for (tag, measured), row in zip(unit.measurements.items(), self._rows, strict=False):
            row.children[0].value = f"<b>{tag}</b> {escape(measured.name)}"
            row.children[1].options = [_NONE, *unit.valves]

    def _redraw(self) -> None:
        for tag, row in zip(UNITS[self.unit].measurements, self._rows, strict=False):
            row.children[1].value, row.children[2].value = self.loops.get(tag, (_NONE, ACTIONS[0]))
            row.children[2].disabled = tag not in self.loops
        valves = {tag: valve for tag, (valve, _) in self.loops.items()}
        self._drawing.value = markup.drawing(flowsheet(self.unit, valves))

    def _write_readouts(self) -> None:
        wrong = "".join(markup.verdict(f"<b>✗</b> {escape(fault)}") for fault in self.faults)
        right = markup.verdict(
            "<b>✓</b> Each valve has one job, and everything that matters is held.", "right"
        )
        self._verdict.value = (wrong or right) * self._checked

    def _settings(self) -> str:
        unit = UNITS[self.unit]
        return (
            f"{self.unit}, with {', '.join(unit.measurements)} and "
            f"the valves {', '.join(unit.valves)}"
        )

    def _results(self) -> list[str]:
        loops = ", ".join(
            f"{tag} to {valve}, {action}" for tag, (valve, action) in self.loops.items()
        )
        return [loops or "no loops have been chosen", f"faults: {len(self.faults)}"]
