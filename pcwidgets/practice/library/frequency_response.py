"""Problems for lecture 15."""

import math

from ...plants.drawings.loops import feedback_loop
from ...solver.frequency.margins import margins
from ...solver.frequency.response import bode_asymptotes, frequency_response
from ...solver.transfer_function import tf
from ..problems.draft import Draft
from ..problems.problem import problem

_AT_TAU = r"That is $\tau$. The corner is at $1/\tau$: a slow lag acts at a low frequency."
_RADIANS = r"Radians are added to degrees. $\omega\theta$ is in radians: multiply it by 57.3 first."
_AMPLITUDE = "A dead time does not change the amplitude. It only makes the wave late."


@problem("A sine through a heater and a pipe")
def sine_through(p: Draft) -> None:
    _, tau, theta, w = p.draw(K=(2, 6, 1), tau=(2, 8, 1), theta=(1, 3, 0.5), w=(0.3, 0.9, 0.1))
    p.let(G="K e^(-theta s)/(tau s+1)")
    p.story(r"With time in minutes, $G(s) = @G$. Its input is a sine with $\omega = @w$ rad/min.")
    p.number(
        "corner",
        "Where is the corner of its Bode diagram?",
        bode_asymptotes(tf([1], [tau, 1])).corners[0],
        "rad/min",
        hints=r"It is where $\omega\tau = 1$.",
        solution=r"The lag has $\tau = @tau$ min, and its corner is at $1/\tau$.",
        slips={"tau": _AT_TAU},
    )
    p.number(
        "ratio",
        "Find the amplitude ratio.",
        "amplitude ratio of G at w",
        hints=r"A lag gives $K/\sqrt{1 + \omega^2\tau^2}$. What does the dead time give?",
        solution=r"$\omega\tau = @[w tau]$, so the ratio is $@K/\sqrt{1 + @[w tau]^2}$. The dead "
        "time's is 1.",
        slips={
            "K e^(-theta w)/sqrt(1 + (w tau)^2)": _AMPLITUDE,
            "K/(sqrt(1 + (w tau)^2) sqrt(1 + (w theta)^2))": _AMPLITUDE,
            "1/sqrt(1 + (w tau)^2)": "The gain is left out.",
            "K/(1 + w tau)": r"$1 + j\omega\tau$ is complex. Its length is a square root.",
        },
    )
    lag = p.let(lag=-float(frequency_response(tf([1], [tau, 1]), w).phase_deg))
    p.number(
        "phase",
        "Find the phase.",
        "phase of G at w",
        "°",
        hints=[r"Add $-\arctan\omega\tau$ and $-\omega\theta$.", "Put both in degrees first."],
        solution=r"The lag gives −@lag°. The dead time gives −@[w theta] rad, which is "
        "−@[180 w theta/pi]°.",
        slips={
            -lag - w * theta: _RADIANS,
            -lag - math.degrees(math.atan(w * theta)): r"A dead time gives $-\omega\theta$ itself, "
            "with no arctangent.",
        },
    )


@problem("Sketching a Bode diagram")
def bode_sketch(p: Draft) -> None:
    p.draw(K=[2, 3, 4, 5, 8], a=[0.2, 0.25, 0.4, 0.5], b=[6, 8], theta=[0.1, 0.2])
    p.let(G="K a b e^(-theta s)/((s+a)(s+b))")
    p.story("A process has $G(s) = @G$.")
    p.number(
        "gain",
        "Find its gain.",
        "gain of G",
        hints="Write each factor with a constant term of 1, or put $s = 0$.",
        solution=r"$K = @[K a b]/(@a \times @b)$, and the time constants are @[1/a] and @[1/b].",
        slips={
            "K a b": "You read the gain from pole-zero form. First scale each factor so that its "
            "constant term is 1."
        },
    )
    p.bode_sketch(
        "sketch",
        "Draw its amplitude asymptotes and its phase.",
        "G",
        solution="The first line is level at @K. Each lag bends it down by 1 at its corner. The "
        r"phase is $-\arctan(\omega/@a) - \arctan(\omega/@b)$, less @[180 theta/pi]° for each "
        r"unit of $\omega$.",
    )


