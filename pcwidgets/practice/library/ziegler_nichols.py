"""Problems for lecture 16."""

from ...plants.drawings import equipment
from ...solver.feedback.tuning import tune
from ...solver.frequency.margins import UltimatePoint
from ...solver.transfer_function import tf
from ..problems.draft import Draft
from ..problems.problem import problem

_FREQUENCY = r"You took $\omega_u$ for $P_u$. The period is $2\pi/\omega_u$."


@problem("Continuous cycling", figure=equipment.heated_tank())
def continuous_cycling(p: Draft) -> None:
    Ku, span, _ = p.draw(Ku=(2, 12, 0.5), span=(9, 36, 1.5), first=(2, 8, 1))
    pid = tune(UltimatePoint(Ku, span / 3), mode="PID")
    p.story(
        """Under proportional control, a heater cycles steadily at a gain of @Ku, with its valve
        clear of its limits. The first peak comes at @first min, and the fourth at
        @[first + span] min. Tune a PID by Ziegler and Nichols."""
    )
    p.number(
        "Pu",
        "Find the ultimate period.",
        "span/3",
        "min",
        hints="How many whole cycles lie between the first peak and the fourth?",
        solution="Three cycles take @span min.",
        slips={"span/4": "Four peaks have three cycles between them.", "6 pi/span": _FREQUENCY},
    )
    p.number(
        "Kc",
        "Find $K_c$.",
        pid.Kc,
        formula="0.6 Ku",
        hints="Derivative action lets a PID use more than half of $K_u$.",
        solution=r"$K_c = 0.6K_u = 0.6 \times @Ku$.",
        slips={"0.45 Ku": "That is the rule for PI.", "0.5 Ku": "That is the rule for P alone."},
    )
    p.number(
        "tau_I",
        r"Find $\tau_I$.",
        pid.tau_I,
        "min",
        formula="Pu/2",
        hints="Both times are fractions of $P_u$.",
        solution=r"$\tau_I = P_u/2$.",
        slips={"Pu/1.2": "That is the rule for PI.", "pi/Pu": _FREQUENCY},
    )
    p.number(
        "tau_D",
        r"Find $\tau_D$.",
        pid.tau_D,
        "min",
        formula="Pu/8",
        hints=r"It is a quarter of $\tau_I$.",
        solution=r"$\tau_D = P_u/8$.",
    )


@problem("Tuning from a model")
def ultimate_by_routh(p: Draft) -> None:
    p.draw(K=[0.5, 2, 2.5, 4], tau1=(4, 10, 1), tau2=[2, 3], tau3=[0.5, 1, 1.5])
    G = p.let(G="K/((tau1 s+1)(tau2 s+1)(tau3 s+1))")
    p.let(a="tau1 tau2 tau3", b="tau1 tau2 + tau1 tau3 + tau2 tau3", c="tau1 + tau2 + tau3")
    pid = tune(G, mode="PI")
    p.story("With time in minutes, three tanks have $G(s) = @G$. Tune a PI by Ziegler and Nichols.")
    p.number(
        "Ku",
        "Find the ultimate gain.",
        "ultimate gain of G",
        hints=[
            "The characteristic equation is $@a s^3 + @b s^2 + @c s + 1 + @K K_c = 0$.",
            "Find the gain that makes row $s^1$ of the Routh array zero.",
        ],
        solution=r"Row $s^1$ is zero when $@b \times @c = @a\,(1 + @K K_u)$.",
        slips={
            "b c/a - 1": "That is $K_uK$. Divide it by the process gain.",
            "K (b c/a - 1)": "You multiplied by $K$. Divide: a sensitive process needs less gain.",
        },
    )
    p.number(
        "Pu",
        "Find the ultimate period.",
        "ultimate period of G",
        "min",
        formula="2 pi sqrt(b/(1 + K Ku))",
        hints=r"The auxiliary polynomial, from row $s^2$, has the roots $\pm j\omega_u$.",
        solution=r"$@b s^2 + @[1 + K Ku] = 0$ gives $\omega_u = @[sqrt(c/a)]$ rad/min, and "
        r"$P_u = 2\pi/\omega_u$.",
        slips={"sqrt(c/a)": _FREQUENCY, "sqrt(a/c)": r"That is $1/\omega_u$. Multiply by $2\pi$."},
    )
    p.number(
        "Kc",
        "Find $K_c$.",
        pid.Kc,
        formula="0.45 Ku",
        hints="Integral action adds lag, so PI uses a little less than half of $K_u$.",
        solution="$K_c = 0.45K_u$.",
        slips={"0.6 Ku": "That is the rule for PID."},
    )
    p.number(
        "tau_I",
        r"Find $\tau_I$.",
        pid.tau_I,
        "min",
        formula="Pu/1.2",
        hints="It is a little less than $P_u$.",
        solution=r"$\tau_I = P_u/1.2$.",
        slips={"sqrt(c/a)/1.2": _FREQUENCY, "Pu/2": "That is the rule for PID."},
    )


