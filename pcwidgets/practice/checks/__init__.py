"""The questions that close each lecture. Each set is named after its lecture's notebook."""

from ..problems.problem import Problem
from . import control_valves, dynamics, feedback, models, plants


def check_of(topic: str) -> Problem:
    found: Problem = (
        vars(models) | vars(dynamics) | vars(feedback) | vars(plants) | vars(control_valves)
    )[topic[3:]]
    return found
