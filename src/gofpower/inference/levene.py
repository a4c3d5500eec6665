"""Levene's test of equal variances, and its forms for a trend."""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..common import checks
from ..common.floats import Numbers
from ..engine.options import Seed
from ..numerics.arrays import Vector
from ..results.test_result import TestResult
from . import correlation, inputs
from .deviations import NO_SPREAD, Grouped, Scheme
from .groups import Groups, read_groups
from .parameters import Categories, Scores, documented
from .resampling import simulated_pvalue
from .result_types import verdict
from .tails import fisher_tails, student_tails

TRENDS = {Alter.TWO_SIDED: "two-sided", Alter.LESS: "falling", Alter.GREATER: "rising"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class VarianceResult(TestResult):
    """`groups` has the labels in the order used, and `non_bootstrap_pvalue` is the formula's p-value."""

    groups: tuple[Any, ...]
    non_bootstrap_pvalue: float

    def _lines(self) -> list[tuple[str, str]]:
        names = ", ".join(map(str, self.groups[:8])) + f", ... ({len(self.groups)} in all)" * (len(self.groups) > 8)
        return [
            (name, names if name == "groups" else text)
            for name, text in super()._lines()
            if name != "non_bootstrap_pvalue" or self.M is not None
        ]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TrendResult(VarianceResult):
    """`slope` is that of the deviations on the scores, by least squares, and `t_statistic` its t value."""

    slope: float
    t_statistic: float


def bootstrap_pvalue(
    scheme: Scheme, groups: Groups, statistic: Callable[[Grouped], Vector], tail: Alter, stream: int = 0
) -> float:
    """The simulated tail that rejects. A two-sided test takes that of the absolute value."""
    observed, values = statistic(scheme.deviations(groups)).item(), scheme.resampled(groups, statistic, stream)
    if tail is Alter.TWO_SIDED:
        return simulated_pvalue(abs(observed), np.abs(values), Alter.GREATER)
    return simulated_pvalue(observed, values, tail)


def _fields(
    groups: Groups, scheme: Scheme, statistic: Callable[[Grouped], Vector], tail: Alter, observed: float, pvalue: float
) -> dict[str, Any]:
    found = groups.fields | {"non_bootstrap_pvalue": float(pvalue)}
    if scheme.plan is None:
        return found | verdict(observed, pvalue)
    resampled = bootstrap_pvalue(scheme, groups, statistic, tail)
    return found | verdict(observed, resampled) | dataclasses.asdict(scheme.plan)


def _defined(values: Vector) -> float:
    if np.isnan(values).any():
        raise ValueError(NO_SPREAD)
    return float(values.item())


def _between(means: Vector, sizes: NDArray[np.intp]) -> Vector:
    overall = (means * sizes).sum(axis=1, keepdims=True) / sizes.sum()
    return (sizes * np.square(means - overall)).sum(axis=1)


def _variance_ratio(d: Grouped) -> Vector:
    means, within = d.means_and_residual()
    return _between(means, d.sizes) / within * (d.sizes.sum() - d.sizes.size) / (d.sizes.size - 1)


def _kruskal_wallis(d: Grouped) -> Vector:
    ranks = correlation.ranks(d)
    means, variance = Grouped(ranks, d.sizes).means_and_residual()[0], ranks.var(axis=1, ddof=1)
    return _between(means, d.sizes) / np.where(variance > 0, variance, np.nan)


@documented
def levene_test(
    y: Numbers,
    group: Categories,
    kruskal_test: bool = False,
    *,
    location: str = "median",
    trim_alpha: float = 0.25,
    correction_method: str = "none",
    bootstrap: bool = False,
    num_bootstrap: int = 1000,
    seed: Seed = None,
    nan_policy: str = "omit",
) -> VarianceResult:
    """Test that groups have equal variances, by an analysis of variance of the distances from their centres.

    Reference: Levene (1960); Brown and Forsythe (1974). Corrections: O'Brien (1978), Hines and Hines (2000), Noguchi
    and Gel (2010). Bootstrap: Lim and Loh (1996).

    Parameters
    ----------
    {y}
    {group}
    kruskal_test : bool
        Use the Kruskal-Wallis statistic in place of F. On skewed data it rejects far too often.
    {location}
    {trim_alpha}
    {correction_method}
    {bootstrap}
    {num_bootstrap}
    {seed}
    {nan_policy}

    Returns
    -------
    VarianceResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the formula's
        p-value in `.non_bootstrap_pvalue`.

    See Also
    --------
    ltrend_test : A trend in variances along scores.
    neuhauser_hothorn_test : A monotone trend in variances, without scores.

    Examples
    --------
    >>> from gofpower.inference import levene_test
    >>> round(levene_test([1, 2, 4, 7, 10, 30, 55, 90], list("aaaabbbb")).pvalue, 4)
    0.0296
    """
    scheme = Scheme.checked(location, trim_alpha, correction_method, bootstrap, num_bootstrap, seed)
    statistic = _kruskal_wallis if checks.switch("kruskal_test", kruskal_test) else _variance_ratio
    groups = read_groups(y, group, nan_policy, scheme.least)
    d = scheme.deviations(groups)
    d.require_spread()
    observed, k = _defined(statistic(d)), d.sizes.size
    if kruskal_test:
        pvalue = scipy.special.chdtrc(k - 1, observed)
    else:
        pvalue = fisher_tails(observed, k - 1, d.values.size - k).pvalue(Alter.GREATER)
    return VarianceResult(
        method=f"Levene test of equal variances ({'Kruskal-Wallis, ' * bool(kruskal_test)}{scheme})",
        **_fields(groups, scheme, statistic, Alter.GREATER, observed, pvalue),
    )


@documented
def ltrend_test(
    y: Numbers,
    group: Categories,
    score: Scores | None = None,
    tail: str = "right",
    correlation_method: str = "pearson",
    *,
    location: str = "median",
    trim_alpha: float = 0.25,
    correction_method: str = "none",
    bootstrap: bool = False,
    num_bootstrap: int = 1000,
    seed: Seed = None,
    nan_policy: str = "omit",
) -> TrendResult:
    """Test for a trend in variances, by the correlation of the distances from the group centres with scores.

    Reference: Gastwirth, Gel and Miao (2009); Noguchi and Gel (2010).

    Parameters
    ----------
    {y}
    {group}
    score : array_like or mapping, optional
        One for each group, or for each observation. A mapping or a pandas Series is matched by label. By default the
        scores are the labels if those are numbers in rising order, and otherwise 1 to k.
    tail : {"right", "left", "both"}
        The alternative: the variance rises with the score, falls, or does either.
    {correlation_method}
    {location}
    {trim_alpha}
    {correction_method}
    {bootstrap}
    {num_bootstrap}
    {seed}
    {nan_policy}

    Returns
    -------
    TrendResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the formula's
        p-value in `.non_bootstrap_pvalue`. The statistic is the correlation. `.slope` is that of the distances on the
        scores by least squares, and `.t_statistic` its t value.

    See Also
    --------
    levene_test : Equal variances, against any difference.
    neuhauser_hothorn_test : A monotone trend in variances, without scores.

    Examples
    --------
    >>> from gofpower.inference import ltrend_test
    >>> round(ltrend_test([4, 5, 6, 3, 5, 7, 2, 5, 8], [1, 1, 1, 2, 2, 2, 3, 3, 3]).slope, 4)
    0.6667
    """
    scheme = Scheme.checked(location, trim_alpha, correction_method, bootstrap, num_bootstrap, seed)
    side = inputs.tail_option("tail", tail)
    method = inputs.option("correlation_method", correlation_method, *correlation.METHODS)
    groups = read_groups(y, group, nan_policy, scheme.least, score)
    inputs.require_spread(groups.scores, "score")
    unit = inputs.unit_of(groups.scores)
    scores = groups.scores * unit - np.median(groups.scores * unit)
    d, statistic = scheme.deviations(groups), correlation.Correlation(method, scores)
    observed, tails = statistic.test(d)
    w = np.repeat(scores, d.sizes)
    r = correlation.pearson(d, w).item()
    return TrendResult(
        method=f"Levene test of a trend in variances ({TRENDS[side]}, {method.title()}, {scheme})",
        slope=r * float(d.values.std() / w.std()) * unit / groups.unit,
        t_statistic=correlation.t_value(r, w.size),
        **_fields(groups, scheme, statistic, side, observed, tails.pvalue(side)),
    )


def _contrasts(sizes: NDArray[np.intp]) -> tuple[Vector, Vector]:
    """The convex and the concave contrast, each scaled to have variance 1 for deviations of variance 1."""
    convex = np.r_[0, np.cumsum(1 / np.arange(sizes.size - 1, 0, -1))] - 1
    convex[-1] += 1
    a, b = (c / math.sqrt((c * c / sizes).sum()) for c in (convex, -convex[::-1]))
    return a, b


def _wedge(t: float, df: int, angle: float) -> float:
    """The chance that a spherical bivariate t lies beyond a line at distance |t|, within `angle` of its normal."""

    def density(direction: float) -> float:
        return math.exp(-df / 2 * math.log1p(t * t / (df * math.cos(direction) ** 2)))

    # For a small t the density drops to 0 within about |t| of the right angle, which quadrature would miss.
    corners = [corner for power in range(8) if 0 < (corner := math.pi / 2 - abs(t) * 10**power) < angle]
    return (
        float(scipy.integrate.quad(density, 0, angle, epsabs=0, epsrel=1e-10, points=corners, limit=200)[0]) / math.pi
    )


@documented
def neuhauser_hothorn_test(
    y: Numbers,
    group: Categories,
    tail: str = "right",
    *,
    location: str = "median",
    trim_alpha: float = 0.25,
    correction_method: str = "none",
    bootstrap: bool = False,
    num_bootstrap: int = 1000,
    seed: Seed = None,
    nan_policy: str = "omit",
) -> VarianceResult:
    """Test for a monotone trend in variances, by the more extreme of a convex and a concave contrast.

    Reference: Neuhäuser and Hothorn (2000).

    Parameters
    ----------
    {y}
    {group}
    {tail}
    {location}
    {trim_alpha}
    {correction_method}
    {bootstrap}
    {num_bootstrap}
    {seed}
    {nan_policy}

    Returns
    -------
    VarianceResult
        `.statistic`, `.pvalue` and `.decision`, with the labels in the order used in `.groups`, and the formula's
        p-value in `.non_bootstrap_pvalue`.

    See Also
    --------
    ltrend_test : A trend in variances along scores.
    lnested_test : Ordered variances, by nested Levene tests.

    Examples
    --------
    >>> from gofpower.inference import neuhauser_hothorn_test
    >>> round(neuhauser_hothorn_test([1, 2, 4, 7, 10, 30, 55, 90], list("aaaabbbb")).pvalue, 4)
    0.0148
    """
    scheme = Scheme.checked(location, trim_alpha, correction_method, bootstrap, num_bootstrap, seed)
    side, groups = inputs.tail_option("tail", tail), read_groups(y, group, nan_policy, scheme.least)
    d = scheme.deviations(groups)
    (a, b), df = _contrasts(d.sizes), d.values.size - d.sizes.size

    def statistic(d: Grouped) -> Vector:
        means, within = d.means_and_residual()
        both = np.array([(means * a).sum(axis=1), (means * b).sum(axis=1)]) / np.sqrt(within / df)
        if side is Alter.TWO_SIDED:
            return np.abs(both).max(axis=0)
        return both.min(axis=0) if side.rejects_left else both.max(axis=0)

    t = _defined(statistic(d))
    angle = math.asin(math.sqrt((np.square(a - b) / d.sizes).sum()) / 2)  # half the arccosine of their correlation
    if side is Alter.TWO_SIDED:
        pvalue = 2 * _wedge(t, df, angle) + 2 * _wedge(t, df, math.pi / 2 - angle)
    else:
        pvalue = student_tails(t, df).pvalue(side) + _wedge(t, df, angle)
    return VarianceResult(
        method=f"Neuhäuser-Hothorn test of a trend in variances ({TRENDS[side]}, {scheme})",
        **_fields(groups, scheme, statistic, side, t, min(pvalue, 1.0)),
    )
