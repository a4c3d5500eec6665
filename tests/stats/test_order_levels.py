"""The Glen-Leemis-Barr statistics against incomplete beta functions and binomial sums."""

import numpy as np
import pytest
from scipy import special, stats

import gofpower as gp


def from_logs(log_levels, log_complements):
    n = len(log_levels)
    return -n - np.arange(2 * n - 1, 0, -2) @ (np.sort(log_levels) + np.sort(log_complements)) / n


def fitted_logs(stat, x):
    x = np.sort(x)
    if stat == 5:
        z = stats.zscore(x, ddof=1)
        return special.log_ndtr(z), special.log_ndtr(-z)
    y = (x - np.median(x)) / np.abs(x - np.median(x)).mean()
    outer, inner = -np.abs(y) - np.log(2), np.log1p(-np.exp(-np.abs(y)) / 2)
    return np.where(y < 0, outer, inner), np.where(y < 0, inner, outer)


@pytest.mark.parametrize(("stat", "law"), [(5, "normal"), (109, "laplace")])
@pytest.mark.parametrize("n", [4, 5, 33, 1000, 7000, 100_000])
def test_under_the_null(stat, law, n):
    x, rank = gp.gensample(law, n, seed=1), np.arange(1, n + 1)
    u, v = np.exp(fitted_logs(stat, x))
    expected = from_logs(*np.log([special.betainc(rank, rank[::-1], u), special.betainc(rank[::-1], rank, v)]))
    assert gp.statcompute(stat, x).statistic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("stat", "law", "n"), [(109, "student_t(0.2)", 1500), (109, "gamma", 30), (5, "cauchy", 6500)])
def test_where_the_levels_underflow(stat, law, n):
    x, k = gp.gensample(law, n, seed=1), np.arange(n + 1)
    log_choices = -np.log(n + 1) - special.betaln(k + 1, n - k + 1)
    levels = np.empty((2, n))
    for i, (log_u, log_v) in enumerate(zip(*fitted_logs(stat, x), strict=True), 1):
        terms = log_choices + k * log_u + (n - k) * log_v
        levels[:, i - 1] = [part.max() + np.log(np.exp(part - part.max()).sum()) for part in (terms[i:], terms[:i])]
    assert gp.statcompute(stat, x).statistic == pytest.approx(from_logs(*levels), rel=1e-11)
