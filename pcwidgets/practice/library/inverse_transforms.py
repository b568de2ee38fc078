"""Problems for lecture 04."""

from ...plants.drawings import equipment
from ..problems.draft import Draft
from ..problems.problem import problem

_LEADING = (
    "The leading coefficient is lost. Take it out first: $1/(as + b)$ is $(1/a)/(s + b/a)$, so "
    "its signal has the factor $1/a$."
)
_NO_LIMIT = "The final value theorem does not apply, so its number is false. Look at the poles: "
_COVER_UP = "Cover up each factor in turn, and put its pole into what is left."


@problem("Washing in", figure=equipment.mixing_tank())
def washing_in(p: Draft) -> None:
    p.draw(M=(3, 9, 1), tau=[2, 4, 5, 8, 10], share=[60, 75, 80, 90])
    p.let(C="M/(s (tau s+1))")
    p.story("A clean tank's feed steps to @M g/m³ of dye. With $t$ in minutes, $C(s) = @C$.")
    p.expression(
        "fractions",
        "Expand $C(s)$ in partial fractions.",
        "partial fractions of C",
        form="partial fractions",
        hints=["Write the second factor as $@tau (s + @[1/tau])$.", _COVER_UP],
        slips={"M tau/s - M tau/(s+1/tau)": _LEADING},
    )
    p.expression(
        "c",
        "Invert it, to find $c(t)$.",
        "inverse of fractions",
        "t",
        hints="The table gives $1/(s + a)$ as $e^{-at}$, and $1/s$ as 1.",
        solution="Term by term, $1/s$ gives 1, and $1/(s + @[1/tau])$ gives $e^{-t/@tau}$.",
        slips={
            "M - M tau e^(-t/tau)": _LEADING,
            "M - M e^(-tau t)": "The pole is at $s = -1/@tau$, so the exponent is $-t/@tau$.",
        },
    )
    p.number(
        "time",
        "When does the outlet reach @[M share/100] g/m³?",
        "-tau ln(1 - share/100)",
        "min",
        formula="time of c at M share/100",
        hints="Put that value for $c$, get the exponential by itself, and take logarithms.",
        solution=r"$e^{-t/@tau} = @[1 - share/100]$, so $t = -@tau \ln @[1 - share/100]$.",
        slips={"-tau ln(share/100)": "The exponential is the part that is still to come."},
    )


@problem("A repeated pole")
def repeated_pole(p: Draft) -> None:
    a, b, z = p.draw(a=(1, 4, 1), b=(2, 6, 1), z=(1, 9, 1))
    p.require(abs(a - b) in (1, 2) and z not in (a, b))
    p.let(F="(s+z)/((s+a)^2 (s+b))", A="(z-a)/(b-a)", C="(z-b)/(a-b)^2")
    p.story("Two equal tanks and a third give an outlet whose transform is $F(s) = @F$.")
    left_out = (
        "The lower power of the repeated factor is left out. $(s + @a)^2$ counts as two poles, so "
        "it needs a fraction over $s + @a$ as well."
    )
    p.expression(
        "fractions",
        "Expand it in partial fractions.",
        "partial fractions of F",
        form="partial fractions",
        hints=[
            "The denominator has degree 3, so there are three unknowns.",
            f"{_COVER_UP} That gives two of them.",
            r"For the last, differentiate $(s + @z)/(s + @b)$ and then put $s = -@a$.",
        ],
        slips={"A/(s+a)^2 + C/(s+b)": left_out},
    )
    p.expression(
        "f",
        "Invert it.",
        "inverse of fractions",
        "t",
        hints="By the shift in $s$, $1/(s + a)^2$ belongs to $te^{-at}$.",
        solution="Term by term, $1/(s + a)$ gives $e^{-at}$, and $1/(s + a)^2$ gives $te^{-at}$.",
        slips={
            "A t e^(-a t) + C e^(-b t)": left_out,
            "(A - C) e^(-a t) + C e^(-b t)": "The squared factor gives $te^{-at}$, with a $t$.",
        },
    )


