"""Problems for lecture 03."""

from ...plants.drawings import equipment
from ..problems.draft import Draft
from ..problems.problem import problem

_PRODUCT = (
    "You multiplied the two transforms. A product of transforms belongs to a convolution, and not "
    "to a product of signals."
)
_WRONG_WAY = "The shift goes the other way: a factor $e^{-at}$ puts $s + a$ in place of $s$."


@problem("A fading disturbance")
def fading_disturbance(p: Draft) -> None:
    p.draw(H=(2, 9, 1), a=(2, 6, 1), w=(2, 7, 1))
    p.story(
        r"""A surge of pressure starts at $t = 0$ and rings as it fades:
        $f(t) = @H\,e^{-@a t}\sin @w t$. Build up its transform."""
    )
    p.expression(
        "wave",
        r"Transform the wave alone, $@H\sin @w t$.",
        "transform of H sin(w t)",
        hints=r"The table gives $\sin\omega t$ as $\omega/(s^2 + \omega^2)$. Keep the factor @H.",
        slips={
            "H s/(s^2+w^2)": r"That is a cosine's transform. A sine has $\omega$ on top.",
            "H/(s^2+w^2)": r"The $\omega$ on top is missing.",
            "H w/(s^2+w)": r"The denominator holds $\omega^2$, not $\omega$.",
        },
    )
    p.expression(
        "surge",
        "Now transform the whole surge.",
        "transform of H e^(-a t) sin(w t)",
        formula="value of wave at s + a",
        hints=["Which rule deals with a factor $e^{-at}$?", "Put $s + @a$ for every $s$ in (a)."],
        slips={"wave/(s+a)": _PRODUCT, "H w/((s-a)^2+w^2)": _WRONG_WAY},
    )
    p.roots(
        "poles",
        "Where are its poles?",
        "poles of surge",
        hints="Set the denominator to zero. It is already a completed square.",
        solution=r"$(s + @a)^2 = -@[w^2]$, so $s + @a = \pm @w j$. The real part gives the "
        "fading, and the imaginary part the ringing.",
        slips={"a + w j; a - w j": "The factor $s + a$ is zero at $s = -a$, with a minus sign."},
    )


@problem("A ramp that starts late")
def late_ramp(p: Draft) -> None:
    p.draw(m=(2, 9, 1), a=(2, 7, 1))
    p.story(
        """Two pumps are ramped at @m L/min each minute. Pump A waits until $t = @a$ min and then
        ramps up from zero. Pump B is ramped from $t = 0$, but its valve stays shut until
        $t = @a$ min."""
    )
    p.expression(
        "A",
        r"Transform the flow from A, $@m\,(t - @a)\,u(t - @a)$.",
        "transform of m (t-a) u(t-a)",
        hints=r"It is the ramp $@m t$, delayed. A delay $\theta$ multiplies by $e^{-\theta s}$.",
        slips={
            "m e^(a s)/s^2": "A delay has a minus sign in its exponent.",
            "m e^(-a s)/s": "That is a delayed step. A ramp has $s^2$ below.",
            "(m/s^2 - m a/s) e^(-a s)/s": _PRODUCT,
        },
    )
    p.expression(
        "B",
        r"Transform the flow from B, $@m\,t\,u(t - @a)$.",
        "transform of m t u(t-a)",
        formula="A + m a e^(-a s)/s",
        hints=[
            "Sketch it. What happens at the moment that the valve opens?",
            "The delay rule needs a function of $t - @a$. Write $t = (t - @a) + @a$.",
        ],
        slips={
            "m e^(-a s)/s^2": r"You took $t\,u(t-a)$ for $(t-a)\,u(t-a)$. This flow jumps when "
            "the valve opens, so it holds a delayed step as well as a delayed ramp.",
            "m e^(-a s)/s^3": _PRODUCT,
        },
    )


@problem("A dose of dye", figure=equipment.mixing_tank())
def dye_dose(p: Draft) -> None:
    a, b, _, _ = p.draw(a=(1, 4, 1), b=(5, 9, 1), m=(2, 6, 1), tau=(2, 8, 1))
    p.require(b != 2 * a)
    p.story(
        r"""The dye in a tank's feed rises steadily from 0 at $t = 0$ to @[m a] g/m³ at
        $t = @a$ min. It holds there, and is cut off at $t = @b$ min. The tank starts clean, and
        obeys $@tau\,c' + c = c_i$."""
    )
    p.expression(
        "feed",
        "Write the feed $c_i(t)$ with ramps and steps, such as (t-2) u(t-2).",
        "m t - m (t-a) u(t-a) - m a u(t-b)",
        "t",
        hints=[
            "Go from left to right, and add only what changes at each corner.",
            "The slope goes up by @m at the start and down by @m at $t = @a$. Then comes a jump.",
        ],
        solution="A ramp of slope @m starts at once. An opposite ramp levels it off at "
        "$t = @a$. A step of −@[m a] ends it at $t = @b$.",
        slips={
            "m t - m (t-a) u(t-a)": "The feed is never cut off. End it with a step down.",
            "m t - m a u(t-b)": "The first ramp never stops. Level it off with an opposite ramp.",
            "m t - m t u(t-a) - m a u(t-b)": r"You used $t\,u(t-a)$ for $(t-a)\,u(t-a)$, which "
            "makes the feed jump to zero where it should level off.",
        },
    )
    p.expression(
        "Ci",
        "Transform it.",
        "transform of feed",
        hints=r"Each delayed ramp gives $e^{-\theta s}/s^2$, and each step $e^{-\theta s}/s$.",
    )
    p.expression(
        "C",
        "Find the transform of the outlet, $C(s)$.",
        "Ci/(tau s+1)",
        hints="With $c(0) = 0$, the derivative $c'$ transforms to $sC$.",
        solution="The balance becomes $@tau sC + C = C_i$, so divide (b) by $@tau s + 1$.",
        slips={"Ci (tau s+1)": "Divide by the bracket: $C$ is what it multiplies."},
    )


@problem("A product and a convolution")
def product_and_convolution(p: Draft) -> None:
    p.draw(H=(2, 9, 1), a=(2, 8, 1))
    p.story("Take the ramp $f = @H t$ and the exponential $g = e^{-@a t}$.")
    p.expression(
        "product",
        r"Transform their product, $f(t)\,g(t)$.",
        "transform of H t e^(-a t)",
        hints="Transform the ramp, and then shift $s$.",
        slips={"H/(s^2 (s+a))": _PRODUCT, "H/(s-a)^2": _WRONG_WAY},
    )
    p.expression(
        "both",
        "Transform their convolution, $f * g$.",
        "H/(s^2 (s+a))",
        hints="No integral is needed for this one.",
        solution="A convolution transforms to the product $F(s)G(s)$.",
        slips={"H/(s+a)^2": "That belongs to the plain product. Here, multiply the transforms."},
    )
    p.expression(
        "signal",
        "Find $f * g$ itself, from its integral.",
        "inverse of both",
        "t",
        hints=r"Take $e^{-@a t}$ outside $\int_0^t @H x\,e^{-@a (t - x)}dx$, and go by parts.",
        solution=r"$@H e^{-@a t}\int_0^t x\,e^{@a x}dx = "
        r"@H e^{-@a t}\left[(x/@a - 1/@[a^2])\,e^{@a x}\right]_0^t$.",
        slips={"H t e^(-a t)": "That is the plain product. A convolution is an integral."},
    )
