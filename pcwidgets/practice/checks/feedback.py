"""The quick checks of lectures 11 to 17."""

from ..problems.draft import Draft
from ..problems.problem import problem


@problem("Quick check")
def controllers(p: Draft) -> None:
    p.story(
        r"A reverse-acting PI controller has a band of 25 % and $\tau_I = 2$ min. Its output is "
        "steady at 30 % when the error steps to +5 %, and stays there."
    )
    p.let(p_s=30, tau_I=2, e_1=5)
    p.number("jump", "What is the output just afterwards?", 50, "%")
    p.step("the gain", "It is 100 over the band.", "K_c = 100/25")
    p.step("the output", "The proportional term jumps at once.", "p_0 = p_s + K_c e_1", "%")
    p.number("full", "When does it saturate?", 5, "min")
    p.step(
        "the rate of the integral term",
        "It repeats the first jump once in each integral time.",
        "r = (K_c e_1)/tau_I",
        "%/min",
    )
    p.step("the time", "Divide the room that is left by that rate.", "(100 - p_0)/r", "min")
    p.choice(
        "action",
        "A reactor's temperature is held by an air-to-close valve on its cooling water. Which "
        "action does its controller need?",
        "Reverse.",
        {"Direct.": "More air would shut this valve, just when more water is needed."},
    )
    p.step("the valve's move", "Imagine that the temperature rises. Must the valve open or shut?")
    p.step("the air pressure", "Does that take more air, or less?")
    p.step(
        "the conclusion",
        "It must open, which takes less air. The output falls as the measurement rises.",
    )


@problem("Quick check")
def closed_loop(p: Draft) -> None:
    p.story(
        "The valve and the sensor are 1. To check, type each process into the second figure's "
        "Blocks tab, and type 1 for its step."
    )
    p.number(
        "offset",
        "The process $2/(5s+1)$ has $K_c = 2$. Find the offset after a unit step in the set point.",
        0.2,
    )
    p.step(
        "the gain round the loop",
        "Multiply the gains of the controller and the process.",
        "k = 2*2",
    )
    p.step(
        "the offset",
        "The output ends at $k/(1 + k)$, and the offset is what that lacks of 1.",
        "1/(1 + k)",
    )
    p.number("gain", "Which $K_c$ would cut that offset to 0.05?", 9.5)
    p.step("the gain round the loop", "Solve $1/(1 + k) = 0.05$.", "k = 1/0.05 - 1")
    p.step("the controller's gain", "The process supplies a factor 2 of it.", "k/2")
    p.number("damped", r"Which $K_c$ gives $\zeta = 0.5$ round $1/((s+1)(4s+1))$?", 5.25)
    p.step(
        "the constant term",
        r"The denominator is $4s^2 + 5s + c$, and $\zeta = 5/(2\sqrt{4c})$. Square that, and "
        "solve.",
        "c = 5^2/(4*4*0.5^2)",
    )
    p.step("the gain", "The constant term is $1 + K_c$.", "c - 1")


@problem("Quick check")
def block_diagrams(p: Draft) -> None:
    p.story("Draw each diagram first.")
    p.expression(
        "positive",
        "The block $2/(s+1)$ has positive feedback through $H = 0.25$. Find $Y/R$.",
        "4/(2s+1)",
    )
    p.step("the rule", "Positive feedback gives $G/(1 - GH)$.")
    p.step("the tidy form", "Multiply the top and the bottom by $s + 1$.", "2/(s + 1 - 2*0.25)")
    p.expression(
        "nested",
        "The block $1/(s+1)$ has negative feedback through $H = 2$. A gain of 4 comes before "
        "that loop, and the whole has unity feedback. Find $Y/R$.",
        "4/(s+7)",
    )
    p.step(
        "the inner loop",
        "Use $G/(1 + GH)$, and multiply the top and the bottom by $s + 1$.",
        "A = 1/(s + 1 + 2)",
    )
    p.step("the outer loop", "Its forward path is $4A$, and its feedback is 1.", "(4 A)/(1 + 4 A)")
    p.expression(
        "moved",
        "A branch that holds $H = 3$ is taken off just after $G = 2/s$. What must it hold if its "
        "take-off moves to just before $G$?",
        "6/s",
    )
    p.step(
        "the moved branch",
        "Its signal now misses $G$, so the branch must multiply by $G$ itself.",
        "3 (2/s)",
    )


