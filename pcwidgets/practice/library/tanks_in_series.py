"""Problems for lecture 08."""

from ...plants.drawings import equipment
from ...plants.tanks import TankSeries
from ..problems.draft import Draft
from ..problems.problem import problem

_SWAPPED = (
    "You used $A_2R_1$ for the extra term. It is $A_1R_2$: the upstream area, filling against the "
    "downstream valve."
)
_APART = "That is for tanks that do not interact. Add $A_1R_2$ to the coefficient of $s$."
_TANKS = (
    "Tank 1 has $A_1 = @A1$ m² and $R_1 = @R1$ min/m². Tank 2 has $A_2 = @A2$ m² and "
    "$R_2 = @R2$ min/m²."
)
_JOINED = equipment.tanks_in_series(True, [0.7, 0.7], [0.8, 0.45])


def _draw_tanks(p: Draft, interacting: bool) -> TankSeries:
    A1, A2, R1, R2 = p.draw(A1=(1, 5, 1), A2=(1, 5, 1), R1=[0.5, 1, 2, 3], R2=[0.5, 2, 3, 4])
    p.require(A1 * R1 != A2 * R2)
    p.let(tau1="A1 R1", tau2="A2 R2")
    return TankSeries((A1, A2), (R1, R2), interacting)


@problem(
    "One tank pours into another", figure=equipment.tanks_in_series(False, [0.7] * 2, [0.7, 0.5])
)
def pouring_tanks(p: Draft) -> None:
    tanks = _draw_tanks(p, interacting=False)
    p.draw(M=(0.2, 0.8, 0.2))
    p.story(f"Tank 1 pours freely into tank 2. {_TANKS} The feed steps up by @M m³/min.")
    p.expression(
        "G",
        "Find $H_2(s)/F_i(s)$.",
        tanks.transfer_function,
        formula="R2/((tau1 s+1)(tau2 s+1))",
        hints=r"Each tank is a lag with $\tau = AR$, and the two multiply.",
        solution=r"$\tau_1 = @tau1$ and $\tau_2 = @tau2$ min, so "
        "$G = @R2/((@tau1 s + 1)(@tau2 s + 1))$.",
        slips={
            "1/((tau1 s+1)(tau2 s+1))": "That gives the outflow. The level is $R_2$ times as much.",
            "R2/(tau1 tau2 s^2 + (tau1 + tau2 + A1 R2) s + 1)": "These tanks do not interact, so "
            "there is no extra term.",
        },
    )
    p.number(
        "rise",
        "How far does the level in tank 2 rise in the end?",
        "gain of M G",
        "m",
        hints="Put $s = 0$ to find the gain.",
        solution="All the extra feed must leave through the last valve, so the rise is $R_2M$.",
        slips={"R2": "That is the gain. Multiply it by the size of the step."},
    )
    p.expression(
        "h",
        "Find the change in that level, as a function of $t$.",
        "inverse of M G/s",
        "t",
        hints=["Multiply $G$ by $@M/s$, and expand in partial fractions.", "It must start at 0."],
        slips={
            "rise (1 - e^(-t/tau1)) (1 - e^(-t/tau2))": "Transfer functions multiply, but step "
            "responses do not.",
            "rise (1 - e^(-t/(tau1 + tau2)))": "Two lags are not one long lag: they start flat.",
        },
    )


@problem("Tanks joined at the bottom", figure=_JOINED)
def joined_tanks(p: Draft) -> None:
    tanks = _draw_tanks(p, interacting=True)
    p.story(f"Two tanks stand on one floor, joined through valve 1. {_TANKS}")
    p.number(
        "b",
        "In $H_2/F_i$, the denominator is $as^2 + bs + 1$. Find $b$.",
        tanks.transfer_function.denominator[1],
        "min",
        formula="tau1 + tau2 + A1 R2",
        hints=r"It is $\tau_1 + \tau_2$, plus one product of an area and a resistance.",
        solution=r"$b = \tau_1 + \tau_2 + A_1R_2 = @tau1 + @tau2 + @[A1 R2]$.",
        slips={"tau1 + tau2 + A2 R1": _SWAPPED, "tau1 + tau2": _APART},
    )
    p.expression(
        "G",
        "Write $H_2(s)/F_i(s)$.",
        "R2/(tau1 tau2 s^2 + b s + 1)",
        hints="Interaction changes neither the gain nor the coefficient of $s^2$.",
        solution=r"The gain is $R_2$, and $a = \tau_1\tau_2 = @[tau1 tau2]$.",
        slips={"R2/(tau1 tau2 s^2 + (tau1 + tau2 + A2 R1) s + 1)": _SWAPPED},
    )
    p.number(
        "slow",
        "Find the longer of the two effective time constants.",
        tanks.time_constants[0],
        "min",
        formula="(b + sqrt(b^2 - 4 tau1 tau2))/2",
        hints="Their sum is $b$ and their product is $a$. Each is −1 over a pole.",
        solution=r"They are the roots of $x^2 - @b x + @[tau1 tau2] = 0$.",
        slips={
            "(b - sqrt(b^2 - 4 tau1 tau2))/2": "That is the shorter one.",
            "(b + sqrt(b^2 - 4 tau1 tau2))/(2 tau1 tau2)": "That is the size of a pole. A time "
            "constant is 1 over that.",
        },
    )


