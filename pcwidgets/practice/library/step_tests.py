"""Problems for lecture 17."""

import math

from ...plants.drawings import equipment
from ...solver.feedback.tuning import tune
from ...solver.frequency.margins import margins
from ..problems.draft import Draft
from ..problems.problem import problem

_TIMES_K = "You multiplied by $K$ in place of dividing. A sensitive process needs a small gain."


@problem("The two-point fit", figure=equipment.heated_tank())
def two_point_fit(p: Draft) -> None:
    a, b, *_ = p.draw(
        a=(4, 9, 0.5), b=(8, 20, 0.5), t0=(2, 10, 2), u0=(30, 50, 5), M=[5, 8, 10], y0=(55, 70, 5)
    )
    p.draw(B=(6, 15, 1))
    p.require(b - a >= 3 and 3 * a - b >= 3)
    p.story(
        """A logger shows a steam valve going from @u0 to @[u0 + M] % at $t = @t0$ min. The
        temperature goes from @y0 °C to a steady @[y0 + B] °C. It has made 28.3 % of that change at
        $t = @[t0 + a]$ min, and 63.2 % at $t = @[t0 + b]$ min."""
    )
    p.number(
        "K",
        "Find the gain.",
        "B/M",
        "°C/%",
        hints="Divide one change by the other.",
        solution="$K = @B/@M$.",
        slips={"(y0 + B)/(u0 + M)": "Use the changes, not the values themselves."},
    )
    p.number(
        "tau",
        "Find the time constant.",
        "1.5 (b - a)",
        "min",
        hints=r"The two points come at $\theta + \tau/3$ and at $\theta + \tau$.",
        solution=r"The two points are $2\tau/3$ apart, so $\tau = 1.5 \times @[b - a]$.",
        slips={"b": r"That is $\theta + \tau$.", "b - a": r"That is only $2\tau/3$."},
    )
    p.number(
        "theta",
        "Find the dead time.",
        "b - tau",
        "min",
        hints=r"The 63.2 % point comes $\theta + \tau$ after the step.",
        solution=r"The 63.2 % point comes @b min after the step, so $\theta = @b - @tau$.",
        slips={"t0 + b - tau": "Count times from the step, not from the start of the file."},
    )


@problem("Two rules from one model")
def two_rules(p: Draft) -> None:
    _, tau, theta = p.draw(K=[0.4, 0.5, 0.8, 1.5, 2, 2.5], tau=(300, 900, 60), theta=(30, 120, 15))
    p.require(abs(tau / theta - 8) > 1)
    G = p.let(G="K e^(-theta s/60)/((tau/60) s+1)")
    simc, eager = tune(G, "simc", "PI"), tune(G, "cohen-coon", "PI")
    p.story(
        r"""A step test, logged in seconds, gives $K = @K$, $\tau = @tau$ s and $\theta = @theta$ s.
        Your PI controller takes its integral time in minutes."""
    )
    p.number(
        "Kc",
        "Find $K_c$ by SIMC.",
        simc.Kc,
        formula="tau/(2 K theta)",
        hints=r"The rule is $\tau/(2K\theta)$.",
        solution=r"$K_c = @tau/(2 \times @K \times @theta)$.",
        slips={"K tau/(2 theta)": _TIMES_K},
    )
    p.number(
        "tau_I",
        r"Find $\tau_I$ by SIMC.",
        simc.tau_I,
        "min",
        hints=r"It is the smaller of $\tau$ and $8\theta$.",
        solution=r"$\tau$ is @[tau/60] min, and $8\theta$ is @[8 theta/60] min. Take the smaller.",
        slips={
            max(tau, 8 * theta) / 60: r"Take the smaller of $\tau$ and $8\theta$.",
            min(tau, 8 * theta): "That is in seconds, and the controller takes minutes.",
        },
    )
    p.number(
        "eager",
        "Find $K_c$ by Cohen–Coon.",
        eager.Kc,
        formula="(0.9 + theta/(12 tau)) tau/(K theta)",
        hints=r"The rule is $\frac{\tau}{K\theta}\left(0.9 + \frac{\theta}{12\tau}\right)$.",
        solution=(
            r"$\tau/(K\theta) = @[tau/(K theta)]$, and the " r"bracket is @[0.9 + theta/(12 tau)]."
        ),
        slips={"(0.9 + theta/(12 tau)) K tau/theta": _TIMES_K},
    )


@problem("A test that drifts")
def drifting_test(p: Draft) -> None:
    p.draw(creep=(0.2, 0.6, 0.1), length=(40, 80, 10), M=[5, 8, 10], B=(5, 12, 1))
    p.story(
        """In the 10 min before a step test, the temperature creeps up steadily by @creep °C,
        because the feed is warming. Then the valve is opened by @M %. After @length min the step's
        effect has settled, and the temperature is @[B + creep length/10] °C above where it was at
        the step."""
    )
    p.number(
        "drift",
        "If the creep went on at the same rate, how much of that rise is drift?",
        "creep length/10",
        "Δ°C",
        hints="Find the drift for each minute.",
        solution=r"It drifts @[creep/10] °C a minute, for @length min.",
        slips={"creep": "That is the drift in 10 min. The test is longer."},
    )
    p.number(
        "K",
        "Find the true gain.",
        "(B + creep length/10 - drift)/M",
        "°C/%",
        hints="Only what the valve caused counts.",
        solution="The valve caused @B °C of the rise, so $K = @B/@M$.",
        slips={
            "(B + creep length/10)/M": "The drift is put down to the valve. Take it away first."
        },
    )
    p.choice(
        "cure",
        "Would a longer test have cured this, if you had not allowed for the drift?",
        "No: the error in the gain would have grown.",
        {
            "Yes: more readings average it out.": "That cures noise. Drift leans one way.",
            "It would have made no difference.": (
                "The drift goes on adding up, and the step does not."
            ),
        },
        hints="What happens to (a) as the test gets longer?",
        solution="Noise scatters both ways, but drift builds up with time.",
    )


@problem("Meeting a specification")
def meet_specification(p: Draft) -> None:
    _, tau, theta = p.draw(K=[0.4, 0.8, 1.5, 2, 2.5, 4], tau=(5, 14, 1), theta=(1, 4, 0.5))
    p.require(2 <= tau / theta <= 8)
    G = p.let(G="K e^(-theta s)/(tau s+1)")
    pid = tune(G, "simc", "PI")
    p.let(gain=pid.Kc, margin=margins(pid.transfer_function * G).gain_margin)
    p.story("With time in minutes, a step test gives $G(s) = @G$. Any settings that work will do.")
    p.settings(
        "settings",
        "Choose PI settings.",
        "G",
        pid,
        "min",
        response_time=math.ceil(5 * theta),
        overshoot=0.1,
        gain_margin=2.5,
        hints=[
            "Quarter decay overshoots too much. Which rule aims for a smooth response?",
            r"Let $\tau_I$ cancel the lag. Then the gain alone trades speed against overshoot.",
        ],
        solution=r"SIMC gives $K_c = \tau/(2K\theta) = @gain$ and $\tau_I = \tau$, with a gain "
        "margin of @margin.",
    )
