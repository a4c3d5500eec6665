"""Each supported operation against NumPy, SciPy or Python itself. The functions are made from text, without source."""
# ruff: noqa: E501

import bisect
import functools
import inspect
import itertools
import math
import operator
import re
import statistics

import numpy as np
import pytest
from scipy import integrate, optimize, spatial, special, stats

from gofpower.acceleration.passes import Each, Request, run_passes
from support.acceleration import samples, share_done

MODULES = (bisect, functools, itertools, math, operator, statistics, integrate, optimize, spatial, special, stats)
SCOPE = {module.__name__.split(".")[-1]: module for module in MODULES} | {"np": np, "i": np.arange(1, 25)}
BLOCKS = samples(n=24)

ARRAYS = """
x.sum() + x.prod() + x.mean() + x.var(ddof=1) + x.std() + x.min() * x.max() + np.ptp(x)
np.average(x, weights=i) + np.sum(x, where=x > 1) + np.count_nonzero(x > 1) + (x > 1).any() - 2 * np.all(x > 0.01)
np.quantile(x, [0, 0.1, 0.5, 0.77, 1])
np.percentile(x, 30, method="hazen") + np.median(x[1:]) + np.nanmedian(np.log(x + 0.5))
np.nanmean(np.sqrt(x)) + np.nanstd(np.sqrt(x), ddof=1) + np.nanmax(np.sqrt(x))
np.cumsum(x) + np.cumprod(x) + np.maximum.accumulate(x) + np.cumsum(x > 1)
np.diff(x, 2).sum() + np.diff(x, prepend=0)[3] + np.diff(np.sort(x), append=[9]).max() + np.ediff1d(x)[0]
np.r_[0, x[::2], 1:3, x.max()]
np.hstack([x[:2], [1], x.sum()]) + np.append(x[-3:], 5) + np.insert(x[:3], 1, 7) + np.pad(x[:2], 1, "edge")
np.column_stack([x, i]).T[0] + np.flip(x) + np.roll(x, 2) + np.tile(x[:12], 2) + np.repeat(x[:8], 3) + np.pad(x[2:], 1)
np.delete(x, [0, 3]).sum() + np.vstack([x, x**2]).sum(axis=0)[1] + np.array_split(x, 5)[1].sum()
x.reshape(4, 6).mean(axis=1) + x.reshape(-1, 4).std(axis=0) + np.median(x.reshape(4, 6), axis=1)
np.sort(x.reshape(4, 6), axis=0) - x.reshape(4, 6).max(axis=1, keepdims=True) + x.reshape(4, 6).cumsum(axis=1)
np.argsort(np.argsort(x, kind="stable")) + x[np.argsort(x)] + x.argmax() + x[np.argmin(x)] + np.partition(x, 3)[3]
np.where(x > 1, x, -1) + np.clip(x, 0.5, x.mean()) + np.sign(x) + np.select([x < 0.5, x < 1], [1, x], 3)
np.round(x, 1) + np.floor(x) + x // 0.5 + x % 0.7 + x.astype(int) + np.nan_to_num(np.log(x), neginf=0)
np.exp(x) + np.expm1(-x) + np.log1p(abs(x)) + np.sin(9 * x) + np.cos(x) + np.tanh(x) + np.cosh(x) + np.arctan(x)
np.arcsin(x / 9) + np.arccos(x / 9) + np.log2(x + 9) + np.log10(x + 9) + np.cbrt(x) + np.hypot(x, 1)
x**3 + x**-2 + x**0.5 + x**1.5 + x**0.3 + 2**x + (abs(x) + 1) ** x[0] + x**0 + (x > 1) ** 2 + x**i / 9.0**i
x[x > 0.5].mean() + x[x > 0.5].std(ddof=1) + x[x > 0.5].min() + len(x[x > 1]) + x[x > 1].size + i[x > 1].sum()
np.median(x[x > 0.2]) + np.sort(x[x > 0.2])[-1] + x[x > 0.2][0] + np.quantile(x[x > 0.2], 0.3) + sum(x[x > 0.2])
x[: x.argmax()].sum() + x[x.argmin() :].mean() + np.where(x >= x.mean())[0][0] + np.flatnonzero(x > 1).sum()
np.diff(np.sort(x[x > 0.2])).max() + np.cumsum(x[x > 0.2])[-2] + x[x > 0.2][1:-1].sum() + x[x > 0.2][::-1][0] + x[x > 0.2][-2:].sum()
(np.arange(1, len(x[x > 0.2]) + 1) * x[x > 0.2]).sum() + np.sort(x[x > 0.2]) @ x[x > 0.2] + np.arange(x.argmax()).sum()
np.linalg.solve(np.tri(24), x)[5] + np.linalg.lstsq(np.c_[i, i**2], x)[0] + np.linalg.lstsq(np.c_[i, i**2], x)[1]
np.apply_along_axis(np.sort, 0, x.reshape(4, 6)) + np.fromiter((v for v in x), float)[3]
np.histogram(x, 5)[0] + np.histogram(x, [-1, 0, 1, 2, 3, 4])[0] + np.histogram(x, 5, (0, 5), density=True)[0]
np.searchsorted(np.sort(x), [0, 1, 2], side="right") + np.searchsorted([0, 1, 2], x)[:3] + np.digitize(x, [1, 2])[:3]
np.bincount((abs(x) % 3).astype(int), minlength=3) + (np.bincount(abs(x).astype(int)) ** 2).sum()
len(np.unique(x)) + np.unique(x, return_counts=True)[1].max() + len(set(x)) + np.isclose(x, 1).sum()
x @ i + np.dot(x, x) + x.dot(x[::-1]) + np.inner(x, i) + np.linalg.norm(x) + np.linalg.norm(x, 1)
x @ np.minimum.outer(i, i) @ x + (np.eye(24)[:3] @ x)[1] + np.einsum("i,j,ij", x, x, np.tri(24)) + np.trace(np.outer(x, i))
np.corrcoef(x, i) + np.cov(x, x**2) + np.cov(x) + np.polyfit(i, x, 2)[0] + np.polyfit(x, i, 1)
np.trapezoid(x, i) + np.trapezoid(i, x) + np.convolve(x, [1, 2], "valid")[2] + np.interp(x, [0, 1], [2, 5])[0]
np.polyval([1, 2, 3], x) + np.polynomial.legendre.legval(x, [1, 0, 2]) + np.polynomial.Legendre.basis(3)(x)
np.linspace(x.min(), x.max(), 4) + np.full(4, x[0]) + np.ones_like(x)[:4] + np.array([x[0], 1, 2, x[1]])
np.abs(x[:, None] - x).sum() + np.abs(x[:, None] - x).mean(axis=0) + np.subtract.outer(x, x).max(axis=1)
(x[:, None] > x).sum() + (np.sign(x[:, None] - x) * np.sign(i[:, None] - i)).sum() + (x[:, None] >= x).all(axis=1)
np.triu(np.add.outer(x, x), 1).sum() + np.add.outer(x, x)[np.triu_indices(24, 1)].std() + np.outer(x, i).T[3, 2]
np.array([((x[:, None] - x) ** k * np.add.outer(x, x)).sum() for k in (1, 2, 3, 4)]) + np.cos(x[:, None] - x).sum() + np.sin(x[:, None] - x).sum()
np.array([abs(x[:, None] - y).sum() + np.outer(x, y).sum() + np.minimum.outer(x, y).sum() + (x[:, None] < y).sum() for y in (x, x[::-1], i)])
((x[:, None] - x) * (i[:, None] - i)).sum() + ((x[:, None] + 9) / (x + 9)).sum() + (np.outer(x, x) * np.tri(24)).sum()
np.median(np.add.outer(x, x)) + np.sort(np.abs(np.subtract.outer(x, x)), axis=None)[100] + np.diag(np.outer(x, x))
np.where(x[:, None] > x, 1, 0).sum(axis=1) + ((x[:, None] > x) & ~(x > 1)).astype(int).sum() + np.outer(x, x).var()
np.exp(-((x[:, None] - x) ** 2)).sum() + np.arctan2(x[:, None], x).sum() + (x[:, None, None] > x[:, None] + x).mean()
abs(np.exp(1j * np.outer(i, x)).mean(axis=1)) + np.exp(2j * x).real + (np.exp((1j - 0.1) * np.outer(x, x)).imag).sum()
"""
PYTHON = """
sum(v * v for v in x) + sum([v for v in x if v > 1]) + sum(1 for v in x if v > 1) + len([v for v in x if v < 1])
max(x) + min(abs(v) for v in x) + max(x[0], x[1], 1) + max(v for v in x if v < x.max()) + max(x, key=lambda v: -v * v)
any(v > 3 for v in x) + 2 * all(v > 0.1 for v in x if v < 2) + 4 * (1 in x) + 8 * (x[0] in (0, 1))
sorted(x)[2] + sorted(x, reverse=True)[1] + sorted(x, key=abs)[5] + sorted(v for v in x if v > 0.2)[0]
sum(k * v for k, v in enumerate(v for v in x if v > 1)) + sum(a * b for a, b in zip(x, x[1:])) + list(reversed(x))[0]
sum(map(abs, x)) + sum(map(lambda a, b: a * b, x, i)) + len(list(filter(lambda v: v > 1, x))) + math.prod(x)
next((v for v in x if v > 3), -1) + functools.reduce(operator.add, x) + list(itertools.accumulate(x))[5]
sum(a * b for a, b in itertools.product(x[:3], repeat=2)) + sum(b - a for a, b in itertools.pairwise(x))
sum(range(int(abs(x[0]) * 3))) + sum(x[k] for k in range(x.argmin(), 24)) + x.tolist()[x.argmax()]
int(x[0] * 3) + round(x[1] * 2.5) + round(float(x[2]), 2) + round(x[3], 1) + math.floor(x[4]) + math.ceil(x[5])
math.exp(x[0]) + math.sqrt(abs(x[1])) + math.log(abs(x[2]) + 1, 2) + math.erf(x[3]) + math.lgamma(abs(x[4]) + 1)
math.fsum(x) + statistics.mean(x) + statistics.stdev(x) + statistics.median(x) + statistics.NormalDist().cdf(x[0])
(x[0] if x[1] > 1 else 2) + (float(x[2]) > 1 and x[3]) + (x[4] < 1 or x[7] < 1) + (0.5 < x[5] < 2) + (not x[6] > 1)
{k: np.mean(x**k, dtype=float) for k in (2, 3)}[3] + np.std(x, dtype=np.float64) + math.hypot(x[0], x[1])
bisect.bisect(sorted(x), 1) + divmod(x[0], 0.3)[0] + pow(x[1], 2) + float(x[2]) ** 2 + np.vectorize(lambda v: v * 2)(x)[1]
np.mean([max(a, b) for a in x[:9] for b in x[:9] if a != b or a > 9]) + sum(x[x > 0.1][:3]) + isinstance(x, np.ndarray) + x.ndim + x.shape[0]
"""
SCIPY = """
special.erf(x) + special.erfc(x) + special.ndtr(x) + special.expit(x) + special.gammaln(abs(x) + 1) + special.erf(x / 99)
special.log_ndtr(-9 * x) + special.ndtri(special.expit(x)) + special.polygamma(1, x + 9) + special.logsumexp(x)
np.log(special.exp1(abs(x) + 1e-3)) + np.log(special.exp1(30 * abs(x) + 1e-9)) + special.digamma(abs(x) + 0.01)
stats.norm.cdf(x, 1, 2) + stats.norm.sf(x) + stats.norm.pdf(x, scale=x.std()) + stats.norm.logpdf(x, x.mean(), 2)
stats.norm(1, 2).logcdf(x) + stats.norm(x.mean()).logsf(x) + stats.norm.ppf(1 / (2 + x**2)) + stats.norm.isf(1 / (2 + x**2))
stats.expon.cdf(x, scale=2) + stats.logistic.sf(x) + stats.gamma.cdf(x, 2, scale=x.std()) + stats.t(3).pdf(x)
stats.poisson.pmf(np.arange(3), abs(x.mean())) + stats.chi2.sf(x[0], df=2) + sum(stats.norm.fit(x)) + stats.expon.fit(x)[1]
stats.laplace.cdf(x, 1, 2) + stats.cauchy.cdf(x) + stats.uniform.cdf(x, 0, 2) + stats.gumbel_r.cdf(x) + stats.laplace.sf(x)
stats.skew(x) + stats.skew(x, bias=False) + stats.kurtosis(x, fisher=False) + stats.kurtosis(x, bias=False) + stats.moment(x, 3)
stats.zscore(x, ddof=1) + stats.rankdata(x) + stats.rankdata(x, "min") + stats.sem(x) + stats.gmean(x + 9) + stats.variation(x)
stats.iqr(x, scale="normal") + stats.median_abs_deviation(x, scale="normal") + stats.trim_mean(x, 0.1) + stats.kstat(x, 3)
stats.kstest(x, "logistic", (x.mean(), 2)).statistic + stats.kstest(x, stats.t(3).cdf)[0] + stats.cramervonmises(x, "expon").statistic
stats.anderson(x, method="interpolate").statistic + stats.jarque_bera(x)[0] + stats.normaltest(x).pvalue
stats.pearsonr(x, i)[0] + stats.pearsonr(x, i).pvalue + stats.linregress(i, x).stderr + stats.probplot(x)[1][2]
stats.shapiro(x)[0] + stats.spearmanr(x, i).statistic + stats.spearmanr(x, i).pvalue + stats.skew(x[x > -1]) + sum(stats.describe(x)[2:]) + stats.describe(x).minmax[1]
spatial.distance.pdist(x[:, None]).mean() + spatial.distance.cdist(x[:, None], x[:, None]).sum() + integrate.simpson(x)
optimize.brentq(lambda t: np.tanh(x - t).sum(), -9, 9) + optimize.brentq(lambda t, y: t**3 - y.std(), 0, 9, args=(x,))
"""


