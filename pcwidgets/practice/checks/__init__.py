"""The questions that close each lecture. Each set is named after its lecture's notebook."""

from ..problems.problem import Problem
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


def check_of(topic: str) -> Problem:
    found: Problem = next(vars(x)[topic[3:]] for x in _MODULES if topic[3:] in vars(x))
    return found
