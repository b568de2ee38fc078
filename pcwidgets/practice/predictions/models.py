"""The predictions of the start page and of lectures 01 to 06."""

from ...plants.reactor import HeatBalance, free_run
from ...solver.responses.modes import Array
from ...solver.responses.standard_inputs import impulse_response, pulse_response
from .questions import Pick, Sketch, ask, step

_LEVEL = "rise in level (m)", -0.2, 2.2


def _warmer_coolant(t: Array) -> Array:
    cool = HeatBalance(300).steady_states[0].point
    return free_run(308, (cool["cA"], cool["T"]), t)[:, 1]


ASKED = {
    "heavier_bulb": ask(
        0,
        Sketch(
            "The dotted curve is the reading of our thermometer. Sketch the reading of one whose "
            "bulb has twice the mass.",
            ("time (s)", 40),
            ("rise in reading (°C)", -1, 21),
            {
                "the same end, reached later": (
                    step("10/(12s+1)"),
                    "Any thermometer ends at the temperature of its bath, and twice the mass "
                    "needs twice the heat to get there.",
                ),
                "the same end, reached sooner": (
                    step("10/(3s+1)"),
                    "More mass stores more heat, but it does not draw that heat in any faster.",
                ),
                "a lower end": (
                    step("5/(6s+1)"),
                    "The bath is not a fixed amount of heat to be shared out. It goes on giving "
                    "heat until the bulb is as warm as itself.",
                ),
                "a higher end": (
                    step("20/(8s+1)"),
                    "Heat flows only from warm to cold, so the bulb cannot pass its bath.",
                ),
                "the same curve": (
                    step("10/(6s+1)"),
                    "The end is the same, but the way there is not.",
                ),
            },
            ("our thermometer", step("10/(6s+1)")),
            to_scale=True,
        ),
        waits=False,
    ),
    "left_alone": ask(
        1,
        Pick(
            "The dairy's demand and the feed will change a few times in the hour. Which will keep "
            "the water within 2 °C of 60 °C for longest?",
            {
                "A controller that moves the valve a little for a small error": (
                    "It scores 80 %, against 27 % for on-off and 20 % for a valve left alone."
                ),
                "A controller that throws the valve fully open or shut": (
                    "The strongest action is not the best. Its news is late, so it overshoots "
                    "each way."
                ),
                "The valve left at its design setting": (
                    "That setting is right only for the design flow and feed."
                ),
            },
        ),
        waits=False,
    ),
    "pumped_step": ask(
        2,
        Sketch(
            "A pump holds the outflow fixed. At $t = 0$ the feed steps up a little, and stays up. "
            "Sketch the level.",
            ("time (min)", 10),
            _LEVEL,
            {
                "a straight climb that never ends": (
                    step("0.2/s"),
                    "The imbalance never changes, so neither does the rate at which the level "
                    "climbs.",
                ),
                "a climb that levels off": (
                    "1.3(1 - e^(-t/1.5))",
                    "That needs an outflow that grows with the level, as through a valve. A pump "
                    "takes no notice.",
                ),
                "a jump to a new level": (
                    "1.1u(t)",
                    "The flow jumps, but the level cannot: it takes time to add volume.",
                ),
            },
        ),
        Sketch(
            "That step lifts the level by 0.2 m a minute. Now it lasts for 4 min only, and then "
            "the feed goes back to equal the outflow. Sketch "
            "the level.",
            ("time (min)", 10),
            ("rise in level (m)", -0.1, 1.3),
            {
                "up, and then level": (
                    lambda t: pulse_response("0.2/s", t, width=4),
                    "With the flows equal again nothing accumulates, so the tank keeps what it "
                    "gained.",
                ),
                "up, and then back down": (
                    "0.2t - 0.4(t-4)u(t-4) + 0.2(t-8)u(t-8)",
                    "To come back down, the outflow would have to exceed the feed. It only equals "
                    "it.",
                ),
                "up without end": (
                    "0.2t",
                    "Once the feed is back, there is no imbalance left to add up.",
                ),
            },
            to_scale=True,
        ),
    ),
    "moving_poles": ask(
        3,
        Pick(
            r"The signal is $e^{-at}\sin\omega t$. Which way do the poles of its transform move "
            "when you raise $a$?",
            {
                "To the left": (
                    r"They are at $-a \pm j\omega$, so a signal that dies sooner has poles "
                    "further left."
                ),
                "To the right": (
                    "The shift puts $s + a$ for $s$, and that is zero at $-a$, not at $+a$."
                ),
                "Up and down, away from the real axis": (
                    "That would change how fast it swings, and $a$ sets only how fast it fades."
                ),
            },
        ),
        Pick(
            r"And when you raise $\omega$?",
            {
                "Up and down, away from the real axis": (
                    "The imaginary part is the frequency of the swing."
                ),
                "To the left": "That would make it fade sooner. The fading belongs to $a$ alone.",
                "They stay where they are": (
                    r"$\omega$ is in the denominator, $(s + a)^2 + \omega^2$, so it does move "
                    "them."
                ),
            },
        ),
        waits=False,
    ),
    "levelling_off": ask(
        3,
        Pick(
            "The operator's feed climbs with slope 1 from $t = 1$, levels off at $t = 3$, and is "
            "cut at $t = 6$. What must be added at $t = 3$?",
            {
                "A ramp of slope −1": (
                    "The slope changes from 1 to 0 there, and a change of slope is a ramp."
                ),
                "Nothing, since nothing falls": (
                    "Then the first ramp would climb for ever. It has to be cancelled."
                ),
                "A step of height 2": "A step is for a jump, and the feed does not jump there.",
            },
        ),
    ),
    "dying_terms": ask(
        4,
        Pick(
            "Inverting $(s+a)/(s(s+1)(s+3))$ gives one term for each pole. Which dies out first?",
            {
                "That of the pole at −3": (
                    "It is $e^{-3t}$: the further left a pole, the sooner its term is gone."
                ),
                "That of the pole at −1": "$e^{-t}$ lasts three times as long as $e^{-3t}$.",
                "That of the pole at 0": "That term is $e^{0t}$, a constant, and never dies.",
            },
        ),
        Pick(
            "What happens to the term of the pole at −1, as $a$ comes down to 1?",
            {
                "It shrinks to nothing": "The zero lands on the pole, and the factor cancels.",
                "It grows without limit": (
                    "That happens when two poles meet. A zero works the other way: it is in the "
                    "numerator of the cover-up."
                ),
                "It dies away faster": (
                    "Its speed belongs to the pole, which has not moved. A zero changes only its "
                    "size."
                ),
            },
        ),
    ),
    "counting_unknowns": ask(
        4,
        Pick(
            r"Which terms can the inverse of $\dfrac{3s+10}{s^2(s^2+4s+5)}$ have?",
            {
                "A ramp, a constant and a dying wave": (
                    "$s^2$ needs two unknowns and the quadratic two more, which makes four, like "
                    "the degree."
                ),
                "A ramp and a dying wave, and nothing else": (
                    "A repeated factor needs a fraction for each power, so $1/s$ is there as well "
                    "as $1/s^2$."
                ),
                "A ramp, a constant and two plain exponentials": (
                    r"Try the quadratic formula: $s^2 + 4s + 5$ has the complex roots $-2 \pm j$."
                ),
            },
        ),
    ),
    "flushed_tank": ask(
        4,
        Sketch(
            "With $x' = -x$ and $y' = 2x - 2y$, from $x = 4$ and $y = 0$, sketch $y(t)$.",
            ("time", 6),
            ("dye in the second tank, y", -0.3, 4.3),
            {
                "up to a peak, and back to zero": (
                    lambda t: impulse_response("8/((s+1)(s+2))", t),
                    "$Y$ has the poles of both tanks. It rises while $x$ is above it, and then "
                    "follows $x$ down.",
                ),
                "up to a level where it stays": (
                    "2.5(1 - e^(-2t))",
                    "Clean water keeps coming, so in the end all the dye is washed out of both "
                    "tanks.",
                ),
                "down from the start": (
                    "3.5e^(-0.7t)",
                    "The second tank starts clean, and takes time to fill with dye.",
                ),
            },
            ("x", "4e^(-t)"),
        ),
    ),
    "off_the_tangent": ask(
        5,
        Pick(
            "The steady level goes as the square of the feed. Where does the true level end, "
            "beside the linear model's?",
            {
                "Above it, after a step either way": (
                    "A curve that bends upwards lies above its tangent on both sides."
                ),
                "Above it after a step up, and below it after a step down": (
                    "The term that was dropped holds the square of the step, so it has the same "
                    "sign both ways."
                ),
                "Below it, after a step either way": (
                    r"It is $\sqrt{h}$ that bends downwards. The level, against the feed, bends "
                    "upwards."
                ),
            },
        ),
    ),
    "past_the_fold": ask(
        5,
        Sketch(
            "The linear model is stable. For a step of 8 K in the coolant, it gives the dotted "
            "curve. Sketch what the real reactor does.",
            ("time (min)", 8),
            ("temperature (K)", 315, 500),
            {
                "a leap, and then a fall to a hot state": (
                    _warmer_coolant,
                    "The warmer it gets the faster it reacts, so it ignites. It burns up its "
                    "store of A, and settles at a hot state.",
                ),
                "a gentle rise, like the linear one": (
                    "324.5 + 17(1 - e^(-t))",
                    "That is so for 1 K. But 8 K takes it past a fold, where no cool steady state "
                    "is left.",
                ),
                "a rise that never stops": (
                    "324.5 + 5(e^(0.6t) - 1)",
                    "It does run away, but not for ever: the A runs out.",
                ),
            },
            ("linear model", "324.5 + 13.75(1 - e^(-t))"),
        ),
        waits=False,
    ),
    "dominant_pole": ask(
        6,
        Pick(
            "A plant has one pole at −0.5 and one at −2. Which matters more to the shape of its "
            "step response?",
            {
                "The one at −0.5": (
                    "Its mode is the slow one, and is still there long after the other has gone."
                ),
                "The one at −2": (
                    "It is the larger number, but that makes its mode small and soon over."
                ),
                "Both alike": "Their modes last for times in the ratio of 4 to 1.",
            },
        ),
    ),
    "zero_on_the_right": ask(
        6,
        Sketch(
            "The dotted curve is the step response $y_0$ of $2/((s+1)(s+2))$. Sketch it with the "
            "extra factor $1 - 2s$, a zero in the right half-plane.",
            ("time", 7),
            ("output", -1, 2),
            {
                "down at first, and then up to the same end": (
                    step("2(1-2s)/((s+1)(s+2))"),
                    "The zero subtracts twice the slope of $y_0$, which at first outweighs $y_0$ "
                    "itself.",
                ),
                "up past the end, and back": (
                    step("2(1+3s)/((s+1)(s+2))"),
                    "That is a zero on the left, near the origin, which adds the slope.",
                ),
                "away without limit": (
                    "0.25(e^(0.6t) - 1)",
                    "Growth comes from the poles, and those have not moved. A zero adds no mode.",
                ),
                "much as before": (
                    step("2/((s+1)(s+2))"),
                    "The modes are the same, but a zero this near the origin changes their sizes "
                    "a great deal.",
                ),
            },
            ("without the zero", step("2/((s+1)(s+2))")),
        ),
        waits=False,
    ),
}
