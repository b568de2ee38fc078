"""The Ziegler–Nichols lab of lectures 16 and 17."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import ipywidgets as ipw
import numpy as np

from ....notation.errors import InputError
from ....notation.numbers import rounded
from ....plants.tuning_plants import PLANTS, unknown_plant
from ....practice.worksheets.experiments import NUDGE, Rig, Trial
from ....practice.worksheets.tuning_sheet import TuningSheet
from ....solver.feedback.controllers import PID, in_mode
from ....solver.feedback.loop import LoopResponse
from ....solver.feedback.tuning import RULES, TuningRule, rule_named, tune
from ....solver.frequency.margins import UltimatePoint
from ....solver.transfer_function import tf
from ...kit import axes, markup
from ...kit.controls import bar, button, row, show, tidy
from ...kit.frame import Explorer
from ...kit.state import Checked, Choice, Parameter, Whole
from ...parts.transfer_text import read_as, transfer_function_text
from ...parts.trend import MeasuredTrend
from ...parts.tutor import Tutor
from .scoreboard import own_board, rules_board, score

_GAINS, _TIMES = (-1e8, 1e8), (0, 1e8)
_SHOWN = {
    "cycling": {"gain", "first", "second"},
    "reaction curve": {"first", "second"},
    "relay": {"first", "second"},
    "compare": {"Kc", "tau_I", "tau_D", "signal"},
}


@lru_cache(maxsize=8)
def _rig(process: str, noise: bool, valve_limits: bool) -> Rig:
    rig = Rig(tf(process), noise, valve_limits)
    if len(rig.plant.zeros) >= len(rig.plant.poles):
        raise InputError("The plant needs a lag: give it more poles than zeros.")
    if not all(1e-6 <= abs(x) <= 1e6 for x in (rig.ultimate.Ku, rig.ultimate.Pu)):
        raise InputError("Ku and Pu must be from 1e-6 to 1e6 in size. Change the units.")
    return rig


def _checked_process(given: Any) -> str:
    text = transfer_function_text(PLANTS.get(given, given) if isinstance(given, str) else given)
    _rig(text, False, False)
    return text


class ZieglerNicholsLab(Explorer):
    """Find settings by experiment on a simulated plant, and compare them with those of the rules.

    >>> lab = ZieglerNicholsLab("e^(-s)/s", experiment="compare", mode="PI")
    >>> lab.ultimate, lab.settings["ziegler-nichols"]
    (Ku 1.571, Pu 4, Kc 0.7069, τI 3.333, τD 0)
    """

    process = Checked(_checked_process)
    experiment = Choice(tuple(_SHOWN))
    mode = Choice(("PID", "PI", "P"))
    signal = Choice(("set point", "load"))
    hidden = Choice((False, True))
    noise = Choice((False, True))
    valve_limits = Choice((False, True))
    seed = Whole()
    gain = Parameter(1, "gain K_c", limits=_GAINS)
    first = Parameter(0, "cursor t_1", limits=_TIMES)
    second = Parameter(0, "cursor t_2", limits=_TIMES)
    Kc = Parameter(1, "your K_c", limits=_GAINS)
    tau_I = Parameter(1, "your τ_I", limits=(1e-8, 1e8))
    tau_D = Parameter(0, "your τ_D", limits=_TIMES)

    def __init__(
        self,
        process: Any = None,
        *,
        experiment: str = "cycling",
        mode: str = "PID",
        signal: str = "set point",
        hidden: bool = False,
        noise: bool = False,
        valve_limits: bool = False,
        seed: int = 0,
        rules: Iterable[TuningRule] = (),
        gain: float | None = None,
        first: float | None = None,
        second: float | None = None,
        Kc: float | None = None,
        tau_I: float | None = None,
        tau_D: float | None = None,
    ) -> None:
        own = rules if isinstance(rules, list | tuple) else [rules]
        self._rules = RULES | {rule.name: rule for rule in map(rule_named, own)}
        sliders = {"gain": gain, "first": first, "second": second}
        sliders |= {"Kc": Kc, "tau_I": tau_I, "tau_D": tau_D}
        self._given = {name: value for name, value in sliders.items() if value is not None}
        self._drawn_by_seed = process is None and hidden is True
        start = {"process": "heat exchanger" if process is None else process, "seed": seed}
        start |= {"experiment": experiment, "mode": mode, "signal": signal, "hidden": hidden}
        super().__init__(start | {"noise": noise, "valve_limits": valve_limits})

    @property
    def ultimate(self) -> UltimatePoint:
        return self._rig.ultimate

    @property
    def controller(self) -> PID:
        """The student's own settings, in the present mode."""
        return in_mode(self.mode, self.Kc, self.tau_I, self.tau_D)

    @property
    def settings(self) -> dict[str, PID]:
        """By each rule that suits this plant and mode."""
        found = {}
        for name, rule in self._rules.items():
            with suppress(InputError):
                found[name] = tune(self._rig.plant, rule, self.mode)
        return found

    @property
    def _rig(self) -> Rig:
        return _rig(self.process, self.noise, self.valve_limits)

    def _build(self) -> list[ipw.Widget]:
        self._rival = ipw.Dropdown(description="against", options=list(self._rules))
        self._rival.observe(self._rival_chosen, "value")
        self._trend = MeasuredTrend(self._drag_cursor)
        self._reading, self._status, self._readout = ipw.HTMLMath(), ipw.HTML(), ipw.HTML()
        self._status.layout.min_height = "40px"  # two lines, so that the plots hold still
        self._board = ipw.HTML()
        self._tutor = Tutor("answer", self._sheet_moved)
        self._known = ipw.VBox([ipw.HBox([self._box("process", "plant")]), self._reading])
        own = (self._slider(name).add_class("pcw-column") for name in ("Kc", "tau_I", "tau_D"))
        cursors = (self._slider(name).add_class("pcw-column") for name in ("first", "second"))
        return [
            bar(
                self._examples("process", "example", PLANTS, PLANTS.__getitem__),
                button("New unknown plant", "A hidden plant, drawn at random", self._next_plant),
                self._checkbox("hidden", "hidden"),
                self._checkbox("noise", "noise"),
                self._checkbox("valve_limits", "valve limits"),
            ),
            self._known,
            bar(self._buttons("experiment"), self._menu("mode", "mode")),
            bar(self._buttons("signal"), self._rival),
            self._slider("gain"),
            row(*own),
            self._status,
            ipw.HBox([self._trend.output]),
            ipw.HBox([self._trend.valve]),
            row(*cursors),
            ipw.VBox([self._readout, self._board]).add_class("pcw-scores"),
            ipw.HBox([self._tutor]),
        ]

    def _restore(self) -> None:
        super()._restore()
        if self._drawn_by_seed:
            self.process = unknown_plant(self.seed)
        self._posed: object = None
        self._start_on_plant()
        for name, value in self._given.items():
            setattr(self, name, value)
        self._pose()

    def _start_on_plant(self) -> None:
        """Rough values that give nothing away."""
        point = self.ultimate
        self.gain, self.Kc = (float(rounded(point.Ku * share, 1)) for share in (0.4, 0.25))
        self.tau_I, self.tau_D = (float(rounded(point.Pu * share, 1)) for share in (1.4, 0.06))
        self._place_cursors()

    def _place_cursors(self) -> None:
        self.first, self.second = (float(rounded(self._duration() * x, 1)) for x in (0.2, 0.7))

    def _pose(self) -> None:
        problem = self._rig, self.experiment, self.mode
        if problem != self._posed:
            self._sheet = None if self.experiment == "compare" else TuningSheet(*problem)
            self._posed = problem

    def _follow(self, name: str) -> None:
        if name == "seed":
            self.process = unknown_plant(self.seed)
        if name in ("process", "seed"):
            self._start_on_plant()
            self._reframing = True
        if name == "experiment":
            self._place_cursors()
        if name in ("process", "seed", "experiment", "signal"):
            self._pin.value = False
        self._pose()

    def _recover(self) -> None:
        self._pose()

    def _next_plant(self) -> None:
        with self._together():
            self.seed, self.hidden = self.seed + 1, True
            self._follow("seed")

    def _rival_chosen(self, _: object) -> None:
        if not self._changing:
            self._refresh()

    def _sheet_moved(self) -> None:
        with self._together():
            if self._sheet and (found := self._sheet.settings):
                self.Kc = float(rounded(found.Kc))
                self.tau_I = float(rounded(found.tau_I or self.tau_I))
                self.tau_D = float(rounded(found.tau_D or self.tau_D))

    def _drag_cursor(self, index: int, time: float) -> None:
        name = ("first", "second")[index]
        slider = self._controls[name]
        self._set(name, tidy(round(min(max(time, 0), slider.max) / slider.step) * slider.step))

    def _duration(self) -> float:
        if self.experiment == "reaction curve":
            return axes.round_up(self._rig.tangent.theta + 4 * self._rig.tangent.tau)
        return axes.round_up((8 if self.experiment == "compare" else 5.5) * self.ultimate.Pu)

    def _centre(self, name: str) -> None:
        point, value, slider = self.ultimate, getattr(self, name), self._controls[name]
        if name in ("first", "second"):
            end = max(self._duration(), value)
            slider.set_range(value, 0, end, axes.round_step(end / 1000))
            return
        ends = {
            "gain": (0, 1.6 * point.Ku),
            "Kc": (0, 1.1 * point.Ku),
            "tau_D": (0, 0.6 * point.Pu),
        }
        low, high = ends.get(name, (0.15 * point.Pu, 3 * point.Pu))
        far = np.sign(high) * axes.round_step(abs(high)) if name == "gain" else high
        slider.span(value, min(low, far), max(low, far))

    def _frame_axes(self) -> None:
        rig, end, Ku = self._rig, self._duration(), self.ultimate.Ku
        for name, control in self._controls.items():
            if any(name in names for names in _SHOWN.values()):
                wanted = name not in ("tau_I", "tau_D") or name[-1] in self.mode
                show(control, name in _SHOWN[self.experiment] and wanted)
            if isinstance(self.traits()[name], Parameter):
                self._centre(name)
        comparing = self.experiment == "compare"
        for part, visible in (
            (self._rival, comparing),
            (self._tutor, not comparing),
            (self._known, not self.hidden),
        ):
            show(part, visible)
        self._reading.value = "" if self.hidden else read_as("G(s)", self.process)
        self._end = end
        self._simulated: object = None
        self._trials: dict[str, Trial] = {}
        if comparing:
            self._try_the_rules()
        self._board.value = rules_board(self._scores, "D" in self.mode) if comparing else ""
        responses = [self._own_run(), *(t.response for t in self._trials.values() if t.stable)]
        outputs = np.concatenate([response.measurement for response in responses])
        valves = np.concatenate(
            [*(response.controller_output for response in responses), rig.limits or ()]
        )
        if self.experiment == "cycling":  # with room for a cycle at the limit
            outputs, valves = (
                np.r_[outputs, -1.5 * NUDGE, 3.5 * NUDGE],
                np.r_[valves, NUDGE * Ku * np.array([-1.5, 1.7])],
            )
        ours = self.process in (*PLANTS.values(), unknown_plant(self.seed))
        self._trend.frame("time (min)" if ours else "time", end, outputs, valves)

    def _try_the_rules(self) -> None:
        load, self._scores = self.signal == "load", []
        for name, pid in self.settings.items():
            with suppress(InputError):
                trial = self._rig.trial(pid, load, self._end)
                self._scores.append(score(name, pid, trial, load))
                self._trials[name] = trial
        chosen = self._rival.value
        self._rival.options = list(self._trials)
        self._rival.value = chosen if chosen in self._trials else next(iter(self._trials), None)

    def _own_run(self) -> LoopResponse:
        """A cursor moves without the plant being run again."""
        rig, settings = self._rig, (self.gain, self.controller)
        if settings != self._simulated:
            self._verdict = ""
            if self.experiment == "cycling":
                self._response, self._verdict = rig.cycling(self.gain, self._end)
            elif self.experiment == "compare":
                self._own = rig.trial(self.controller, self.signal == "load", self._end)
                self._response = self._own.response
            else:
                self._response = (rig.relaying if self.experiment == "relay" else rig.reaction)(
                    self._end
                )
            self._simulated = settings
        return self._response

    def _redraw(self) -> None:
        rig, response, cursors = self._rig, self._own_run(), (self.first, self.second)
        trend = rig.times(self._end), response.measurement, response.controller_output
        limits = rig.limits or ()
        if self.experiment == "compare":
            name = self._rival.value
            rival = (name, self._trials[name].response) if name else None
            self._trend.draw(*trend, self.signal != "load", limits, rival)
            self._measured = self._trend.measure(None)
        elif self.experiment == "reaction curve":
            final = rig.tangent.K * rig.step_size
            self._trend.draw(*trend, final, ())
            self._measured = self._trend.measure(cursors, final)
        else:
            self._trend.draw(*trend, NUDGE * (self.experiment == "cycling"), limits)
            self._measured = self._trend.measure(cursors)

    def _write_readouts(self) -> None:
        load = self.signal == "load"
        size = rounded(self._rig.load_size) if load else 1
        status = {
            "cycling": f"<b>{markup.text(self._verdict)}</b>",
            "reaction curve": "The loop is open. The valve steps at t = 0. Drag the two ● until "
            "the line lies along the steepest part of the curve.",
            "relay": "A relay throws the valve each time that the output crosses its set point.",
            "compare": f"A step of {size} in the {self.signal}.",
        }[self.experiment]
        self._status.value = status
        self._tutor.pose(self._sheet)
        if self.experiment == "compare":
            self._readout.value = own_board(score("yours", self.controller, self._own, load), load)
        else:
            done = self._sheet and self._sheet.settings
            self._readout.value = markup.paragraphs(
                self._measured, *["Your settings are now loaded under <b>compare</b>."] * bool(done)
            )

    def _settings(self) -> str:
        return f"{'a hidden plant' if self.hidden else self.process}, {self.experiment}"

    def _results(self) -> list[str]:
        if self.experiment == "compare":
            trials = {"yours": self._own} | self._trials
            scores = (
                f"{n} {rounded(t.performance.IAE, 3) if t.stable else 'unstable'}"
                for n, t in trials.items()
            )
            return [f"yours: {self.controller}", f"IAE for the {self.signal}: {', '.join(scores)}"]
        first = (
            f"gain {rounded(self.gain)}: {self._verdict}"
            if self._verdict
            else f"{self.mode} settings"
        )
        truth = [] if self.hidden else [repr(self.ultimate)]
        return [first, repr(self._response), *truth]
