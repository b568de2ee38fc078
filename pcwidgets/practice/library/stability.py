"""Problems for lecture 14."""

from ...plants.drawings.loops import feedback_loop
from ...solver.stability.routh import routh
from ..problems.draft import Draft
from ..problems.problem import problem

_ENTRY = "Each new entry is $(cb - ad)/c$, where $c$ is the first entry of the row just above."
_DEAL = "Deal the coefficients into the first two rows in turn, from the highest power down."
_NEGATIVE = "You counted negative entries. Count the changes of sign."
_POSITIVE = (
    "Positive coefficients are needed for stability, but above second order they prove nothing."
)


@problem("Is it stable?")
def routh_test(p: Draft) -> None:
    p.draw(a=(2, 5, 1), b=(2, 9, 1), c=(2, 14, 1), d=(2, 12, 1))
    count = routh(p.let(P="s^4 + a s^3 + b s^2 + c s + d")).right_roots
    p.story("A loop has the characteristic equation $@P = 0$.")
    p.routh_column(
        "column", "Find the first column of its Routh array.", "P", hints=[_DEAL, _ENTRY]
    )
    p.number(
        "count",
        "How many roots are in the right half-plane?",
        count,
        formula="sign changes in column",
        hints="Go down the column, and count the changes of sign.",
        solution=f"Each change of sign down the column is one such root, and there are {count}.",
        slips={0: _POSITIVE, 1: _NEGATIVE} if count else None,
    )


@problem("Look before you start")
def missing_power(p: Draft) -> None:
    p.draw(a=(2, 6, 1), c=(2, 9, 1), d=(2, 9, 1))
    p.let(P="s^4 + a s^3 + c s + d")
    p.story("A loop has the characteristic equation $@P = 0$.")
    p.choice(
        "glance",
        "What can you say before you make the array?",
        "It is not stable, since a power of $s$ is missing.",
        {
            "It is stable, since no coefficient is negative.": f"{_POSITIVE} Here one is even 0.",
            "Nothing: only the array can tell.": "The quick test can rule stability out.",
        },
        hints="Multiply out factors such as $(s + 1)(s + 2)$. Can a power go missing?",
        solution="A stable polynomial has every power, with coefficients of one sign.",
    )
    p.routh_column(
        "column",
        "Find the first column of its Routh array.",
        "P",
        hints=[f"{_DEAL} A missing power has the coefficient 0.", _ENTRY],
    )
    p.number(
        "count",
        "How many roots are in the right half-plane?",
        "sign changes in column",
        hints="Count the changes of sign down the column.",
        solution="The sign changes going into the negative entry, and again coming out: two roots.",
        slips={1: _NEGATIVE},
    )


@problem("A row of zeros")
def zero_row(p: Draft) -> None:
    a, square = p.draw(a=(2, 9, 1), square=(2, 16, 1))
    p.require(a != square)
    p.let(P="s^3 + a s^2 + square s + a square")
    p.story("In the Routh array of $@P = 0$, row $s^1$ comes out as zero.")
    p.roots(
        "pair",
        "Find the roots of the auxiliary polynomial.",
        "roots of s^2 + square",
        hints="Read it from the row above the zeros, stepping down by two powers of $s$.",
        solution="Row $s^2$ holds @a and @[a square], so $A(s) = @a s^2 + @[a square]$.",
        slips={
            "-square": "Step down by two powers: the row's entries go with $s^2$ and 1.",
            "+- sqrt(square)": "$s^2$ is negative here, so the roots are imaginary.",
        },
    )
    p.number(
        "period",
        "With time in minutes, what is the period of the loop's swing?",
        "2 pi/sqrt(square)",
        "min",
        hints=r"Roots at $\pm j\omega$ give a wave of period $2\pi/\omega$.",
        solution=r"$\omega = @[sqrt(square)]$ rad/min, and the period is $2\pi/\omega$.",
        slips={"sqrt(square)": r"That is the frequency $\omega$. The period is $2\pi/\omega$."},
    )
    p.choice(
        "verdict",
        "Is the loop stable?",
        "No: it is at the limit, and swings for ever.",
        {
            "Yes: all its coefficients are positive.": _POSITIVE,
            "No: its swing grows.": (
                "Growth needs a root to the right of the axis. These are on it."
            ),
        },
        hints="Does the term that belongs to those roots die away?",
        solution="A stable loop has every root strictly to the left of the axis.",
    )


@problem("How high can the gain go?", figure=feedback_loop())
def gain_limit(p: Draft) -> None:
    p.draw(K=[2, 4, 5], tau1=(4, 10, 1), tau2=[2, 3], taum=[0.5, 1])
    p.let(Gp="K/((tau1 s+1)(tau2 s+1))", Gm="1/(taum s+1)")
    p.let(a="tau1 tau2 taum", b="tau1 tau2 + tau1 taum + tau2 taum", c="tau1 + tau2 + taum")
    p.story(
        "A proportional controller of gain $K_c$ works a fast valve, $G_v = 1$. The process is "
        "$G_p = @Gp$ and the sensor is $G_m = @Gm$."
    )
    p.expression(
        "closed",
        "Find $Y/R$, from the set point to the output. "
        "Put in the blocks, but you need not tidy it.",
        "K Kc (taum s+1)/((tau1 s+1)(tau2 s+1)(taum s+1) + K Kc)",
        "s Kc",
        formula="Kc Gp/(1 + Kc Gp Gm)",
        hints="On top goes the path from $R$ to $Y$. Below goes 1 plus everything round the loop.",
        solution=(
            "$Y/R = G_cG_vG_p/(1 + G_cG_vG_pG_m)$. To tidy it, multiply the top "
            "and the bottom by all three denominators."
        ),
        slips={
            "Kc Gp Gm/(1 + Kc Gp Gm)": "The sensor is in the numerator. It lies on the way back, "
            "and not between the set point and the output.",
            "Kc Gp/(1 + Kc Gp)": "The sensor is missing from the loop.",
            "Kc Gp/(1 - Kc Gp Gm)": "Negative feedback gives a plus sign below.",
        },
    )
    p.expression(
        "P",
        "Multiply out the characteristic polynomial, so that its "
        "constant term is 1 when $K_c = 0$.",
        "a s^3 + b s^2 + c s + 1 + K Kc",
        "s Kc",
        form="polynomial",
        hints="Multiply $1 + G_cG_pG_m$ by all three denominators.",
        solution="It is $(@tau1 s + 1)(@tau2 s + 1)(@taum s + 1) + @K K_c$.",
        slips={
            "a s^3 + b s^2 + c s + 1 + Kc": "The process gain multiplies $K_c$.",
            "a s^3 + b s^2 + c s + K Kc": "The 1 from the three brackets is missing.",
        },
    )
    p.interval(
        "range",
        "For which gains is the loop stable? Include any negative ones.",
        "stable range of P",
        hints=["Leave $K_c$ in the Routh array.", "Rows $s^1$ and $s^0$ each give one end."],
        solution=r"Row $s^0$ needs $1 + @K K_c > 0$. Row $s^1$ needs "
        r"$@b \times @c > @a\,(1 + @K K_c)$.",
        slips={
            "Kc > -1/K": _POSITIVE,
            "0 < Kc < (b c/a - 1)/K": "The upper end is right. A small negative gain is stable "
            "too, though useless: row $s^0$ gives the lower end.",
            "Kc > (b c/a - 1)/K": (
                "The cross product is reversed, which turns the inequality round."
            ),
        },
    )