@problem("Quick check")
def stability(p: Draft) -> None:
    p.story("Work each on paper, or type it into a figure above.")
    p.number(
        "count",
        "How many roots of $s^3 + s^2 + 2s + 8$ are in the right half-plane?",
        2,
        slips={"1": "You counted negative entries. Count the changes of sign."},
    )
    p.step(
        "row $s^1$",
        "The first two rows are 1, 2 and 1, 8. Cross-multiply, starting from the pivot.",
        "b_1 = (1*2 - 1*8)/1",
    )
    p.step(
        "the count",
        "The first column is 1, 1, @b_1 and 8. Its sign changes twice, so there are two.",
    )
    p.number(
        "ultimate",
        "Three equal lags, $1/(s+1)^3$, are under proportional control. Find the ultimate gain.",
        "ultimate gain of 1/(s+1)^3",
    )
    p.step(
        "the constant term at the limit",
        r"The equation is $s^3 + 3s^2 + 3s + a_0 = 0$, and row $s^1$ is $(3 \times 3 - a_0)/3$. "
        "Set that to zero.",
        "a_0 = 3*3",
    )
    p.step("the ultimate gain", "The constant term is $1 + K_c$.", "K_u = a_0 - 1")
    p.number("period", "Find the period of the cycle there.", "ultimate period of 1/(s+1)^3")
    p.step(
        "the frequency",
        "The auxiliary polynomial is $3s^2 + 1 + K_u$.",
        "omega = sqrt((1 + K_u)/3)",
    )
    p.step("the period", r"One cycle is $2\pi$ radians.", "(2 pi)/omega")


@problem("Quick check")
def frequency_response(p: Draft) -> None:
    p.story("You can type each into a figure above, to check it.")
    p.roots("corners", "Find the corners of $4(1 + 1/(2s))/(0.25s^2+0.3s+1)$.", "0.5; 2")
    p.step(
        "the zero's corner",
        r"The top is $2(2s + 1)/s$: an integrator, and a zero with $\tau = 2$.",
        "omega_1 = 1/2",
    )
    p.step(
        "the second-order corner",
        r"The coefficient of $s^2$ is $\tau^2$, and the corner is at $1/\tau$.",
        "omega_2 = 1/sqrt(0.25)",
    )
    p.step("the corners", "The slopes between them are −1, 0 and −2.", "omega_1; omega_2")
    p.number(
        "ultimate",
        "A level loop has the process $e^{-s}/s$. Find its ultimate gain.",
        "ultimate gain of e^(-s)/s",
    )
    p.step(
        "the phase crossover",
        r"The integrator gives $\pi/2$ radians of lag, so the dead time of 1 must give the other "
        r"$\pi/2$.",
        "omega = (pi/2)/1",
    )
    p.step(
        "the ultimate gain",
        r"The amplitude ratio there is $1/\omega$, and the gain must bring that up to 1.",
        "1/(1/omega)",
    )


@problem("Quick check")
def ziegler_nichols(p: Draft) -> None:
    p.story("Use the tables above.")
    p.let(K_u=10, omega_u=0.5, M=5, B=10, theta=2, tau=10)
    p.number(
        "reset",
        r"A loop cycles steadily at a gain of 10, with $\omega_u = 0.5$ rad/min. Find $\tau_I$ "
        "for a PI.",
        "4 pi/1.2",
        "min",
    )
    p.step("the ultimate period", r"One cycle is $2\pi$ radians.", "P_u = (2 pi)/omega_u", "min")
    p.step(
        "the integral time", "Use the PI row. It goes with $K_c = 0.45K_u = 4.5$.", "P_u/1.2", "min"
    )
    p.number(
        "gain",
        r"A step of 5 % gives a final change of 10 °C. The tangent gives $\theta = 2$ min and "
        r"$\tau = 10$ min. Find $K_c$ for a PID.",
        3,
        "%/°C",
    )
    p.step("the process gain", "It is the final change for each 1 % of valve.", "K = B/M", "°C/%")
    p.step(
        "the controller's gain",
        r"Use the PID row. It goes with $\tau_I = 4$ min and $\tau_D = 1$ min.",
        "(1.2 tau)/(K theta)",
        "%/°C",
    )


@problem("Quick check")
def step_tests(p: Draft) -> None:
    p.story(
        "A valve steps from 30 to 34 % at $t = 10$ s. The output goes from 50 to 62, and passes "
        "53.4 at $t = 28$ s and 57.6 at $t = 48$ s."
    )
    p.let(t_0=10, t_1=28, t_2=48)
    p.number("tau", "Find the time constant.", 30, "s")
    p.step(
        "the two readings",
        "They are 3.4 and 7.6 into a change of 12, which is 28.3 % and 63.2 % of it, near enough.",
    )
    p.step(
        "the time constant",
        "Those two points are two thirds of a time constant apart.",
        "tau = 1.5 (t_2 - t_1)",
        "s",
    )
    p.number("theta", "Find the dead time.", 8, "s")
    p.step(
        "the dead time",
        r"The second point comes $\theta + \tau$ after the step.",
        "theta = t_2 - t_0 - tau",
        "s",
    )
    p.number("gain", "Find $K_c$ by SIMC.", 0.625)
    p.step("the process gain", "Divide one change by the other.", "K = (62 - 50)/(34 - 30)")
    p.step(
        "the controller's gain",
        r"It goes with $\tau_I = \tau$, since that is less than $8\theta$.",
        "tau/(2 K theta)",
    )
