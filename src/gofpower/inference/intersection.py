"""Finite-intersection tests of ordered variances: each group is compared with all those before it."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ..catalog.alter import Alter
from ..common.floats import Numbers
from ..common.messages import brief
from ..engine.options import Seed
from ..numerics.arrays import Vector
from . import correlation, inputs
from .deviations import Grouped, Scheme
from .groups import Groups, read_groups
from .levene import TRENDS, VarianceResult, bootstrap_pvalue
from .parameters import Categories, documented
from .result_types import verdict
from .tails import Tails, fisher_tails, student_tails

_RULES = {"fisher": "Fisher", "tippett": "Tippett", "liptak": "Lipták", "mudholkar_george": "Mudholkar-George"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class IntersectionResult(VarianceResult):
    """`component_pvalues` has the p-value of each group after the first, against those before it."""

    component_pvalues: Vector


def _combined(logs: Sequence[tuple[float, float]], rule: str) -> dict[str, Any]:
    """Merge pairs (ln p, ln(1 - p)). SciPy's `combine_pvalues` takes the p-values themselves, which may underflow."""
    (log_p, log_q), m = np.array(logs).T, len(logs)
    if rule == "fisher":
        statistic = 0.0 - 2 * log_p.sum()
        pvalue = scipy.special.chdtrc(2 * m, statistic)
    elif rule == "tippett":
        statistic = math.exp(log_p.min())
        pvalue = -math.expm1(m * math.log1p(-statistic)) if statistic < 1 else 1.0
    elif rule == "liptak":
        statistic = np.sum(np.sign(log_p - log_q) * scipy.special.ndtri_exp(np.minimum(log_p, log_q)))
        pvalue = scipy.special.ndtr(-statistic / math.sqrt(m))
    else:
        statistic = np.sum(log_q - log_p) / (math.pi * math.sqrt(m * (5 * m + 2) / (15 * m + 12)))
        pvalue = scipy.special.stdtr(5 * m + 4, -statistic)
    return verdict(statistic, pvalue) | {"component_pvalues": np.exp(log_p)}


def _result(
    title: str, groups: Groups, comparisons: list[Tails], side: Alter, rule: str, *notes: str
) -> IntersectionResult:
    found = _combined([tails.log_pvalue(side) for tails in comparisons], rule)
    method = f"{title} test of ordered variances ({', '.join([TRENDS[side], *notes, f'{_RULES[rule]} combination'])})"
    return IntersectionResult(method=method, non_bootstrap_pvalue=found["pvalue"], **groups.fields, **found)


@documented
def lnested_test(
    y: Numbers,
    group: Categories,
    tail: str = "right",
    correlation_method: str = "pearson",
    combine: str = "fisher",
    *,
    location: str = "median",
    trim_alpha: float = 0.25,
    correction_method: str = "none",
    bootstrap: bool = False,
    num_bootstrap: int = 1000,
    seed: Seed = None,
    nan_policy: str = "omit",
) -> IntersectionResult:
    """Test for ordered variances, by a Levene trend test of each group against those before it.

    With the bootstrap, each comparison is resampled by itself, and its p-value is (c + 1/2)/(B + 1).

    Reference: Noguchi and Gel (2010).

    Parameters
    ----------
    {y}
    {group}
    {tail}
    {correlation_method}
    {combine}
    {location}
    {trim_alpha}
    {correction_method}
    {bootstrap}
    {num_bootstrap}
    {seed}
    {nan_policy}

    Returns
    -------
    IntersectionResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the p-value of each
        group after the first against those before it in `.component_pvalues`.

    See Also
    --------
    ltrend_test : A trend in variances along scores.
    robust_mmm_test : Ordered variances, by the jackknife.

    Examples
    --------
    >>> from gofpower.inference import lnested_test
    >>> lnested_test([4, 5, 6, 3, 5, 7, 2, 5, 8], [1, 1, 1, 2, 2, 2, 3, 3, 3]).component_pvalues.round(3)
    array([0.211, 0.138])
    """
    scheme = Scheme.checked(location, trim_alpha, correction_method, bootstrap, num_bootstrap, seed)
    side, rule = inputs.tail_option("tail", tail), inputs.option("combine", combine, *_RULES)
    method = inputs.option("correlation_method", correlation_method, *correlation.METHODS)
    groups = read_groups(y, group, nan_policy, scheme.least)
    d, comparisons, resampled = scheme.deviations(groups), [], []
    for i in range(1, d.sizes.size):
        statistic = correlation.Correlation(method, np.r_[np.zeros(i), 1.0])
        try:
            comparisons.append(statistic.test(d.first(i + 1))[1])
        except ValueError as error:
            raise ValueError(f"up to the group {brief(groups.names[i])}, {error}") from None
        if scheme.plan:
            p = bootstrap_pvalue(scheme, groups.first(i + 1), statistic, side, i) - 0.5 / (scheme.plan.M + 1)
            resampled.append((math.log(p), math.log1p(-p)))
    result = _result("Nested Levene", groups, comparisons, side, rule, method.title(), str(scheme))
    if scheme.plan is None:
        return result
    return dataclasses.replace(result, **_combined(resampled, rule), **dataclasses.asdict(scheme.plan))


