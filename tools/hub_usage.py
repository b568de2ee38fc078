"""What a set of processes costs, in memory and in CPU time."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median

import psutil

from tools.hub_server import Account, wait_until

_QUIET = 0.05  # of a core; a server that is only being polled stays under it


@dataclass
class Usage:
    """Megabytes, and seconds since the processes began, with those of their dead children."""

    pss: float = 0
    rss: float = 0
    seconds: float = 0
    kernels: int = 0

    @classmethod
    def of(cls, processes: Sequence[psutil.Process]) -> "Usage":
        total = cls()
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                memory, times = process.memory_full_info(), process.cpu_times()
                total.pss += memory.pss / 1e6
                total.rss += memory.rss / 1e6
                total.seconds += times.user + times.system
                total.seconds += times.children_user + times.children_system
                total.kernels += "ipykernel_launcher" in process.cmdline()
        return total


def at_rest(accounts: Sequence[Account]) -> list[Usage]:
    """Each account's, once the spare kernel has done its imports and unwanted ones have gone."""
    seen: list[list[Usage]] = []

    def is_quiet() -> bool:
        time.sleep(2)
        seen.append([Usage.of(account.processes()) for account in accounts])
        return len(seen) > 1 and all(
            now.kernels == then.kernels and abs(now.seconds - then.seconds) < 2 * _QUIET
            for then, now in zip(*seen[-2:], strict=True)
        )

    wait_until(is_quiet, "the servers to come to rest")
    return seen[-1]


def spread(values: Sequence[float], digits: int = 0) -> str:
    low, middle, high = (f"{pick(values):.{digits}f}" for pick in (min, median, max))
    return middle if low == high else f"{middle} ({low} to {high})"


def table(rows: dict[str, list[Usage]]) -> str:
    lines = ["| | Kernels | PSS, MB | RSS, MB |", "|---|---|---|---|"]
    for name, row in rows.items():
        columns = zip(*((x.kernels, x.pss, x.rss) for x in row), strict=True)
        lines.append(f"| {name} | {' | '.join(map(spread, columns))} |")
    return "\n".join(lines)
