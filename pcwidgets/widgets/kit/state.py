"""The validated traits that hold a widget's state."""

from ast import literal_eval
from collections.abc import Callable, Hashable, Sequence
from numbers import Integral
from typing import Any

import traitlets

from ...notation.errors import InputError
from ...notation.numbers import real, rounded

_SMALLEST = 1e-9  # of a value that is not zero, so that no product underflows


class StateError(InputError, traitlets.TraitError):
    """Also a TraitError, so that traitlets rolls back a group of changes."""


class Parameter(traitlets.TraitType[float, float]):
    """A number with a slider.

    `limits` bound the value itself. The slider covers `span`, as (low, high, step), or else a
    range about the value that the widget starts with.
    """

    def __init__(
        self,
        default: float,
        symbol: str = "",
        unit: str = "",
        limits: tuple[float, float] = (1e-6, 1e6),
        span: tuple[float, float, float] | None = None,
    ) -> None:
        super().__init__(float(default))
        self.metadata["state"] = True
        self.symbol, self.unit, self.limits, self.span = symbol, unit, limits, span

    def validate(self, owner: Any, value: Any) -> float:
        try:
            number = real(value, str(self.name))
        except InputError as error:
            raise StateError(str(error)) from None
        low, high = self.limits
        if not low <= number <= high:
            allowed = f"from {rounded(low)} to {rounded(high)}"
            raise StateError(f"{self.name} must be {allowed}, not {rounded(number)}.")
        if 0 < abs(number) < _SMALLEST:
            raise StateError(f"{self.name} is too small to draw. Use 0, or change the units.")
        return number


class Choice(traitlets.TraitType[Any, Any]):
    """One of a few options, the first by default. `reframes` if a change needs new axes."""

    def __init__(self, options: Sequence[Any], reframes: bool = True) -> None:
        super().__init__(options[0])
        self.metadata["state"] = True
        self.options, self.reframes = tuple(options), reframes

    def validate(self, owner: Any, value: Any) -> Any:
        return one_of(self.options, value, str(self.name))


class Whole(traitlets.TraitType[int, int]):
    """A whole number, such as a count or the seed from which a problem is drawn."""

    def __init__(self) -> None:
        super().__init__(0)
        self.metadata["state"] = True

    def validate(self, owner: Any, value: Any) -> int:
        if isinstance(value, Integral) and int(value) >= 0:
            return int(value)
        raise StateError(f"{self.name} must be a whole number, 0 or more, not {value!r}.")


class Checked(traitlets.TraitType[Any, Any]):
    """Whatever `check` makes of a value, if that raises no InputError."""

    def __init__(self, check: Callable[[Any], Any]) -> None:
        super().__init__()
        self.metadata["state"] = True
        self._check = check

    def validate(self, owner: Any, value: Any) -> Any:
        try:
            return self._check(value)
        except InputError as error:
            raise StateError(str(error)) from None


def is_literal(value: Any) -> bool:
    """Whether its repr can be read back without running code."""
    try:
        return bool(literal_eval(repr(value)) == value)
    except (ValueError, SyntaxError):
        return False


def one_of(options: Sequence[Any], value: Any, name: str) -> Any:
    if isinstance(value, Hashable) and value in options:
        return options[options.index(value)]
    raise StateError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.")
