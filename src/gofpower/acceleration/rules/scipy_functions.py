"""Rules for SciPy's functions. This file is imported only once a user's function has reached SciPy."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import integrate, spatial, special, stats

from .. import reductions
from ..elementwise import as_type, elementwise, minus, over, plus, power, times
from ..indexing import get_item
from ..lanes import Array, NoRule, Value, current
from ..library import Fields, call_by_lane
from ..linear_algebra import array_of, matmul, outer
from ..reductions import centred, deviation, mean, median, reduce
from ..values import FLOAT, Batch, Ragged, lift, varies
from .numpy_products import cross_products
from .numpy_summaries import trapezoid
from .table import RULES, rule, with_axis


def reals(a: Value) -> Batch:
    """A vector of reals."""
    batch = lift(a)
    if batch.ndim != 1 or batch.size < 2 or batch.dtype.kind == "c":
        raise NoRule
    return batch if batch.dtype == FLOAT else as_type(batch, FLOAT)


def _spread_out(a: Value, axis: int | None, dense: bool) -> tuple[Value, Value, Batch]:
    """The deviations, their squares and the mean of those. SciPy has its own answers for constant data."""
    if axis not in (0, -1, None):
        raise NoRule
    middle = mean(batch := reals(a) if dense or type(a) is not Ragged else as_type(a, FLOAT))
    deviations = minus(batch, middle)
    second = mean(squares := times(deviations, deviations))
    current().defer(~(second.data > (1e-14 * middle.data) ** 2), "the values have no spread")
    return deviations, squares, second


@rule(stats.skew)
def _skew(a: Value, axis: int | None = 0, bias: bool = True) -> Batch:
    deviations, squares, second = _spread_out(a, axis, dense=not bias)
    skewness = mean(times(squares, deviations)).data / second.data**1.5
    if not bias and (n := deviations.size) > 2:
        skewness = math.sqrt((n - 1) * n) / (n - 2) * skewness
    return Batch(skewness, second.rough)


@rule(stats.kurtosis)
def _kurtosis(a: Value, axis: int | None = 0, fisher: bool = True, bias: bool = True) -> Batch:
    _, squares, second = _spread_out(a, axis, dense=not bias)
    ratio = mean(times(squares, squares)).data / second.data**2
    if not bias and (n := squares.size) > 3:
        ratio = ((n * n - 1) * ratio - 3 * (n - 1) ** 2) / (n - 2) / (n - 3) + 3
    return Batch(ratio - 3 if fisher else ratio, second.rough)


@rule(stats.zscore)
def _zscore(a: Value, axis: int | None = 0, ddof: int = 0) -> Batch:
    deviations, squares, _ = _spread_out(a, axis, dense=True)
    return over(deviations, elementwise(np.sqrt, over(reduce(np.add, squares), squares.size - ddof)))


@rule(stats.moment)
def _moment(a: Value, order: int = 1, *, moment: int | None = None) -> Batch:
    order = order if moment is None else moment
    if not isinstance(order, int) or order < 2:
        raise NoRule
    return mean(power(centred(reals(a)), order))


def _scale(scale: float | str, normal: float) -> float:
    return normal if scale == "normal" else float(scale)


@rule(stats.iqr)
def _iqr(x: Value, *, rng: tuple[float, float] = (25, 75), scale: float | str = 1.0) -> Batch:
    ends = reductions.quantile(reals(x), np.sort(rng) / 100)
    return Batch((ends.data[1] - ends.data[0]) / _scale(scale, 2 * special.ndtri(0.75)), ends.rough)


@rule(stats.median_abs_deviation)
def _median_abs_deviation(x: Value, *, scale: float | str = 1.0) -> Batch:
    batch = reals(x)
    return over(median(elementwise(np.absolute, minus(batch, median(batch)))), _scale(scale, special.ndtri(0.75)))


RULES[stats.sem] = lambda a, *, ddof=1: over(deviation(reals(a), ddof=ddof), math.sqrt(reals(a).size))
RULES[stats.variation] = lambda a, *, ddof=0: over(deviation(reals(a), ddof=ddof), mean(a))
RULES[stats.gmean] = lambda a: elementwise(np.exp, mean(elementwise(np.log, reals(a))))
RULES[stats.rankdata] = with_axis(stats.rankdata, default=None, jumps=True)
RULES.update({f: with_axis(f, default=0) for f in (stats.trim_mean, stats.hmean, stats.entropy, stats.gstd)})
RULES.update({f: with_axis(f, default=None) for f in (stats.kstat, stats.circmean, stats.circvar, special.logsumexp)})
RULES[stats.differential_entropy] = with_axis(stats.differential_entropy, default=0)
RULES[integrate.trapezoid] = trapezoid
RULES.update({f: with_axis(f, default=-1) for f in (integrate.simpson, integrate.cumulative_trapezoid)})
RULES[special.polygamma] = lambda n, x: elementwise(special.polygamma, n, x)
RULES[special.factorial] = lambda n: elementwise(special.factorial, n)
RULES[special.comb] = lambda N, k: elementwise(special.comb, N, k)
RULES[special.zeta] = lambda *args: elementwise(special.zeta, *args)


def _column(points: Value, metric: str) -> Value:
    a = array_of(points)
    if a.ndim != 2 or a.shape[1] != 1 or metric not in ("euclidean", "cityblock", "sqeuclidean"):
        raise NoRule
    return get_item(as_type(a, FLOAT), (slice(None), 0))


def _distance(differences: Batch, metric: str) -> Batch:
    return elementwise(np.square if metric == "sqeuclidean" else np.absolute, differences)


@rule(spatial.distance.pdist)
def _pdist(X: Value, metric: str = "euclidean") -> Batch:
    x = _column(X, metric)
    first, second = np.triu_indices(x.size, 1)
    return _distance(minus(get_item(x, first), get_item(x, second)), metric)


@rule(spatial.distance.cdist)
def _cdist(XA: Value, XB: Value, metric: str = "euclidean") -> Batch:
    return _distance(outer(np.subtract, _column(XA, metric), _column(XB, metric)), metric)


def partly_known(call: Callable[[], Value], order: tuple[str, ...], **known: Value) -> Fields:
    """A result of which some parts are at hand. For any other, such as a p-value, SciPy is called."""
    whole: list[Value] = []

    def attribute(name: str) -> Value:
        if name in known:
            return known[name]
        if not whole:
            whole.append(call())
        return whole[0].attribute(name)

    return Fields(attribute, lambda position: attribute(order[position]))


def _by_lane(function: Callable[..., Any], *args: Value, **options: Value) -> Callable[[], Value]:
    copies = tuple(as_type(x, x.dtype) if isinstance(x, Batch) else x for x in args)
    return lambda: call_by_lane(function, copies, options)


def _correlation(x: Value, y: Value) -> tuple[Batch, Batch]:
    """The correlation and the slope."""
    xx, xy, yy = cross_products(x, y)
    current().defer(~((xx > 0) & (yy > 0)), "the values have no spread")
    return Batch(np.clip(xy / np.sqrt(xx * yy), -1, 1), True), Batch(xy / xx, True)


def _two_sided(r: Batch, n: int) -> Batch:
    return Batch(2 * special.betainc(n / 2 - 1, n / 2 - 1, (1 - np.abs(r.data)) / 2), True)


@rule(stats.pearsonr)
def _pearsonr(x: Value, y: Value) -> Fields:
    r, n = _correlation(x, y)[0], lift(x).size
    if n < 3:
        raise NoRule
    known = {"statistic": r, "correlation": r, "pvalue": _two_sided(r, n)}
    return partly_known(_by_lane(stats.pearsonr, x, y), ("statistic", "pvalue"), **known)


@rule(stats.describe)
def _describe(a: Value) -> Fields:
    x = reals(a)
    known = {"nobs": x.size, "minmax": (reduce(np.minimum, x), reduce(np.maximum, x)), "mean": mean(x)}
    known |= {"variance": reductions.variance(x, ddof=1), "skewness": _skew(x), "kurtosis": _kurtosis(x)}
    return partly_known(_by_lane(stats.describe, a), tuple(known), **known)


@rule(stats.spearmanr)
def _spearmanr(a: Value, b: Value) -> Fields:
    ranks = (RULES[stats.rankdata](reals(x)) if varies(x) else stats.rankdata(x) for x in (a, b))
    return _pearsonr(*ranks)


@functools.lru_cache(maxsize=32)
def _shapiro_weights(n: int) -> Array:
    """SciPy's own, recovered from its statistic for samples of zeros and ones."""
    tails = [math.sqrt(stats.shapiro(1.0 * (np.arange(n) >= k))[0] * k * (n - k) / n) for k in range(1, n)]
    return -np.diff([0, *tails, 0])


