"""Time the p-value figures of the PoweR paper at full size.

    python benchmarks/figures.py

A figure's time is warm, and runs from the study's name to the bytes of a PDF file. The target is 2 s each.
"""

import io
import statistics

from timing import hardware, interleaved

import gofpower as gp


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


if __name__ == "__main__":
    main()
