"""The predictions of lectures 11 to 17."""

from functools import partial

from ...solver.feedback.controllers import PID
from ...solver.feedback.loop import Loop
from ...solver.responses.modes import Array
from .questions import Pick, Sketch, ask, step


def _limited(t: Array, anti_windup: bool = False) -> Array:
    loop = Loop("2/((4s+1)(s+1))", PID(2, 3), valve_limits=(-0.7, 0.7), anti_windup=anti_windup)
    return loop.setpoint_response(t).output


ASKED = {
    "on_the_bench": ask(
        11,
        Sketch(
            "A controller is on the bench, with no process attached. It has $K_c = 10$ and "
            r"$\tau_I = 1$ min. Its error steps to 1, and is held there. Sketch the sum of its P "
            "and I terms.",
            ("time (min)", 3),
            ("change in output", -2, 44),
            {
                "a jump, and then a straight climb": (
                    step("10(1 + 1/s)"),
                    "P jumps to 10 and holds. I adds another 10 in each integral time, for as "
                    "long as the error lasts.",
                ),
                "a jump, and no more": (
                    "14u(t)",
                    "That is P alone. An integral keeps growing under a steady error.",
                ),
                "a straight climb from zero": ("12t", "That is I alone. P answers at once."),
                "a climb that levels off": (
                    "25(1 - e^(-2.5t))",
                    "In a loop the error would shrink. On the bench nothing removes it.",
                ),
            },
            to_scale=True,
        ),
        Pick(
            "The error is now a sine. Which term peaks before the error does?",
            {
                "D": "The slope of a sine is greatest a quarter of a cycle before its peak.",
                "I": (
                    "The integral goes on growing while the error is positive, so it peaks a "
                    "quarter of a cycle late."
                ),
                "P": "It is in proportion to the error, so the two peak together.",
            },
        ),
    ),
    "winding_up": ask(
        11,
        Sketch(
            "A PI controller's set point steps to 1. Its valve goes straight to its limit, where "
            "it could drive the process to 1.4. There is no anti-windup. Sketch the process "
            "output.",
            ("time (min)", 30),
            ("output", -0.1, 1.6),
            {
                "a long overshoot, and then back": (
                    _limited,
                    "The integral has been piling up all the way. Only an error of the other sign "
                    "can work it off.",
                ),
                "up to the set point, and no further": (
                    partial(_limited, anti_windup=True),
                    "At the set point the P term is zero, but the stored integral still holds the "
                    "valve wide open.",
                ),
                "up to 1.4, for good": (
                    step("1.4/((4s+1)(s+1))"),
                    "Above the set point the error is negative, so the integral does unwind in "
                    "the end.",
                ),
            },
            ("set point", "1"),
            to_scale=True,
        ),
    ),
    "load_under_p": ask(
        12,
        Sketch(
            "The process is $3/(10s+1)$, the valve is 1.5, and $K_c = 2$. With no control, a unit "
            "load would give the dotted curve. Sketch the output with the loop closed.",
            ("time (min)", 6),
            ("output", -0.05, 0.3),
            {
                "a quick rise to a small offset": (
                    step("1/(10s+10)"),
                    "With $k = 9$, both the final change and the time constant are divided by 10.",
                ),
                "a bump, and back to zero": (
                    "0.35t e^(-t)",
                    "To hold the valve in a new place, P control needs an error that stays.",
                ),
                "a slow rise to a small offset": (
                    step("0.1/(10s+1)"),
                    "The loop is faster than the process too: it has moved the pole.",
                ),
                "much as with no control": (
                    step("1/(10s+1)"),
                    "It starts on that curve, but the valve begins to answer as soon as there is "
                    "an error.",
                ),
            },
            ("no control", step("1/(10s+1)")),
            to_scale=True,
        ),
    ),
    "two_lags": ask(
        12,
        Sketch(
            "The process is $5/((s+1)(2s+1))$, which cannot overshoot by itself. It has P "
            "control, with $K_c = 1.6$. Sketch the output after the set point steps by 0.1.",
            ("time (min)", 8),
            ("output", -0.01, 0.16),
            {
                "a ringing rise, to below the set point": (
                    step("0.8/(2s^2+3s+9)"),
                    r"The loop has its own poles, with $\zeta = 0.354$. It overshoots, and leaves "
                    "an offset.",
                ),
                "a smooth rise": (
                    step("0.092/((0.6s+1)(0.6s+1))"),
                    "The process's poles are real, but feedback moves them, and here makes them "
                    "complex.",
                ),
            },
            ("set point", "0.1"),
        ),
        Pick(
            "Where do its poles go as you raise the gain further?",
            {
                "Straight up and down": (
                    "The gain changes only the constant term, so the sum of the poles stays fixed."
                ),
                "To the left": (
                    "That is what one lag does. With two, the real part is fixed once the poles "
                    "have met."
                ),
                "To the right, and across the axis": "That takes a third lag, or a dead time.",
            },
        ),
    ),
    "nested_loops": ask(
        13,
        Pick(
            "Look at the diagram below. What will the denominator of its inner loop be?",
            {
                "$1 - G_1G_2H_1$": (
                    "The signal from $H_1$ is added, and the denominator takes the opposite sign."
                ),
                "$1 + G_1G_2H_1$": (
                    "That is for negative feedback. Look at the sign where $H_1$ comes back."
                ),
                "$1 + G_1G_2H_2$": "$H_2$ belongs to the outer loop, which starts from $Y$.",
            },
        ),
        waits=False,
    ),
    "moving_a_point": ask(
        13,
        Pick(
            "There is more than one point that you could move, to put one loop inside the other. "
            "Will each way give the same $Y/R$?",
            {
                "Yes, exactly": (
                    "Each move is a line of algebra on the same equations, so their solution "
                    "cannot change."
                ),
                "Only at steady state": (
                    "A moved branch is corrected by the whole transfer function, not only by its "
                    "gain."
                ),
                "No: a way that needs $1/G_3$ is wrong": (
                    "Such a block could not be built, but it is only a step in the algebra, and "
                    "cancels later."
                ),
            },
        ),
        waits=False,
    ),
    "positive_coefficients": ask(
        14,
        Pick(
            "Every coefficient of $s^4 + 2s^3 + 3s^2 + 4s + 5$ is positive. What does that tell "
            "you?",
            {
                "It may be stable, or not": (
                    "Above second order, only the array can tell. This one turns out to have two "
                    "roots on the right."
                ),
                "It is stable": (
                    "Positive coefficients rule out a positive real root, but not a complex pair "
                    "on the right."
                ),
                "It cannot oscillate": (
                    "Positive coefficients say nothing about whether the roots are complex."
                ),
            },
        ),
        waits=False,
    ),
    "row_of_zeros": ask(
        14,
        Pick(
            "The array of $s^5 + 2s^4 + 24s^3 + 48s^2 - 25s - 50$ has a row of zeros. Its "
            "coefficients change sign once. Which could its roots be?",
            {
                "One on the right, and a pair on the axis": (
                    r"The zeros mean mirrored roots. Here those are $\pm 1$ and $\pm 5j$."
                ),
                "Two on the right, one for each negative coefficient": (
                    "Negative coefficients are not counted. It is the changes of sign down the "
                    "first column that count."
                ),
                "None on the right, and a pair on the axis": (
                    "The polynomial is negative at $s = 0$ and positive for large $s$, so it has "
                    "a positive root."
                ),
            },
        ),
        waits=False,
    ),
    "which_roots_cross": ask(
        14,
        Pick(
            "At $K_c = 1$ our loop has one real root and a complex pair. As the gain rises, which "
            "will head for the right half-plane?",
            {
                "The pair": (
                    "The three roots always add up to −6. The real one runs left, so the pair "
                    "must drift right."
                ),
                "The real root": (
                    "A real root can cross only at $s = 0$, where the constant term $6 + 6K_c$ "
                    "would have to vanish."
                ),
                "Neither": (
                    "That is so with two lags. A third makes each correction late enough to feed "
                    "the swing."
                ),
            },
        ),
        waits=False,
    ),
    "stable_region": ask(
        14,
        Pick(
            r"With $\tau_I = 0.25$, what is the highest stable gain?",
            {
                "2": r"$0.25\,(2K_c + 4) > K_c$ gives $K_c < 2$.",
                "1": (
                    r"The gain is on both sides of $\tau_I > K_c/(2K_c + 4)$. Do not drop the "
                    "$2K_c$."
                ),
                "There is no upper limit": "The right side rises past 0.25 as the gain grows.",
            },
        ),
        Pick(
            "Is there an integral time above which every positive gain is stable?",
            {
                "Yes: 0.5": r"$K_c/(2K_c + 4)$ rises towards ½, and never gets there.",
                "Yes: 0.25": "That is the boundary at $K_c = 2$. It goes on rising after that.",
                "No": "Let $K_c$ grow in $K_c/(2K_c + 4)$: the ratio has a limit.",
            },
        ),
    ),
    "two_corners": ask(
        15,
        Pick(
            "Where are the corners of $6/((2s+1)(5s+1))$, and what is the last slope?",
            {
                "At 0.2 and 0.5; then −2": (
                    r"Each lag has its corner at $1/\tau$, and takes 1 off the slope."
                ),
                "At 2 and 5; then −2": (
                    "Those are the time constants. A slow lag acts at a low frequency."
                ),
                "At 0.2 and 0.5; then −1": (
                    "The changes of slope add up, since the two ratios multiply."
                ),
            },
        ),
        waits=False,
    ),
    "past_180": ask(
        15,
        Pick(
            r"The open loop is $\dfrac{10(0.5s+1)e^{-s/10}}{(s+1)^2(0.1s+1)}$. Which factor lets "
            "its phase pass −180°?",
            {
                "The dead time": (
                    "Three lags and a zero only approach −180°. A dead time's lag grows without "
                    "limit, and it adds no corner."
                ),
                "The fast lag": "Three lags would reach −270°, but the zero gives 90° back.",
                "The gain of 10": (
                    "A positive gain lifts the amplitude, and leaves the phase alone."
                ),
            },
        ),
        waits=False,
    ),
    "above_the_limit": ask(
        16,
        Pick(
            "A real valve has limits. This one has stops at 19 and 81 % open. What will the trend "
            "look like if the gain is well above $K_u$?",
            {
                "A steady swing, much as at $K_u$": (
                    "It grows until the valve hits its stops, and then holds. Only the valve's "
                    "trend gives it away."
                ),
                "A swing that grows without end": (
                    "That is the linear model. A valve at its stops cannot push any harder."
                ),
                "A drift to one end, where it stays": (
                    "That comes from the wrong action, not from too much gain."
                ),
            },
        ),
        waits=False,
    ),
    "relay_estimate": ask(
        16,
        Pick(
            r"On this plant, will $4d/(\pi a)$ give $K_u$ exactly?",
            {
                "No, but within about a tenth": (
                    "The plant smooths away most of the faster sines, but not all."
                ),
                "Yes": (
                    "It would if the output were a pure sine. Some of the square wave's corners "
                    "get through."
                ),
                "Only if $d$ is small": (
                    "The plant is linear, so halving $d$ halves $a$, and the estimate is the same."
                ),
            },
        ),
        waits=False,
    ),
    "apparent_delay": ask(
        16,
        Pick(
            "This plant has two lags, and a true dead time of 1 min. What dead time will the "
            "tangent give?",
            {
                "More than 1 min": (
                    "The smaller lag makes a slow start, which the tangent counts as extra waiting."
                ),
                "Exactly 1 min": (
                    "That is so with one lag, whose curve is steepest at its very start."
                ),
                "Less than 1 min": (
                    "The curve lies above its steepest tangent until they touch, so the tangent "
                    "leaves the axis later than the curve does."
                ),
            },
        ),
    ),
    "no_overshoot": ask(
        16,
        Pick(
            "The “no overshoot” rule cuts the gain to a third of the usual one, and keeps "
            r"$\tau_I = P_u/2$. What will it do on this plant?",
            {
                "Overshoot, slowly": (
                    "The rise is slow and the integral time short, so the integral piles up on "
                    "the way."
                ),
                "Rise without overshoot": (
                    "A low gain stops quick ringing, but not the overshoot that comes from the "
                    "integral."
                ),
                "Stop short, with an offset": (
                    "Integral action removes the offset at any gain, if the loop is stable."
                ),
            },
        ),
    ),
    "worst_fit": ask(
        17,
        Pick(
            "The real curve starts gently, and the model starts with a sharp corner. Which method "
            "will follow the data worst?",
            {
                "The tangent": (
                    "The model has the steepest slope only for an instant, and is too slow after "
                    "that."
                ),
                "Two points": (
                    "It uses only two readings, but they are in the middle of the rise, which "
                    "pins the curve well."
                ),
                "Least squares": "By its definition, no model of this form has a smaller error.",
            },
        ),
        Pick(
            "The operator grows impatient, and stops the test at 16 min. What will least squares "
            "give?",
            {
                "A close fit, with a wrong gain": (
                    r"Early on only the slope $K/\tau$ shows, so a large gain with a long lag "
                    "fits well."
                ),
                "A poor fit, which warns you": (
                    "A short curve is easier to fit, not harder. The error gives no warning."
                ),
                "A close fit, with the right gain": (
                    "The gain is where the curve ends, and the test has not seen that."
                ),
            },
        ),
        waits=False,
    ),
    "fastest_rule": ask(
        17,
        Pick(
            "On our fitted model, which rule will clear a load fastest, and which will have the "
            "thinnest margins?",
            {
                "Cohen–Coon, both times": (
                    "It has a high gain and a short integral time. Speed is paid for in margin."
                ),
                "SIMC is fastest, and Cohen–Coon thinnest": (
                    "SIMC is the smoother, but it pushes less hard, so the error lasts longer."
                ),
                "Tyreus–Luyben is fastest, and SIMC thinnest": (
                    "Both of those were made to be safe. Tyreus–Luyben's long integral time makes "
                    "it the slowest."
                ),
            },
        ),
    ),
}