@rule(stats.shapiro)
def _shapiro(x: Value) -> Fields:
    ordered = reductions.sort(reals(x))
    deviations, _, second = _spread_out(ordered, 0, dense=True)
    if not 3 < ordered.size <= 200:
        raise NoRule
    statistic = Batch(matmul(_shapiro_weights(ordered.size), deviations).data ** 2 / second.data / ordered.size, True)
    return partly_known(_by_lane(stats.shapiro, x), ("statistic", "pvalue"), statistic=statistic)


@rule(stats.linregress)
def _linregress(x: Value, y: Value) -> Fields:
    (r, slope), n, (xx, _, yy) = _correlation(x, y), lift(x).size, cross_products(x, y)
    if n < 3:
        raise NoRule
    known = {"slope": slope, "intercept": minus(mean(y), times(slope, mean(x))), "rvalue": r}
    known |= {"pvalue": _two_sided(r, n), "stderr": Batch(np.sqrt((1 - r.data**2) * yy / xx / (n - 2)), True)}
    return partly_known(_by_lane(stats.linregress, x, y), tuple(known), **known)


@rule(stats.probplot)
def _probplot(x: Value, sparams: Value = (), dist: Value = "norm") -> Value:
    if varies((sparams, dist)):
        raise NoRule
    ordered = reductions.sort(reals(x))
    scores = stats.probplot(np.zeros(ordered.size), sparams, dist, fit=False)[0]
    r, slope = _correlation(scores, ordered)
    return (scores, ordered), (slope, minus(mean(ordered), times(slope, scores.mean())), r)


