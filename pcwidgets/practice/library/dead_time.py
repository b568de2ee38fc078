"""Problems for lecture 10."""

from ...plants.drawings import equipment
from ..problems.draft import Draft
from ..problems.problem import problem

_UNSHIFTED = r"The dead time is left out. The response has $t - \theta$ where a lag has $t$."


@problem("A thermometer down the pipe", figure=equipment.pipe())
def heater_and_pipe(p: Draft) -> None:
    _, tau, _, _, M, _ = p.draw(
        K=(1.5, 4, 0.5), tau=(4, 9, 1), L=(20, 60, 10), v=[10, 20], M=(2, 5, 1), time=(8, 12, 1)
    )
    # So that each number in the working can be told from the others.
    p.require(len({p.let(delay="L/v"), p.let(left="time - L/v"), tau, M}) == 4)
    p.story(
        """A heater is a lag with a gain of @K °C per % and a time constant of @tau min. Its outlet
        flows at @v m/min along @L m of pipe, to a thermometer. The valve opens by @M %."""
    )
    p.number(
        "theta",
        "Find the dead time.",
        "L/v",
        "min",
        hints="How long does one slice of liquid take to get through?",
        solution=r"$\theta = L/u = @L/@v$.",
        slips={"v/L": "That is upside down. A longer pipe takes longer."},
    )
    p.expression(
        "G",
        "Write the transfer function from the valve to the thermometer.",
        "K e^(-theta s)/(tau s+1)",
        hints=r"A dead time multiplies by $e^{-\theta s}$.",
        solution="The heater and the pipe are in series, so they multiply.",
        slips={"K/((tau s+1)(theta s+1))": "A pipe is not a tank. It delays, and does not smooth."},
    )
    p.number(
        "rise",
        "How far has the reading risen at $t = @time$ min?",
        "step response of M G at time",
        "Δ°C",
        hints="For how long has the reading been moving by then?",
        solution=r"It has been moving for @[time - theta] min, so the rise is "
        r"$@K \times @M\,(1 - e^{-@[time - theta]/@tau})$.",
        slips={"K M (1 - e^(-time/tau))": _UNSHIFTED},
    )


@problem("Padé's false start")
def pade_start(p: Draft) -> None:
    p.draw(theta=(3, 16, 1), M=(2, 9, 1))
    p.story("An analyser reports @theta min late. The impurity that it measures steps by @M ppm.")
    p.expression(
        "P",
        "Write the first-order Padé approximation of its dead time.",
        "(1 - theta s/2)/(1 + theta s/2)",
        hints=r"Split it as $e^{-\theta s/2}/e^{\theta s/2}$, and keep two terms of each series.",
        solution=r"It is $(1 - \theta s/2)/(1 + \theta s/2)$, with $\theta/2 = @[theta/2]$.",
        slips={
            "(1 - theta s)/(1 + theta s)": r"Each half takes $\theta/2$. Yours delays twice over.",
            "(1 + theta s/2)/(1 - theta s/2)": "That is upside down, and unstable.",
        },
    )
    p.number(
        "start",
        "What change does the approximation give just after the step?",
        "initial value of M P/s",
        "ppm",
        hints=r"Use the initial value theorem: let $s \to \infty$ in $sY(s)$.",
        slips={"0": "That is what the analyser does. The approximation jumps at once."},
    )
    p.expression(
        "y",
        "Find the approximation's whole response to the step.",
        "inverse of M P/s",
        "t",
        hints="Multiply by $@M/s$, and cover up each factor.",
        slips={"M u(t - theta)": "That is the true response. Invert the approximation."},
    )


@problem("Reading a late response")
def late_response(p: Draft) -> None:
    p.draw(t0=(2, 10, 2), wait=(1.5, 5, 0.5), lag=(6, 15, 1), M=(4, 10, 2), B=(5, 18, 1))
    p.story(
        """At $t = @t0$ min, a valve is opened by @M %. The temperature does nothing until
        $t = @[t0 + wait]$ min. It has made 63.2 % of its change by $t = @[t0 + wait + lag]$ min,
        and in the end it is @B °C higher."""
    )
    p.number(
        "theta",
        "Find the dead time.",
        "wait",
        "min",
        hints="Count from the step.",
        solution="It waits from @t0 to @[t0 + wait] min.",
        slips={"t0 + wait": "Count from the step, not from the start of the record."},
    )
    p.number(
        "tau",
        "Find the time constant.",
        "wait + lag - theta",
        "min",
        hints=r"The 63.2 % point comes $\theta + \tau$ after the step.",
        solution=r"$\theta + \tau = @[wait + lag]$ min.",
        slips={"wait + lag": r"That is $\theta + \tau$. Take away the dead time."},
    )
    p.expression(
        "G",
        "Write the transfer function.",
        "(B/M) e^(-theta s)/(tau s+1)",
        hints=r"It is $Ke^{-\theta s}/(\tau s + 1)$. The gain is for each 1 % of valve.",
        solution="$K = @B/@M$ °C per %.",
        slips={"B e^(-theta s)/(tau s+1)": "Divide the change by the size of the step."},
    )


@problem("Turning the plant down", figure=equipment.pipe())
def turndown(p: Draft) -> None:
    p.draw(
        pipe=(0.4, 1.2, 0.2), V=(1.5, 4, 0.5), F=[0.2, 0.4, 0.5], share=[50, 80], rise=[50, 75, 90]
    )
    p.story(
        """A pipe that holds @pipe m³ feeds a stirred tank of @V m³. The plant was built for
        @F m³/min, but today it runs at @share % of that. The concentration entering the pipe
        steps up."""
    )
    p.let(flow="F share/100")
    p.number(
        "theta",
        "When does the tank's outlet start to change?",
        "pipe/flow",
        "min",
        hints="A dead time is the pipe's volume over the flow.",
        solution=r"The flow is @flow m³/min, so $\theta = @pipe/@flow$.",
        slips={"pipe/F": "That is at the full rate. A slower flow makes a longer dead time."},
    )
    p.number(
        "time",
        "When has it made @rise % of its change?",
        "theta - (V/flow) ln(1 - rise/100)",
        "min",
        hints=r"Solve $1 - e^{-(t - \theta)/\tau} = @[rise/100]$.",
        solution=r"$\tau = @[V/flow]$ min, so $t = @theta - @[V/flow]\ln @[1 - rise/100]$.",
        slips={
            "-(V/flow) ln(1 - rise/100)": _UNSHIFTED,
            "theta - (V/F) ln(1 - rise/100)": "The tank's time constant grows too, as flow falls.",
        },
    )
    p.choice(
        "limit",
        "With first-order Padé for the pipe, you find the gain at which a loop round this plant "
        "starts to cycle. How does the true limit compare?",
        "It is lower, so a gain just under yours may be unstable.",
        {
            "It is higher, so yours is on the safe side.": "Padé lags too little, which flatters "
            "the loop.",
            "It is the same.": (
                "Padé is exact only for slow signals, and a cycling loop is not slow."
            ),
        },
        hints="Does the approximation lag more than the true dead time, or less?",
        solution="The approximation lags less than the dead time at every frequency.",
    )
