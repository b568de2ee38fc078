"""Problems for lecture 19."""

from ...plants.drawings import equipment
from ..problems.draft import Draft
from ..problems.problem import problem


@problem("Heat made and removed", figure=equipment.jacketed_reactor("coolant"))
def heat_curves(p: Draft) -> None:
    p.draw(k=[0.5, 1.5, 2, 3], T=(350, 370, 5), Tc=(295, 315, 5), UA=(30, 60, 10))
    p.require(abs(p.let(net="5000 k/(1 + k) - 24 (T - 340) - UA (T - Tc)")) > 200)
    p.story(
        r"""A reactor of 100 L is fed 100 L/min of 1 mol/L of A, at 340 K. The reaction gives out 50
        kJ/mol, $\rho C_p$ is 0.24 kJ/(L·K), and $UA$ is @UA kJ/(min·K), to a jacket at @Tc K. At
        @T K the rate constant is @k per min."""
    )
    p.number(
        "conversion",
        "Find the steady conversion of A at that temperature.",
        "100 k/(1 + k)",
        "%",
        hints="The balance on A is $F(c_{Ai} - c_A) = Vkc_A$.",
        solution="With $V/F = 1$ min, the conversion is $k/(1 + k)$.",
        slips={"100/(1 + k)": "That is the share of A that is left."},
    )
    p.number(
        "made",
        "How fast is heat made?",
        "50 conversion/60",
        "kW",
        hints="Multiply the moles that react each second by the heat of each.",
        solution="Of 100 mol/min, @[100 k/(1 + k)] react, at 50 kJ each. Divide by 60.",
        slips={"5000 k/60": "The rate is set by the A in the tank, not by that in the feed."},
    )
    p.number(
        "removed",
        "How fast is heat removed?",
        "(24 (T - 340) + UA (T - Tc))/60",
        "kW",
        hints="The stream carries some away, and the jacket takes the rest.",
        solution=r"$24 \times @[T - 340] + @UA \times @[T - Tc]$ kJ/min. Divide by 60.",
        slips={"UA (T - Tc)/60": "The stream also leaves warmer than it came."},
    )


@problem("Is this state stable?")
def reactor_stability(p: Draft) -> None:
    a, b, c, d = p.draw(a=(2, 6, 1), b=[0.04, 0.05], c=(200, 800, 100), d=(1, 8, 0.5))
    trace, determinant = d - a, b * c - a * d
    p.require(abs(trace) >= 0.5 and abs(determinant) > 1 and abs(trace**2 - 4 * determinant) > 1)
    p.story(
        """About one of its steady states, a reactor's deviations obey $c' = -@a c - @b T$ and
        $T' = @c c + @d T$, with time in minutes."""
    )
    p.expression(
        "P",
        "Multiply out its characteristic polynomial, starting with $s^2$.",
        "s^2 + (a - d) s + b c - a d",
        form="polynomial",
        hints="It is the determinant of $sI - A$.",
        solution=r"$(s + @a)(s - @d) + @b \times @c$.",
        slips={"s^2 + (a - d) s - b c - a d": "The two couplings have opposite signs."},
    )
    p.roots(
        "poles",
        "Find its eigenvalues.",
        "roots of P",
        hints="Use the quadratic formula.",
        solution="They are the roots of that polynomial.",
    )
    verdicts = [
        "It is stable.",
        "It slides away, with no swing: a middle state.",
        "It is unstable, though it passes the slope test.",
    ]
    right = verdicts.pop(1 if determinant < 0 else 2 * (trace > 0))
    p.choice(
        "verdict",
        "What kind of state is it?",
        right,
        dict.fromkeys(verdicts, "Look at the signs of the polynomial's coefficients."),
        hints="The slope test checks only that the constant term is positive.",
        solution="A negative constant term gives one positive root. Otherwise the sign of the "
        "coefficient of $s$ decides.",
    )


@problem("Holding an unstable state")
def holding_the_middle(p: Draft) -> None:
    p.draw(K=(1.5, 3, 0.5), a=(2, 4, 0.5), lag=[0.05, 0.1, 0.2])
    p.story(
        """From its jacket's temperature to its own, a reactor is close to $@K/(s - @a)$, with time
        in minutes. A proportional controller sets the jacket's temperature."""
    )
    p.number(
        "least",
        "If the jacket follows at once, what is the least gain that holds the reactor?",
        "a/K",
        hints="Find the pole of the closed loop.",
        solution="The pole is at $@a - @K K_c$.",
        slips={"K/a": "Set $@a - @K K_c$ to zero, and solve for $K_c$."},
    )
    p.interval(
        "range",
        "Now the jacket and the thermometer each add a lag of @[lag/2] min. Which gains hold it?",
        "stable range of (s - a)(lag s/2 + 1)^2 + K Kc",
        hints="Write the characteristic equation, and make its Routh array.",
        solution="The constant term gives the lower limit, and the third row gives the upper.",
    )


@problem("What a cascade buys")
def cascade_gains(p: Draft) -> None:
    p.draw(K=[0.4, 0.5, 0.8], tau=(2, 6, 1), gain=(5, 15, 2.5), rise=(4, 10, 2), Kd=[0.6, 0.75])
    p.story(
        """A jacket's temperature follows its valve with a gain of size @K K/% and a lag of @tau
        min. It follows the coolant's inlet temperature with a gain of @Kd and the same lag. An
        inner proportional controller, with a gain of size @gain %/K, is put round it."""
    )
    p.number(
        "fast",
        "Find the jacket's time constant with that loop closed.",
        "tau/(1 + K gain)",
        "min",
        hints="It is one lag under proportional control, as in lecture 12.",
        solution="The loop's gain is @[K gain], so divide @tau by @[1 + K gain].",
        slips={"tau/(K gain)": "The denominator is 1 plus the loop's gain."},
    )
    p.number(
        "left",
        "The coolant warms by @rise °C. How much warmer does the "
        "jacket end, if nothing else moves?",
        "Kd rise/(1 + K gain)",
        "Δ°C",
        hints="It is the path from that load, over 1 plus the loop.",
        solution="With no inner loop it would be @[Kd rise] °C. Divide by @[1 + K gain].",
        slips={"rise/(1 + K gain)": "The load has a gain of its own."},
    )
