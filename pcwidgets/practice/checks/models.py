"""The quick checks of lectures 01 to 06."""

from ..problems.draft import Draft
from ..problems.problem import problem


@problem("Quick check")
def why_control(p: Draft) -> None:
    p.story("Three short questions, on the heater and its instruments.")
    p.let(F=12, T_i=30, W=600, I=13)
    p.number(
        "settled",
        "The dairy draws 12 m³/h at 30 °C, with the steam still at 600 kg/h. Where does the "
        "heater settle?",
        55,
        "°C",
    )
    p.step(
        "the rise",
        "Each kilogram of steam gives 500 kcal, and each m³ of water takes 1000 kcal for each "
        "degree.",
        "Delta_T = (500 W)/(1000 F)",
        "Δ°C",
    )
    p.step(
        "the outlet's temperature",
        "Add the rise to the temperature of the feed.",
        "T_i + Delta_T",
        "°C",
    )
    p.number(
        "error",
        "A transmitter's range is 20 to 100 °C, and it sends 13 mA. The set point is 60 °C. What "
        "is the error?",
        -5,
        "Δ°C",
    )
    p.step("the share of the range", "The signal runs from 4 to 20 mA.", "f = (I - 4)/16")
    p.step(
        "the reading", "Go that share of the span of 80 °C up from 20 °C.", "T = 20 + 80 f", "°C"
    )
    p.step("the error", "It is the set point minus the measurement.", "60 - T", "Δ°C")
    p.choice(
        "role",
        "A tank takes whatever another unit sends it, and a valve on its outlet holds its level. "
        "What is the outflow?",
        "An input: the manipulated variable.",
        {
            "An output, since it leaves the tank.": (
                "Input and output are about cause and effect, not about pipes."
            ),
            "A disturbance.": "That is the inflow, which the other unit decides.",
        },
    )
    p.step(
        "cause and effect", "Ask whether the outflow acts on the level, or only follows from it."
    )
    p.step("who decides it", "Ask whether our controller can move it.")
    p.step(
        "the conclusion", "It acts on the level, so it is an input, and the controller moves it."
    )


@problem("Quick check")
def process_models(p: Draft) -> None:
    p.story(
        "The heater has an area of 2 m². It is steady at 1.5 m and 60 °C, with 0.5 m³/min fed at "
        r"20 °C. For water, $\rho C_p = 1000$ kcal/(m³·°C)."
    )
    p.let(A=2, h=1.5, F=0.5, T_i=20, Q_1=20000, Q_2=23000)
    p.number(
        "start",
        "$Q$ steps from 20000 to 23000 kcal/min. How fast does $T$ start to rise?",
        1,
        "°C/min",
    )
    p.step(
        "the extra heat",
        "At first the outflow is no warmer, so all of this is stored.",
        "Delta_Q = Q_2 - Q_1",
        "kcal/min",
    )
    p.step(
        "the rate",
        "Divide by the heat that warms the whole tank by one degree.",
        "Delta_Q/(1000 A h)",
        "°C/min",
    )
    p.number("settled", "Where does it settle?", 66, "°C")
    p.step(
        "the rise",
        "In the end nothing is stored, so the stream carries off all the heat.",
        "Delta_T = Q_2/(1000 F)",
        "Δ°C",
    )
    p.step("the temperature", "Add the rise to the temperature of the feed.", "T_i + Delta_T", "°C")
    p.number(
        "loops",
        "How many control loops can it have if a fixed opening, with $F$ a constant times "
        r"$\sqrt{h}$, replaces the pump?",
        1,
    )
    p.step(
        "the degrees of freedom",
        "There are still 6 variables, but the opening adds a third equation.",
        "f = 6 - 3",
    )
    p.step("the loops", "The feed's flow and temperature are disturbances.", "f - 2")


@problem("Quick check")
def laplace_transforms(p: Draft) -> None:
    p.story("Work each on paper. You can type it into the first figure too, to compare the steps.")
    p.expression("shifted", "Transform $e^{3t}(t^2+4)$.", "transform of e^(3t)(t^2+4)")
    p.step(
        "the transform without the exponential",
        "The table gives $t^2$ as $2/s^3$, and a constant as itself over $s$.",
        "F = 2/s^3 + 4/s",
    )
    p.step(
        "the shift",
        "A factor $e^{3t}$ puts $s - 3$ in place of every $s$.",
        "2/(s - 3)^3 + 4/(s - 3)",
        slips={"2/(s + 3)^3 + 4/(s + 3)": "The shift goes the other way: $e^{+3t}$ gives $s - 3$."},
    )
    p.expression(
        "triangle",
        "A triangular pulse rises from 0 to 1 in the first minute, and falls back to 0 in the "
        "second. Transform it.",
        "transform of t - 2(t-1)u(t-1) + (t-2)u(t-2)",
    )
    p.step(
        "the pulse as ramps",
        "The slope changes by +1 at $t = 0$, by −2 at $t = 1$, and by +1 at $t = 2$.",
        "f = t - 2 (t - 1) u(t - 1) + (t - 2) u(t - 2)",
    )
    p.step(
        "the transform",
        "Each ramp gives its slope over $s^2$, times the factor for its delay.",
        "(1 - 2 e^(-s) + e^(-2s))/s^2",
    )