@problem("Completing the square")
def completed_square(p: Draft) -> None:
    a, w, z = p.draw(a=(1, 5, 1), w=(2, 5, 1), z=(1, 12, 1))
    p.require(z != a and a != w)
    p.let(F="(s+z)/(s^2 + 2a s + a^2 + w^2)")
    p.story("After a knock, the liquid in a manometer moves with the transform $F(s) = @F$.")
    p.number(
        "shift",
        r"Write the denominator as $(s + a)^2 + \omega^2$. Find $a$.",
        "a",
        hints="Multiply out the bracket, and compare the terms in $s$.",
        solution="$(s + a)^2$ holds $2as$, so $a$ is half of @[2a].",
        slips={"2a": "The bracket holds half of the coefficient of $s$."},
    )
    p.number(
        "omega",
        r"Find $\omega$.",
        "sqrt(a^2 + w^2 - shift^2)",
        hints=r"The constant term is $a^2 + \omega^2$.",
        solution=r"$\omega^2 = @[a^2 + w^2] - @a^2 = @[w^2]$.",
        slips={"w^2": r"That is $\omega^2$. Take its root."},
    )
    p.roots(
        "poles",
        "Find the poles.",
        "-shift +- omega j",
        hints="Set the completed square to zero.",
        solution=r"$(s + @a)^2 = -@[w^2]$, so $s + @a = \pm @w j$.",
        slips={"shift +- omega j": "The bracket $s + a$ is zero at $s = -a$, with a minus sign."},
    )
    p.expression(
        "f",
        "Invert it.",
        "inverse of F",
        "t",
        formula="e^(-shift t) (cos(omega t) + ((z - shift)/omega) sin(omega t))",
        hints=[
            "Write the numerator in terms of $s + @a$ too.",
            r"A sine needs $\omega = @w$ on top, so multiply and divide by it.",
        ],
        slips={
            "e^(-a t) (cos(w t) + (z/w) sin(w t))": "The numerator was not shifted. The cosine "
            "takes $s + @a$, which leaves less for the sine.",
            "e^(-a t) (cos(w t) + (z-a) sin(w t))": r"The sine's coefficient must be divided "
            r"by $\omega$, since the table has $\omega$ on top.",
        },
    )


@problem("Where does it end?")
def final_values(p: Draft) -> None:
    p.draw(a=(2, 9, 1), b=(2, 9, 1), c=(2, 7, 1), d=(2, 9, 1), w=(2, 5, 1))
    p.story("Give the final value of each signal. If it has no final value, type none.")
    initial = r"That is the initial value, from $s \to \infty$."
    signals = [
        ("(a s+b)/(s (c s+d))", {"a/c": initial}),
        ("b/(s (s^2+w^2))", {"b/w^2": _NO_LIMIT + "a pair on the imaginary axis swings for ever."}),
        ("b/(s (c s-d))", {"-b/d": _NO_LIMIT + "one in the right half-plane grows without limit."}),
        ("a/(s (s^2 + c s + d))", {"0": "Multiply by $s$ first. That cancels the $s$ below."}),
    ]
    first = p.draw(first=[0, 1, 2, 3])
    for name, (signal, slips) in zip(
        ("one", "two", "three", "four"), signals[first:] + signals[:first], strict=True
    ):
        p.number(
            name,
            f"$F(s) = @[{signal}]$",
            f"final value of {signal}",
            hints=["Find the poles of $sF(s)$ first.", "If they allow it, let $s$ fall to zero."],
            slips=slips,
        )


@problem("A reactor that runs away", figure=equipment.reactor())
def runaway_equation(p: Draft) -> None:
    a, b, _, _ = p.draw(a=[2, 3, 4, 5], b=(2, 6, 1), M=(2, 12, 1), y0=(1, 4, 1))
    p.require(a != b)
    p.story(
        r"""The hotter a reaction, the faster it gives out heat. So a reactor's rise in temperature
        obeys $@a y' - @b y = @M$, from $y(0) = @y0$."""
    )
    p.expression(
        "Y",
        "Transform the equation, and solve it for $Y(s)$.",
        "(a y0 s + M)/(s (a s - b))",
        hints="$y'$ gives $sY - y(0)$, and the constant on the right is a step.",
        solution=r"$@a (sY - @y0) - @b Y = @M/s$. Collect $Y$: $(@a s - @b)Y = @[a y0] + @M/s$.",
        slips={
            "M/(s (a s - b))": "The initial condition is missing: $y'$ gives $sY - y(0)$.",
            "(y0 s + M)/(s (a s - b))": "The coefficient of $y'$ multiplies $y(0)$ too.",
            "(a y0 + M)/(a s - b)": "A constant transforms to that constant over $s$.",
        },
    )
    p.expression(
        "y",
        "Find $y(t)$.",
        "inverse of Y",
        "t",
        hints=["Take the leading coefficient out of the denominator first.", _COVER_UP],
        slips={
            "-M/b + a (y0 + M/b) e^(b t/a)": _LEADING,
            "a (-M/b + (y0 + M/b) e^(b t/a))": _LEADING,
        },
    )
    p.number(
        "end",
        "What is its final value? Type none if it has none.",
        "final value of Y",
        hints="Look at the exponent in your $y(t)$.",
        slips={"-M/b": _NO_LIMIT + "one in the right half-plane grows without limit."},
    )
