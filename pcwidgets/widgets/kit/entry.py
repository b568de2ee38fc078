"""Boxes for typed text."""

from collections.abc import Callable
from html import escape

import ipywidgets as ipw

from ...notation.errors import InputError
from ...notation.numbers import latex_number, real
from . import markup


class TextEntry(ipw.VBox):
    """Text that cannot be used stays in the box, over the reason, for the student to mend."""

    def __init__(self, title: str, accept: Callable[[str], object]) -> None:
        self._accept = accept
        self._accepted: str | None = None
        self.box = ipw.Text(
            description=markup.description(title),
            description_allow_html=True,
            continuous_update=False,
        )
        self._complaint = ipw.HTML().add_class("pcw-complaint")
        super().__init__([self.box, self._complaint])
        self.add_class("pcw-entry")
        self.box.observe(self._typed, "value")

    @property
    def is_refused(self) -> bool:
        return bool(self._complaint.value)

    def follow(self, text: str) -> None:
        if text != self._accepted:
            self._accepted = self.box.value = text
            self._complaint.value = ""

    def forget(self) -> None:
        """So that the next `follow` replaces whatever is in the box."""
        self._accepted = None

    def _typed(self, _: object) -> None:
        try:
            if self.box.value != self._accepted:
                self._accept(self.box.value)
        except InputError as error:
            self._complaint.value = markup.problem(error)
        else:
            self._complaint.value = ""


class NumberEntry(ipw.HBox):
    """Shows how its text was read."""

    def __init__(self, symbol: str) -> None:
        self._symbol = symbol
        self.box = ipw.Text(description=f"{symbol} =", continuous_update=False)
        self._reading = ipw.HTMLMath()
        super().__init__([self.box, self._reading])
        self.add_class("pcw-number")
        self.box.observe(lambda _: self._show_reading(), "value")

    def number(self) -> float:
        if not self.box.value.strip():
            raise InputError(f"Type a value for {self._symbol} first.")
        try:
            return real(self.box.value, "This")
        except InputError as error:
            raise InputError(f"{self._symbol}: {error}") from None

    def _show_reading(self) -> None:
        from ...notation.grammar import parse
        from ...notation.typeset import to_latex

        if not self.box.value.strip():
            self._reading.value = ""
            return
        try:
            expression = parse(self.box.value)
            latex = to_latex(expression, all_decimals="/" not in self.box.value)
            if expression.is_number and latex != (value := latex_number(self.number())):
                latex += rf" \approx {value}"
        except InputError as error:
            self._reading.value = markup.problem(error)
        else:
            self._reading.value = markup.note("read as ") + rf"\({escape(latex)}\)"
