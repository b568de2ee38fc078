"""The table of transforms, which the working cites by the names of its rows."""

from typing import NamedTuple

from .waves import Wave


class TableRow(NamedTuple):
    typed: str  # the signal, as a student would type it
    signal: str
    transform: str

    @property
    def pair(self) -> str:
        return rf"${self.signal} \;\leftrightarrow\; {self.transform}$"


TABLE = {
    "impulse": TableRow("delta(t)", r"\delta(t)", "1"),
    "step": TableRow("u(t)", "1", r"\frac{1}{s}"),
    "ramp": TableRow("t", "t", r"\frac{1}{s^2}"),
    "power of t": TableRow("t^2", "t^n", r"\frac{n!}{s^{n+1}}"),
    "exponential": TableRow("e^(-at)", "e^{-at}", r"\frac{1}{s+a}"),
    "power times exponential": TableRow("t e^(-at)", "t^n e^{-at}", r"\frac{n!}{(s+a)^{n+1}}"),
    "sine": TableRow("sin ωt", r"\sin\omega t", r"\frac{\omega}{s^2+\omega^2}"),
    "cosine": TableRow("cos ωt", r"\cos\omega t", r"\frac{s}{s^2+\omega^2}"),
    "damped sine": TableRow(
        "e^(-at) sin ωt", r"e^{-at}\sin\omega t", r"\frac{\omega}{(s+a)^2+\omega^2}"
    ),
    "damped cosine": TableRow(
        "e^(-at) cos ωt", r"e^{-at}\cos\omega t", r"\frac{s+a}{(s+a)^2+\omega^2}"
    ),
    "delayed step": TableRow("u(t-θ)", r"u(t-\theta)", r"\frac{e^{-\theta s}}{s}"),
}


def row_for(wave: Wave) -> str:
    """The row for a wave. A power of t in front of a sine or cosine is left to another rule."""
    if wave.frequency != 0:
        return ("damped " if wave.rate != 0 else "") + {"sin": "sine", "cos": "cosine"}[wave.kind]
    if wave.rate != 0:
        return "power times exponential" if wave.power else "exponential"
    return {0: "step", 1: "ramp"}.get(wave.power, "power of t")
