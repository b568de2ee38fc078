"""What the widgets are timed against. Each function is called in a notebook cell.

The usual recipe is `interact`, python-control and matplotlib. Each one here draws the curves of
one widget, and leaves out its marks, drawings and readouts.
"""

from typing import Any

import bqplot as bq
import control
import ipywidgets as ipw
import matplotlib.pyplot as plt
import numpy as np

_POINTS = 161  # as many as the widgets draw


def bare_line() -> ipw.VBox:
    """One slider and one bqplot line: the least that any widget could cost."""
    t = np.linspace(0, 20, _POINTS)
    scales = {"x": bq.LinearScale(min=0, max=20), "y": bq.LinearScale(min=0, max=2)}
    line = bq.Lines(x=t, y=1 - np.exp(-0.3 * t) * np.cos(t), scales=scales)
    slider = ipw.FloatSlider(0.3, min=0, max=3, step=0.01)
    slider.observe(lambda c: setattr(line, "y", 1 - np.exp(-c.new * t) * np.cos(t)), "value")
    axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
    return ipw.VBox([slider, bq.Figure(marks=[line], axes=axes, layout={"height": "270px"})])


def _step(G: Any, t: Any) -> Any:
    return control.step_response(G, t).outputs


def damping() -> None:
    t = np.linspace(0, 20, _POINTS)

    def draw(zeta: float = 0.3) -> None:
        G = control.tf([1], [1, 2 * zeta, 1])
        _, (response, plane) = plt.subplots(1, 2, figsize=(8, 2.7))
        swing = np.exp(-zeta * t) / np.sqrt(1 - zeta**2)
        response.plot(t, _step(G, t), t, 1 + swing, "--", t, 1 - swing, "--")
        plane.plot(G.poles().real, G.poles().imag, "x")
        plt.show()

    ipw.interact(draw, zeta=(0.0, 0.9, 0.01))


def tanks() -> None:
    t = np.linspace(0, 14, _POINTS)

    def draw(A1: float = 1.0) -> None:
        _, (outflow, *sides) = plt.subplots(1, 3, figsize=(8, 2.7))
        for coupled, side in enumerate(sides):
            denominator = [A1, A1 + 1 + coupled * A1, 1]
            last = _step(control.tf([1], denominator), t)
            side.plot(t, _step(control.tf([1, 1 + coupled], denominator), t), t, last)
            outflow.plot(t, last)
        plt.show()

    ipw.interact(draw, A1=(0.2, 4.0, 0.05))


def first_order() -> None:
    t = np.linspace(0, 30, _POINTS)

    def draw(tau: float = 6.0) -> None:
        y = _step(control.tf([10], [tau, 1]), t)
        _, (response, log) = plt.subplots(1, 2, figsize=(8, 2.7))
        response.plot(t, y, [0, tau], [0, 10], "--")
        log.semilogy(t, 1 - y / 10)
        plt.show()

    ipw.interact(draw, tau=(1.2, 24.0, 0.05))


def laplace() -> None:
    t = np.linspace(0, 6, _POINTS)

    def draw(K: float = 1.0) -> None:
        G = control.tf([K], [1, 1, 0])
        _, (signal, plane) = plt.subplots(1, 2, figsize=(8, 2.7))
        signal.plot(t, control.impulse_response(G, t).outputs)
        signal.plot(t, K + 0 * t, "--", t, -K * np.exp(-t), "--")
        plane.plot(G.poles().real, G.poles().imag, "x")
        plt.show()

    ipw.interact(draw, K=(0.05, 4.0, 0.05))


def routh() -> None:
    t = np.linspace(0, 10, _POINTS)

    def draw(Kc: float = 1.0) -> None:
        loop = control.feedback(control.tf([Kc], [0.5, 1.5, 1]), control.tf([3], [1, 3]))
        _, (plane, response) = plt.subplots(1, 2, figsize=(8, 2.7))
        plane.plot(loop.poles().real, loop.poles().imag, "x")
        response.plot(t, _step(loop, t))
        plt.show()

    ipw.interact(draw, Kc=(-2.0, 14.0, 0.1))
