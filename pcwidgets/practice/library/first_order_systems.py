"""Problems for lecture 07."""

from ...plants.drawings import equipment
from ...plants.first_order import SYSTEMS
from ...solver.responses.standard_inputs import step_response
from ..problems.draft import Draft
from ..problems.problem import problem

_CYCLES = r"Cycles are taken for radians. For $f$ cycles a minute, $\omega = 2\pi f$."


@problem("Reading a thermometer", figure=equipment.thermometer())
def thermometer(p: Draft) -> None:
    m, h, T0, M, _ = p.draw(
        m=(4, 12, 1), h=(200, 500, 50), T0=(15, 25, 1), M=(20, 60, 5), gap=[1, 2]
    )
    values = {"m": m, "Cp": 0.14, "h": h, "A": 4}
    G = SYSTEMS["thermometer"].transfer_function("bath temperature", values)
    p.story(
        """A thermometer's bulb holds @m g of mercury, of heat capacity 0.14 J/(g·K). Its area is
        4 cm², and the film coefficient is @h W/(m²·K). It reads @T0 °C when it is plunged into a
        bath at @[T0 + M] °C."""
    )
    p.number(
        "tau",
        "Find its time constant.",
        G.denominator[0],
        "s",
        formula="0.14 m/(0.0004 h)",
        hints=[r"$\tau = mC_p/(hA)$.", r"Put the area in m²: 1 cm² is $10^{-4}$ m²."],
        solution=r"$\tau = mC_p/(hA) = @m \times 0.14/(@h \times 0.0004)$.",
        slips={
            "0.14 m/(4 h)": "The area must be in m², to suit the film coefficient.",
            "0.14 m/(0.04 h)": "1 cm² is $10^{-4}$ m², not $10^{-2}$ m².",
        },
    )
    p.number(
        "reading",
        "What does it read after 8 s?",
        T0 + float(step_response(G, 8, M)),
        "°C",
        formula="T0 + M (1 - e^(-8/tau))",
        hints=r"The change is $KM(1 - e^{-t/\tau})$. Add it to the first reading.",
        solution=r"With $K = 1$ and $M = @M$, it reads $@T0 + @M\,(1 - e^{-8/@tau})$.",
        slips={
            "M (1 - e^(-8/tau))": "That is the change. Add the first reading to it.",
            "(T0 + M) (1 - e^(-8/tau))": "The formula is for the change, so use the step's size.",
        },
    )
    p.number(
        "wait",
        "When is it within @gap °C of the bath?",
        "tau ln(M/gap)",
        "s",
        hints=r"What is still to come is $Me^{-t/\tau}$.",
        solution=r"$@M\,e^{-t/@tau} = @gap$, so $t = @tau \ln(@M/@gap)$.",
        slips={"tau ln(M/gap)/ln(10)": "Use the natural logarithm, ln."},
    )


@problem("A stirred reactor", figure=equipment.reactor())
def stirred_reactor(p: Draft) -> None:
    V, F, k, M = p.draw(V=(2, 8, 1), F=(1.5, 4, 0.5), k=(0.2, 1, 0.1), M=(0.2, 0.8, 0.1))
    G = SYSTEMS["reactor"].transfer_function("feed concentration", {"V": V, "F": F, "k": k})
    p.story(
        r"""A reactor of $V = @V$ m³ takes $F = @F$ m³/min. The reactant is used up at the rate
        $kc$, with $k = @k$ per minute, so $V\,dc/dt = F(c_i - c) - Vkc$."""
    )
    unscaled = (
        "The denominator is scaled to end in 1, but the numerator is not. Divide the top by "
        "$F + Vk$ too."
    )
    p.expression(
        "G",
        r"Find $C(s)/C_i(s)$, in the standard form $K/(\tau s + 1)$.",
        "(F/(F + V k))/((V/(F + V k)) s + 1)",
        form="standard",
        hints=["Collect the terms in $c$ on the left.", "Divide everything by $F + Vk$."],
        solution="$(@V s + @[F + V k])C = @F C_i$. Divide both sides by @[F + V k].",
        slips={
            "F/((V/(F + V k)) s + 1)": unscaled,
            "1/((V/F) s + 1)": "That is a mixing tank. The reaction term $Vkc$ is missing.",
        },
    )
    p.number(
        "change",
        "The feed's concentration rises by @M mol/L. How far does the outlet's rise in the end?",
        (G.gain or 0) * M,
        "mol/L",
        formula="gain of M G",
        hints="Multiply the step by the gain.",
        solution=r"The gain is @[F/(F + V k)], and the step is @M mol/L.",
        slips={"M": "Some of the extra reactant reacts, so the gain is below 1."},
    )


