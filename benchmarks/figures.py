"""Time the p-value figures of the PoweR paper at full size, and `pvalue_mc` against SciPy's `goodness_of_fit`.

    python benchmarks/figures.py

A figure's time is warm, and runs from the study's name to the bytes of a PDF file. The target is 2 s each.
"""

import io
import statistics

import scipy.stats
from timing import hardware, interleaved, median_ratio

import gofpower as gp

M = 100_000


def to_pdf(figure):
    figure.savefig(io.BytesIO(), format="pdf")


def figures_1_and_2():
    pvalues = gp.run_study("power_jss_figure1", progress=False)
    to_pdf(gp.plot_pvalue(pvalues))
    to_pdf(gp.plot_discrepancy(pvalues))


def figure_3():
    to_pdf(gp.run_study("power_jss_figure3", progress=False).plot())


def main():
    print(hardware())
    designs = {"power_jss_figure1, both of its plots": figures_1_and_2, "power_jss_figure3": figure_3}
    for name, seconds in interleaved(designs).items():
        print(f"{name}: {statistics.median(seconds):.2f} s (from {min(seconds):.2f} to {max(seconds):.2f})")

    x = gp.gensample("logistic", 100, seed=1)
    seconds = interleaved(
        {
            "pvalue_mc": lambda: gp.pvalue_mc(x, 2, M=M, seed=1, n_jobs=1, progress=False),
            "scipy": lambda: scipy.stats.goodness_of_fit(scipy.stats.norm, x, statistic="ad", n_mc_samples=M, rng=1),
        },
        rounds=3,
    )
    ours, theirs = seconds.values()
    print(
        f"Anderson-Darling, n = 100, M = {M}, one core: pvalue_mc {statistics.median(ours):.3f} s, "
        f"goodness_of_fit {statistics.median(theirs):.2f} s, {median_ratio(theirs, ours):.0f} times as long"
    )


if __name__ == "__main__":
    main()
