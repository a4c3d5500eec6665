"""The tolerance by which a printed value counts as reproduced: 4 standard errors and half its last digit."""

import math

import numpy as np

import gofpower as gp
from support import numbers


def half_digit(text):
    return 0.5 * 10.0 ** -len(text.partition(".")[2])


def quantile_agrees(row, values):
    order = float(row["level"]) if row["side"] == "left" else 1 - float(row["level"])
    h = min(order, 1 - order) / 4
    low, ours, high = np.quantile(values, [order - h, order, order + h], method="inverted_cdf")
    se = math.sqrt(order * (1 - order) * (1 / int(row["replicates"]) + 1 / len(values))) * (high - low) / (2 * h)
    return abs(ours - float(row["value"])) <= 4 * se + half_digit(row["value"]), ours


def disagreeing_powers(rows, M, law_of=None, stat_of=None):
    """The rows that do not reproduce. The original's null samples are taken to be as many as its replicates."""
    law_of = law_of or (lambda row: gp.law(int(row["law"]), *numbers(row["law_params"])))
    stat_of = stat_of or (lambda row: gp.stat(int(row["stat"]), *numbers(row["stat_params"])))
    cells = [
        {"law": law_of(r), "stat": stat_of(r), "n": int(r["n"]), "level": a} for r in rows for a in (0.04, 0.05, 0.06)
    ]
    power = gp.powcomp_easy(cells, M=M, seed=1).to_frame().set_index(["law", "stat", "n", "level"]).power.to_dict()
    wrong = []
    for row in rows:
        below, ours, above = (power[str(law_of(row)), str(stat_of(row)), int(row["n"]), a] for a in (0.04, 0.05, 0.06))
        printed, theirs = float(row["value"]), int(row["replicates"])
        p, slope = (printed * theirs + ours * M + 2) / (theirs + M + 4), (above - below) / 0.02
        se = math.sqrt((p * (1 - p) + slope**2 * 0.05 * 0.95) * (1 / theirs + 1 / M))
        if not abs(ours - printed) <= 4 * se + half_digit(row["value"]):
            wrong.append((row, ours))
    return wrong