@problem("A side stream", figure=equipment.side_stream())
def side_stream(p: Draft) -> None:
    p.draw(V1=(2, 8, 2), V2=(3, 9, 1), F=[2, 4], side=[1, 2, 3], M=(2, 8, 1))
    p.story(
        """A feed of @F m³/min passes through mixing tanks of @V1 m³ and then @V2 m³. A side stream
        of @side m³/min joins it in the second tank. No flow changes."""
    )
    p.number(
        "tau2",
        "Find the time constant of the second tank.",
        "V2/(F + side)",
        "min",
        hints="How much liquid passes through that tank?",
        solution="Both streams pass through it, so its time constant is $@V2/(@F + @side)$.",
        slips={"V2/F": "The side stream is left out. Use the total flow through the tank."},
    )
    p.expression(
        "G",
        "Find the transfer function from the main feed's concentration to the outlet's.",
        "(F/(F + side))/(((V1/F) s+1)(tau2 s+1))",
        hints="Write the balance on each tank. The side stream dilutes what the first one sends.",
        solution="The first tank is a lag of @[V1/F] min with a gain of 1. The second has the gain "
        "$@F/@[F + side]$, its share of the flow.",
        slips={
            "1/(((V1/F) s+1)(tau2 s+1))": "The gain is not 1: the side stream dilutes the feed."
        },
    )
    p.number(
        "change",
        "The side stream's concentration steps up by @M g/m³. What is the change at the outlet "
        "after 1 min?",
        "step response of (M side/(F + side))/(tau2 s+1) at 1",
        "g/m³",
        hints="It passes through one tank only.",
        solution=r"Its gain is $@side/@[F + side]$, so the change is "
        r"$@[M side/(F + side)]\,(1 - e^{-1/@tau2})$.",
        slips={"M (1 - e^(-1/tau2))": "The main feed dilutes it, so the gain is below 1."},
    )


@problem("How much slower?", figure=_JOINED)
def joined_or_apart(p: Draft) -> None:
    tanks = _draw_tanks(p, interacting=True)
    p.draw(M=(0.2, 0.8, 0.1))
    p.story(f"Two tanks are joined at the bottom. {_TANKS} The feed steps up by @M m³/min.")
    p.number(
        "zeta",
        r"Find the damping coefficient $\zeta$.",
        tanks.zeta,
        formula="(tau1 + tau2 + A1 R2)/(2 sqrt(tau1 tau2))",
        hints=r"It is the coefficient of $s$, divided by $2\sqrt{\tau_1\tau_2}$.",
        solution=r"$\zeta = (@tau1 + @tau2 + @[A1 R2])/(2\sqrt{@[tau1 tau2]})$.",
        slips={
            "(tau1 + tau2 + A2 R1)/(2 sqrt(tau1 tau2))": _SWAPPED,
            "(tau1 + tau2)/(2 sqrt(tau1 tau2))": _APART,
        },
    )
    p.number(
        "rise",
        "How far does the level in tank 1 rise in the end?",
        "M (R1 + R2)",
        "m",
        hints="In the end, the extra feed passes through both valves.",
        solution="Tank 2 rises by $R_2M$, and tank 1 must stand a further $R_1M$ above it.",
        slips={"M R1": "That is the rise in the difference of levels. Tank 2 has risen too."},
    )
    p.choice(
        "sloshing",
        "Could other areas or valves make this model oscillate?",
        "No: its poles are real, whatever the sizes.",
        {
            "Yes, if $A_1R_2$ is large enough.": "A larger $A_1R_2$ raises the damping.",
            "Yes, if the two tanks are equal.": r"Equal tanks have $\zeta = 1.5$ when joined.",
        },
        hints=r"Can $\tau_1 + \tau_2$ ever be less than $2\sqrt{\tau_1\tau_2}$?",
        solution=r"$\tau_1 + \tau_2 \ge 2\sqrt{\tau_1\tau_2}$, and $A_1R_2$ only adds to it.",
    )
