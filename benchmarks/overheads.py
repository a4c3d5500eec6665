"""Memory, checkpoints and a user's own test: python benchmarks/overheads.py"""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator

import numba
import numpy as np
from timing import hardware, interleaved, median_ratio, normality, print_table

import gofpower as gp

LONG_STUDY = """
import resource, gofpower as gp
critical = gp.many_crit(1, [43, 44, 42, 45, 46], n=50, seed=1)
gp.powcomp_fast(2, critval=critical, M={M}, seed=1)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""

Rows = Iterator[list[str]]


def memory() -> Rows:
    for M in (10**3, 10**6, 10**7):  # the first may have to compile, which takes memory
        peak = int(subprocess.check_output([sys.executable, "-c", LONG_STUDY.format(M=M)]))
        if M > 10**3:
            megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
            yield [f"Peak memory of a power run at M = {M:,}", f"{megabytes:.0f} MB"]


def checkpointing() -> Rows:
    def stored() -> None:
        with tempfile.TemporaryDirectory() as folder:
            normality(n_jobs=1, checkpoint=folder)

    seconds = interleaved({"stored": stored, "plain": lambda: normality(n_jobs=1)}, rounds=25)
    yield ["Extra time with a checkpoint", f"{median_ratio(seconds['stored'], seconds['plain']) - 1:+.1%}"]


@numba.njit
def studentized_range(x: np.ndarray) -> float:
    return (x.max() - x.min()) / x.std()


@numba.njit
def bare_loop(rng: np.random.Generator, n: int, M: int) -> int:
    rejections = 0
    for _ in range(M):
        rejections += studentized_range(rng.standard_normal(n)) > 5
    return rejections


def own_test(n: int) -> Rows:
    stat, M = gp.stat(studentized_range, alter="greater"), 2 * 10**7 // n
    typed = [{"stat": stat, "n": n, "level": 0.05, "crit_right": 5.0}]
    seconds = interleaved(
        {
            "study": lambda: gp.powcomp_fast("normal", stat, critval=typed, M=M, seed=1, n_jobs=1),
            "bare": lambda: bare_loop(np.random.default_rng(1), n, M),
        },
        rounds=15,
    )
    ratio = median_ratio(seconds["study"], seconds["bare"])
    yield [f"A `numba.njit` test in a study, over a bare compiled loop, n = {n}", f"{ratio:.2f}"]


def whole_family() -> Rows:
    x, stat = gp.gensample("normal", 100, seed=1), gp.stat(studentized_range, alter="greater")
    calls = {
        "`battery`, the normality family, n = 100, M = 10,000": lambda: gp.battery(x, seed=1),
        "`compare` against the normality family, n = 20, 50, 100, M = 10,000": lambda: gp.compare(stat, seed=1),
    }
    for title, seconds in interleaved(calls, rounds=3).items():
        yield [title, f"{statistics.median(seconds):.2f} s"]


if __name__ == "__main__":
    print(hardware())
    parts = [memory(), checkpointing(), *map(own_test, (20, 100, 1000)), whole_family()]
    print_table(["What", "Measured"], (row for part in parts for row in part))
