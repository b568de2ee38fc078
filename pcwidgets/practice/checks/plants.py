"""The quick checks of lectures 18 to 20."""

from ..problems.draft import Draft
from ..problems.problem import problem


@problem("Quick check")
def unit_operations(p: Draft) -> None:
    p.story("Every valve is air-to-open.")
    p.choice(
        "level",
        "A flow loop sets a tank's outflow. What must hold its level?",
        "The inlet valve, with reverse action.",
        {
            "The inlet valve, with direct action.": "That would open it as the level rises.",
            "The outlet valve, with direct action.": "That valve has a job already.",
        },
    )
    p.step("the valve", "Each valve can do one job, so see which is free.")
    p.step("the action", "Ask whether it must open or shut as the level rises.")
    p.step(
        "the conclusion",
        "Only the inlet valve is free. It must shut as the level rises, which is reverse action.",
    )
    p.number(
        "lost",
        "A drum under feedforward alone sends out 0.4 tonne/min more steam, and its meter misses "
        "a tenth of that. How much water has it lost after 30 min?",
        1.2,
        "tonne",
    )
    p.step(
        "the rate of loss",
        "Only the part that the meter misses is not made up.",
        "W = 0.4/10",
        "tonne/min",
    )
    p.step("the loss", "It goes on at that rate.", "30 W", "tonne")
    p.number(
        "share",
        "Oil at 120 °C is split, and the part that goes through a cooler leaves it at 40 °C. What "
        "share must be bypassed, for the mixture to "
        "be at 60 °C?",
        25,
        "%",
    )
    p.step(
        "the fraction",
        r"The balance on the mixing point is $120f + 40\,(1 - f) = 60$.",
        "f = (60 - 40)/(120 - 40)",
    )
    p.step("the share in per cent", "Multiply by 100.", "100 f", "%")


@problem("Quick check")
def reactor(p: Draft) -> None:
    p.story("One question on feedback, and one on the slope test.")
    p.number(
        "least",
        "A reactor is close to $2/(s - 3)$. What is the least proportional gain that holds it?",
        1.5,
    )
    p.step("the pole of the closed loop", "The characteristic equation is $s - 3 + 2K_c = 0$.")
    p.step(
        "the least gain",
        "The pole crosses zero here. Any further lags would set an upper limit too.",
        "3/2",
    )
    p.choice(
        "slopes",
        "Near a steady state, the heat made rises by 74 kJ/min for each kelvin, and the heat "
        "removed by 300. Is that state stable?",
        "It may be, but only the eigenvalues can tell.",
        {
            "Yes, for certain.": "The slope test is needed, but it is not enough.",
            "No.": "That would be so if the heat made were the steeper.",
        },
    )
    p.step(
        "the slope test",
        "Compare what a small warming adds to the heat made, and to the heat removed.",
    )
    p.step("what it assumes", "It supposes that the concentration keeps up with the temperature.")
    p.step(
        "the conclusion",
        "The line is the steeper, so it passes. But such a state can still swing ever wider.",
    )


@problem("Quick check")
def distillation(p: Draft) -> None:
    p.story("One question on the split, and one on loops that fight.")
    p.let(F=2, z=0.4, D=1, K_11=2, K_12=1, K_21=3, K_22=2)
    p.number(
        "purity",
        "A feed of 2 kmol/min has $z = 0.4$, and $D = 1$ kmol/min. How pure can the distillate "
        "be, at best?",
        80,
        "%",
    )
    p.step(
        "the light component in the feed",
        "No more than this can leave at the top.",
        "n = F z",
        "kmol/min",
    )
    p.step("the purity", "Take it as a share of the distillate.", "(100 n)/D", "%")
    p.number(
        "relative",
        r"Two loops have $K_{11} = K_{22} = 2$, $K_{12} = 1$ and $K_{21} = 3$. Find $\lambda$.",
        4,
    )
    p.step(
        "the coupling",
        "Compare the product of the gains across with that of the loops' own gains.",
        "r = (K_12 K_21)/(K_11 K_22)",
    )
    p.step(
        "the relative gain", "Closing one loop leaves the other $1 - r$ of its gain.", "1/(1 - r)"
    )
