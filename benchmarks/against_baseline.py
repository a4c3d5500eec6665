"""The three workloads beside hand-vectorised NumPy: python benchmarks/against_baseline.py [WORKLOAD ...]

Both run in one process, so the baseline also gains from the way gofpower primes the memory allocator.
"""

import statistics
import sys

import baseline
import numpy as np
from timing import WORKLOADS, hardware, interleaved, median_ratio, print_table


def row(name: str) -> list[str]:
    seconds = interleaved(
        {
            "one core": lambda: WORKLOADS[name](n_jobs=1),
            "default": WORKLOADS[name],
            "baseline": lambda: baseline.WORKLOADS[name](np.random.default_rng(1)),
        }
    )
    times = [f"{statistics.median(seconds[kind]):.2f} s" for kind in ("baseline", "one core", "default")]
    ratios = [f"{median_ratio(seconds['baseline'], seconds[kind]):.1f}" for kind in ("one core", "default")]
    return [name, *times, *ratios]


if __name__ == "__main__":
    print(hardware())
    heads = ["Workload", "Baseline", "One core", "Default `n_jobs`", "Ratio, one core", "Ratio, default"]
    print_table(heads, map(row, sys.argv[1:] or WORKLOADS))
