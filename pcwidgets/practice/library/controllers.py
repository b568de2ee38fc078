"""Problems for lecture 11."""

from ...plants.drawings.loops import feedback_loop
from ...solver.feedback.controllers import PID
from ...solver.responses.standard_inputs import step_response
from ..problems.draft import Draft
from ..problems.problem import problem


@problem("A PID meets a ramp")
def pid_ramp(p: Draft) -> None:
    p.draw(Kc=(2, 10, 2), tau_I=[2, 4, 5], tau_D=[0.5, 1.5, 3], slope=[0.25, 0.5, 1.5])
    p.story(
        r"""An ideal PID has $K_c = @Kc$, $\tau_I = @tau_I$ min and $\tau_D = @tau_D$ min. From
        $t = 0$ its error rises as $@slope t$."""
    )
    p.number(
        "band",
        "What is its proportional band?",
        "100/Kc",
        "%",
        hints="It is the change in error that moves the output through 100 %.",
        solution="It is $100/K_c$.",
        slips={"100 Kc": "A high gain has a narrow band. Divide by it."},
    )
    p.expression(
        "output",
        "Find the change in its output, as a function of $t$.",
        "inverse of Kc (1 + 1/(tau_I s) + tau_D s) slope/s^2",
        "t",
        hints=[
            "Take the three terms in turn.",
            "The integral of $t$ is $t^2/2$, and its slope is 1.",
        ],
        solution=r"P gives $@[Kc slope] t$. I gives $(@Kc/@tau_I) \times @slope t^2/2$. D gives "
        r"$@Kc \times @tau_D \times @slope$.",
        slips={
            "Kc slope (t + t^2/tau_I + tau_D)": "The integral of $t$ is $t^2/2$.",
            "slope (Kc t + t^2/(2 tau_I) + tau_D)": "$K_c$ multiplies all three terms.",
            "Kc slope (t + tau_I t^2/2 + tau_D)": r"Divide the integral by $\tau_I$.",
        },
    )


@problem("Testing a controller on the bench")
def bench_test(p: Draft) -> None:
    gain, tau_I, _, M = p.draw(
        gain=(1.5, 4, 0.5), tau_I=[40, 50, 80, 100], start=(10, 13, 1), M=[0.5, 0.8]
    )
    p.require(gain * M * (1 + 60 / tau_I) < 6.5)
    early, late = step_response(PID(-gain, tau_I).transfer_function, [20, 60], M)
    p.let(early=early, late=late)
    p.story(
        """A PI controller's output rests at @start psi. Its error is stepped by +@M psi, and held.
        The output drops at once to @[start - gain M] psi. It reads @[start + early] psi after 20 s,
        and @[start + late] psi after 60 s."""
    )
    p.number(
        "size",
        "Find the size of $K_c$.",
        "gain",
        hints="Only the proportional term can jump.",
        solution="It jumps by @[gain M] psi, for an error of @M psi.",
        slips={"gain M": "Divide the jump by the size of the error."},
    )
    p.number(
        "reset",
        r"Find $\tau_I$.",
        tau_I,
        "s",
        formula="40 size M/(early - late)",
        hints="The integral term repeats the first jump once in each integral time.",
        solution=(
            "It falls @[(early - late)/40] psi a second, so it takes @tau_I s to repeat the jump."
        ),
        slips={
            "40 M/(early - late)": r"The slope is $K_c/\tau_I$ times the error. $K_c$ is missing."
        },
    )
    p.choice(
        "action",
        "What is its action?",
        "Direct: its output rises when the measurement rises.",
        {
            (
                "Reverse: its output falls when the measurement rises."
            ): "A positive error is a measurement that has fallen."
        },
        hints="The error is the set point minus the measurement.",
        solution="The measurement fell, and so did the output. They move together, so $K_c < 0$.",
    )


