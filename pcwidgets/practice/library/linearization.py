"""Problems for lecture 05."""

from ...plants.drawings import equipment
from ...plants.ready import ready_model
from ...solver.transfer_function import TransferFunction
from ..problems.draft import Draft
from ..problems.problem import problem

_UNSCALED = (
    r"The denominator is scaled to $\tau s + 1$, but the numerator is not. Divide both by the "
    "same number."
)


def _linear(
    model: str, parameters: dict[str, float], held: dict[str, float], output: str, input: str
) -> TransferFunction:
    plant = ready_model(model).with_parameters(**parameters)
    return plant.linearize(plant.steady_states(held)[0]).transfer_function(output, input)


@problem("A tank at its operating level", figure=equipment.draining_tank())
def tangent_tank(p: Draft) -> None:
    A, alpha, root, _ = p.draw(
        A=(2, 6, 1), alpha=[0.4, 0.5, 0.8], root=[1.2, 1.5, 1.8], more=[20, 30, 40]
    )
    G = _linear("draining_tank", {"A": A, "alpha": alpha}, {"Fi": alpha * root}, "h", "Fi")
    p.let(Fi="alpha root")
    p.story(
        r"A tank obeys $@A\,dh/dt = F_i - @alpha\sqrt{h}$, and its feed is steady at @Fi m³/min."
    )
    p.number(
        "level",
        "Find the steady level.",
        "(Fi/alpha)^2",
        "m",
        hints="At steady state, the outflow equals the feed.",
        solution=r"$@alpha\sqrt{h_s} = @Fi$, so $\sqrt{h_s} = @root$.",
        slips={"Fi/alpha": r"That is $\sqrt{h_s}$. Square it."},
    )
    p.number(
        "K",
        "Linearize there, and find the gain from the feed to the level.",
        G.gain,
        "min/m²",
        formula="2 sqrt(level)/alpha",
        hints=[
            r"The slope of $\sqrt{h}$ is $1/(2\sqrt{h_s})$.",
            r"Scale until $\Delta h$ stands alone.",
        ],
        solution=r"In deviations, $@A\,\Delta h' = \Delta F_i - @[alpha/(2 root)]\,\Delta h$. "
        r"Divide by the coefficient of $\Delta h$.",
        slips={
            "level/Fi": (
                r"That is $h_s/F_{i,s}$, the slope of a chord. "
                r"Use the tangent, with its factor 2."
            ),
            1: _UNSCALED,
        },
    )
    p.number(
        "tau",
        "Find the time constant.",
        G.denominator[0],
        "min",
        formula="A K",
        hints="The same division gives it.",
        solution=r"$\tau = AK = @A \times @K$.",
    )
    p.number(
        "miss",
        "The feed rises by @more %. How far above the linear "
        "model's prediction does the level end?",
        "(Fi (1 + more/100)/alpha)^2 - level - K Fi more/100",
        "m",
        hints="Find the true new level as in (a). The linear model adds $K$ times the step.",
        solution="The true level is @[level (1 + more/100)^2] m, and the linear one is "
        "@[level + K Fi more/100] m.",
    )


@problem("A second-order reaction", figure=equipment.reactor("kc²"))
def squared_rate(p: Draft) -> None:
    V, F, k, c = p.draw(V=(2, 6, 1), F=(1.5, 4, 0.5), k=(0.2, 0.8, 0.2), c=[0.5, 1.5, 2])
    G = _linear(
        "second_order_reactor", {"V": V, "k": k}, {"F": F, "ci": c + V * k * c**2 / F}, "c", "ci"
    )
    p.story(
        r"A reactor obeys $@V\,dc/dt = @F\,(c_i - c) - @[V k]\,c^2$, and rests at $c_s = @c$ mol/L."
    )
    p.number(
        "slope",
        r"In $c^2 \approx c_s^2 + b\,(c - c_s)$, what is $b$?",
        "2c",
        hints="It is the derivative of $c^2$, at the steady state.",
        solution="$b = 2c_s$.",
        slips={"c": "The derivative of $c^2$ has a factor 2."},
    )
    p.expression(
        "G",
        r"Find $C(s)/C_i(s)$, in the standard form $K/(\tau s + 1)$.",
        G,
        form="standard",
        formula="(F/(F + V k slope))/((V/(F + V k slope)) s + 1)",
        hints=[
            r"Subtract the steady state, and collect the terms in $\Delta c$.",
            "Divide by their sum.",
        ],
        solution=r"$@V\,\Delta c' + @[F + V k slope]\,\Delta c = @F\,\Delta c_i$. Divide it all by "
        "@[F + V k slope].",
        slips={
            "F/((V/(F + 2 V k c)) s + 1)": _UNSCALED,
            "(F/(F + V k c))/((V/(F + V k c)) s + 1)": "The slope of $c^2$ is $2c_s$, not $c_s$.",
        },
    )


