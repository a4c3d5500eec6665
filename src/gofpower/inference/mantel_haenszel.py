"""Association in stratified 2 × 2 tables."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ..common import checks
from ..common.alignment import aligned, in_order_of, row_labels
from ..common.floats import Numbers
from ..numerics.arrays import Vector
from ..results.test_result import TestResult
from ..simulation import data
from .parameters import documented
from .result_types import verdict


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CmhResult(TestResult):
    """The common odds ratio `mh_estimate`, that of the summed tables, and that of each. They may be inf or NaN."""

    df: int = 1
    mh_estimate: float
    pooled_odds_ratio: float
    odds_ratios: Vector


def _matched(tables: Any) -> Any:
    """Tables that carry pandas labels, with their rows and columns in the order of the first that does."""
    if not isinstance(tables, Sequence) or isinstance(tables, str | bytes):
        return tables
    if any(row_labels(row) is not None and row.ndim == 1 for row in tables):  # one table, given as its rows
        return aligned(**{f"tables[{i}]": row for i, row in enumerate(tables)})
    first, matched = None, []
    for k, table in enumerate(tables):
        if isinstance(table, Sequence) and len(table) and all(row_labels(row) is not None for row in table):
            table = sys.modules["pandas"].DataFrame(_matched(table))
        if row_labels(table) is not None:
            first = table if first is None else first
            if table.index.name == first.columns.name != first.index.name == table.columns.name:
                table = table.T
            table = in_order_of(first.index, table, "the first table", f"tables[{k}]")
            table = in_order_of(first.columns, table.T, "the first table", f"tables[{k}]").T
            table = data.as_floats(table, "tables")
        matched.append(table)
    return matched


def _strata(tables: Any, nan_policy: str) -> Vector:
    """A row (a, b, c, d) for each stratum."""
    policy, counts = (
        checks.choice("nan_policy", nan_policy, "raise", "omit"),
        data.as_floats(_matched(tables), "tables"),
    )
    if counts.ndim > 3 or counts.shape[-2:] != (2, 2) or not counts.size:
        raise ValueError(f"tables must have the shape (K, 2, 2), with the stratum first, not {counts.shape}")
    counts = counts.reshape(-1, 2, 2)
    bad = (counts < 0) | (counts > 2**53) | (np.floor(counts) < counts) | (np.isnan(counts) & (policy == "raise"))
    if bad.any():
        where = tuple(np.argwhere(bad)[0].tolist())
        found = "NaN" if np.isnan(counts[where]) else f"{counts[where]:g}"
        raise ValueError(f"tables has {found} at position {where}: counts must be whole numbers from 0 to 2^53")
    return counts.reshape(-1, 4)


@documented
def cmh_test(tables: Numbers, *, nan_policy: str = "omit") -> CmhResult:
    """The Cochran-Mantel-Haenszel test that rows and columns are unrelated in every stratum.

    It has no continuity correction.

    Reference: Cochran (1954); Mantel and Haenszel (1959).

    Parameters
    ----------
    tables : array_like
        Counts of shape (K, 2, 2), with the stratum first, or one table of shape (2, 2). In a list of DataFrames, rows
        and columns are matched by label with those of the first.
    nan_policy : {"omit", "raise"}
        "omit" leaves out each stratum that has a missing count. Its place in `.odds_ratios` is kept, as NaN.

    Returns
    -------
    CmhResult
        `.statistic`, `.pvalue` and `.decision`, with the common odds ratio `.mh_estimate`, the `.pooled_odds_ratio` of
        the summed tables, and the `.odds_ratios` of the strata. A ratio may be infinite or NaN.

    See Also
    --------
    scipy.stats.fisher_exact : An exact test for one table.

    Examples
    --------
    >>> from gofpower.inference import cmh_test
    >>> round(cmh_test([[[9, 4], [7, 12]], [[6, 2], [3, 8]]]).mh_estimate, 3)
    4.956
    """
    strata = _strata(tables, nan_policy)
    complete = strata[~np.isnan(strata).any(axis=1)]
    a, b, c, d = complete[complete.sum(axis=1) >= 2].T
    total = a + b + c + d
    variance = np.sum((a + b) * (c + d) * (a + c) * (b + d) / (total * total * (total - 1)))
    if variance == 0:
        raise ValueError("every stratum has an empty row or column, or a NaN, so the statistic has zero variance")
    statistic, pooled = np.sum((a * d - b * c) / total) ** 2 / variance, complete.sum(axis=0)
    with np.errstate(all="ignore"):
        return CmhResult(
            method="Cochran-Mantel-Haenszel test",
            n=int(pooled.sum()),
            dropped=int(np.isnan(strata).sum()),
            mh_estimate=float(np.sum(a * d / total) / np.sum(b * c / total)),
            pooled_odds_ratio=float(pooled[0] * pooled[3] / (pooled[1] * pooled[2])),
            odds_ratios=strata[:, 0] * strata[:, 3] / (strata[:, 1] * strata[:, 2]),
            **verdict(statistic, scipy.special.chdtrc(1, statistic)),
        )
