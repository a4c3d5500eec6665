"""`pvalue_mc` beside `scipy.stats.goodness_of_fit`, on one core: python benchmarks/against_scipy.py [FAMILY ...]

Both test the same sample of 100 by the Anderson-Darling distance from the fitted law, with as many replicates.
"""

import statistics
import sys

from scipy import stats
from timing import hardware, interleaved, median_ratio

import gofpower as gp

N = 100
# Our statistic, the law of the sample, SciPy's family and its known parameters, and the replicates.
CASES = {
    "normal": (gp.stat("anderson_darling"), "normal", stats.norm, None, 9999),
    "weibull": (gp.edf_stat("anderson_darling", "weibull"), "weibull(1.5)", stats.weibull_min, {"loc": 0}, 999),
    "gamma": (gp.edf_stat("anderson_darling", "gamma"), "gamma(2.5)", stats.gamma, {"loc": 0}, 9999),
}


def row(name: str) -> str:
    statistic, law, family, known, M = CASES[name]
    x, pvalues = gp.gensample(law, N, seed=1), {}

    def ours() -> None:
        pvalues["ours"] = gp.pvalue_mc(x, statistic, M=M, seed=1, n_jobs=1).pvalue

    def theirs() -> None:
        pvalues["SciPy"] = stats.goodness_of_fit(family, x, known_params=known, n_mc_samples=M, rng=1).pvalue

    seconds = interleaved({"SciPy": theirs, "ours": ours})
    times = " | ".join(f"{1000 * statistics.median(times):.1f} ms" for times in seconds.values())
    ratio = median_ratio(seconds["SciPy"], seconds["ours"])
    return f"| {name} | {M} | {times} | {ratio:.1f} | {pvalues['SciPy']:.3f} | {pvalues['ours']:.3f} |"


if __name__ == "__main__":
    print(hardware(), end="\n\n")
    print("| Family | M | SciPy | gofpower | Ratio | p, SciPy | p, gofpower |\n" + "| --- " * 7 + "|")
    for case in sys.argv[1:] or CASES:
        print(row(case), flush=True)
