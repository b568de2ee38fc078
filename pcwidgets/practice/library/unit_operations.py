"""Problems for lecture 18."""

from ...plants.unit_operations.diagrams import UNITS
from ...plants.unit_operations.flowsheet import flowsheet
from ..problems.draft import Draft
from ..problems.problem import problem
from ..worksheets.pairing import sound_scheme


@problem("A drum left to feedforward", figure=flowsheet("boiler drum"))
def drifting_drum(p: Draft) -> None:
    p.draw(step=(0.3, 0.8, 0.1), miss=[4, 5, 8, 10], area=(10, 20, 2), trip=[15, 20, 25])
    p.require(p.let(minutes="trip 0.8 area/(step miss)") < 120)
    p.story(
        """A boiler's drum has a surface of @area m², and its water has a density of 0.8 tonne/m³.
        The feedwater is set to follow the steam meter, with no level controller. The steam rises
        by @step tonne/min, but the meter misses @miss % of that rise."""
    )
    p.number(
        "fall",
        "How fast does the level fall, once the swell has passed?",
        "step miss/(0.8 area)",
        "cm/min",
        hints="Only the part that the meter misses is not made up. Turn that mass into a volume.",
        solution=r"The drum loses @[step miss/100] tonne/min. Divide by $0.8 \times @area$ for "
        "m/min, and multiply by 100.",
        slips={
            "100 step/(0.8 area)": "The feedwater makes up all that the meter sees.",
            "step miss/area": "A tonne of this water takes up more than 1 m³.",
        },
    )
    p.number(
        "time",
        "How long does that take to lower it by @trip cm, where the boiler trips?",
        "trip/fall",
        "min",
        hints="The level is an integrator, so it falls at a steady rate.",
        solution="Divide @trip cm by the rate.",
    )
    p.choice(
        "cure",
        "What would stop the drift?",
        "A level controller that trims the feedwater.",
        {
            "A faster feedwater valve.": "The valve already does what it is told.",
            "A larger drum.": "That would slow the drift, and not stop it.",
        },
        hints="Nothing in this scheme looks at the level.",
        solution="Only feedback can correct an error that nobody has measured.",
    )


@problem("Mixing round a cooler", figure=flowsheet("bypass on the controlled stream"))
def cooler_bypass(p: Draft) -> None:
    hot, cool, goal = p.draw(hot=(110, 150, 10), cool=(40, 55, 5), goal=(60, 80, 5))
    p.require(goal - cool >= 10 and hot - goal >= 2 * (goal - cool))
    p.story(
        """Oil arrives at @hot °C. The part that goes through the cooler leaves it at @cool °C, and
        is then mixed with the part that was bypassed. The mixture must be at @goal °C."""
    )
    p.number(
        "share",
        "What share of the oil is bypassed?",
        "100 (goal - cool)/(hot - cool)",
        "%",
        hints="Write an energy balance on the mixing point.",
        solution=r"With a share $f$, $@hot f + @cool\,(1 - f) = @goal$.",
        slips={"100 (hot - goal)/(hot - cool)": "That is the share that goes through the cooler."},
    )
    p.number(
        "jump",
        "A further 5 % of the oil is bypassed. How much warmer is the mixture at first?",
        "0.05 (hot - cool)",
        "Δ°C",
        hints="The two streams have not changed yet. Only their proportions have.",
        solution="A twentieth of the mixture is now at @hot °C in place of @cool °C.",
        slips={"0.05 (hot - goal)": "The hot oil takes the place of cooled oil, not of mixture."},
    )


@problem("Closing one loop")
def one_pairing(p: Draft) -> None:
    loops = {
        f"{unit.measurements[tag].name} ({name})": (name, tag, *loop)
        for name, unit in UNITS.items()
        if name in ("flash drum", "boiler drum", "vaporizer", "absorption cycle")
        for tag, loop in sound_scheme(unit).items()
    }
    what, fails, *_ = p.draw(what=list(loops), fails=["shut", "open"], Kc=(2, 5, 0.5), up=(3, 8, 1))
    drawn, tag, valve, action = loops[what]
    unit, p._figure = UNITS[drawn], flowsheet(drawn)
    effects = unit.measurements[tag].effects
    p.require(fails == "shut" or valve not in ("steam", "fuel"))  # heat must fail off
    p.story(f"A unit from the lecture has this job: {unit.purpose[0].lower()}{unit.purpose[1:]}")
    p.story("Design the loop for @what.")
    others = sorted((name for name in unit.valves if name != valve), key=lambda n: n not in effects)
    p.choice(
        "valve",
        "Which valve should hold it?",
        f"The {valve} valve.",
        {
            f"The {name} valve.": effects[name].fault
            if name in effects
            else "That has no useful effect on it."
            for name in others[:3]
        },
        hints="Look for the quickest and strongest effect, from a valve that has no other job.",
        solution=f"The {valve} valve acts on it directly, and is free.",
    )
    opens = action == "direct"
    direct = opens == (fails == "shut")
    options = (
        "Reverse: its output falls as the measurement rises.",
        "Direct: its output rises as the measurement rises.",
    )
    p.choice(
        "action",
        "That valve is built to fail @fails. Which action does the controller need?",
        options[direct],
        {options[not direct]: "That would drive it further from its set point."},
        hints=[
            "When the measurement rises, must the valve open or shut?",
            "A valve that fails shut needs more signal to open. One that fails open needs less.",
        ],
        solution=f"As it rises, the valve must {'open' if opens else 'shut'}, which takes "
        f"{'more' if direct else 'less'} signal.",
    )
    p.number(
        "output",
        "It is proportional, with a gain of size @Kc and an output of 50 %. Where does its output "
        "go if the measurement rises by @up % of its span?",
        f"50 {'+' if direct else '-'} Kc up",
        "%",
        hints="The gain gives the size of the move, and the action gives its direction.",
        solution=f"It {'rises' if direct else 'falls'} by @[Kc up] %.",
        slips={f"50 {'-' if direct else '+'} Kc up": "That is the other action."},
    )


@problem("Setting a ratio", figure=flowsheet("ratio control"))
def ratio_station(p: Draft) -> None:
    p.draw(strong=(40, 70, 10), weak=[8, 10, 12, 15], acid=(2, 5, 0.5), a=[6, 8], w=[40, 50, 60])
    p.require(p.let(water="acid (strong/weak - 1)") < 35)
    p.story(
        """Acid of @strong % by mass is diluted with water to @weak %. Its meter spans 0 to @a
        kg/min, and the water's 0 to @w kg/min. Each signal is in proportion to its flow."""
    )
    p.number(
        "ratio",
        "What ratio of water to acid is needed?",
        "strong/weak - 1",
        hints="Write a balance on the pure acid.",
        solution=r"For 1 kg of acid and $r$ of water, $@strong = @weak\,(1 + r)$.",
        slips={"strong/weak": "That is the ratio of the product to the acid."},
    )
    p.number(
        "flow",
        "The acid flows at @acid kg/min. Find the set point of the water.",
        "ratio acid",
        "kg/min",
        hints="The wild flow is measured, and multiplied by the ratio.",
        solution="Multiply @acid by the ratio.",
        slips={"acid/ratio": "The ratio is of water to acid."},
    )
    p.number(
        "gain",
        "By what must the acid's signal be multiplied, to give the water's? Each is in % of span.",
        "ratio a/w",
        hints="Write each flow as its signal times its span.",
        solution=r"The signals stand as $r \times @a/@w$.",
        slips={"ratio w/a": "A wider span gives less signal for the same flow."},
    )
