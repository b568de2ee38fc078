"""Problems for lecture 02."""

from ...plants.drawings import equipment
from ...plants.ready import ready_model
from ..problems.draft import Draft
from ..problems.problem import problem

_FREEDOM = "The degrees of freedom are the variables less the equations."


@problem("A tank runs dry", figure=equipment.pumped_tank())
def running_dry(p: Draft) -> None:
    A, h0, Fi, extra = p.draw(
        A=(2, 6, 1), h0=(1.5, 3, 0.5), Fi=(0.4, 1.2, 0.2), extra=(0.2, 0.5, 0.1)
    )
    tank = ready_model("pumped_tank").with_parameters(A=A)
    p.story(
        """A tank of area @A m² stands at a level of @h0 m, with @Fi m³/min flowing in and out. Then
        its pump is turned up to @[Fi + extra] m³/min."""
    )
    p.number(
        "rate",
        "Find $dh/dt$.",
        "-extra/A",
        "m/min",
        hints="Accumulation is what comes in less what goes out, and the tank holds $Ah$.",
        solution=r"$A\,dh/dt = F_i - F$, so $@A\,dh/dt = -@extra$.",
        slips={"-extra": "That is the rate of change of the volume. Divide it by the area."},
    )
    p.number(
        "level",
        "What is the level after 3 min?",
        float(tank.simulate(3, {"h": h0, "Fi": Fi, "F": Fi + extra})["h"]),
        "m",
        formula="h0 + 3 rate",
        hints="The rate does not depend on the level, so it stays the same.",
        solution=r"$@h0 - 3 \times @[-rate]$.",
    )
    p.number(
        "time",
        "When does the tank run dry?",
        "-h0/rate",
        "min",
        hints="How long does it take to lose the whole level at that rate?",
        solution="$@h0/@[-rate]$. The model holds only until then.",
        slips={"A h0/(Fi + extra)": "The feed is still running. Use the difference of the flows."},
    )


@problem("Balances on a heater", figure=equipment.stirred_heater())
def heater_balances(p: Draft) -> None:
    F, Ti, rise, _ = p.draw(F=(0.2, 0.8, 0.1), Ti=(10, 30, 5), rise=(20, 50, 5), V=(2, 6, 1))
    heater = ready_model("stirred_heater")
    p.let(Q="1000 F rise")
    p.story(
        r"""A stirred tank holds @V m³ of water, with @F m³/min flowing in and out. The feed is at
        @Ti °C, and a coil gives @Q kcal/min. For water, $\rho C_p = 1000$ kcal/(m³·°C)."""
    )
    p.expression(
        "rate",
        "Write $dT/dt$, in °C/min, as a formula in $T$ with the numbers put in.",
        "(F/V) (Ti - T) + Q/(1000 V)",
        "T",
        hints=[r"The tank holds the heat $V\rho C_pT$.", r"Divide the balance by $V\rho C_p$."],
        solution=r"$V\rho C_p\,dT/dt = F\rho C_p(T_i - T) + Q$. Divide by @[1000 V].",
        slips={
            "(F/V) (Ti - T) + Q/V": r"The heat must be divided by $\rho C_p$ too.",
            "(F/V) Ti + Q/(1000 V)": "The outflow carries heat away, at the tank's temperature.",
            "F (Ti - T) + Q/1000": "That is $V$ times the rate. Divide by the volume.",
        },
    )
    (point,) = heater.steady_states({"h": 1, "Fi": F, "F": F, "Ti": Ti, "Q": 1000 * F * rise})
    p.number(
        "steady",
        "At what temperature does it settle?",
        point["T"],
        "°C",
        formula="Ti + Q/(1000 F)",
        hints="At steady state, nothing accumulates.",
        solution=r"Put $dT/dt = 0$: $T = T_i + Q/(F\rho C_p) = @Ti + @rise$.",
        slips={"rise": "That is the rise. Add the temperature of the feed."},
    )


@problem("A tray's balance", figure=equipment.tray())
def tray_balance(p: Draft) -> None:
    p.draw(alpha=(2, 3.5, 0.5), x=(0.3, 0.5, 0.05), L=(2, 4, 1), V=(5, 7, 1), M=(0.5, 2, 0.5))
    p.let(xi="x + 0.1", yi="x + 0.05")
    p.story(
        r"""A tray holds @M kmol of liquid with $x = @x$. Liquid comes down at @L kmol/min with
        $x_i = @xi$, and leaves at the same rate. Vapour passes through at @V kmol/min, coming in
        with $y_i = @yi$. The relative volatility is $\alpha = @alpha$."""
    )
    p.number(
        "y",
        "Find the mole fraction of the vapour that leaves.",
        "alpha x/(1 + (alpha - 1) x)",
        tolerance=0.004,
        hints=r"It is in equilibrium with the liquid: $y = \alpha x/(1 + (\alpha - 1)x)$.",
        solution=r"$y = @[alpha x]/@[1 + (alpha - 1) x]$.",
        slips={"alpha x": "The denominator is missing. It keeps a mole fraction below 1."},
    )
    p.number(
        "rate",
        "Find $dx/dt$ at this moment.",
        "(L (xi - x) + V (yi - y))/M",
        "1/min",
        hints="Count the light component in both streams that enter, and in both that leave.",
        solution=r"$M\,dx/dt = L(x_i - x) + V(y_i - y) = @[L (xi - x)] - @[V (y - yi)]$.",
        slips={"L (xi - x)/M": "The vapour carries the light component too."},
    )


@problem("How many loops?", figure=equipment.stirred_heater())
def counting_loops(p: Draft) -> None:
    p.draw(tanks=(5, 12, 1), fixed=(1, 4, 1))
    p.story(
        """A feed passes through @tanks stirred heaters in series, each with a coil and an outlet
        pump of its own. Each has a level, a temperature, an outflow and a heat input. The feed's
        flow and temperature are set by the plant upstream. A fixed supply of waste steam sets the
        heat in @fixed of the coils."""
    )
    p.number(
        "variables",
        "How many variables are there, before any is fixed?",
        "4 tanks + 2",
        tolerance=0.001,
        hints=(
            "Count each tank's own, and then the feed's. One tank's outflow is the next one's feed."
        ),
        solution="Each tank has 4, and the feed has 2.",
        slips={"6 tanks": "A later tank's feed is the outflow of the one before. Count it once."},
    )
    p.number(
        "freedom",
        "How many degrees of freedom are there, before any is fixed?",
        "variables - 2 tanks",
        tolerance=0.001,
        hints=_FREEDOM,
        solution="Each tank has a mass balance and an energy balance, so take away @[2 tanks].",
        slips={"variables - tanks": "Each tank has two balances: mass and energy."},
    )
    p.number(
        "loops",
        "How many control loops can it have?",
        "freedom - 2 - fixed",
        tolerance=0.001,
        hints="What is set from outside uses up a degree of freedom, and so does each loop.",
        solution=(
            "The feed takes 2, and the fixed coils take @fixed. Each of the rest can be a loop."
        ),
        slips={
            "freedom - fixed": "The feed's flow and temperature each use up a degree of freedom."
        },
    )
