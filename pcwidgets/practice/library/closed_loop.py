"""Problems for lecture 12."""

from ...plants.drawings.loops import feedback_loop, loop_with_load
from ...solver.feedback.closed import Closed
from ...solver.feedback.controllers import PID
from ...solver.feedback.loop import Loop
from ...solver.responses.metrics import step_metrics
from ..problems.draft import Draft
from ..problems.problem import problem

_SENSOR = (
    "The sensor is in the numerator. It lies on the way back, and not between the set point and "
    "the output."
)
_RULE = "On top goes the path from the input to the output. Below goes 1 plus the whole loop."
_LOOP = loop_with_load(["G_c"], ["G_v"], ["G_p"], ["G_m"], ["G_d"])


@problem("Offset after a load", figure=_LOOP)
def load_offset(p: Draft) -> None:
    Kc, Kv, _, tau, _, M = p.draw(
        Kc=(2, 6, 1), Kv=[0.5, 1.5, 2], K=(2, 4, 1), tau=(6, 20, 2), Kd=[0.5, 2, 3], M=(2, 6, 1)
    )
    Gp, Gd = p.let(Gp="K/(tau s+1)", Gd="Kd/(tau s+1)")
    closed = Closed(Loop(Gp, PID(Kc), valve=Kv, load=Gd), load=True)
    p.story(
        "A loop has $G_c = @Kc$, $G_v = @Kv$, $G_p = @Gp$, $G_m = 1$ "
        "and $G_d = @Gd$. Time is in minutes."
    )
    p.expression(
        "G",
        "Find $Y/D$.",
        closed.transfer_function,
        formula="Gd/(1 + Kc Kv Gp)",
        hints=[_RULE, "Multiply the top and the bottom by $@tau s + 1$."],
        solution=r"$G_d/(1 + G_cG_vG_p) = @Kd/(@tau s + 1 + @[Kc Kv K])$.",
        slips={
            "Kc Kv Gp/(1 + Kc Kv Gp)": "That is $Y/R$. The load reaches the output through $G_d$.",
            "Gd/(1 - Kc Kv Gp)": "Negative feedback gives a plus sign below.",
        },
    )
    p.number(
        "offset",
        "The load steps by +@M. Find the offset.",
        -M * (closed.final_value or 0),
        formula="gain of -M G",
        hints="The offset is the set point less the final output, and the set point has not moved.",
        solution="The output ends at @[M Kd/(1 + Kc Kv K)], so the offset is minus that.",
        slips={
            "-M Kd": "That is with no control.",
            "-M Kd/(Kc Kv K)": "The 1 in the denominator is missing.",
        },
    )
    p.number(
        "lag",
        "Find the time constant of the closed loop.",
        -1 / closed.poles[0].real,
        "min",
        formula="tau/(1 + Kc Kv K)",
        hints="Scale the denominator to end in 1.",
        solution="$@tau/@[1 + Kc Kv K]$. Feedback has made it faster.",
        slips={tau: "That is the process by itself."},
    )


@problem("A slow sensor", figure=feedback_loop())
def slow_sensor(p: Draft) -> None:
    p.draw(tau=(30, 90, 10), lag=(5, 15, 5), zeta=[0.5, 0.6, 0.7, 0.8])
    p.let(Gp="1/(tau s+1)", Gm="1/(lag s+1)")
    p.story(
        "A proportional controller works a fast valve, $G_v = 1$, with $G_p = @Gp$ and $G_m = @Gm$."
    )
    p.expression(
        "G",
        "Find $Y/R$, with $K_c$ left as a symbol.",
        "Kc (lag s+1)/(tau lag s^2 + (tau + lag) s + 1 + Kc)",
        "s Kc",
        formula="Kc Gp/(1 + Kc Gp Gm)",
        hints=_RULE,
        solution=(
            "Multiply the top and the bottom of $K_cG_p/(1 + K_cG_pG_m)$ by both denominators."
        ),
        slips={"Kc Gp Gm/(1 + Kc Gp Gm)": _SENSOR},
    )
    p.number(
        "gain",
        r"Which gain gives $\zeta = @zeta$?",
        "(tau + lag)^2/(4 zeta^2 tau lag) - 1",
        hints=r"For $as^2 + bs + c$, $\zeta = b/(2\sqrt{ac})$.",
        solution=r"$@zeta = @[tau + lag]/(2\sqrt{@[tau lag]\,(1 + K_c)})$. Square it, and solve.",
        slips={"(tau + lag)^2/(4 zeta^2 tau lag)": "That is $1 + K_c$."},
    )
    p.number(
        "offset",
        "With that gain, what is the offset after a unit step in the set point?",
        "1/(1 + gain)",
        hints="Put $s = 0$ in (a) to find where the output ends.",
        solution="The output ends at $K_c/(1 + K_c)$, which leaves $1/(1 + K_c)$.",
        slips={
            "gain/(1 + gain)": "That is the final output. The offset is what is missing from 1."
        },
    )