@problem("Quick check")
def inverse_transforms(p: Draft) -> None:
    p.story(
        "Work each on paper. You can type it into a figure too, with a semicolon before any "
        "initial condition."
    )
    p.expression("wave", "Invert $(s+9)/(s^2+6s+13)$.", "inverse of (s+9)/(s^2+6s+13)", "t")
    p.step(
        "the shift",
        "Complete the square: the bracket holds half of the coefficient of $s$.",
        "a = 6/2",
    )
    p.step(
        "the frequency",
        r"What the square leaves over of the constant term is $\omega^2$.",
        "omega = sqrt(13 - a^2)",
    )
    p.step(
        "the sine's coefficient",
        r"Write the numerator as $(s + a) + B\omega$.",
        "B = (9 - a)/omega",
    )
    p.step(
        "the signal",
        "The two fractions are a damped cosine and a damped sine.",
        "e^(-a t) (cos(omega t) + B sin(omega t))",
    )
    p.expression(
        "solution",
        "Solve $3y' - 2y = 4e^{-t} + 2$, with $y(0) = 0$.",
        "inverse of (4/(s+1) + 2/s)/(3s-2)",
        "t",
    )
    p.step(
        "the transform",
        r"$(3s - 2)\,Y = 4/(s+1) + 2/s$. With 1 in front of each $s$, $Y = (2s + "
        r"\frac23)/(s\,(s+1)(s-\frac23))$.",
    )
    p.step("the coefficient over $s$", "Cover up $s$, and put $s = 0$.", "A = (2/3)/(-2/3)")
    p.step(
        "the coefficient over $s + 1$", "Cover it up, and put $s = -1$.", "B = (-2 + 2/3)/(1 + 2/3)"
    )
    p.step(
        r"the coefficient over $s - \frac23$",
        r"Cover it up, and put $s = \frac23$.",
        "C = (4/3 + 2/3)/((2/3)(5/3))",
    )
    p.step("the signal", "Each pole $p$ gives a term in $e^{pt}$.", "A + B e^(-t) + C e^((2t)/3)")
    p.number(
        "end",
        "What is its final value? Type none if it has none.",
        "final value of (4/(s+1) + 2/s)/(3s-2)",
        slips={"-1": "The theorem does not apply, since there is a pole on the right."},
    )
    p.step("the test", "There is one only if every pole of $sY$ is in the left half-plane.")
    p.step("the poles", "Look at the exponents in your $y(t)$.")
    p.step(
        "the conclusion",
        "The term in $e^{2t/3}$ grows without limit, so there is none. The theorem, misused, "
        "would give −1.",
    )


@problem("Quick check")
def linearization(p: Draft) -> None:
    p.story(r"A tank with $A = 3$ m² and $\alpha = 0.5$ is steady at 4 m, with a feed of 1 m³/min.")
    p.let(A=3, alpha=0.5, h_s=4, M=0.1)
    p.number("K", "Find its gain.", 8, "min/m²")
    p.step(
        "the slope of the outflow",
        r"Differentiate $\alpha\sqrt{h}$, at the steady level.",
        "b = alpha/(2 sqrt(h_s))",
        "m²/min",
    )
    p.step(
        "the gain",
        r"Divide the linear equation by that coefficient of $\Delta h$.",
        "K = 1/b",
        "min/m²",
    )
    p.number(
        "linear", "The feed steps to 1.1 m³/min. Where does the linear model's level end?", 4.8, "m"
    )
    p.step("the change", "It is the gain times the step.", "Delta_h = K M", "m")
    p.step(
        "the level",
        "Add the steady value back. The true one is $(1.1/0.5)^2 = 4.84$ m.",
        "h_s + Delta_h",
        "m",
    )
    p.number(
        "miss",
        "Linearize the product $Fc$ about $F_s = 2$ and $c_s = 3$. By how much does that fall "
        "short, when both rise by 10 %?",
        0.06,
    )
    p.step(
        "the linear estimate",
        "Each factor's change is multiplied by the other's steady value.",
        "y = 2*3 + 3*0.2 + 2*0.3",
    )
    p.step(
        "the shortfall",
        r"Take it from the true product. What is left is $\Delta F\,\Delta c$.",
        "2.2*3.3 - y",
    )


@problem("Quick check")
def transfer_functions(p: Draft) -> None:
    p.story("Take $y'' + 4y' + 3y = 6x - 3x'$, from rest.")
    p.expression("G", "Find its transfer function.", "(6-3s)/((s+1)(s+3))")
    p.step("the output's side", "Each derivative becomes a factor $s$.", "P = s^2 + 4 s + 3")
    p.step("the ratio", "The input's side goes on top.", "(6 - 3 s)/P")
    p.choice(
        "start",
        "What does its step response do?",
        "It falls at first, and then settles at +2.",
        {
            "It runs away.": "The root on the right is a zero. Only poles decide stability.",
            "It rises straight to +2.": "Look at where its zero is.",
        },
    )
    p.step("the poles and the gain", "Factorise the denominator, and put $s = 0$.")
    p.step("the zero", "Find where the numerator vanishes, and on which side that is.")
    p.step(
        "the conclusion",
        "The poles are −1 and −3, so it settles, at $6/3 = 2$. The zero is at +2, so it starts "
        "the wrong way.",
    )
    p.choice(
        "ramp",
        "Which of these gives a ramp after a step?",
        "$1/(s^2+2s)$",
        {
            "$1/(s^2+2s+5)$": r"Its poles are $-1 \pm 2j$, so it rings and settles.",
            "$1/(s^2+s-2)$": "It has a pole at +1, so it grows exponentially.",
        },
    )
    p.step("what a ramp needs", "A ramp is $1/s^2$, and the step supplies only one $1/s$.")
    p.step("the poles", "Factorise each denominator.")
    p.step("the conclusion", r"$s^2 + 2s = s\,(s + 2)$ has a pole at the origin, so it integrates.")
