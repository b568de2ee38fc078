"""The quick checks of lectures 07 to 10."""

from ..problems.draft import Draft
from ..problems.problem import problem


@problem("Quick check")
def first_order_systems(p: Draft) -> None:
    p.story("A tank has $A = 3$ m² and $R = 2$ min/m². Its feed rises by 0.25 m³/min.")
    p.let(A=3, R=2, M=0.25)
    p.number("rise", "How far does the level rise?", 0.5, "m")
    p.step(
        "the final rise", "The gain is the valve's resistance. Multiply it by the step.", "R M", "m"
    )
    p.number("half", "When is it halfway?", "time of 1 - e^(-t/6) at 0.5", "min")
    p.step("the time constant", "It is the area times the resistance.", "tau = A R", "min")
    p.step("the time", r"Half is still to come when $e^{-t/\tau} = 1/2$.", "tau ln(2)", "min")
    p.number(
        "low",
        r"A thermometer with $\tau = 0.1$ min sits in a bath that warms at 5 °F/min. How far too "
        "low does it read, in the long run?",
        0.5,
        "Δ°F",
    )
    p.step(
        "how far it trails",
        "In the long run a lag follows a ramp at the same slope, but one time constant late.",
    )
    p.step("the error", "It is what the bath gains in that time.", "5*0.1", "Δ°F")


@problem("Quick check")
def tanks_in_series(p: Draft) -> None:
    p.story("Two interacting tanks have $A_1 = 2$, $A_2 = 1$, $R_1 = 1$ and $R_2 = 3$.")
    p.let(A_1=2, A_2=1, R_1=1, R_2=3)
    p.expression("G", "Find $H_2/F_i$.", "3/(6s^2+11s+1)")
    p.step(
        "the coefficient of $s^2$",
        "It is the product of the tanks' own time constants.",
        "a = A_1 R_1 A_2 R_2",
    )
    p.step(
        "the coefficient of $s$",
        "It is their sum, plus the upstream area times the downstream resistance.",
        "b = A_1 R_1 + A_2 R_2 + A_1 R_2",
        slips={
            "A_1 R_1 + A_2 R_2 + A_2 R_1": "You used $A_2R_1$ for the extra term. It is $A_1R_2$."
        },
    )
    p.step(
        "the transfer function", "The gain is the last valve's resistance.", "R_2/(a s^2 + b s + 1)"
    )
    p.number("slow", "Find the longer effective time constant.", "(11 + sqrt(97))/2", "min")
    p.step(
        "the root of the discriminant",
        "The two multiply to $a$ and add up to $b$, so they solve $x^2 - bx + a = 0$.",
        "d = sqrt(b^2 - 4 a)",
    )
    p.step("the longer one", "Take the plus sign.", "(b + d)/2", "min")
    p.choice(
        "swap",
        "The tanks change places, each with its own valve. When does the outflow respond "
        "differently?",
        "Only if they interact.",
        {
            "Only if they do not interact.": (
                "Then the lags multiply, and the order of a product does not matter."
            ),
            "In neither case.": "Look at which area and which valve the extra term holds.",
        },
    )
    p.step("the product", r"Ask whether $(\tau_1s + 1)(\tau_2s + 1)$ changes.")
    p.step("the extra term", "Work out $A_1R_2$, before and after.")
    p.step(
        "the conclusion",
        "The product is the same, but the extra term falls from 6 to 1. So the joined plant "
        "settles sooner.",
    )


@problem("Quick check")
def second_order_systems(p: Draft) -> None:
    p.story("Take $12/(s^2+2s+4)$.")
    p.number("zeta", "Find its damping coefficient.", 0.5)
    p.step(
        "the time constant",
        r"Divide by the constant term. The coefficient of $s^2$ is then $\tau^2$.",
        "tau = sqrt(1/4)",
    )
    p.step(
        "the damping coefficient",
        r"The coefficient of $s$, also divided by 4, is $2\zeta\tau$.",
        "zeta = (2/4)/(2 tau)",
    )
    p.number("overshoot", "Find its overshoot, as a fraction or with %.", "e^(-pi/sqrt(3))")
    p.step("the overshoot", "It depends on the damping alone.", "e^(-(pi zeta)/sqrt(1 - zeta^2))")
    p.number(
        "quarter",
        r"Controllers are often set to give a decay ratio of one quarter. What $\zeta$ is that?",
        "ln(2)/sqrt(pi^2 + ln(2)^2)",
    )
    p.step("the overshoot", "The decay ratio is its square.", "x = sqrt(0.25)")
    p.step(
        "the damping coefficient",
        "Solve the overshoot's formula backwards.",
        "-ln(x)/sqrt(pi^2 + ln(x)^2)",
    )


@problem("Quick check")
def dead_time(p: Draft) -> None:
    p.story("A pipe holds 0.6 m³, and carries 0.2 m³/min into a stirred tank of 1 m³.")
    p.let(V_p=0.6, V=1, F=0.2)
    p.number(
        "half",
        "The feed's concentration steps up by 1 mol/L. When has the tank's outlet risen by 0.5 "
        "mol/L?",
        "3 + 5 ln(2)",
        "min",
    )
    p.step("the dead time", "It is the pipe's volume over the flow.", "theta = V_p/F", "min")
    p.step("the time constant", "It is the tank's volume over the flow.", "tau = V/F", "min")
    p.step(
        "the time",
        r"After the dead time, half is still to come when $e^{-t/\tau} = 1/2$.",
        "theta + tau ln(2)",
        "min",
    )
    p.expression("P", "Write the first-order Padé approximation of $e^{-4s}$.", "(1-2s)/(1+2s)")
    p.step("half of the dead time", "Each half of the exponential takes this much.", "h = 4/2")
    p.step("the approximation", "Keep two terms of each half's series.", "(1 - h s)/(1 + h s)")
    p.number(
        "crossing", "When does its step response pass through zero?", "time of 1 - 2e^(-t/2) at 0"
    )
    p.step("the response", "It jumps to −1 and climbs to 1, so it is $1 - 2e^{-t/h}$.")
    p.step(
        "the time", "That is zero when $e^{t/h} = 2$, long before the true output moves.", "h ln(2)"
    )
