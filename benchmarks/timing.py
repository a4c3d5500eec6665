"""What the benchmarks share: interleaved timing, and the three workloads."""

import os
import platform
import re
import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import numba

import gofpower as gp

LAPLACE_TESTS = [43, 44, 42, 45, 46]
NORMALITY_TESTS = [1, 2, 3, 4, 7, 9, 22, 33]


def table2(**options: object) -> object:
    levels = [0.5, 0.25, 0.1, 0.05, 0.025, 0.01]
    return gp.many_crit(1, 43, n=[10, 15, 20, 35, 50, 75, 100, 1000], levels=levels, seed=1, **options)


def table3(**options: object) -> object:
    return gp.powcomp_fast([2, 3, 4, 28], LAPLACE_TESTS, n=[10, 15, 20, 35, 50, 75, 100], seed=1, **options)


def normality(**options: object) -> object:
    return gp.powcomp_fast([1, "8(5)", "5(2, 1)", "6(2, 2)"], NORMALITY_TESTS, n=[20, 50, 200], seed=1, **options)


WORKLOADS = {"table2": table2, "table3": table3, "normality": normality}


def interleaved(calls: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, list[float]]:
    """Seconds for each call in each round, after one round of warming up. Taking turns cancels drift."""
    seconds: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(min(rounds, int(os.environ.get("BENCHMARK_ROUNDS", rounds))) + 1):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            seconds[name].append(time.perf_counter() - start)
    return {name: times[1:] for name, times in seconds.items()}


def median_ratio(above: list[float], below: list[float]) -> float:
    """The median, over the rounds, of one call's time over another's."""
    return statistics.median(a / b for a, b in zip(above, below, strict=True))


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print("\n|", " | ".join(heads), "|\n" + "| --- " * len(heads) + "|")
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)


def hardware() -> str:
    """The processor, and the instructions that numba compiles for."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text(encoding="utf-8")) if info.exists() else None
    features = numba.config.CPU_FEATURES or numba.core.codegen.get_host_cpu_features()
    widest = next((name for name in ("avx512f", "avx2", "neon") if f"+{name}" in features), "no wide vectors")
    return f"{model[1] if model else platform.machine()}, {widest}, numba {numba.__version__}"
