"""Problems for lecture 09."""

from ...plants.drawings import equipment
from ...solver.responses.metrics import step_metrics
from ...solver.responses.second_order import SecondOrder, tau_from_period, zeta_from_overshoot
from ..problems.draft import Draft
from ..problems.problem import problem

_UNSCALED = "The constant term is not scaled to 1. First divide the top and the bottom by it."
_WHOLE = r"That is the whole coefficient of $s$, which is $2\zeta\tau$. Divide it by $2\tau$."
_SWAPPED = (
    "Overshoot and decay ratio are swapped. Overshoot compares the first peak with the final "
    "change. The decay ratio compares two peaks, and is the overshoot squared."
)
_OVERSHOOT = "e^(-pi zeta/sqrt(1 - zeta^2))"
_OVERSHOOT_RULE = r"The overshoot is $\exp(-\pi\zeta/\sqrt{1-\zeta^2})$."


@problem("Three numbers from a transfer function", figure=equipment.manometer())
def standard_form(p: Draft) -> None:
    a, b, c, _ = p.draw(a=(2, 9, 1), b=(2, 8, 1), c=(2, 12, 1), n=(3, 20, 1))
    p.require(b * b < 2.5 * a * c)
    p.let(G="n/(a s^2 + b s + c)")
    p.story("With time in seconds, a manometer has $G(s) = @G$.")
    p.number(
        "K",
        "Find the gain.",
        "gain of G",
        hints=r"The standard form is $K/(\tau^2s^2 + 2\zeta\tau s + 1)$, which ends in 1.",
        solution=(
            "Divide the top and the bottom by @c, to get $@[n/c]/(@[a/c] s^2 + @[b/c] s + 1)$."
        ),
        slips={"n": _UNSCALED},
    )
    p.number(
        "tau",
        "Find the time constant.",
        "sqrt(a/c)",
        "s",
        hints=r"After scaling, the coefficient of $s^2$ is $\tau^2$.",
        solution=r"$\tau^2 = @[a/c]$.",
        slips={"sqrt(a)": _UNSCALED, "a/c": r"That is $\tau^2$. Take its square root."},
    )
    p.number(
        "zeta",
        "Find the damping coefficient.",
        "(b/c)/(2 tau)",
        hints=r"After scaling, the coefficient of $s$ is $2\zeta\tau$.",
        solution=r"$2\zeta\tau = @[b/c]$, so $\zeta = @[b/c]/(2 \times @tau)$.",
        slips={"b/c": _WHOLE, "b/(2 sqrt(a))": _UNSCALED},
    )
    p.roots(
        "poles",
        "Find the poles.",
        "-zeta/tau +- j sqrt(1 - zeta^2)/tau",
        hints=r"They are $-\zeta/\tau \pm j\sqrt{1-\zeta^2}/\tau$, or use the quadratic formula.",
        solution=r"The real part is $-\zeta/\tau = -@zeta/@tau$, and the imaginary part is "
        r"$\pm\sqrt{1 - @zeta^2}/@tau$. They are a complex pair, so the response rings.",
    )


@problem("How it rings")
def ringing(p: Draft) -> None:
    K, tau, zeta, M = p.draw(K=(2, 6, 1), tau=(0.5, 3, 0.5), zeta=(0.15, 0.5, 0.05), M=(2, 5, 1))
    found = step_metrics(SecondOrder(K, tau, zeta).transfer_function)
    p.story(
        r"""A controlled pressure has $K = @K$, $\tau = @tau$ s and $\zeta = @zeta$. Its input steps
        by @M, from rest."""
    )
    p.number(
        "overshoot",
        "Find the overshoot, as a fraction or with %.",
        found.overshoot,
        formula=_OVERSHOOT,
        hints=[r"It depends only on $\zeta$.", _OVERSHOOT_RULE],
        solution=r"$\exp(-@zeta\pi/\sqrt{1 - @zeta^2})$.",
        slips={f"({_OVERSHOOT})^2": _SWAPPED},
    )
    p.number(
        "decay",
        "Find the decay ratio.",
        found.decay_ratio,
        formula="overshoot^2",
        hints="Each half cycle shrinks the swing by the same factor.",
        solution="From one peak to the next is two half cycles, so it is $@overshoot^2$.",
        slips={_OVERSHOOT: _SWAPPED},
    )
    p.number(
        "peak",
        "How high does the output go?",
        K * M * (1 + (found.overshoot or 0)),
        formula="K M (1 + overshoot)",
        hints="Find the final change, and add the overshoot's share of it.",
        solution=r"It ends at $KM = @[K M]$, and peaks at $@[K M] \times @[1 + overshoot]$.",
        slips={
            "K (1 + overshoot)": "That is for a step of 1.",
            "K M overshoot": "That is only the excess. Add the final change.",
            "K M (1 + decay)": _SWAPPED,
        },
    )
    p.number(
        "period",
        "Find the time from peak to peak.",
        found.period,
        "s",
        formula="2 pi tau/sqrt(1 - zeta^2)",
        tolerance=0.004,
        hints=r"It swings at $\omega = \sqrt{1-\zeta^2}/\tau$. Keep four digits.",
        solution=r"$\omega = @[sqrt(1 - zeta^2)/tau]$ rad/s, and the period is $2\pi/\omega$.",
        slips={
            "2 pi tau": "That is the natural period, with no damping. Damping lengthens it.",
            "pi tau/sqrt(1 - zeta^2)": "That is the time of the first peak: half a period.",
        },
    )


