"""Problems for lecture 01."""

from ...plants.drawings import equipment
from ...plants.drawings.loops import water_heater
from ...plants.ready import ready_model
from ..problems.draft import Draft
from ..problems.problem import problem

_ROLES = {
    "controlled": "That is the controlled variable: the one that is to be held.",
    "manipulated": "That is the manipulated variable: the one that the controller moves.",
    "disturbance": "That is a disturbance: it changes, and the controller cannot stop it.",
}


def _ask_role(p: Draft, role: str, prompt: str, hint: str, variables: dict[str, str]) -> None:
    others = {words: _ROLES[kind] for kind, words in variables.items() if kind != role}
    p.choice(role, prompt, variables[role], others, hints=hint, solution=_ROLES[role])


def _outlet(Ti: float, F: float, W: float) -> float:
    return ready_model("heated_tank").steady_states({"Ti": Ti, "F": F, "W": W})[0]["T"]


@problem("Left alone", figure=equipment.heated_tank())
def left_alone(p: Draft) -> None:
    Ti, F, rise, more = p.draw(
        Ti=(10, 30, 5), F=(6, 14, 2), rise=(25, 45, 5), more=[20, 25, 40, 50]
    )
    p.story(
        """A heater warms @F m³/h of water from @Ti to @[Ti + rise] °C, with its steam valve fixed.
        Then the users draw @more % more water."""
    )
    variables = {
        "controlled": "The temperature of the hot water",
        "manipulated": "The flow of steam",
        "disturbance": "The flow of water",
    }
    _ask_role(p, "disturbance", "Which is the disturbance?", "Who decides each one?", variables)
    p.number(
        "outlet",
        "Where does the temperature settle, if nobody touches the valve?",
        _outlet(Ti, F * (1 + more / 100), 2 * F * rise),
        "°C",
        formula="Ti + rise/(1 + more/100)",
        hints="The same heat is now shared among more water.",
        solution="The rise of @rise °C is divided by @[1 + more/100], and added to @Ti °C.",
        slips={
            "(Ti + rise)/(1 + more/100)": "Only the rise comes from the steam. Divide that alone.",
            "rise/(1 + more/100)": "That is the new rise. Add the temperature of the feed.",
        },
    )
    p.number(
        "steam",
        "By how many per cent must the steam rise, to bring it back?",
        "more",
        "%",
        hints="Each cubic metre still needs the same heat.",
        solution="The heat that is needed is in proportion to the flow of water.",
    )


@problem("Naming the variables")
def naming_variables(p: Draft) -> None:
    plants = {
        "A furnace heats crude oil, whose flow is set by the refinery's production plan.": (
            "The oil's outlet temperature",
            "The flow of fuel",
            "The flow of oil",
        ),
        "A sump takes whatever drains from a plant, and is pumped out so as never to overflow.": (
            "The level in the sump",
            "The flow through the pump",
            "The flow from the drains",
        ),
        "Caustic is added to an acid effluent of varying strength, before it goes to the river.": (
            "The pH of the discharge",
            "The flow of caustic",
            "The strength of the effluent",
        ),
        "A boiler is fired so as to keep up its steam, whatever the factory draws.": (
            "The steam's pressure",
            "The flow of fuel",
            "The factory's demand",
        ),
    }
    chosen, *_ = p.draw(plant=list(plants), low=(20, 40, 5), high=(60, 90, 5))
    p.story("@plant The controller's valve is seen to move between @low and @high % in a day.")
    variables = dict(zip(_ROLES, plants[chosen], strict=True))
    _ask_role(
        p, "controlled", "Which is the controlled variable?", "What is it all for?", variables
    )
    _ask_role(p, "manipulated", "Which is manipulated?", "Where is the valve?", variables)
    p.choice(
        "moving",
        "What does the valve's movement tell you?",
        "The controller is taking up disturbances, so that the output need not.",
        {
            "The loop is faulty: a good one holds its valve still.": "A still valve lets every "
            "disturbance through to the output.",
            "The set point is being changed.": "It could be, but a fixed set point needs a moving "
            "valve too.",
        },
        hints="What would the output do if the valve stayed still?",
        solution="Control moves variation from where it hurts to where it does not.",
    )


@problem("A transmitter's signal", figure=water_heater())
def transmitter(p: Draft) -> None:
    *_, current, goal = p.draw(
        low=(20, 40, 10), span=(40, 60, 10), current=(8, 17, 1), goal=[40, 50, 60]
    )
    p.require(abs(100 * (current - 4) / 16 - goal) < 16)
    p.story(
        """A transmitter sends 4 mA at @low °C and 20 mA at @[low + span] °C, with a straight line
        between. The set point is @[low + goal span/100] °C."""
    )
    p.number(
        "reading",
        "It sends @current mA. What is the temperature?",
        "low + span (current - 4)/16",
        "°C",
        hints="How far along its 16 mA of range is the signal?",
        solution=r"It is $(@current - 4)/16$ of the way along a span of @span °C, from @low °C.",
        slips={
            "low + span current/20": "The signal starts at 4 mA, and covers 16 mA.",
            "span (current - 4)/16": "Add the bottom of the range.",
        },
    )
    p.number(
        "error",
        "What is the error?",
        "low + goal span/100 - reading",
        "Δ°C",
        hints="The error is the set point minus the measurement.",
        solution="It is @[low + goal span/100] − @reading.",
        slips={
            "reading - low - goal span/100": "The error is the set point minus the measurement."
        },
    )
    p.choice(
        "dead",
        "One day the signal is 0 mA. What does that mean?",
        "A wire has broken, or the transmitter has failed.",
        {
            "The water is at @low °C.": "That would be 4 mA.",
            "The water is at 0 °C.": "It is not in range.",
        },
        hints="Why might the range start at 4 mA?",
        solution="No true reading gives 0 mA, so a fault cannot pass for a cold tank.",
    )


@problem("What tight control is worth")
def tight_control(p: Draft) -> None:
    p.draw(limit=(55, 75, 5), loose=(4, 8, 1), tight=[0.5, 1, 1.5], F=(8, 30, 2), price=(20, 50, 5))
    p.story(
        """A plant needs @F m³/h of water at no less than @limit °C. By hand, the temperature
        wanders ±@loose °C about its target. A controller holds it to ±@tight °C. Warming 1 m³ by
        1 °C takes 2 kg of steam, which costs @price euros a tonne."""
    )
    p.number(
        "target",
        "What is the lowest safe set point under the controller?",
        "limit + tight",
        "°C",
        tolerance=0.002,
        hints="Even the bottom of each swing must meet the limit.",
        solution="It must stand @tight °C above the limit.",
        slips={"limit": "Then the water would be too cold half of the time."},
    )
    p.number(
        "steam",
        "How much steam does the controller save?",
        "2 F (limit + loose - target)",
        "kg/h",
        hints="How much lower is its target than the operator's?",
        solution=r"The target falls by @[loose - tight] °C, which saves $2 \times @F \times "
        "@[loose - tight]$.",
        slips={"4 F (loose - tight)": "The target falls by one side of the swing, not by both."},
    )
    p.number(
        "saving",
        "How many euros is that in a year of 8,000 hours?",
        "8 steam price",
        hints="A tonne is 1,000 kg.",
        solution="It saves @[8 steam] tonnes a year, at @price euros each.",
        slips={"8000 steam price": "The price is for a tonne, not for a kilogram."},
    )
