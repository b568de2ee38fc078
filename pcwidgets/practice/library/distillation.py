"""Problems for lecture 20."""

from ...plants.distillation.column import BinaryColumn
from ...plants.distillation.drawing import column_drawing
from ...solver.responses.modes import Array
from ..problems.draft import Draft
from ..problems.problem import problem


@problem("The split", figure=column_drawing())
def column_split(p: Draft) -> None:
    p.draw(F=(2, 6, 1), z=[0.3, 0.35, 0.4, 0.6], top=[0.95, 0.98], low=[0.03, 0.05], R=(2, 5, 0.5))
    p.story(
        """A column is fed @F kmol/min of saturated liquid with $z = @z$. Its products are to have
        $x_D = @top$ and $x_B = @low$, at a reflux ratio of @R."""
    )
    p.number(
        "D",
        "Find the flow of distillate.",
        "F (z - low)/(top - low)",
        "kmol/min",
        hints="Write the total balance, and the one on the light component.",
        solution=r"$@F \times @z = @top D + @low\,(@F - D)$.",
        slips={"F (top - z)/(top - low)": "That is the flow of bottoms."},
    )
    p.number(
        "V",
        "Find the boil-up.",
        "(R + 1) D",
        "kmol/min",
        hints="All the vapour is condensed, and leaves the drum as reflux or as distillate.",
        solution="$V = L + D$, and $L = @R D$.",
        slips={"R D": "That is the reflux."},
    )


@problem("A trickle of distillate", figure=column_drawing())
def trickle(p: Draft) -> None:
    p.draw(D=[0.1, 0.2, 0.25], R=(15, 30, 5), fall=[8, 10, 12], held=(4, 10, 2))
    p.require(p.let(minutes="held/(D (fall (R + 1)/100 - 1))") < 100)
    p.story(
        """A column makes @D kmol/min of distillate at a reflux ratio of @R. The reflux is fixed,
        and the distillate holds the drum's level. The drum has @held kmol in it."""
    )
    p.number(
        "limit",
        "By what share can the boil-up fall before the distillate's valve is shut?",
        "100/(R + 1)",
        "%",
        hints="The level loop can give up no more than the whole of $D$.",
        solution="$D/V = 1/(@R + 1)$.",
        slips={"100/R": "The boil-up is the reflux and the distillate together."},
    )
    p.number(
        "time",
        "It falls by @fall %, and the valve shuts at once. How long does the drum last?",
        "held/(D (R + 1) (fall - limit)/100)",
        "min",
        hints="Find what comes in, and take away the reflux.",
        solution="@[D (R + 1) (1 - fall/100)] kmol/min comes in, and @[D R] goes out.",
        slips={"held/(D (R + 1) fall/100)": "Shutting off the distillate makes up for some of it."},
    )
    p.choice(
        "structure",
        "Which structure suits this column?",
        "DQ: the reflux holds the drum's level.",
        {
            "LB: the steam holds the sump's level.": "The drum is still left to the distillate.",
            "LQ, with a higher gain on the level.": "No gain can shut a valve further than shut.",
        },
        hints="Hold a level with the largest stream that leaves it.",
        solution="The reflux is @R times the distillate, so it can absorb such an upset with ease.",
    )


@problem("Loops that fight")
def relative_gain(p: Draft) -> None:
    stages, V = p.draw(stages=(10, 16, 2), V=(1.5, 2.5, 0.25))

    def ends(reflux: float, boilup: float) -> Array:
        column = BinaryColumn(stages=stages, feed_stage=stages // 2, reflux=reflux, boilup=boilup)
        return 100 * column.steady_state()[[-1, 0]]

    (a, c), (b, d) = (
        ((ends(V - 0.5 + up, V + across) - ends(V - 0.5, V)) / 1e-7).round(1).tolist()
        for up, across in ((1e-7, 0), (0, 1e-7))
    )
    p.let(a=a, b=-b, c=c, d=-d)
    p.story(
        r"""Simulated step tests on a column give these steady gains, in mol % for each kmol/min:
        $\Delta x_D = @a\,\Delta L - @b\,\Delta V$ and
        $\Delta x_B = @c\,\Delta L - @d\,\Delta V$."""
    )
    p.number(
        "held",
        r"Find the gain from $L$ to $x_D$ while another loop holds $x_B$ with $V$.",
        "a - b c/d",
        hints=r"Set $\Delta x_B = 0$, and find how $V$ must follow $L$.",
        solution=r"$\Delta V = (@c/@d)\,\Delta L$. Put that in the first equation, and keep all "
        "your digits, since the two terms nearly cancel.",
        slips={"a + b c/d": "More boil-up makes the top less pure, so it takes away."},
    )
    p.number(
        "relative",
        "Find the relative gain of that pairing.",
        "a/held",
        hints="Compare the gain with the other loop open and with it closed.",
        solution="Divide @a by the gain with $x_B$ held.",
        slips={"held/a": "The gain with the other loop open goes on top."},
    )


@problem("A batch at constant purity")
def batch_cut(p: Draft) -> None:
    p.draw(M=(80, 200, 20), z=(0.4, 0.6, 0.05), top=[0.9, 0.95], end=[0.1, 0.15, 0.2])
    p.story(
        """A still is charged with @M kmol at $x = @z$. A temperature loop moves the reflux, and so
        holds the distillate at $x = @top$. The batch ends when the still is down to $x = @end$.
        Neglect what the trays hold."""
    )
    p.number(
        "product",
        "How much distillate is made?",
        "M (z - end)/(top - end)",
        "kmol",
        hints="Write a balance on the light component, from the start to the end.",
        solution=r"$@M \times @z = @top P + @end\,(@M - P)$.",
        slips={"M (z - end)/top": "The still holds less at the end than at the start."},
    )
    p.number(
        "recovery",
        "What share of the light component is recovered?",
        "100 product top/(M z)",
        "%",
        hints="Compare the light component in the product with that in the charge.",
        solution="The charge held @[M z] kmol of it.",
        slips={"100 product/M": "That is the share of the whole charge."},
    )
    p.choice(
        "reflux",
        "What does the reflux ratio do as the batch goes on?",
        "It rises.",
        {
            "It falls.": "A leaner still is harder to separate, not easier.",
            "It stays the same.": "Then the distillate would grow less pure.",
        },
        hints="The same trays must bridge an ever wider gap in composition.",
        solution="The still gets leaner, so the same purity takes more reflux.",
    )