@problem("A bath that swings", figure=equipment.thermometer())
def swinging_bath(p: Draft) -> None:
    p.draw(seconds=(6, 18, 3), f=(1, 4, 0.5), A=(2, 6, 1))
    p.let(tau="seconds/60")
    p.story(
        """A thermometer with a time constant of @seconds s sits in a bath. The bath's temperature
        swings by ±@A °C in a sine wave, at $f = @f$ cycles a minute."""
    )
    p.number(
        "omega",
        r"What is the frequency $\omega$?",
        "2 pi f",
        "rad/min",
        hints=r"One cycle is $2\pi$ radians.",
        solution=r"$\omega = 2\pi \times @f$.",
        slips={"f": _CYCLES},
    )
    p.number(
        "swing",
        "By how much does the reading swing each way, once it has settled?",
        "amplitude ratio of A/(tau s+1) at omega",
        "Δ°C",
        hints=[
            r"A lag shrinks a sine by the factor $1/\sqrt{1 + \omega^2\tau^2}$.",
            r"$\omega$ is per minute, so put $\tau$ in minutes.",
        ],
        solution=r"$\omega\tau = @omega \times @tau = @[omega tau]$, so it swings by "
        r"$@A/\sqrt{1 + @[omega tau]^2}$.",
        slips={
            "A/sqrt(1 + (f tau)^2)": _CYCLES,
            "A/sqrt(1 + (omega seconds)^2)": r"$\omega$ is per minute, and $\tau$ is in seconds.",
        },
    )
    p.number(
        "lag",
        "By what angle does it lag?",
        "phase of tau s+1 at omega",
        "°",
        hints=r"The lag is $\arctan\omega\tau$.",
        solution=r"$\arctan @[omega tau]$, in degrees.",
        slips={"phase of tau s+1 at f": _CYCLES},
    )
    p.number(
        "late",
        "How many seconds late is each peak of the reading?",
        "60 (pi lag/180)/omega",
        "s",
        hints=r"Divide the lag, in radians, by $\omega$.",
        solution=r"The lag is @[pi lag/180] rad. Divided by $\omega$, that is "
        "@[(pi lag/180)/omega] min.",
        slips={"60 lag/omega": r"Turn the lag into radians before dividing by $\omega$."},
    )


@problem("A steam-heated tank", figure=equipment.heated_tank())
def steam_heater(p: Draft) -> None:
    V, F, *_ = p.draw(
        V=(1, 4, 0.5), F=(6, 16, 2), rise=(20, 50, 5), more=[10, 15, 20], cooler=(1, 6, 1)
    )
    G = SYSTEMS["heated tank"].transfer_function("steam flow", {"V": V, "F": F, "latent_heat": 500})
    p.story(
        r"""A tank of @V m³ heats @F m³/h of water from 20 to @[20 + rise] °C. For water,
        $\rho C_p = 1000$ kcal/(m³·°C). The steam gives up $\lambda = 500$ kcal/kg."""
    )
    p.number(
        "W",
        "How much steam does it take at steady state?",
        "1000 F rise/500",
        "kg/h",
        hints="The heat that the steam gives up is the heat that the water takes away.",
        solution=r"$W = F\rho C_p\,\Delta T/\lambda = @F \times 1000 \times @rise/500$.",
        slips={"1000 F (20 + rise)/500": "Use the rise in temperature, not the outlet's value."},
    )
    p.number(
        "tau",
        "Find the time constant.",
        G.denominator[0] * 60,
        "min",
        formula="60 V/F",
        hints="It is the residence time.",
        solution=r"$\tau = V/F = @[V/F]$ h.",
        slips={"60 F/V": "That is upside down. A larger tank is slower."},
    )
    p.number(
        "change",
        "The steam rises by @more %, and at the same moment the feed cools by @cooler °C. What is "
        "the final change at the outlet?",
        "500 (more W/100)/(1000 F) - cooler",
        "Δ°C",
        hints=[
            "Find the effect of each input, and add them.",
            r"The steam's gain is $\lambda/(F\rho C_p)$, and the feed's is 1.",
        ],
        solution=r"The steam rises by @[more W/100] kg/h, with a gain of @[1/(2 F)] °C per kg/h. "
        "That gives @[more W/(200 F)] °C, and the feed takes away @cooler °C.",
        slips={
            "500 (more W/100)/(1000 F) + cooler": "A cooler feed is a negative step.",
            (
                "20 + rise + 500 (more W/100)/(1000 F) - cooler"
            ): "That is the new value. Give the change.",
            "500 (more W/100)/(1000 F)": "The feed's change is missing. Its gain is 1.",
        },
    )
    p.number(
        "early",
        "How far has the outlet moved after 10 min?",
        "step response of change/(tau s+1) at 10",
        "Δ°C",
        hints="Both inputs act through the same lag.",
        solution=r"$@change\,(1 - e^{-10/@tau})$.",
        slips={"change e^(-10/tau)": "That is the part that is still to come."},
    )
