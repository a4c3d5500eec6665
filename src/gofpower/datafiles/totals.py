"""Rows that sum up the others, and are not data."""

import math
import re

import numpy as np
from numpy.typing import NDArray

from ..common.errors import warn
from ..common.messages import brief

is_summary_label = re.compile(
    r"\s*((grand |sub-?)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|итого|合計|合计|mean|average|avg|median"
    r"|mittelwert|moyenne|sd|std|stdev|min|max|count)[\s:.]*",
    re.IGNORECASE,
).fullmatch


def _sums_up(value: float, others: NDArray[np.float64], label: str) -> bool:
    with np.errstate(all="ignore"):
        total = float(others.sum())
    if re.search("mean|av|mittel|moyenne", label, re.IGNORECASE):
        return others.size > 1 and math.isclose(value, total / others.size, rel_tol=5e-3)
    return others.size > 1 and math.isclose(value, total, rel_tol=1e-4)


def without_totals(
    values: NDArray[np.float64], rows: list[int], labels: dict[int, str], notes: list[str]
) -> NDArray[np.float64]:
    """Leave out a value whose row is labelled as a total or a mean, and is one. `labels` goes by index."""
    if len(labels) > values.size / 2 or len(labels) > 1000:  # a category, such as the state code SD
        return values
    keep, start = np.ones(values.size, bool), 0
    for order, (index, label) in enumerate(labels.items()):
        value = float(values[index])
        if _sums_up(value, values[start:index], label) or _sums_up(value, values[:index][keep[:index]], label):
            keep[index], start = False, index + 1
            notes.append(f"Row {rows[index]} ({brief(label)}) sums up the rows above it, and was left out.")
        elif index == values.size - len(labels) + order and len(set(labels.values())) == len(labels):
            if keep.all() and label.strip().lower() in ("sd", "min", "max"):
                warn(f"row {rows[index]} is labelled {brief(label)}. It was read as data: remove it if it is a summary")
            else:
                raise ValueError(f"row {rows[index]} ({brief(label)}) looks like a summary: remove it, or rename it")
    with np.errstate(all="ignore"):
        if keep.all() and np.count_nonzero(values) > 5 and values[-1] and math.isclose(values[-1], values[:-1].sum()):
            warn(f"the value in row {rows[-1]} is the sum of those above it. It was read as data: remove it if a total")
    return values[keep]
