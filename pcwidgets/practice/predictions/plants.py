"""The predictions of lectures 18 to 20."""

from ...plants.boiler_level import drum_run
from ...plants.distillation.batch import batch
from ...plants.reactor import free_run
from .questions import Pick, Sketch, ask

ASKED = {
    "flash_drum": ask(
        18,
        Pick(
            "The flash drum's throughput is set at its inlet. Which valve must hold its level, "
            "and with which action?",
            {
                "The liquid valve, direct": "It is an outlet, so it must open as the level rises.",
                "The liquid valve, reverse": (
                    "Reverse action shuts a valve as the measurement rises, and that would fill "
                    "the drum further."
                ),
                "The feed valve, reverse": (
                    "That would hold the level, but the feed valve already has a job: the "
                    "throughput."
                ),
            },
        ),
        waits=False,
    ),
    "swelling_drum": ask(
        18,
        Sketch(
            "At $t = 0$ the steam demand rises by 20 %. A PI level controller alone moves the "
            "feedwater. Sketch the level.",
            ("time (min)", 40),
            ("change in level (cm)", -12, 8),
            {
                "up briefly, then far down, and slowly back": (
                    lambda t: drum_run(t, "feedback", 0.2, 0.04, 15, 0.1).level,
                    "The level swells first, so the controller cuts the water just when more is "
                    "needed.",
                ),
                "down at once, and back": (
                    "-3.5t e^(-t/5)",
                    "The mass does fall at once, but the bubbles grow faster, and the level "
                    "counts them too.",
                ),
                "up, and back": (
                    "4t e^(-t/3)",
                    "The swell soon stops, and then the lost water shows.",
                ),
                "down for ever": (
                    "-0.3t",
                    "That is with no level loop. Its integral action brings the level back.",
                ),
            },
        ),
        Pick(
            "Feedforward alone now sets the feedwater, but its meter misses a tenth of the rise. "
            "What does the level do in the long run?",
            {
                "It sinks for ever": (
                    "The level adds up the tenth that is missed, and nothing is watching it."
                ),
                "It settles a little low": (
                    "A lower level does not slow the loss: the drum is an integrator."
                ),
                "It comes back to normal": "Only feedback could notice that it is not normal.",
            },
        ),
    ),
    "which_bypass": ask(
        18,
        Pick(
            "The oil's set point rises by 5 °C. Which bypass gets there sooner?",
            {
                "The one on the oil": "Hot oil mixes straight into the outlet, with almost no lag.",
                "The one on the cold stream": "Its effect must first warm the whole exchanger.",
                "Both alike": "They can end in the same place, but only one acts by mixing.",
            },
        ),
        Pick(
            "With all the oil going through the cooler, it would leave less than 15 °C below its "
            "set point. What happens if you lower the set point by 15 °C?",
            {
                "The bypass shuts, and the oil stays too warm": (
                    "A bypass can only take cooling away. Once it is shut, the loop has nothing "
                    "left."
                ),
                "It gets there, more slowly": (
                    "No controller can give more cooling than the whole exchanger has."
                ),
                "The bypass opens fully": (
                    "That sends more hot oil round the cooler, which is the wrong way."
                ),
            },
        ),
    ),
    "floating_level": ask(
        18,
        Pick(
            "The cycle below has seven measurements and six valves, so one must go without a "
            "loop. Which?",
            {
                "The absorber's level": (
                    "Nothing enters or leaves the circuit, so one vessel must hold whatever the "
                    "others do not."
                ),
                "The flow of liquor": (
                    "A closed circuit needs one flow loop, or nothing sets how fast it circulates."
                ),
                "The brine's temperature": "That is what the whole plant is for.",
            },
        ),
        waits=False,
    ),
    "above_the_middle": ask(
        19,
        Sketch(
            "The middle state is at 350 K and 0.5 mol/L. The reactor starts just half a kelvin "
            "above it. Sketch its temperature.",
            ("time (min)", 6),
            ("temperature (K)", 310, 450),
            {
                "a leap, and then down to the cool state": (
                    lambda t: free_run(300, (0.5, 350.5), t)[:, 1],
                    "It ignites, and burns up its A. The hot state is unstable too, so only the "
                    "cool one is left to end at.",
                ),
                "up to the hot state, where it stays": (
                    "350.5 + 20(1 - e^(-2t))",
                    "The hot state passes the slope test, but its eigenvalues are on the right.",
                ),
                "back to the middle state": (
                    "350.5",
                    "There the heat that is made grows faster than the heat that is removed, so "
                    "the gap widens.",
                ),
                "quietly down to the cool state": (
                    "324.5 + 26e^(-0.8t)",
                    "That is what happens from just below.",
                ),
            },
        ),
        waits=False,
    ),
    "warmer_coolant": ask(
        19,
        Pick(
            "You warm the coolant slowly, until the cool and the middle crossings touch and "
            "vanish. What does the reactor do then?",
            {
                "It leaps far past the hot state": (
                    "The cool tank is full of A, which all reacts at once."
                ),
                "It moves gently up to the hot state": (
                    "Steady states do not show the way between them. The stored A must burn first."
                ),
                "It goes on warming a little for each kelvin": (
                    "There is no longer any steady state nearby for it to move to."
                ),
            },
        ),
        waits=False,
    ),
    "less_gain": ask(
        19,
        Pick(
            "With a gain of 20 the loop rings. The usual cure is less gain. Which will be better "
            "here, 6 or 40?",
            {
                "40": ("This process is unstable by itself, so it needs enough gain."),
                "6": (
                    "That is right for a stable process. Here a weak controller lets the reactor "
                    "get away."
                ),
                "Neither: both will run away": (
                    "There is an upper limit in a real plant, but 40 is well inside the range."
                ),
            },
        ),
        waits=False,
    ),
    "cascade": ask(
        19,
        Pick(
            "The coolant's inlet warms by 5 K. Under PI alone the reactor would rise by 1.1 K. "
            "How far will it rise under the cascade?",
            {
                "About 0.2 K": (
                    "The inner loop catches the upset in the jacket, and cuts it about fivefold."
                ),
                "Not at all": (
                    "The inner loop is feedback too, so the jacket must warm a little before it "
                    "acts."
                ),
                "About as far, but it recovers sooner": (
                    "The inner loop does not wait for the reactor to move, so the peak itself is "
                    "smaller."
                ),
            },
        ),
    ),
    "extra_vapour": ask(
        20,
        Pick(
            "The column has $F = 1$, $L = 1.3$ and $V = 1.8$ kmol/min. Under LQ, the flows $D$ "
            "and $B$ hold the levels. The steam rises by 5 %. Where does the extra vapour go?",
            {
                "Out as distillate, which grows less pure": (
                    "The reflux is fixed, so the drum's level loop sends it all out, and the "
                    "split is spoilt."
                ),
                "Back down as reflux, so both products grow purer": (
                    "That is under DQ, where the reflux holds the drum's level."
                ),
                "Out as distillate, which grows purer": (
                    "The feed brings only so much of the light component. Any more distillate has "
                    "to be heavy."
                ),
            },
        ),
    ),
    "trickle": ask(
        20,
        Pick(
            "This column takes a little light material from its feed, at a reflux ratio of 24. "
            "The steam sags by 10 %. Can the distillate hold the drum's level?",
            {
                "No: its valve shuts, and the drum still runs dry": (
                    "The whole distillate is only 4 % of the vapour."
                ),
                "Yes: it falls by 10 %": (
                    "It must fall by 10 % of the vapour, which is far more than 10 % of itself."
                ),
                "Yes, with a high enough gain": "No gain can shut a valve further than shut.",
            },
        ),
    ),
    "one_point": ask(
        20,
        Pick(
            "The feed gets richer in the light component, and only the top has a composition "
            "loop. What happens to the bottom?",
            {
                "It drifts, and grows less pure": (
                    "The boil-up is fixed, and has more light material to strip out."
                ),
                "It comes back, along with the top": (
                    "One valve can hold one composition. The other end lands where the balances "
                    "put it."
                ),
                "It drifts, and grows purer": (
                    "More of the light component comes down to the stripping trays, and there is "
                    "no more vapour to remove it."
                ),
            },
        ),
    ),
    "batch_purity": ask(
        20,
        Sketch(
            "The still is charged with half of each component, and the reflux ratio is fixed. "
            "Sketch the light fraction of the distillate as it is drawn.",
            ("time (min)", 240),
            ("light fraction in the distillate", -0.05, 1.08),
            {
                "high for a long while, and then a collapse": (
                    lambda t: batch(t, None, 3).x[:, -1],
                    "The trays make up for a leaner still, until there is hardly any light "
                    "component left in it.",
                ),
                "high throughout": (
                    "0.96",
                    "The light component is being used up, and a fixed reflux cannot make up for "
                    "that.",
                ),
                "a steady fall from the start": (
                    "0.98 - 0.0036t",
                    "That is more like the still itself. The trays hide its fall for a long time.",
                ),
            },
            to_scale=True,
        ),
        Pick(
            "A controller now holds the top tray at 82 °C. What must it do to the share that is "
            "drawn off?",
            {
                "Cut it, more and more": "A leaner still needs more reflux for the same purity.",
                "Raise it, more and more": (
                    "Drawing more leaves less reflux, and the top would warm."
                ),
                "Hold it steady": (
                    "That is the fixed ratio again, under which the purity collapses."
                ),
            },
        ),
    ),
}
