"""Whole studies of a plain function, against a Python loop over the same function. One core, n = 50.

python benchmarks/plain_functions.py           warm, M = 100,000
python benchmarks/plain_functions.py first     a function's first run, in a new process
python benchmarks/plain_functions.py cold      the same, with the package's own kernels to compile too
python benchmarks/plain_functions.py overhead  against accelerate=False, where there is least to gain
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np
import plain_normality
import plain_varied
from timing import hardware, print_table

import gofpower as gp

M, N = 100_000, 50
GROUPS = {"normal": (plain_normality.TESTS, "logistic"), "exponential": (plain_varied.TESTS, "weibull(1.4)")}
LAWS = {function.__name__: (function, null, law) for null, (tests, law) in GROUPS.items() for function in tests}


def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def study(name, n=N, M=M, accelerate=True):
    function, null, law = LAWS[name]
    test = gp.stat(function, alter="greater", null=null, accelerate=accelerate)
    return seconds(lambda: gp.powcomp_fast(law, test, n=n, M=M, seed=1, n_jobs=1))


def plain_loop(name):
    """Seconds for the 2 M calls of a study, from a fifth of a second of them. Drawing is not counted."""
    function, null, _ = LAWS[name]
    rows = getattr(np.random.default_rng(0), null)(size=(20_000, N))
    count = min(len(rows), int(0.2 * 20 / seconds(lambda: [function(row) for row in rows[:20]])))
    return seconds(lambda: [function(row) for row in rows[:count]]) * 2 * M / count


def warm(name):
    study(name, M=2000)
    return study(name)


def in_new_process(name, **variables):
    command = [sys.executable, __file__, "child", name]
    return float(subprocess.run(command, env=os.environ | variables, capture_output=True, check=True).stdout)


def first(name):
    study(name, M=200, accelerate=False)
    return in_new_process(name)


def cold(name):
    with tempfile.TemporaryDirectory() as cache:
        return in_new_process(name, NUMBA_CACHE_DIR=cache)


def speed_table(tests, measure):
    ratios = []

    def rows():
        for function in tests:
            plain, ours = plain_loop(function.__name__), measure(function.__name__)
            ratios.append(plain / ours)
            yield function.__name__, f"{plain:.1f}", f"{ours:.2f}", f"{ratios[-1]:.1f}"

    print_table(["Function", "Python loop, s", "Study, s", "Ratio"], rows())
    print(f"Geometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}")


def overhead_rows():
    for name in ("moran", "runs", "mean_residual_life", "henze"):
        for n, count in ((10, 200), (50, 200), (400, 2000), (1000, 1000), (5000, 200))[: 4 if name == "henze" else 5]:
            count //= 5 if name == "henze" and n > 50 else 1
            study(name, n, 200, accelerate=False)
            slow, fast = study(name, n, count, accelerate=False), study(name, n, count)
            yield name, str(n), str(count), f"{slow:.3f}", f"{fast:.3f}"


if __name__ == "__main__":
    mode = sys.argv[1] if len(sys.argv) > 1 else "warm"
    if mode == "child":
        print(study(sys.argv[2]))
    elif mode == "overhead":
        print_table(["Function", "n", "M", "accelerate=False, s", "Default, s"], overhead_rows())
    else:
        print(hardware())
        for tests, _ in list(GROUPS.values())[: 2 if mode == "warm" else 1]:
            speed_table(tests, {"warm": warm, "first": first, "cold": cold}[mode])