@problem("The reaction curve")
def reaction_curve(p: Draft) -> None:
    M, B, theta, tau = p.draw(M=[4, 5, 8, 10], B=(6, 24, 2), theta=(1, 4, 0.5), tau=(8, 20, 1))
    pid = tune(tf([B / M], [tau, 1], delay=theta), "reaction-curve", "PI")
    p.story(
        """With the controller in manual, a valve is opened by @M % at $t = 0$. In the end the
        temperature rises by @B °C. The tangent at the steepest point leaves the starting level at
        @theta min, and reaches the final level at @[theta + tau] min. Tune a PI."""
    )
    p.number(
        "K",
        "Find the process gain.",
        "B/M",
        "°C/%",
        hints="It is the final change for each 1 % of valve.",
        solution="$K = @B/@M$.",
        slips={"B": "Divide by the size of the step."},
    )
    p.number(
        "Kc",
        "Find $K_c$.",
        pid.Kc,
        "%/°C",
        formula="0.9 tau/(K theta)",
        hints=[
            r"$\tau$ is the time between the tangent's two ends.",
            r"Use $0.9\,\tau/(K\theta)$.",
        ],
        solution=r"$\theta = @theta$ and $\tau = @tau$ min, so "
        r"$K_c = 0.9 \times @tau/(@K \times @theta)$.",
        slips={
            "0.9 K tau/theta": "You multiplied by $K$ in place of dividing. A sensitive process "
            "needs a small gain.",
            "0.9 (tau + theta)/(K theta)": r"$\tau$ is counted from the end of the dead time.",
        },
    )
    p.number(
        "tau_I",
        r"Find $\tau_I$.",
        pid.tau_I,
        "min",
        formula="theta/0.3",
        hints="In these rules, the controller's times come from the dead time.",
        solution=r"$\tau_I = \theta/0.3$.",
        slips={
            "tau/0.3": r"You used $\tau/0.3$ for $\theta/0.3$. The times come from the dead time.",
            "0.3 theta": "Divide by 0.3.",
        },
    )


@problem("A relay test")
def relay_test(p: Draft) -> None:
    p.draw(d=(3, 10, 1), swing=(1.2, 4, 0.4), half=(2, 8, 0.5))
    p.story(
        """A relay throws a valve between @[50 - d] % and @[50 + d] %, and switches every @half min.
        The temperature cycles between @[80 - swing/2] and @[80 + swing/2] °C. Tune a PI by Ziegler
        and Nichols."""
    )
    p.number(
        "Ku",
        "Estimate the ultimate gain.",
        "4 d/(pi swing/2)",
        "%/°C",
        hints=r"$K_u \approx 4d/(\pi a)$, where $d$ and $a$ are each half of a whole swing.",
        solution=r"$d = @d$ and $a = @[swing/2]$, in $4d/(\pi a)$.",
        slips={
            "4 d/(pi swing)": "$a$ is half of the swing from trough to peak.",
            "16 d/(pi swing)": "$d$ is half of the valve's whole movement.",
            "2 d/swing": r"A square wave's sine is $4/\pi$ times as high as the wave itself.",
        },
    )
    p.number(
        "Kc",
        "Find $K_c$.",
        "0.45 Ku",
        "%/°C",
        hints="Use the table for continuous cycling.",
        solution="$K_c = 0.45K_u$.",
        slips={"0.6 Ku": "That is the rule for PID."},
    )
    p.number(
        "tau_I",
        r"Find $\tau_I$.",
        "2 half/1.2",
        "min",
        hints="How many times does the relay switch in one cycle?",
        solution=r"A cycle holds two switches, so $P_u = @[2 half]$ min and $\tau_I = P_u/1.2$.",
        slips={"half/1.2": "A cycle holds two switches.", "(pi/half)/1.2": _FREQUENCY},
    )