def _sums_of_squares(groups: Groups) -> Vector:
    squares = np.array([sample.size * sample.var() for sample in groups.samples])
    if not squares.all():
        raise ValueError(f"the group {brief(groups.names[squares.argmin()])} is constant, so its variance is zero")
    return squares


@documented
def mma_test(
    y: Numbers, group: Categories, tail: str = "right", combine: str = "fisher", *, nan_policy: str = "omit"
) -> IntersectionResult:
    """Test normal groups for ordered variances, by an F test of each against those before it.

    It is for normal data only: on exponential data it rejects about 25% of the time at the 5% level.

    Reference: Mudholkar, McDermott and Aumont (1993).

    Parameters
    ----------
    {y}
    {group}
    {tail}
    {combine}
    {nan_policy}

    Returns
    -------
    IntersectionResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the p-value of each
        group after the first against those before it in `.component_pvalues`.

    See Also
    --------
    robust_mmm_test : Ordered variances, by the jackknife.
    lnested_test : Ordered variances, by nested Levene tests.

    Examples
    --------
    >>> from gofpower.inference import mma_test
    >>> mma_test([4, 5, 6, 3, 5, 7], list("aaabbb")).component_pvalues.round(6)
    array([0.2])
    """
    side, rule = inputs.tail_option("tail", tail), inputs.option("combine", combine, *_RULES)
    groups = read_groups(y, group, nan_policy, 2)
    squares, df = _sums_of_squares(groups), np.array([sample.size - 1 for sample in groups.samples])
    pooled_df = df.cumsum()[:-1]
    ratios = (squares / df)[1:] / (squares.cumsum()[:-1] / pooled_df)
    comparisons = list(map(fisher_tails, ratios.tolist(), df[1:].tolist(), pooled_df.tolist()))
    return _result("Mudholkar-McDermott-Aumont", groups, comparisons, side, rule)


def _pseudo_values(ordered: Vector, name: Any) -> Vector:
    """Miller's jackknife pseudo-values of the logarithm of the variance."""
    n, variance = ordered.size, ordered.var(ddof=1)
    lost = n * np.square(ordered - ordered.mean()) / ((n - 1) ** 2 * variance)
    log_kept = np.log1p(-np.minimum(lost, 0.9))
    for end, rest in ((0, ordered[1:]), (-1, ordered[:-1])):
        if rest[0] == rest[-1]:
            raise ValueError(f"the group {brief(name)} is constant but for one value, so a jackknife variance is zero")
        if lost[end] > 0.9:  # an outlier holds nearly all of the variance, and the subtraction would cancel
            log_kept[end] = math.log(rest.var() / ordered.var() * (n - 1) / n)
    return math.log(variance) - (n - 1) * (log_kept + math.log1p(1 / (n - 2)))


@documented
def robust_mmm_test(
    y: Numbers, group: Categories, tail: str = "right", combine: str = "fisher", *, nan_policy: str = "omit"
) -> IntersectionResult:
    """Test for ordered variances, by t tests on jackknife pseudo-values of their logarithms.

    Reference: Mudholkar, McDermott and Mudholkar (1995).

    Parameters
    ----------
    {y}
    {group}
    {tail}
    {combine}
    {nan_policy}

    Returns
    -------
    IntersectionResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the p-value of each
        group after the first against those before it in `.component_pvalues`.

    See Also
    --------
    mma_test : Ordered variances of normal data.
    lnested_test : Ordered variances, by nested Levene tests.

    Examples
    --------
    >>> from gofpower.inference import robust_mmm_test
    >>> robust_mmm_test([1, 2, 4, 7, 10, 30, 55, 90], list("aaaabbbb")).decision
    {0.05: True}
    """
    side, rule = inputs.tail_option("tail", tail), inputs.option("combine", combine, *_RULES)
    groups = read_groups(y, group, nan_policy, 3)
    _sums_of_squares(groups)
    sizes = np.array([sample.size for sample in groups.samples])
    pseudo = np.concatenate(list(map(_pseudo_values, groups.samples, groups.names)))
    (means,), (within,) = Grouped(pseudo[None], sizes).means_and_residual()
    if not within > 1e-20 * pseudo.size:
        raise ValueError("the jackknife pseudo-values are constant within every group, so their variance is zero")
    totals = sizes.cumsum()
    steps = (means[1:] - ((means * sizes).cumsum() / totals)[:-1]) * np.sqrt(sizes[1:] * (totals[:-1] / totals[1:]))
    df = totals[-1] - sizes.size + np.arange(steps.size)
    t = steps / np.sqrt((within + np.r_[0, np.square(steps).cumsum()[:-1]]) / df)
    return _result(
        "Mudholkar-McDermott-Mudholkar", groups, list(map(student_tails, t.tolist(), df.tolist())), side, rule
    )
