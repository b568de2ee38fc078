"""The table in which tuning rules are compared."""

from html import escape

from ....practice.worksheets.experiments import Trial
from ....solver.feedback.controllers import PID
from ...kit import markup

Row = list[str]


def score(name: str, pid: PID, trial: Trial, load: bool) -> Row:
    settings = [markup.number(value) if value else "–" for value in (pid.Kc, pid.tau_I, pid.tau_D)]
    if not trial.stable:
        return [escape(name), *settings, "<mark>unstable</mark>", *["–"] * 5]
    seen, margins = trial.performance, trial.margins
    peak = markup.number(seen.overshoot) if load else f"{100 * seen.overshoot:.0f} %"
    angle = margins and margins.phase_margin_deg
    return [
        escape(name),
        *settings,
        markup.number(seen.IAE),
        peak,
        "–" if seen.decay_ratio is None else f"{seen.decay_ratio:.2f}",
        markup.number(seen.valve_travel),
        markup.number(margins.gain_margin if margins else None),
        "none" if angle is None else f"{angle:.0f}°",
    ]


def own_board(own: Row, load: bool) -> str:
    """Apart from the rules' rows, so that a slider redraws only this one."""
    peak = "peak" if load else "over&shy;shoot"
    heads = ["", *map(markup.text, ("K_c", "τ_I", "τ_D")), "IAE", peak, "decay ratio"]
    heads += ["valve travel", "gain margin", "phase margin"]
    return markup.grid(heads, [[f"<b>{cell}</b>" for cell in own]])


def rules_board(rules: list[Row], derivative: bool) -> str:
    remark = "IAE is the area of the error over the time shown. The margins are for small changes."
    if derivative:
        remark += " As in real controllers, the derivative acts on the measurement, and is smoothed"
        remark += " by a lag of 0.1τ_D."
    return markup.grid([], rules) + markup.note(markup.text(remark))
