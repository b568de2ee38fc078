"""What the lectures ask the reader to predict. Progress files hold the names, and the options."""

from difflib import get_close_matches

from ...notation.errors import InputError
from . import control_valves, dynamics, feedback, models, plants
from .questions import Predictions

PREDICTIONS = models.ASKED | dynamics.ASKED | feedback.ASKED | plants.ASKED | control_valves.ASKED


def predictions_named(name: object) -> Predictions:
    if not isinstance(name, str):
        raise InputError('Give the name of a prediction in quotes, such as "heavier_bulb".')
    if name not in PREDICTIONS:
        near = get_close_matches(name[:80], PREDICTIONS, 1)
        advice = f"Did you mean {near[0]}?" if near else "The names are in the lectures."
        raise InputError(f"There is no prediction called {name[:80]}. {advice}")
    return PREDICTIONS[name]
