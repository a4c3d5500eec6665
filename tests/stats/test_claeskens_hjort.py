"""Statistic 103 where its fit is hard. `test_laplace_formulas.py` has the ordinary cases."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import gofpower as gp
from gofpower.numerics.legendre import legendre_rule, panel_rule
from gofpower.stats.laplace.orthonormal import basis
from gofpower.stats.laplace.tilted_barrier import barrier_likelihood
from gofpower.stats.laplace.tilted_bounds import upper_bounds
from gofpower.stats.laplace.tilted_fit import LEADING_BOUND, greatest_likelihoods

LAWS = ["laplace", "normal", "uniform", "gamma", "student_t(3)", "cauchy", "lognormal", "beta(0.3, 0.3)"]


def value(x, *parameters):
    return gp.statcompute(gp.stat(103, *parameters), x).statistic


def fitted(x):
    d = np.sort(x) - np.median(x)
    return d / np.abs(d).mean(axis=-1, keepdims=True)


def two_mode_ratio(x, order):
    """W of all the terms, on a fixed grid at the bulk and at the one outlier, in a basis made for those two places."""
    y = fitted(x)
    far, sd, n = y[-1], y[:-1].std(), y.size
    width = sd * (sd / far) ** (order / 2 - 2)
    t, weights = panel_rule(np.linspace(-30, 30, 241))

    def terms(y, beyond):
        bulk = (beyond / far) ** 2 * (y / sd) ** np.arange(order - 1)[:, None]
        step = (y / far) ** (order - 1)
        return np.vstack([bulk[1:], step * beyond / width, step * (1 - (order - 1) * beyond / far)])

    grid = np.c_[terms(sd * t, sd * t - far), terms(far + width * t, width * t)]
    base = np.r_[np.log(weights * sd / 2) - np.abs(sd * t), np.log(weights * width / 2) - far - width * t]
    means, a = terms(y, y - far).mean(axis=1), np.zeros(order)
    a[-3], a[-1] = -0.02, far + math.log(sd / width / n)

    def likelihood(a):
        return a @ means - special.logsumexp(a @ grid + base)

    for _ in range(200):
        p = special.softmax(a @ grid + base)
        step = np.linalg.solve(np.cov(grid, aweights=p, bias=True), means - grid @ p)
        while likelihood(a + step) < likelihood(a) - 1e-12:
            step /= 2
        a += step
    assert np.abs(step).max() < 1e-6
    return 2 * n * likelihood(a)


@pytest.mark.parametrize(("n", "outlier", "order"), [(2000, 1e9, 4), (300, 1e12, 4), (2000, 1e9, 6), (2000, 1e9, 10)])
def test_one_far_outlier(n, outlier, order):
    x = np.r_[1:n, outlier]
    assert value(x, order) == pytest.approx(two_mode_ratio(x, order), rel=1e-8)


def test_the_limit_as_the_outlier_leaves():
    found = [value(np.r_[1:50, outlier]) for outlier in (1e6, 1e9, 1e12, 1e300)]
    # The density of each of the 49 others grows in proportion to the outlier, and its own stays.
    assert np.diff(found[:3]) == pytest.approx(2 * 50 * math.log(1000), rel=0.03) and found[3] == math.inf


@pytest.mark.parametrize("n", [14, 50])
def test_an_outlier_that_leaves_the_rest_between_two_nodes_of_the_quick_rule(n):
    for outlier in np.geomspace(300, 3e5, 25):
        x = np.r_[np.linspace(-1, 1, n - 1), outlier]
        assert value(x) >= 2 * n * barrier_likelihood(fitted(x), 0b11110, False, -math.inf) - 6


def test_large_cauchy_samples():
    assert np.isfinite(value(gp.gensample("cauchy", 2000, M=200, seed=1))).all()


@pytest.mark.parametrize(("law", "n"), [("laplace", 50), ("cauchy", 50), ("cauchy", 2000), ("gamma", 20)])
def test_the_highest_order(law, n):
    rows = gp.gensample(law, n, M=4, seed=1)
    low, high = value(rows, 4), value(rows, 10)
    assert np.isfinite(high).all() and np.all(high >= low - 6)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_lowest_orders(order):
    x = gp.gensample("gamma(0.5)", 200, seed=1)
    mean = fitted(x).mean()
    tilt = mean / (1 + math.hypot(1, mean))
    assert value(x, order) >= 400 * (tilt * mean + math.log1p(-tilt * tilt)) - 1e-9 > 0


def newton(y, subset, cosines):
    moments = ((np.cos(y) if cosines else y)[:, None] ** np.arange(7)).mean(axis=0)[None]
    start = np.full((1, 2), np.nan)
    return moments, greatest_likelihoods(subset, basis(6, cosines), moments, start, cosines, legendre_rule(16)).item()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.sampled_from(LAWS), st.sampled_from([8, 50, 400]), st.integers(0, 999), st.integers(0, 31), st.booleans())
def test_the_two_methods_agree(law, n, seed, lower, cosines):
    y, subset = fitted(gp.gensample(law, n, seed=seed)), (64 if lower > 15 else 16) | lower << 1
    found, expected = barrier_likelihood(y, subset, cosines, -10.0), newton(y, subset, cosines)[1]
    assert math.isfinite(found)
    assert found == pytest.approx(expected, abs=1e-8) or math.isnan(expected) or expected <= found < -10


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.sampled_from(LAWS), st.sampled_from([5, 15, 50, 400]), st.integers(0, 999), st.integers(0, 9))
def test_a_quick_bound_is_never_too_low(law, n, seed, which):
    y, subset = fitted(gp.gensample(law, n, seed=seed)), [4, 6, *range(16, 32, 2)][which]
    degree = subset.bit_length() - 1
    moments, exact = newton(y, subset, False)
    (bound,), _ = upper_bounds(subset, LEADING_BOUND * basis(4, False)[degree, degree], moments)
    assert bound >= (barrier_likelihood(y, subset, False, -math.inf) if math.isnan(exact) else exact)
