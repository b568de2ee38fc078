"""Tuning rules, as tables of formulas."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from ...notation.errors import InputError
from ...notation.grammar import parse
from ...notation.numbers import exact
from ...notation.working import listed
from ..algebra.constant_expressions import value_of
from ..frequency.margins import UltimatePoint, ultimate_point
from ..transfer_function import tf
from .controllers import PID
from .reduction import by_half_rule, by_tangent

SETTINGS = {
    "P": ("Kc",),
    "PI": ("Kc", "tau_I"),
    "PD": ("Kc", "tau_D"),
    "PID": ("Kc", "tau_I", "tau_D"),
}
_CYCLING, _MODEL = {"Ku", "Pu"}, {"K", "tau", "theta", "tau2"}


@dataclass(frozen=True, repr=False, eq=False)
class TuningRule:
    """For each mode, a formula for each setting, in Ku and Pu or in K, tau, theta and tau2.

    A list of formulas means the least of them. With `series`, they are for the series form.

    >>> gentle = TuningRule("gentle", {"PI": ("Ku/4", "2 Pu")})
    >>> tune(UltimatePoint(Ku=10, Pu=3), rule=gentle, mode="PI")
    Kc 2.5, τI 6, τD 0
    """

    name: str
    modes: Mapping[str, Sequence[Any]]
    series: bool = False
    half_rule: bool = False  # reduce the process by it, and not by the tangent

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not isinstance(self.modes, Mapping) or not self.modes:
            raise InputError('Give a name and modes, as in TuningRule("mine", {"P": ["Ku/3"]}).')
        names = set().union(*map(self._names, self._formulas))
        if strangers := sorted(names - _CYCLING - _MODEL):
            known = listed(sorted(_CYCLING | _MODEL))
            raise InputError(f"A rule's formulas can use {known}, but not {strangers[0]}.")

    @cached_property
    def _formulas(self) -> dict[str, list[list[sp.Expr]]]:
        formulas = {}
        for mode, given in self.modes.items():
            given = [given] if isinstance(given, str) else given
            if (
                mode not in SETTINGS
                or not isinstance(given, Sequence)
                or len(given) != len(SETTINGS[mode])
            ):
                raise InputError(
                    "Each mode is P, PI, PD or PID, with one formula for each of its settings, "
                    'as in {"PI": ("0.45 Ku", "Pu/1.2")}.'
                )
            options = (f if isinstance(f, list | tuple) and f else [f] for f in given)
            formulas[mode] = [[parse(str(text)) for text in each] for each in options]
        return formulas

    def _names(self, mode: str) -> set[str]:
        return {x.name for each in self._formulas[mode] for f in each for x in f.free_symbols}

    def settings(self, mode: str, known: Mapping[str, float]) -> PID:
        values = {name: exact(value, name) for name, value in known.items()}
        try:
            found = [float(min(value_of(f, values) for f in each)) for each in self._formulas[mode]]
        except ArithmeticError:
            raise InputError(
                f"The rule {self.name} has no finite settings for this process."
            ) from None
        settings = dict(zip(SETTINGS[mode], (float(f"{x:.13g}") for x in found), strict=True))
        return PID.from_series(**settings) if self.series else PID(**settings)  # type: ignore[arg-type]

    def formula(self, mode: str, setting: str) -> str:
        """As it was typed, since SymPy would turn Pu/1.2 into 5Pu/6."""
        return str(self.modes[mode][SETTINGS[mode].index(setting)])

    def __repr__(self) -> str:
        return f"TuningRule: {self.name}, for {listed(self.modes)}"


_SLOPE = "tau/(K theta)"
RULES = {
    rule.name: rule
    for rule in (
        TuningRule(
            "ziegler-nichols",
            {"P": ["0.5 Ku"], "PI": ["0.45 Ku", "Pu/1.2"], "PID": ["0.6 Ku", "Pu/2", "Pu/8"]},
        ),
        TuningRule("slight-overshoot", {"PID": ["0.3 Ku", "Pu/2", "Pu/3"]}),
        TuningRule("no-overshoot", {"PID": ["0.2 Ku", "Pu/2", "Pu/2"]}),
        TuningRule(
            "tyreus-luyben", {"PI": ["Ku/3.2", "2.2 Pu"], "PID": ["Ku/2.2", "2.2 Pu", "Pu/6.3"]}
        ),
        TuningRule(
            "reaction-curve",
            {
                "P": [_SLOPE],
                "PI": [f"0.9 {_SLOPE}", "theta/0.3"],
                "PID": [f"1.2 {_SLOPE}", "2 theta", "0.5 theta"],
            },
        ),
        TuningRule(
            "cohen-coon",
            {
                "P": [f"(1 + theta/(3 tau)) {_SLOPE}"],
                "PI": [
                    f"(0.9 + theta/(12 tau)) {_SLOPE}",
                    "theta (30 tau + 3 theta)/(9 tau + 20 theta)",
                ],
                "PID": [
                    f"(4/3 + theta/(4 tau)) {_SLOPE}",
                    "theta (32 tau + 6 theta)/(13 tau + 8 theta)",
                    "4 theta tau/(11 tau + 2 theta)",
                ],
            },
        ),
        TuningRule(
            "simc",
            {
                "PI": [f"0.5 {_SLOPE}", ["tau", "8 theta"]],
                "PID": [f"0.5 {_SLOPE}", ["tau", "8 theta"], "tau2"],
            },
            series=True,
            half_rule=True,
        ),
    )
}


def rule_named(rule: object) -> TuningRule:
    if isinstance(rule, TuningRule):
        return rule
    name = re.sub(r"[\s_–]+", "-", rule.strip().lower()) if isinstance(rule, str) else ""
    if name not in RULES:
        raise InputError(f"There is no rule {rule!r}. The rules are {listed(RULES)}.")
    return RULES[name]


def tune(G: Any, rule: str | TuningRule = "ziegler-nichols", mode: str = "PID") -> PID:
    """Settings in the ideal form, for a process, a fitted model or a measured ultimate point.

    >>> tune("2e^(-s)/(5s+1)", rule="reaction-curve", mode="PI")
    Kc 2.25, τI 3.333, τD 0
    """
    chosen = rule_named(rule)
    mode = mode.strip().upper() if isinstance(mode, str) else repr(mode)
    if mode not in chosen.modes:
        raise InputError(f"The rule {chosen.name} is for {listed(chosen.modes)}, not for {mode}.")
    names, known = chosen._names(mode), dict[str, float]()
    approximation = None
    if names & _CYCLING:
        known |= asdict(G if isinstance(G, UltimatePoint) else ultimate_point(G))
    if names & _MODEL:
        if isinstance(G, UltimatePoint):
            raise InputError(f"The rule {chosen.name} needs a model, not only Ku and Pu.")
        second = "tau2" in names
        model = by_half_rule(tf(G), 1 + second) if chosen.half_rule or second else by_tangent(tf(G))
        if model.theta <= 0 and "theta" in names:
            raise InputError(
                f"The rule {chosen.name} needs a dead time, real or apparent, and this has none."
            )
        if not model.tau and "tau" in names:
            raise InputError(f"The rule {chosen.name} needs a lag, and this process has none.")
        known |= {name: getattr(model, name) for name in _MODEL}
        approximation = str(model) if model.method else None
    pid = chosen.settings(mode, known)
    object.__setattr__(pid, "_approximation", approximation)
    return pid
