"""The peak by which Luyben's BLT rule detunes two loops."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def biggest_log_modulus(G: NDArray[Any], Gc: NDArray[Any]) -> float:
    """The peak of |W/(1 + W)| in dB, where 1 + W = det(I + G Gc).

    G is 2 × 2 and Gc is a pair, and the last axis of each runs over the same frequencies.
    """
    (a, b), (c, d) = G * Gc
    return float(20 * np.log10(abs(1 - 1 / ((1 + a) * (1 + d) - b * c)).max()))
