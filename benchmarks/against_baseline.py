"""The three workloads beside hand-vectorised NumPy: python benchmarks/against_baseline.py [WORKLOAD ...]

Both run in one process, so the baseline also gains from the way gofpower primes the memory allocator.
"""

import statistics
import sys

import baseline
import numpy as np
from timing import WORKLOADS, hardware, interleaved, median_ratio


def row(name: str) -> str:
    seconds = interleaved(
        {
            "one core": lambda: WORKLOADS[name](n_jobs=1),
            "default": WORKLOADS[name],
            "baseline": lambda: baseline.WORKLOADS[name](np.random.default_rng(1)),
        }
    )
    times = " | ".join(f"{statistics.median(seconds[kind]):.2f} s" for kind in ("baseline", "one core", "default"))
    ratios = [median_ratio(seconds["baseline"], seconds[kind]) for kind in ("one core", "default")]
    return f"| {name} | {times} | {ratios[0]:.1f} | {ratios[1]:.1f} |"


if __name__ == "__main__":
    print(hardware(), end="\n\n")
    print(
        "| Workload | Baseline | One core | Default `n_jobs` | Ratio, one core | Ratio, default |\n"
        + "| --- " * 6
        + "|"
    )
    for workload in sys.argv[1:] or WORKLOADS:
        print(row(workload), flush=True)
