"""CPU times side by side, and their means. Means are over inputs, so that no single one decides them."""

import math
import resource
import statistics
import subprocess
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from isolation import isolated

# A short run is repeated until it takes about this long, which also spreads our start-up thin.
ENOUGH_SECONDS = 0.08
MOST_REPEATS = 400
# Spot takes at least this long on a *slow* input.
SLOW_SECONDS = 0.01

Argument = TypeVar("Argument")


class Times(NamedTuple):
    ours: float
    spot: float


def command_seconds(command: list[str]) -> float | None:
    """None unless the command gives a result or an answer."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    status = subprocess.run(command, stdout=subprocess.DEVNULL).returncode
    return used() - before if status in (0, 1) else None


def spot_seconds(limit: float, function: Callable[[Argument], object], argument: Argument) -> float | None:
    def timed(argument: Argument) -> float:
        start = time.process_time()
        function(argument)
        return time.process_time() - start

    return isolated(limit, timed, argument)


def each(run: Callable[[int], float | None]) -> float | None:
    """The seconds for one go, where `run` times a number of them."""
    once = run(1)
    if once is None or 4 * once >= ENOUGH_SECONDS:
        return once
    repeats = min(MOST_REPEATS, math.ceil(ENOUGH_SECONDS / max(once, 1e-4)))
    total = run(repeats)
    return None if total is None else total / repeats


def side_by_side(ours: Callable[[int], float | None], spot: Callable[[int], float | None]) -> Times | None:
    first, second = each(ours), each(spot)
    return Times(first, second) if first and second else None


def speedups(timed: list[Times | None]) -> list[str]:
    """The geometric mean of Spot's time over ours: on all inputs, and on the slow ones with their number."""
    known = [times for times in timed if times]
    slow = [times for times in known if times.spot >= SLOW_SECONDS]

    def mean(some: list[Times]) -> str:
        return f"{statistics.geometric_mean(times.spot / times.ours for times in some):.1f}" if some else "-"

    return [mean(known), f"{mean(slow)} ({len(slow)})"]