@problem("The corners of a PID")
def pid_corners(p: Draft) -> None:
    _, tau_I, tau_D = p.draw(Kc=(2, 6, 1), tau_I=(3, 16, 1), tau_D=(0.5, 3, 0.25))
    p.require(4.2 < tau_I / tau_D < 9)
    p.story(r"An ideal PID has $K_c = @Kc$, $\tau_I = @tau_I$ min and $\tau_D = @tau_D$ min.")
    low, high = bode_asymptotes(tf([tau_I * tau_D, tau_I, 1], [tau_I, 0])).corners
    p.roots(
        "corners",
        "Find the two corners of its Bode diagram, in rad/min.",
        [low, high],
        hints=[
            "Put its three terms over one denominator.",
            r"The corners are the sizes of the roots of $\tau_I\tau_Ds^2 + \tau_Is + 1$.",
        ],
        solution="They are the sizes of the roots of $@[tau_I tau_D] s^2 + @tau_I s + 1$.",
        slips={
            "1/tau_I; 1/tau_D": r"The true corners are the controller's zeros, which are only "
            r"near $1/\tau_I$ and $1/\tau_D$.",
            "tau_I; tau_D": _AT_TAU,
            (-low, -high): "Those are the zeros. A corner is a frequency, so give their sizes.",
        },
    )
    p.number(
        "level",
        r"At which frequency is its phase zero?",
        "1/sqrt(tau_I tau_D)",
        "rad/min",
        hints=r"The phase is $\arctan x$, with $x = \omega\tau_D - 1/(\omega\tau_I)$.",
        solution=r"The lead and the lag cancel when $\omega^2 = 1/(\tau_I\tau_D)$.",
        slips={"1/(tau_I tau_D)": r"That is $\omega^2$. Take its square root."},
    )


@problem("How near the edge?", figure=feedback_loop())
def level_margins(p: Draft) -> None:
    k, theta = p.draw(k=(0.1, 0.6, 0.05), theta=(0.5, 4, 0.5))
    p.require(0.35 < k * theta < 0.9)
    found = margins(p.let(L="k e^(-theta s)/s"))
    p.story(
        "A proportional controller holds the level in a hopper, which is fed by a conveyor. With "
        "time in minutes, the open loop is $L = G_cG_vG_pG_m = @L$."
    )
    p.number(
        "crossover",
        "Find the phase crossover.",
        found.phase_crossover,
        "rad/min",
        formula="pi/(2 theta)",
        hints="The integrator gives −90°. The dead time must give the rest of −180°.",
        solution=r"$@theta\,\omega = \pi/2$.",
        slips={"90/theta": _RADIANS, "pi/theta": "The integrator gives −90° already."},
    )
    p.number(
        "margin",
        "Find the gain margin.",
        found.gain_margin,
        formula="crossover/k",
        hints="It is 1 over the amplitude ratio at the phase crossover.",
        solution=r"The ratio is $@k/\omega$, which there is @[k/crossover].",
        slips={
            "k/crossover": "That is the amplitude ratio there. The margin is 1 over it.",
            "crossover e^(theta crossover)/k": _AMPLITUDE,
        },
    )
    p.number(
        "angle",
        "Find the phase margin.",
        "phase margin of L",
        "°",
        hints="Find where the amplitude ratio is 1, and add 180° to the phase there.",
        solution=r"The ratio is 1 at $\omega = @k$. The phase there is −90° − "
        "@[180 k theta/pi]°.",
        slips={"90 - k theta": _RADIANS, "-90 - 180 k theta/pi": "That is the phase. Add 180°."},
    )