def _transformed(sample: Value, cdf: Value, args: Value) -> Batch:
    """The distribution function at the order statistics."""
    function = getattr(stats, cdf).cdf if isinstance(cdf, str) else cdf
    if not callable(function):
        raise NoRule
    u = lift(current().call(function, (reductions.sort(reals(sample)), *args), {}))
    current().defer(np.isnan(u.data), "a distribution function gives NaN")
    return u


@rule(stats.kstest, stats.ks_1samp)
def _kstest(rvs: Value, cdf: Value, args: Value = ()) -> Fields:
    u = _transformed(rvs, cdf, args)
    steps = np.arange(u.size + 1) / u.size
    distance = reduce(np.maximum, elementwise(np.maximum, minus(steps[1:], u), minus(u, steps[:-1])))
    return partly_known(_by_lane(stats.kstest, rvs, cdf, args), ("statistic", "pvalue"), statistic=distance)


@rule(stats.cramervonmises)
def _cramervonmises(rvs: Value, cdf: Value, args: Value = ()) -> Fields:
    u = _transformed(rvs, cdf, args)
    gaps = minus((2 * np.arange(1, u.size + 1) - 1) / (2 * u.size), u)
    distance = plus(1 / (12 * u.size), reduce(np.add, times(gaps, gaps)))
    return partly_known(_by_lane(stats.cramervonmises, rvs, cdf, args), (), statistic=distance)


@rule(stats.anderson)
def _anderson(x: Value, dist: str = "norm", **options: Value) -> Fields:
    ordered = reductions.sort(reals(x))
    if dist == "norm":
        z = _zscore(ordered, ddof=1)
        lower, upper = (elementwise(special.log_ndtr, v) for v in (z, times(z, -1.0)))
    elif dist == "expon":
        upper = times(over(ordered, mean(ordered)), -1.0)
        current().defer(~(upper.data < 0), "a value is outside the support")
        lower = elementwise(np.log, times(elementwise(np.expm1, upper), -1.0))
    else:
        raise NoRule
    weights = (2 * np.arange(1, ordered.size + 1) - 1) / ordered.size
    total = reduce(np.add, times(weights, plus(lower, get_item(upper, slice(None, None, -1)))))
    order = ("statistic", "pvalue") if options else ("statistic", "critical_values", "significance_level")
    return partly_known(_by_lane(stats.anderson, x, dist, **options), order, statistic=minus(-ordered.size, total))


def _test_by_rows(test: Callable[..., Any]) -> Callable[..., Fields]:
    def run(sample: Value, *args: Value, **options: Value) -> Fields:
        batch = lift(sample)
        if batch.ndim != 1 or varies((args, options)):
            raise NoRule
        result = test(batch.rows(), *args, axis=1, **options)
        known = {name: Batch(np.asarray(getattr(result, name), float), True) for name in ("statistic", "pvalue")}
        return partly_known(_by_lane(test, sample, *args, **options), tuple(known), **known)

    return run


for _test in (stats.jarque_bera, stats.normaltest, stats.skewtest, stats.kurtosistest, stats.ttest_1samp):
    RULES[_test] = _test_by_rows(_test)
RULES[stats.chisquare], RULES[stats.power_divergence] = map(_test_by_rows, (stats.chisquare, stats.power_divergence))
