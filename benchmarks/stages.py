"""Where the time of each workload goes, on one core: python benchmarks/stages.py"""

import collections
import time
from collections.abc import Callable
from typing import Any
from unittest import mock

from timing import WORKLOADS, hardware, print_table

from gofpower.catalog import block, sampler
from gofpower.engine import measure, run, tally

STAGES = {
    "Drawing": (sampler.Sampler, "draw"),
    "Sorting": (block, "sort_columns"),
    "Shared features": (block.Block, "__missing__"),
    "Statistics": (measure.Measure, "fill"),
    "Counting": (tally.Tally, "count"),
    "Quantiles": (run._Collector, "add"),
}


class Stopwatch:
    """Charges the time to the innermost stage that is running."""

    def __init__(self) -> None:
        self.seconds: collections.Counter[str] = collections.Counter()
        self._stack, self._since = ["Other"], time.perf_counter()

    def lap(self) -> None:
        now = time.perf_counter()
        self.seconds[self._stack[-1]] += now - self._since
        self._since = now

    def timed(self, stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*args: Any) -> Any:
            self.lap()
            self._stack.append(stage)
            result = function(*args)
            self.lap()
            self._stack.pop()
            return result

        return call


def shares(name: str) -> list[str]:
    WORKLOADS[name](n_jobs=1)
    watch = Stopwatch()
    for stage, (owner, attribute) in STAGES.items():
        mock.patch.object(owner, attribute, watch.timed(stage, getattr(owner, attribute))).start()
    for _ in range(5):
        WORKLOADS[name](n_jobs=1)
    watch.lap()
    mock.patch.stopall()
    return [name, *(f"{watch.seconds[stage] / watch.seconds.total():.0%}" for stage in (*STAGES, "Other"))]


if __name__ == "__main__":
    print(hardware())
    print_table(["Workload", *STAGES, "Other"], map(shares, WORKLOADS))
