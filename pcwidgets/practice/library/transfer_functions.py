"""Problems for lecture 06."""

from ...solver.models.model import Model
from ...solver.transfer_function import TransferFunction, tf
from ..problems.draft import Draft
from ..problems.problem import problem

_SIGN = "A factor $s + a$ is zero at $s = -a$, with a minus sign."


@problem("From an equation to its poles")
def from_an_equation(p: Draft) -> None:
    a, b, z, _ = p.draw(a=(1, 4, 1), b=(5, 9, 1), z=(2, 8, 1), k=(2, 5, 1))
    p.require(z not in (a, b))
    p.story("In deviations from rest, $y'' + @[a + b] y' + @[a b] y = @k x' + @[k z] x$.")
    p.expression(
        "G",
        "Find $Y(s)/X(s)$.",
        "(k s + k z)/(s^2 + (a + b) s + a b)",
        hints="From rest, each derivative becomes a factor $s$.",
        solution="$(s^2 + @[a + b] s + @[a b])Y = (@k s + @[k z])X$.",
        slips={
            "(s^2 + (a + b) s + a b)/(k s + k z)": "That is $X/Y$. The output's side goes below."
        },
    )
    p.roots(
        "poles",
        "Find its poles.",
        "poles of G",
        hints="They are the roots of the denominator.",
        solution="The denominator is $(s + @a)(s + @b)$.",
        slips={"a; b": _SIGN},
    )
    p.number(
        "K",
        "Find its gain.",
        "gain of G",
        hints="Put $s = 0$.",
        solution="$G(0) = @[k z]/@[a b]$.",
        slips={"k": "That is the factor in front of the pole-zero form. The gain is $G(0)$."},
    )


@problem("Two states and two inputs")
def two_by_two(p: Draft) -> None:
    a, b, c, d = p.draw(a=(2, 6, 1), b=(2, 4, 1), c=(2, 4, 1), d=(3, 8, 1))
    p.require(a * d > b * c and a != d and b != c)
    model = Model(
        "x1' = -a x1 + b x2 + u1; x2' = c x1 - d x2 + u2",
        ["u1", "u2"],
        {"a": a, "b": b, "c": c, "d": d},
    )
    linear = model.linearize(dict.fromkeys(model.variables, 0))

    def monic(source: str) -> TransferFunction:
        G = linear.transfer_function("x1", source)
        lead = G.denominator[0]
        return tf([round(c / lead) for c in G.numerator], [round(c / lead) for c in G.denominator])

    p.story(
        "A linear model has $x_1' = -@a x_1 + @b x_2 + u_1$ and $x_2' = @c x_1 - @d x_2 + u_2$."
    )
    p.expression(
        "P",
        "Multiply out the denominator that its four transfer functions share, starting with $s^2$.",
        "s^2 + (a + d) s + a d - b c",
        form="polynomial",
        hints="Transform both equations, and eliminate $X_2$. Or take the determinant of $sI - A$.",
        solution=r"$(s + @a)(s + @d) - @b \times @c$.",
        slips={
            "s^2 + (a + d) s + a d": "The coupling between the two states is left out.",
            "s^2 + (a + d) s + a d + b c": "The product of the two couplings is taken away.",
        },
    )
    p.expression(
        "direct",
        "Find $X_1/U_1$.",
        monic("u1"),
        formula="(s + d)/P",
        hints="With $U_2 = 0$, the second equation gives $X_2 = @c X_1/(s + @d)$.",
        solution="Put that $X_2$ into $(s + @a)X_1 = @b X_2 + U_1$, and multiply by $s + @d$.",
        slips={"(s + a)/P": "The numerator comes from the other state's equation."},
    )
    p.expression(
        "cross",
        "Find $X_1/U_2$.",
        monic("u2"),
        formula="b/P",
        hints="With $U_1 = 0$, the first equation gives $X_2 = (s + @a)X_1/@b$.",
        solution="Put that $X_2$ into $(s + @d)X_2 = @c X_1 + U_2$, and multiply by @b.",
        slips={"c/P": "That is $X_2/U_1$."},
    )


@problem("Reading the poles")
def reading_poles(p: Draft) -> None:
    kinds = {
        "(s + a)(s + b)": "It settles, without ringing.",
        "(s + b)(s^2 + 2s + 1 + a^2)": "It rings, and settles.",
        "s (s + a)(s + b)": "It climbs for ever, along a straight line.",
        "(s - a)(s + b)": "It grows exponentially.",
    }
    below, *_ = p.draw(below=list(kinds), a=(2, 5, 1), b=(6, 9, 1), k=(10, 40, 5))
    p.let(G=f"k/({below})")
    p.story("A process has $G(s) = @G$.")
    p.roots(
        "poles",
        "Find its poles.",
        "poles of G",
        hints="Set each factor of the denominator to zero.",
        solution=(
            "A factor $s + a$ gives $-a$, a lone $s$ gives 0, and "
            "$(s + 1)^2 + a^2$ gives $-1 \\pm aj$."
        ),
    )
    causes = (
        "That needs every pole to be real and negative.",
        "That needs a complex pair, with every pole on the left.",
        "That needs a pole at the origin.",
        "That needs a pole in the right half-plane.",
    )
    reasons = dict(zip(kinds.values(), causes, strict=True))
    p.choice(
        "shape",
        "What does its output do after a step?",
        kinds[below],
        {words: why for words, why in reasons.items() if words != kinds[below]},
        hints="Each pole $p$ gives a mode $e^{pt}$, and the step adds a pole at the origin.",
        solution=reasons[kinds[below]] + " It has that.",
    )


@problem("The drum that goes the wrong way")
def wrong_way(p: Draft) -> None:
    a, b, tau = p.draw(a=(0.1, 0.5, 0.1), b=(2, 8, 1), tau=(2, 6, 1))
    p.require(b > 1.3 * a * tau)
    p.story(
        """More cold feed slowly fills a boiler's drum, but it also collapses the bubbles in it.
        With time in minutes, the level follows $G(s) = @[a/s] - @[b/(tau s+1)]$."""
    )
    p.roots(
        "zero",
        "Put it over one denominator, and find its zero.",
        "a/(b - a tau)",
        hints="The numerator is $@a (@tau s + 1) - @b s$.",
        solution="The numerator is $@a - @[b - a tau] s$, which is zero in the right half-plane.",
        slips={"-a/(b - a tau)": "Check the sign. The coefficient of $s$ is negative."},
    )
    p.number(
        "slope",
        "After a unit step, at what rate does the level start to move?",
        "initial value of a/s - b/(tau s+1)",
        hints="Add the starting slopes of the ramp and of the lag.",
        solution="The ramp starts at @a, and the lag at $-@b/@tau$.",
        slips={"a": "That is its slope in the long run. At first the lag is faster."},
    )
    p.number(
        "lowest",
        "When is the level at its lowest?",
        "tau ln(b/(a tau))",
        "min",
        hints="Write the step response, and set its slope to zero.",
        solution=(
            r"The slope is $@a - @[b/tau]\,e^{-t/@tau}$, which is "
            r"zero at $t = @tau\ln @[b/(a tau)]$."
        ),
    )