@problem("Identifying a gauge")
def gauge(p: Draft) -> None:
    _, _, _, B, A, T = p.draw(
        p0=(10, 20, 5),
        M=(8, 20, 2),
        y0=(5, 9, 1),
        B=(3, 6, 0.2),
        A=(0.6, 2.4, 0.1),
        T=(1.5, 4, 0.1),
    )
    p.require(0.15 < A / B < 0.6)
    zeta = zeta_from_overshoot(A / B)
    p.story(
        """The pressure on a gauge is stepped from @p0 to @[p0 + M] psi. Its pen starts at @y0 mm,
        peaks at @[y0 + B + A] mm, and settles at @[y0 + B] mm. The peaks are @T s apart."""
    )
    from_zero = "Use changes from the starting values, not the readings themselves."
    p.number(
        "K",
        "Find the gain.",
        "B/M",
        "mm/psi",
        hints="Divide the final change of the output by the change of the input.",
        solution="$K = @B/@M$.",
        slips={"(y0 + B)/(p0 + M)": from_zero},
    )
    p.number(
        "overshoot",
        "Find the overshoot, as a fraction or with %.",
        "A/B",
        hints="Compare how far it goes past its final reading with how far that is from the start.",
        solution="It passes its final reading by @A mm, in a change of @B mm.",
        slips={"A/(y0 + B)": from_zero},
    )
    p.number(
        "zeta",
        "Find the damping coefficient.",
        zeta,
        formula="-ln(overshoot)/sqrt(pi^2 + ln(overshoot)^2)",
        hints=r"With $L = \ln(\text{overshoot})$, $\zeta = -L/\sqrt{\pi^2 + L^2}$.",
        solution=r"$L = @[ln(overshoot)]$, and $\zeta = -L/\sqrt{\pi^2 + L^2}$.",
        slips={"-ln(overshoot)/sqrt(4 pi^2 + ln(overshoot)^2)": _SWAPPED},
    )
    p.number(
        "tau",
        "Find the time constant.",
        tau_from_period(T, zeta),
        "s",
        formula="T sqrt(1 - zeta^2)/(2 pi)",
        hints=r"The period is $2\pi\tau/\sqrt{1-\zeta^2}$.",
        solution=r"$\tau = @T\sqrt{1 - @zeta^2}/(2\pi)$.",
        slips={
            "T/(2 pi)": r"The factor $\sqrt{1-\zeta^2}$ is missing.",
            "T sqrt(1 - zeta^2)": r"A cycle is $2\pi$ radians, so divide by $2\pi$.",
        },
    )


@problem("Will the alarm ring?")
def alarm_level(p: Draft) -> None:
    a, b, c, n, M = p.draw(a=(2, 12, 1), b=(2, 6, 1), c=(2, 9, 1), n=(4, 15, 1), M=(2, 4, 1))
    p.require(0.1 < b * b / (a * c) < 1.2)
    p.story(
        r"""A temperature's change $y$, in °C, obeys $@a y'' + @b y' + @c y = @n x$, with time in
        minutes. From rest, $x$ steps by @M. You must set an alarm above its peak."""
    )
    p.number(
        "zeta",
        "Find the damping coefficient.",
        "b/(2 sqrt(a c))",
        hints=r"Scale the coefficient of $y$ to 1. Find $\tau$, and then $\zeta$.",
        solution=r"After dividing by @c, $\tau = @[sqrt(a/c)]$ and $2\zeta\tau = @[b/c]$.",
        slips={"b/c": _WHOLE, "b/(2 sqrt(a))": _UNSCALED},
    )
    found = step_metrics(f"1/({a}s^2 + {b}s + {c})")
    p.number(
        "peak",
        "What is the largest change in temperature?",
        M * n / c * (1 + (found.overshoot or 0)),
        "Δ°C",
        formula=f"(M n/c) (1 + {_OVERSHOOT})",
        hints=_OVERSHOOT_RULE,
        solution=f"It ends at @[M n/c] °C, and overshoots by the fraction @[{_OVERSHOOT}].",
        slips={
            "M n/c": "That is where it ends. It overshoots on the way.",
            f"(M n/c) (1 + ({_OVERSHOOT})^2)": _SWAPPED,
            f"M n (1 + {_OVERSHOOT})": _UNSCALED,
        },
    )
    p.number(
        "time",
        "When does that come?",
        found.peak_time,
        "min",
        formula="pi sqrt(a/c)/sqrt(1 - zeta^2)",
        hints="The first peak comes half a period after the step.",
        solution=r"$\omega = \sqrt{1-\zeta^2}/\tau = @[sqrt(1 - zeta^2)/sqrt(a/c)]$ rad/min, and "
        r"the peak is at $\pi/\omega$.",
        slips={"2 pi sqrt(a/c)/sqrt(1 - zeta^2)": "That is a whole period. The peak is at half."},
    )