@problem("Which way should it act?")
def which_action(p: Draft) -> None:
    # Whether the valve should fail open, and whether opening it raises the measurement.
    services = {
        "the temperature of a water heater, by its steam": (False, True),
        "the temperature of an exothermic reactor, by its cooling water": (True, False),
        "the pressure of a gas vessel, by its vent to the flare": (True, False),
        "the temperature of a furnace, by its fuel": (False, True),
        "the level of a tank of acid, by its outlet to a reactor that must not be overfed": (
            False,
            False,
        ),
        "the flow of oil through a furnace's tubes, which must never run dry": (True, True),
    }
    service, *_ = p.draw(service=list(services), Kc=[2, 4, 5], rise=(2, 8, 1), bias=(45, 55, 5))
    opens, raises = services[service]
    p.story(
        "A proportional controller holds @service. Its output rests at @bias %, and $|K_c| = @Kc$."
    )
    valves = (
        "Air-to-open, which shuts if the air fails.",
        "Air-to-close, which opens if the air fails.",
    )
    p.choice(
        "valve",
        "Which valve should it have?",
        valves[opens],
        {valves[not opens]: "Think what that would do to the plant if the air failed."},
        hints="Which is the safe position, with nobody in control?",
        solution=f"The safe position is {'open' if opens else 'shut'}.",
    )
    reverse = raises != opens
    actions = "Direct.", "Reverse."
    p.choice(
        "action",
        "With the safe valve, which action does it need?",
        actions[reverse],
        {actions[not reverse]: "That would push the measurement further from its set point."},
        hints="Let the measurement rise. Which way must the valve move, and so the air pressure?",
        solution="If the measurement rises, the valve must "
        f"{'shut' if raises else 'open'}, which takes "
        f"{'less' if reverse else 'more'} air.",
    )
    sign = "-" if reverse else "+"
    p.number(
        "output",
        "The measurement rises by @rise % of its range. What is the output then?",
        f"bias {sign} Kc rise",
        "%",
        hints="It moves by the gain times the change, in the direction that you found.",
        solution=f"$@bias {sign} @Kc \\times @rise$.",
        slips={f"bias - ({sign}Kc rise)": "That is the other action."},
    )


@problem("Winding up", figure=feedback_loop())
def winding_up(p: Draft) -> None:
    p.draw(
        Kc=[1.5, 2, 2.5],
        tau_I=(2, 6, 1),
        bias=(30, 50, 10),
        error=(6, 12, 2),
        time=(20, 40, 5),
        back=[4, 5],
    )
    p.story(
        r"""A PI controller with $K_c = @Kc$ and $\tau_I = @tau_I$ min rests at @bias %. It has no
        anti-windup. The steam supply sags, and the error stays at +@error % for @time min."""
    )
    p.number(
        "full",
        "When does the controller's output reach 100 %?",
        "tau_I (100 - bias - Kc error)/(Kc error)",
        "min",
        hints=r"It jumps by $K_ce$, and then climbs by $K_ce/\tau_I$ each minute.",
        solution="It jumps to @[bias + Kc error] %, and climbs at @[Kc error/tau_I] % a minute.",
        slips={"tau_I (100 - bias)/(Kc error)": "The proportional term's jump is left out."},
    )
    p.number(
        "stored",
        "How large is the integral term at the end of the @time min?",
        "Kc error time/tau_I",
        "%",
        hints="Nothing stops it when the valve is fully open.",
        solution=r"$@[Kc error/tau_I] \times @time$.",
        slips={
            "100 - bias - Kc error": "That is with anti-windup. Without it, the integral goes on."
        },
    )
    p.require(p.let(over="bias + stored - Kc back - 100") > 20)
    p.number(
        "late",
        "The steam returns, and the error becomes −@back %. "
        "For how long does the valve stay wide open?",
        "tau_I (bias + stored - Kc back - 100)/(Kc back)",
        "min",
        hints="Add up what the controller is asking for. It must come down to 100 %.",
        solution="It asks for @[over + 100] %, and falls at @[Kc back/tau_I] % a minute.",
    )
