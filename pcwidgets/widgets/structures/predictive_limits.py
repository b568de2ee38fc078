"""The control for a limit that may be absent."""

from collections.abc import Callable

import ipywidgets as ipw

from ..kit import markup
from ..kit.axes import round_step
from ..kit.controls import Slider
from ..kit.layout import show
from ..kit.state import Parameter


class LimitKnob:
    """A tick box, and a slider that is shown while it is ticked. `chosen` is given None for off."""

    def __init__(self, symbol: str, chosen: Callable[[float | None], None]) -> None:
        self.tick = ipw.Checkbox(
            description=markup.description(symbol), description_allow_html=True, indent=False
        )
        self.slider = Slider(Parameter(0, symbol, limits=(-1e12, 1e12)))
        self._value: float | None = None
        self._offered = 0.0  # when the box is next ticked
        self._span = 0.0, 1.0, 0.1
        self._following = False
        self.tick.observe(lambda change: chosen(self._offered if change.new else None), "value")
        self.slider.on_move(lambda: None if self._following else self._value, chosen)

    def suit(self, usual: float, low: float, high: float) -> None:
        """Set the slider's range, and the value that a tick will bring."""
        self._offered = float(f"{usual:.2g}")
        self._span = low, high, round_step((high - low) / 150)
        self._fit(self._offered if self._value is None else self._value)

    def follow(self, value: float | None) -> None:
        self._value = value
        self.tick.value = value is not None
        show(self.slider, value is not None)
        if value is not None:
            self._offered = value
            (self.slider.move_to if self.slider.covers(value) else self._fit)(value)

    def _fit(self, value: float) -> None:
        low, high, step = self._span
        self._following = True
        self.slider.set_range(value, min(low, value), max(high, value), step)
        self._following = False
