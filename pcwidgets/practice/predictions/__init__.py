"""What the lectures ask the reader to predict. Progress files hold the names, and the options."""

from difflib import get_close_matches

from ...notation.errors import InputError
from . import (
    control_valves,
    dynamics,
    feedback,
    models,
    nyquist_and_robustness,
    plants,
    root_locus,
    tuning_from_a_model,
)
from .questions import Predictions

_MODULES = (
    models,
    dynamics,
    feedback,
    plants,
    control_valves,
    root_locus,
    nyquist_and_robustness,
    tuning_from_a_model,
)
PREDICTIONS: dict[str, Predictions] = {
    name: asked for x in _MODULES for name, asked in x.ASKED.items()
}


def predictions_named(name: object) -> Predictions:
    if not isinstance(name, str):
        raise InputError('Give the name of a prediction in quotes, such as "heavier_bulb".')
    if name not in PREDICTIONS:
        near = get_close_matches(name[:80], PREDICTIONS, 1)
        advice = f"Did you mean {near[0]}?" if near else "The names are in the lectures."
        raise InputError(f"There is no prediction called {name[:80]}. {advice}")
    return PREDICTIONS[name]
