"""How the cost changes with cores, n and M: python benchmarks/scaling.py"""

import functools
from concurrent.futures import ProcessPoolExecutor

from timing import LAPLACE_TESTS, NORMALITY_TESTS, WORKLOADS, hardware, interleaved, median_ratio, print_table

import gofpower as gp

OBSERVATIONS = 4 * 10**7
SIZES = (10, 100, 10_000)


def on_one_core(name: str) -> None:
    WORKLOADS[name](n_jobs=1)


def core_efficiency(name: str) -> list[str]:
    """The throughput of two runs on two cores, one after the other, over that of two one-core runs side by side."""
    with ProcessPoolExecutor(1) as first, ProcessPoolExecutor(1) as second:
        seconds = interleaved(
            {
                "apart": lambda: [run.result() for run in [pool.submit(on_one_core, name) for pool in (first, second)]],
                "together": lambda: [WORKLOADS[name](n_jobs=2) for _ in range(2)],
            },
            rounds=21,
        )
    return [name, f"{median_ratio(seconds['apart'], seconds['together']):.0%}"]


def power_run(law: str, tests: list[int], n: int, M: int) -> None:
    typed = [
        {"stat": test, "n": n, "level": 0.05, "crit_left" if gp.stat(test).alter == 4 else "crit_right": 1.0}
        for test in tests
    ]
    gp.powcomp_fast(law, critval=typed, M=M, seed=1, n_jobs=1)


def cost_by_size(title: str, law: str, tests: list[int]) -> list[str]:
    seconds = interleaved({str(n): functools.partial(power_run, law, tests, n, OBSERVATIONS // n) for n in SIZES})
    ratios = [f"{median_ratio(seconds[str(n)], seconds['100']):.2f}" for n in (10, 10_000)]
    return [f"{title}, {law}", *ratios]


if __name__ == "__main__":
    print(hardware())
    print_table(["Workload", "Two cores, against two independent runs"], map(core_efficiency, WORKLOADS))
    studies = [
        ("Statistic 43", "laplace", [43]),
        ("5 Laplace tests", "normal", LAPLACE_TESTS),
        ("8 normality tests", "normal", NORMALITY_TESTS),
        ("8 normality tests", "student_t(5)", NORMALITY_TESTS),
    ]
    heads = ["Study", "Cost of an observation at n = 10, over n = 100", "At n = 10,000"]
    print_table(heads, (cost_by_size(*study) for study in studies))
    times = interleaved({str(M): functools.partial(power_run, "normal", LAPLACE_TESTS, 50, M) for M in (10**6, 10**7)})
    print(f"\nTen times M takes {median_ratio(times['10000000'], times['1000000']):.1f} times as long.")
