"""Draw the pictures of the manual and the README into docs/images.

python docs/make_figures.py
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import gofpower as gp

FOLDER = Path(__file__).parent / "images"


def studentized_range(x):
    return np.ptp(x) / x.std(ddof=1)


def pair():
    figure = Figure(figsize=(8.4, 3.8), layout="constrained")
    return figure, *figure.subplots(1, 2)


def pvalues():
    found, (figure, left, right) = gp.run_study("power_jss_figure1"), pair()
    gp.plot_pvalue(found, left)
    gp.plot_discrepancy(found, right, zoom=0.1)
    return figure


def size_power():
    found, (figure, left, right) = gp.run_study("power_jss_figure3"), pair()
    found.plot(left)
    found.plot(right, zoom=0.1)
    return figure


def laws():
    figure, left, right = pair()
    gp.checklaw("cauchy", seed=1, ax=left)
    gp.checklaw(gp.law(lambda rng, size: np.maximum(rng.normal(1, 1, size), 0), name="Censored"), seed=1, ax=right)
    return figure


def figures():
    mine = gp.stat(studentized_range, alter="two-sided", name="My test")
    comparison = gp.compare(mine, seed=1)
    return {
        "power": gp.run_study("power_jss_table3").plot(),
        "pvalues": pvalues(),
        "size-power": size_power(),
        "compare": comparison.plot(),
        "heat-map": comparison.plot(kind="heatmap", n=50),
        "checklaw": laws(),
    }


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, figure in figures().items():
        figure.savefig(FOLDER / f"{name}.png", dpi=110, pil_kwargs={"optimize": True})
