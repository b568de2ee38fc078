"""The questions that close each lecture. Each set is named after its lecture's notebook."""

from importlib import import_module
from pkgutil import iter_modules

from ..problems.problem import Problem

_MODULES = [import_module(f".{module.name}", __name__) for module in iter_modules(__path__)]


def check_of(topic: str) -> Problem:
    found: Problem = next(vars(x)[topic[3:]] for x in _MODULES if topic[3:] in vars(x))
    return found