@pytest.mark.parametrize("text", [line for group in (ARRAYS, PYTHON, SCIPY) for line in group.strip().splitlines()])
def test_an_operation_is_done_at_once_and_agrees(text):
    if "method" not in inspect.signature(stats.anderson).parameters:  # before SciPy 1.17
        text = re.sub(r"(anderson\(.*?), method=.interpolate.", r"\1", text)
    function = eval(f"lambda x: {text}", SCOPE)
    for name, rows in BLOCKS.items():
        assert share_done(function, rows, every=6 if "stats." in text else 2) > 0.9, (name, share_done.obstacles)


@pytest.mark.parametrize("n", [3, 8, 50, 131, 300])
def test_sums_and_moments_have_numpys_bits(n):
    """A count of the values above the mean depends on the last bit, when the data are rounded."""
    rows = np.round(samples(32, n)["signed"], 1)
    function = eval("lambda x: np.r_[x.sum(), x.mean(), x.std(), sum(x), np.quantile(x, 0.3), np.sort(x)]", SCOPE)
    request = Request(function, (Each(rows),), {}, len(rows), lambda result, _: [result])
    assert np.array_equal(run_passes(request, exact=False).values, [function(row) for row in rows])


def test_a_call_without_a_rule_is_made_once_a_sample_and_the_rest_at_once():
    function = eval("lambda x: stats.shapiro(x - x.mean()).pvalue + np.fft.rfft(x).real[1]", SCOPE)
    share_done(function, BLOCKS["signed"])
    assert [obstacle.problem.split()[0] for obstacle in share_done.obstacles] == ["shapiro", "rfft"]
