"""A binary column, at rest and in time."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ...notation.errors import InputError
from ...notation.numbers import positive, real
from .dynamics import ColumnRun, Upset, simulate
from .stages import SteadyColumn


@dataclass(frozen=True, kw_only=True)
class BinaryColumn(SteadyColumn):
    """Stage 1 is the reboiler, and the last is a total condenser. The feed is saturated liquid.

    >>> column = BinaryColumn(stages=41, feed_stage=21, alpha=1.5, reflux=2.70629, boilup=3.20629)
    >>> column.steady_state()[[0, 20, 40]].round(4)
    array([0.01  , 0.4987, 0.99  ])
    """

    def simulate(
        self,
        t: ArrayLike,
        structure: str = "LQ",
        control: str = "none",
        *,
        feed: float | None = None,
        z: float | None = None,
        steam: float = 1,
        tightness: float = 1,
    ) -> ColumnRun:
        """From the steady state. At t = 0 the feed and z step, and `steam` scales the boil-up."""
        upset = Upset(
            self.feed if feed is None else real(feed, "feed"),
            self.z if z is None else real(z, "z"),
            real(steam, "steam"),
        )
        run = simulate(self, t, structure, control, upset, positive(tightness, "tightness"))
        if run.trouble:
            raise InputError(run.trouble)
        return run