@problem("Integral action", figure=feedback_loop())
def integral_action(p: Draft) -> None:
    _, _, Kc, tau_I = p.draw(K=[0.5, 2, 4], tau=(4, 12, 2), Kc=[1.5, 2, 3], tau_I=[0.5, 1.5, 2.5])
    closed = Closed(Loop(p.let(Gp="K/(tau s+1)"), PID(Kc, tau_I)), load=False)
    p.story(
        r"A PI with $K_c = @Kc$ and $\tau_I = @tau_I$ min controls $G_p = @Gp$. "
        r"The valve and sensor are 1."
    )
    p.expression(
        "G",
        "Find $Y/R$.",
        closed.transfer_function,
        formula="Kc K (tau_I s+1)/(tau tau_I s^2 + tau_I (1 + Kc K) s + Kc K)",
        hints=[r"Write the controller as $K_c(\tau_Is + 1)/(\tau_Is)$.", _RULE],
        solution=(
            r"The loop is $L = @[Kc K](@tau_I s + 1)/(@tau_I s\,(@tau s + 1))$, "
            r"and $Y/R = L/(1 + L)$."
        ),
        slips={"Kc K (tau_I s+1)/(tau_I s (tau s+1))": "That is the open loop. Now close it."},
    )
    p.number(
        "offset",
        "Find the offset after a unit step in the set point.",
        "gain of 1 - G",
        hints="Put $s = 0$.",
        solution="$Y/R$ is 1 at $s = 0$. The integral cannot rest while there is an error.",
        slips={"1/(1 + Kc K)": "That is for proportional control alone."},
    )
    p.number(
        "zeta",
        "Find the damping coefficient.",
        "(1 + Kc K) sqrt(tau_I/(4 tau Kc K))",
        hints=r"For $as^2 + bs + c$, $\zeta = b/(2\sqrt{ac})$.",
        solution="The denominator is $@[tau tau_I] s^2 + @[tau_I (1 + Kc K)] s + @[Kc K]$.",
        slips={"tau_I (1 + Kc K)/(Kc K)": r"That is $2\zeta\tau$. Divide it by $2\tau$."},
    )


@problem("Two lags under P control", figure=feedback_loop())
def two_lags(p: Draft) -> None:
    *_, Kc, M = p.draw(K=(2, 5, 1), a=[1, 1.5], b=(2, 5, 1), Kc=(1.2, 3, 0.2), M=(2, 8, 2))
    G = Closed(Loop(p.let(Gp="K/((a s+1)(b s+1))"), PID(Kc)), load=False).transfer_function
    assert G is not None
    found = step_metrics(G)
    p.require((found.overshoot or 0) > 0.08)
    p.let(zeta="(a + b)/(2 sqrt(a b (1 + K Kc)))")
    p.story(
        "A proportional controller with $K_c = @Kc$ controls "
        "$G_p = @Gp$, with time in minutes. The "
        "valve and sensor are 1. The set point steps by @M."
    )
    p.number(
        "offset",
        "Find the offset.",
        M * (1 - found.final_value),
        formula="M/(1 + K Kc)",
        hints="Find the closed loop's gain first.",
        solution="The output ends at $@[K Kc]/@[1 + K Kc]$ of the step.",
        slips={
            "M/(1 + Kc)": "The loop's gain includes that of the process.",
            "M K Kc/(1 + K Kc)": "That is where the output ends. The offset is what is left.",
        },
    )
    p.number(
        "peak",
        "How high does the output go?",
        M * found.final_value * (1 + (found.overshoot or 0)),
        formula="(M - offset) (1 + e^(-pi zeta/sqrt(1 - zeta^2)))",
        hints=r"Find $\zeta$ from the closed loop's denominator, and then the overshoot.",
        solution=r"The denominator is $@[a b] s^2 + @[a + b] s + @[1 + K Kc]$, so $\zeta = @zeta$. "
        "It overshoots @[M - offset] by the fraction @[e^(-pi zeta/sqrt(1 - zeta^2))].",
        slips={
            "M (1 + e^(-pi zeta/sqrt(1 - zeta^2)))": "The overshoot is a fraction "
            "of where it ends, "
            "not of the set point."
        },
    )
    p.number(
        "period",
        "Find the period of its swing.",
        found.period,
        "min",
        formula="2 pi sqrt(a b/(1 + K Kc))/sqrt(1 - zeta^2)",
        hints=r"It is $2\pi\tau/\sqrt{1-\zeta^2}$, with the closed loop's $\tau$.",
        solution=r"$\tau = \sqrt{@[a b]/@[1 + K Kc]} = @[sqrt(a b/(1 + K Kc))]$ min.",
        slips={
            "2 pi sqrt(a b)/sqrt(1 - zeta^2)": (
                r"Scale the constant term to 1 " r"before you read $\tau$."
            )
        },
    )
