"""A PI controller as part of a differential equation, for nonlinear simulations."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Regulator:
    Kc: float
    tau_I: float
    low: float
    high: float

    def __call__(self, error: float, integral: float, bias: float = 0.0) -> tuple[float, float]:
        """Its output, and the rate of its integral term, which is drawn back at a limit."""
        wanted = bias + self.Kc * error + integral
        given = self.high if wanted > self.high else self.low if wanted < self.low else wanted
        return given, (self.Kc * error + given - wanted) / self.tau_I
