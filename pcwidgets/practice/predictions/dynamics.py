"""The predictions of lectures 07 to 10."""

from .questions import Pick, Sketch, ask, step

_RINGING = "10/(0.25s^2 + 0.312s + 1)"

ASKED = {
    "double_step": ask(
        7,
        Sketch(
            "The dotted curve follows a step of 10 °C. Sketch the response to a step of 20 °C.",
            ("time (s)", 30),
            ("rise in reading (°C)", -1, 22),
            {
                "twice as high, in the same time": (
                    step("20/(6s+1)"),
                    "It has twice as far to go, and twice the heat flow to take it there. So 63.2 "
                    "% still comes at 6 s.",
                ),
                "twice as high, taking twice as long": (
                    step("20/(12s+1)"),
                    "You kept the starting slope. But a larger difference drives heat in faster.",
                ),
                "twice as high, in half the time": (
                    step("20/(3s+1)"),
                    "It does start faster, but only in proportion to how far it has to go.",
                ),
            },
            ("step of 10 °C", step("10/(6s+1)")),
            to_scale=True,
        ),
        Pick(
            "You stir the bath, and so double the film coefficient $h$. What changes?",
            {
                "The time constant halves": (
                    r"$\tau = mC_p/(hA)$, and the gain is 1 whatever $h$ is."
                ),
                "The final reading doubles": (
                    "Better contact brings the bulb to the bath's temperature sooner, but not "
                    "past it."
                ),
                "The time constant doubles": (
                    r"$h$ is in the denominator of $\tau$: better contact is faster."
                ),
            },
        ),
        waits=False,
    ),
    "two_steps": ask(
        7,
        Pick(
            "The steam is now at 660 kg/h, and all has settled. Then the feed warms by 2 °C more, "
            "and the steam is cut by 5 %. Where does the outlet end?",
            {
                "A little warmer": (
                    r"The cut is 33 kg/h, so the change is $2 - 0.05 \times 33 = +0.35$ °C."
                ),
                "Cooler": (
                    "5 % of the steam is worth 5 % of the rise that the steam gives, not of the "
                    "outlet's temperature."
                ),
                "A full 2 °C warmer": (
                    "That is the feed's effect alone. The two effects add, and the steam's is "
                    "negative."
                ),
            },
        ),
        waits=False,
    ),
    "faster_swings": ask(
        7,
        Pick(
            "The bath swings faster, by the same amount each way. What does the thermometer's "
            "swing do?",
            {
                "It shrinks": "The bath turns round before the bulb can catch up.",
                "It grows": (
                    "That would be resonance, which needs two stores to pass energy between them."
                ),
                "It stays the same, but comes later": (
                    "That is what a pipe does. A lag also smooths."
                ),
            },
        ),
        Pick(
            "How far behind can it fall, as the swing gets ever faster?",
            {
                "Nearly a quarter of a cycle": (
                    r"The lag is $\arctan\omega\tau$, which never passes 90°."
                ),
                "Nearly half a cycle": (
                    "That takes two lags. One turns round as soon as the bath crosses it."
                ),
                "Any number of cycles": (
                    "That is a dead time. A lag's delay in seconds shrinks as the cycles get "
                    "shorter."
                ),
            },
        ),
        waits=False,
    ),
    "integrator": ask(
        7,
        Pick(
            "Use $G(s) = 1/(As)$. What is the response to a step, $M/s$?",
            {
                "A ramp, from a double pole at the origin": (
                    "The product is $M/(As^2)$, which the table gives as a ramp."
                ),
                "A step of height $M/A$": (
                    "That is the response to an impulse. A step brings a second $1/s$."
                ),
                "A rise that levels off, with a time constant $A$": (
                    "That is $1/(As + 1)$. Without the 1, nothing pushes back."
                ),
            },
        ),
    ),
    "joined_outflow": ask(
        8,
        Sketch(
            "The dotted curve is the outflow of two equal tanks that do not interact, after a "
            "unit step in the feed. Sketch it for the same tanks, joined at the bottom.",
            ("time (min)", 10),
            ("rise in outflow (m³/min)", -0.1, 1.5),
            {
                "slower, to the same end": (
                    step("1/(s^2+3s+1)"),
                    "As tank 2 fills it throttles its own supply, and tank 1 must rise twice as "
                    "far.",
                ),
                "faster, to the same end": (
                    step("1/((0.7s+1)(0.3s+1))"),
                    "The join is no short cut. It lets tank 2 push back on tank 1.",
                ),
                "to a lower end": (
                    step("0.55/(s+1)^2"),
                    "In the end all the extra feed must come out, however the tanks are piped.",
                ),
                "sloshing past the end": (
                    step("1/(0.5s^2+0.45s+1)"),
                    "Sloshing needs momentum, and here the flow stops as soon as the levels match.",
                ),
                "the same curve": (
                    step("1/(s+1)^2"),
                    "The extra term $A_1R_2$ makes the coefficient of $s$ half as large again.",
                ),
            },
            ("not interacting", step("1/(s+1)^2")),
            to_scale=True,
        ),
        Pick(
            "Which level ends higher in the joined plant than in the other?",
            {
                "Only $h_1$": (
                    "It has to push the flow through both valves, so it rises twice as far."
                ),
                "Only $h_2$": (
                    "The same flow must pass the same last valve, so $h_2$ ends alike in both."
                ),
                "Neither": (
                    "Joined, tank 1 must stand above tank 2 to drive any flow, and tank 2 has "
                    "risen."
                ),
            },
        ),
    ),
    "nearly_apart": ask(
        8,
        Pick(
            "You want the joined tanks to behave nearly as if they were apart, and must keep "
            r"$\tau_1 = 1$. What should tank 1 be?",
            {
                "Narrow, with a tight valve": (
                    "The extra term is $A_1R_2$, so a small $A_1$ makes it small."
                ),
                "Wide, with an open valve": (
                    "An open valve ties the two levels together, which is more interaction, not "
                    "less."
                ),
                "It makes no difference": (
                    r"$\tau_1$ is the same, but the extra term holds $A_1$ without $R_1$."
                ),
            },
        ),
        waits=False,
    ),
    "five_tanks": ask(
        8,
        Sketch(
            "The dotted curve is the outflow of two tanks that do not interact, each with a time "
            "constant of 1 min. Sketch it for five.",
            ("time (min)", 12),
            ("rise in outflow (m³/min)", -0.1, 1.3),
            {
                "a long flat start, and then a rise": (
                    step("1/(s+1)^5"),
                    "Each tank must wait for the one before it, so the flat start grows until it "
                    "looks like a delay.",
                ),
                "a prompt start, and a slow rise": (
                    step("1/(5s+1)"),
                    "That is one large tank. Small ones in a row hardly move at first.",
                ),
                "to a lower end": (
                    step("0.4/(s+1)^2"),
                    "All the extra feed must come out in the end, through any number of tanks.",
                ),
            },
            ("two tanks", step("1/(s+1)^2")),
            to_scale=True,
        ),
        Pick(
            "The feed doubles. With square-root valves, does the last level rise by more than the "
            "linear model says, or by less?",
            {
                "By more": (
                    "Each extra metre gains less flow than the one before, so it takes more metres."
                ),
                "By less": (
                    "It is the flow that bends downwards against the level. So the level bends "
                    "upwards against the flow."
                ),
            },
        ),
        waits=False,
    ),
    "less_damping": ask(
        9,
        Pick(
            r"You lower $\zeta$ from 2, and pass through 1. What does the step response do there?",
            {
                "It changes smoothly": (
                    "The poles turn a corner, but just below 1 the overshoot is too small to see."
                ),
                "It suddenly starts to overshoot clearly": (
                    "The formula changes its form there, but the curve does not jump."
                ),
                "It is at its slowest": (
                    "The slow pole is nearest the origin when the damping is largest."
                ),
            },
        ),
        Pick(
            "You drag a complex pair of poles straight to the left. What happens to the ringing?",
            {
                "It dies sooner, with the same period": (
                    "The real part sets the decay, and the imaginary part, which has not moved, "
                    "sets the period."
                ),
                "It dies sooner, and swings faster": (
                    "The frequency is the height of the poles, not their distance from the origin."
                ),
                "It lasts longer": (
                    "Further left is a more negative exponent, and so a faster decay."
                ),
            },
        ),
        waits=False,
    ),
    "double_tau": ask(
        9,
        Sketch(
            r"The dotted curve is that response. Sketch it with $\tau$ doubled, and $\zeta$ the "
            "same.",
            ("time (s)", 12),
            ("output", -1, 19),
            {
                "the same shape, stretched in time": (
                    step("10/(s^2 + 0.624s + 1)"),
                    r"$\tau$ sets only the time scale. The overshoot depends on $\zeta$ alone.",
                ),
                "slower, with no overshoot": (
                    step("10/(s+1)^2"),
                    r"Slower does not mean better damped. The shape belongs to $\zeta$.",
                ),
                "slower, with more overshoot": (
                    step("10/(s^2 + 0.2s + 1)"),
                    r"That would follow if the coefficient of $s$ stayed fixed, but $2\zeta\tau$ "
                    "doubles too.",
                ),
                "the same curve": (
                    step(_RINGING),
                    r"Both ratios stay, but every time is in proportion to $\tau$.",
                ),
            },
            ("τ = 0.5 s", step(_RINGING)),
            to_scale=True,
        ),
        Pick(
            "Which of the measures change if you double $K$?",
            {
                "None of them": (
                    "$K$ stretches the curve upwards, and every measure is a ratio or a time."
                ),
                "The overshoot": (
                    "The peak doubles, but so does the final change that it is divided by."
                ),
                "The rise time": "It has twice as far to go, and goes twice as fast.",
            },
        ),
        waits=False,
    ),
    "by_eye": ask(
        9,
        Pick(
            r"Look at the two curves below. Is the dashed one's $\zeta$ above that of the solid "
            "one, or below?",
            {
                "Below": "It passes its own final value by the larger fraction.",
                "Above": r"Judge by the overshoot alone: more of it means less $\zeta$.",
                "One cannot tell, since their final values differ": (
                    "The overshoot is a fraction of each curve's own final value, so the gain "
                    "drops out."
                ),
            },
        ),
        waits=False,
    ),
    "pade_step": ask(
        10,
        Sketch(
            r"The dotted curve is a pipe's outlet after a unit step, with $\theta = 1$ min. "
            "Sketch the step response of $(1 - s/2)/(1 + s/2)$. The initial value theorem gives "
            "its start.",
            ("time (min)", 4),
            ("outlet ÷ step", -1.2, 1.3),
            {
                "a jump down, and then a climb": (
                    step("(1 - s/2)/(1 + s/2)"),
                    "For large $s$ the ratio is −1, so it jumps the wrong way at once. No pipe "
                    "does that.",
                ),
                "a wait, and then a rise": (
                    "u(t-0.8)(1 - e^(-5(t-0.8)))",
                    "No ratio of polynomials can stay at zero for a while, and then move.",
                ),
                "a climb from zero": (
                    step("1/(s+1)"),
                    "That is a plain lag. The top here has the same degree as the bottom, so the "
                    "output jumps.",
                ),
            },
            ("the pipe", step("e^(-s)")),
        ),
    ),
    "pade_limit": ask(
        10,
        Pick(
            "First-order Padé lags a little less than the true delay. Where does it put the "
            "highest stable gain?",
            {
                "Too high": (
                    "Less lag makes the loop look easier than it is, so the error is on the "
                    "unsafe side."
                ),
                "Too low": (
                    "Lag is what makes a loop cycle. With less of it, the loop seems to bear more "
                    "gain."
                ),
                "In just the right place": (
                    "It is exact only as the swing becomes very slow, so a small error is left."
                ),
            },
        ),
    ),
}
