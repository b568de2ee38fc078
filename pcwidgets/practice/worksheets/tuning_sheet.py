"""The student reads an experiment, and works out the Ziegler–Nichols settings from it."""

import math
import re
from collections.abc import Mapping, Sequence

import sympy as sp

from ...notation.numbers import exact, latex_number, real
from ...solver.feedback.controllers import PID
from ...solver.feedback.tuning import RULES, SETTINGS, TuningRule
from ..answers import read_answer
from .experiments import Rig
from .worksheet import Judgement, Question, Questions, Worksheet

_SYMBOLS = {"Kc": "K_c", "tau_I": r"\tau_I", "tau_D": r"\tau_D"}
_ARITHMETIC = 0.02  # the tolerance of a calculation, as against a reading from a plot

_Slips = Sequence[tuple[float, str]]


def _number(
    prompt: str,
    hint: str,
    wanted: float,
    within: float,
    slips: _Slips,
    known: Mapping[str, float] | None = None,
) -> Question:
    """What the student gives is kept, so that later answers follow from it, and may name it."""
    names = {name: sp.Rational(exact(value, name)) for name, value in (known or {}).items()}

    def judge(text: str) -> Judgement:
        arithmetic = re.sub(r"\s*min\w*\s*$", "", text).replace(" x ", "*")
        value = real(read_answer(arithmetic, names).value, "This")
        miss, reading = abs(value / wanted - 1), latex_number(value)
        if miss <= within:
            return Judgement(True, "Right.", reading, value)
        named = (words for slip, words in slips if slip and abs(value / slip - 1) <= within)
        advice = f"Too {'large' if abs(value) > abs(wanted) else 'small'}. {hint}"
        if value * wanted < 0:
            advice = "The sign is wrong."
        elif miss <= 3 * _ARITHMETIC and within == _ARITHMETIC:
            advice = "Close. Keep three digits, or type the arithmetic itself."
        return Judgement(False, next(named, advice), reading)

    return Question(
        prompt, hint, f"{hint} It is ${latex_number(wanted, 3)}$.", judge, answer=wanted
    )


class TuningSheet(Worksheet):
    """When it is finished, `settings` are the student's own."""

    def __init__(self, rig: Rig, experiment: str, mode: str) -> None:
        self._rig, self._experiment, self._mode = rig, experiment, mode
        super().__init__()

    def _questions(self) -> Questions:
        self.settings: PID | None = None
        read = {"cycling": self._cycling, "reaction curve": self._reaction, "relay": self._relay}
        known = yield from read[self._experiment]()
        rule = RULES["reaction-curve" if "theta" in known else "ziegler-nichols"]
        found = {}
        for name in SETTINGS[self._mode]:
            found[name] = yield self._setting(rule, name, known)
        self.settings = PID(**found)

    def _cycling(self) -> Questions:
        hint = "Move the gain until the swing neither grows nor dies."
        point = self._rig.ultimate
        Ku = yield _number("What is the ultimate gain $K_u$?", hint, point.Ku, 0.05, [])
        return {"Ku": Ku, "Pu": (yield _period(point.Pu))}

    def _relay(self) -> Questions:
        (swing, period), d = self._rig.relay_cycle, self._rig.relay.high
        a = yield _number(
            "What is the amplitude $a$ of the output's swing?",
            "Put one cursor on a late peak and the other on a trough, and halve the difference.",
            swing,
            0.12 if self._rig.noisy else 0.06,
            [(2 * swing, "That is from peak to trough. The amplitude is half of it.")],
        )
        Pu = yield _period(period)
        Ku = yield _number(
            f"The relay's output is $d = {latex_number(d)}$. What is your estimate of $K_u$?",
            r"$K_u \approx 4d/(\pi a)$.",
            4 * d / (math.pi * a),
            _ARITHMETIC,
            [
                (d / a, r"The square wave's main sine has the amplitude $4d/\pi$, not $d$."),
                (8 * d / (math.pi * a), "$d$ is measured from the middle, not from low to high."),
                (math.pi * a / (4 * d), "That is upside down: a gain is output over error."),
            ],
        )
        return {"Ku": Ku, "Pu": Pu}

    def _reaction(self) -> Questions:
        model, size = self._rig.tangent, self._rig.step_size
        K = yield _number(
            f"The step was ${latex_number(size)}$. What is the process gain $K$?",
            "Divide the final change in the output by the size of the step.",
            model.K,
            0.05,
            [(model.K * size, "That is the final change. Divide it by the size of the step.")],
        )
        theta = yield _number(
            r"What is the dead time $\theta$?",
            "Lay the line along the steepest part, and read where it leaves the starting level.",
            model.theta,
            min(0.5, 0.12 + 0.01 * model.tau / model.theta),
            [(self._rig.plant.delay, "That is where the output first moves. Use the tangent.")],
        )
        tau = yield _number(
            r"What is the time constant $\tau$?",
            "It is the time that the tangent takes from the starting level to the final one.",
            model.tau,
            0.1,
            [(model.tau + model.theta, r"That is counted from the step. Take away $\theta$.")],
        )
        return {"K": K, "theta": theta, "tau": tau}

    def _setting(self, rule: TuningRule, name: str, known: dict[str, float]) -> Question:
        def by(mode: str, **changed: float) -> float:
            return getattr(rule.settings(mode, known | changed), name) or 0.0

        mode = self._mode
        slips = [(by(other), f"That is the row for {other}, not {mode}.") for other in rule.modes]
        if "K" in known:
            swapped = r"The times come from the dead time $\theta$, not from $\tau$."
            slips = [
                (by(mode, K=1 / known["K"]), "Divide by $K$: a sensitive process needs less gain."),
                (
                    by(mode, tau=known["theta"], theta=known["tau"]),
                    swapped if name != "Kc" else r"$\tau/\theta$ is upside down.",
                ),
                *slips,
            ]
        else:
            slips.insert(0, (by(mode, Pu=math.tau / known["Pu"]), r"Use $P_u$, not $\omega_u$."))
        formula = re.sub("tau|theta", r"\\\g<0>", rule.formula(mode, name))
        formula = re.sub("([KP])u", r"\1_u", formula)
        hint = f"${_SYMBOLS[name]} = {formula}$, with your own readings."
        prompt = f"What is ${_SYMBOLS[name]}$ for {mode} control?"
        return _number(prompt, hint, by(mode), _ARITHMETIC, slips, known)


def _period(period: float) -> Question:
    return _number(
        "What is the period $P_u$?",
        "Put the cursors on two late peaks that are next to each other, and read the gap.",
        period,
        0.05,
        [
            (
                math.tau / period,
                r"That is the frequency $\omega_u$. The period is $2\pi/\omega_u$.",
            ),
            (period / 2, "From a peak to a trough is half a period."),
            *((n * period, f"That gap holds {n} cycles. Divide by {n}.") for n in range(2, 6)),
        ],
    )