@problem("How steep is Arrhenius?", figure=equipment.jacketed_reactor("coolant T_c"))
def arrhenius(p: Draft) -> None:
    p.draw(
        B=(7000, 11000, 500),
        T=(320, 380, 10),
        rate=(0.2, 0.8, 0.1),
        c=[0.4, 0.5, 0.8, 2],
        rise=(12, 20, 2),
    )
    p.story(
        r"""A reaction runs at $r = k_0e^{-@B/T}c_A$. At the steady state, $T_s = @T$ K,
        $c_{A,s} = @c$ mol/L and $r_s = @rate$ mol/(L·min). Near it,
        $\Delta r \approx a\,\Delta c_A + b\,\Delta T$."""
    )
    p.number(
        "a",
        "Find $a$.",
        "rate/c",
        "1/min",
        hints="Hold $T$ still. The rate is then in proportion to $c_A$.",
        solution=r"$\partial r/\partial c_A = r_s/c_{A,s}$.",
    )
    p.number(
        "b",
        "Find $b$.",
        "rate B/T^2",
        "mol/(L·min·K)",
        hints=r"By the chain rule, the slope of $e^{-E/RT}$ is itself times $E/(RT^2)$.",
        solution=r"$\partial r/\partial T = r_s \times @B/@T^2$.",
        slips={
            "rate B/T": "The derivative of $-1/T$ is $1/T^2$.",
            "B/T^2": "Multiply by the rate itself.",
        },
    )
    p.number(
        "ratio",
        "Only $T$ rises, by @rise K. Find the true change in $r$, divided by the linear estimate.",
        "rate (e^(B/T - B/(T + rise)) - 1)/(b rise)",
        hints="The true rate is multiplied by $e^{@B/@T - @B/@[T + rise]}$.",
        solution=(
            "The true change is @[rate (e^(B/T - B/(T + rise)) - "
            "1)], and the estimate is @[b rise]."
        ),
    )


@problem("A heater with a varying flow", figure=equipment.stirred_heater())
def varying_flow(p: Draft) -> None:
    V, F, Ti, rise = p.draw(
        V=(2, 6, 1), F=[0.2, 0.25, 0.4, 0.5, 0.8], Ti=(10, 30, 5), rise=(20, 50, 5)
    )
    held = {"h": V, "Fi": F, "F": F, "Ti": Ti, "Q": 1000 * F * rise}
    p.story(
        r"""A heater obeys $V\,dT/dt = F_i(T_i - T) + Q/(\rho C_p)$, with $\rho C_p = 1000$
        kcal/(m³·°C). It rests with @V m³ in it, and warms @F m³/min from @Ti to @[Ti + rise] °C.
        Give each transfer function in the form $K/(\tau s + 1)$."""
    )
    hint = "Expand the product $F_i(T_i - T)$ in both of its factors, and divide through by $F_s$."
    linear = (
        r"$@V\,\Delta T' + @F\,\Delta T = -@rise\,\Delta F_i + @F\,\Delta T_i + \Delta Q/1000$."
    )
    p.expression(
        "flow",
        "From the feed's flow to the temperature.",
        _linear("stirred_heater", {"A": 1}, held, "T", "Fi"),
        form="standard",
        formula="(-rise/F)/((V/F) s + 1)",
        hints=hint,
        solution=f"{linear} Divide by @F.",
        slips={"-rise/((V/F) s + 1)": _UNSCALED},
    )
    p.expression(
        "heat",
        "From the heat to the temperature.",
        _linear("stirred_heater", {"A": 1}, held, "T", "Q"),
        form="standard",
        formula="(0.001/F)/((V/F) s + 1)",
        hints="It comes from the same equation, and has the same lag.",
        solution=f"{linear} Divide by @F.",
        slips={"0.001/((V/F) s + 1)": _UNSCALED},
    )
