"""How the column's cost grows with its stages. Run with ``make bench``."""

import sys
from collections.abc import Callable
from statistics import median
from time import perf_counter

import numpy as np

from pcwidgets.plants.distillation.column import BinaryColumn

_TARGET = 15  # times the cost, for ten times the stages
_T = np.arange(0, 301, 2.0)
_TASKS: dict[str, Callable[[BinaryColumn], object]] = {
    "steady state": BinaryColumn.steady_state,
    "300 min, no composition loops": lambda column: column.simulate(_T, z=0.55),
    "300 min, both loops": lambda column: column.simulate(_T, "DQ", "both", z=0.55),
}


def _time(task: Callable[[BinaryColumn], object], times: int, turn: int) -> float:
    """On a column like column A. No two turns share a cache."""
    reflux = 2.70629 + 1e-6 * turn
    column = BinaryColumn(
        stages=41 * times, feed_stage=21 * times, alpha=1.5, reflux=reflux, boilup=3.22
    )
    start = perf_counter()
    task(column)
    return 1000 * (perf_counter() - start)


def main() -> int:
    print("| task | 41 stages | 410 stages | ratio |\n|---|---|---|---|")
    ratios = []
    for name, task in _TASKS.items():
        pairs = [[_time(task, times, turn) for times in (1, 10)] for turn in range(9)]
        short, long = map(median, zip(*pairs, strict=True))
        ratios.append(long / short)
        print(f"| {name} | {short:.3g} ms | {long:.3g} ms | {long / short:.1f} |")
    return int(max(ratios) > _TARGET)


if __name__ == "__main__":
    sys.exit(main())
