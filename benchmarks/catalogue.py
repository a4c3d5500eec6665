"""Nanoseconds an observation for every law and statistic: python benchmarks/catalogue.py [laws | stats | ENTRY ...]

An entry is a name or a call, such as "gamma(0.3)", or "law:5" or "stat:21" for a number. Without arguments it lists the
whole catalogue at its defaults, and a further parameter set for each law whose default is a simpler special case.

A law's time is that of a sorted sample, which is what the statistics need. A statistic's is that of all its work on a
sorted sample from its null law, with no feature shared, and with the shuffle if it needs the order of arrival. Each
is the least CPU time of a few runs on one core.

With the one argument "named", it lists the tests that have no number by their cost at n = 50, draw and fit included, as
a multiple of Shapiro-Wilk's. It ends with the medians of those that state a largest n, the double sums, and the others.
With "families", it gives the cost of one sample through each whole family of tests, against the normality family's.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np
from timing import hardware

import gofpower as gp
from gofpower.catalog import Sorted
from gofpower.catalog.definition import STATS
from gofpower.catalog.family_names import FAMILIES
from gofpower.catalog.fitted import fitter
from gofpower.catalog.law_definition import LAWS
from gofpower.catalog.stat_families import family
from gofpower.catalog.statistic import evaluator
from gofpower.engine.source import Source, block_width
from gofpower.numerics.arrays import keep_freed_memory

SIZES = (20, 100, 1000)
RUNS, SECONDS_A_RUN = 5, 0.004
# From n = 100 to 1000, n log n allows a factor of 1.5 an observation. The rest is for caches and noise.
STEEPEST_GROWTH = 1.5 * 1.4
MAY_GROW_FASTER = {
    "glen_leemis_barr",
    "laplace_glen_leemis_barr",
    "laplace_alizadeh_balakrishnan",
    "laplace_alizadeh_ratio",
}
GENERAL_CASES = [
    "gamma(0.3)",
    "gamma(3.7)",
    "beta(2, 2)",
    "beta(0.4, 0.7)",
    "beta(0.7, 3.3)",
    "student_t(5)",
    "chi_squared(7)",
    "weibull(2)",
    "average_uniform(6)",
    "u_uniform(2)",
    "v_uniform(3)",
    "tukey_lambda(0.14)",
    "skew_normal(0, 1, 3)",
    "generalized_pareto(0, 1, 0.3)",
    "generalized_error(0, 1, 1.5)",
    "stable(1.5, 0.5)",
    "generalized_extreme_value(0, 1, 0.2)",
    "generalized_arcsine(0.3)",
    "folded_normal(1)",
    "mixture_normal(0.3, 2, 0.5)",
    "asymmetric_power(0, 1, 0.3, 1.5)",
    "skew_t(0, 1, 2, 5)",
    "mixture_laplace(0.3, 2, 0.5)",
]


def seconds_a_call(call: Callable[[], object]) -> float:
    call()
    least = math.inf
    for _ in range(RUNS):
        start, calls = time.thread_time(), 0
        while (spent := time.thread_time() - start) < SECONDS_A_RUN:
            call()
            calls += 1
        least = min(least, spent / calls)
    return least


def null_law(statistic: gp.Statistic) -> gp.Law:
    return statistic.null if isinstance(statistic.null, gp.Law) else fitter(evaluator(statistic).family).members()[0]


def nanoseconds(entry: gp.Law | gp.Statistic, n: int) -> float:
    width = block_width(n)
    if isinstance(entry, gp.Law):
        source = Source(entry, n, 1, "null")
        return seconds_a_call(lambda: [block.sorted for block in source.blocks(0, width)]) * 1e9 / (n * width)
    if evaluator(entry).refusal(n):
        return math.nan
    source = Source(null_law(entry), n, 1, "null")
    samples, key = Sorted(next(source.blocks(0, width)).sorted), source.key("shuffle")
    with np.errstate(all="ignore"):
        return seconds_a_call(lambda: evaluator(entry).ranked(source.block(samples, key, 0))) * 1e9 / (n * width)


def seconds_a_sample(*statistics: gp.Statistic, n: int = 50) -> float:
    source, width = Source(null_law(statistics[0]), n, 1, "null"), block_width(n)
    tests = list(map(evaluator, statistics))
    with np.errstate(all="ignore"):
        return seconds_a_call(lambda: [t.ranked(block) for block in source.blocks(0, width) for t in tests]) / width


def named_tests() -> None:
    named = [gp.stat(entry.name) for entry in STATS.entries() if entry.index is None]
    # The yardstick is timed beside each test, since a machine's speed drifts.
    ratios = {test: seconds_a_sample(test) / seconds_a_sample(gp.stat("shapiro_wilk")) for test in named}
    print("| Test | Times Shapiro-Wilk |\n| --- | --- |")
    for test in sorted(named, key=ratios.__getitem__, reverse=True):
        print(f"| {test} | {ratios[test]:.1f} |")
    print()
    for kind, quadratic in (("double sums", True), ("other tests", False)):
        found = [ratios[test] for test in named if (test.max_n is not None) == quadratic]
        print(f"Median of the {len(found)} {kind}: {np.median(found):.1f}")


def whole_families() -> None:
    print("| Family | Tests | Times the normality family |\n| --- | --- | --- |")
    for name in FAMILIES:
        ratio = seconds_a_sample(*family(name)) / seconds_a_sample(*family("normality"))
        print(f"| {name} | {len(family(name))} | {ratio:.1f} |", flush=True)


def entries(word: str) -> Iterator[gp.Law | gp.Statistic]:
    kind, _, key = word.rpartition(":")
    if word == "laws":
        yield from map(gp.law, [entry.name for entry in LAWS.entries()] + GENERAL_CASES)
    elif word == "stats":
        yield from (gp.stat(entry.name) for entry in STATS.entries())
    elif kind == "law" or (not kind and key.partition("(")[0] in {entry.name for entry in LAWS.entries()}):
        yield gp.law(key)
    else:
        yield gp.stat(key)


def main(words: list[str]) -> None:
    keep_freed_memory()
    print(hardware(), end="\n\n")
    if words == ["named"]:
        return named_tests()
    if words == ["families"]:
        return whole_families()
    print(f"| No. | Entry | {' | '.join(f'n = {n}' for n in SIZES)} | Growth |\n" + "| --- " * (len(SIZES) + 3) + "|")
    for entry in [entry for word in words for entry in entries(word)]:
        times = [nanoseconds(entry, n) for n in SIZES]
        steep = times[-1] > STEEPEST_GROWTH * times[-2]
        note = "" if not steep else "above n log n, by its form" if entry.name in MAY_GROW_FASTER else "ABOVE n log n"
        print(f"| {entry.index or ''} | {entry} | {' | '.join(f'{t:.1f}' for t in times)} | {note} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["laws", "stats"])
