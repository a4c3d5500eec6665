"""Tests of the Laplace law against plain versions of their definitions, where the reference values do not reach."""

import itertools
import math

import numpy as np
import pytest
from scipy import optimize, special, stats

import gofpower as gp


def value(key, x, *params):
    return gp.statcompute(gp.stat(key, *params), x).statistic


def fitted(x):
    d = np.sort(x) - np.median(x)
    return d / np.abs(d).mean()


def power_fitted(x, power):
    x = np.sort(x)
    centre = optimize.brentq(lambda m: np.sum(np.sign(x - m) * np.abs(x - m) ** (power - 1)), x[0], x[-1], xtol=1e-15)
    return (x - centre) / np.mean(np.abs(x - centre) ** power) ** (1 / power)


@pytest.mark.parametrize("law", ["laplace", "uniform", "cauchy"])
@pytest.mark.parametrize("n", [4, 37, 101, 1500])
def test_kernel_divergences_equal_the_double_sum(law, n):
    x = gp.gensample(law, n, seed=1)
    y, h = fitted(x), (2 / (n * math.sqrt(math.pi))) ** 0.2
    log_t = np.log(stats.norm.pdf((y[:, None] - y) / h).mean(axis=1) / h) + np.abs(y) + math.log(2)
    inverse = np.exp(-log_t)
    terms = [log_t, (1 - np.sqrt(inverse)) ** 2 / 2, (1 - inverse) * log_t, abs(1 - inverse), 2 * np.cosh(log_t) - 2]
    np.testing.assert_allclose([value(98, x, k) for k in range(1, 6)], np.mean(terms, axis=1), rtol=1e-10)


@pytest.mark.parametrize("law", ["laplace", "cauchy", "gamma(0.3)"])
@pytest.mark.parametrize("power", [1.05, 1.5, 2.5, 40])
def test_power_kurtosis_at_any_power(law, power):
    rows = gp.gensample(law, 25, M=20, seed=2)
    y = np.abs([power_fitted(x, power) for x in rows])
    mean = 1 + (math.log(power) + special.digamma(1 / power)) / power
    variance = ((1 + 1 / power) * special.polygamma(1, 1 + 1 / power) - 1) / power
    expected = math.sqrt(25 / variance) * (special.xlogy(y**power, y).mean(axis=1) - mean)
    np.testing.assert_allclose(value(106, rows, power, 5), expected, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize(("power", "variant"), [(1, 1), (1.5, 1), (2, 2), (3, 4), (1.2, 3), (1, 6), (2, 6), (3.5, 6)])
def test_power_tests_have_their_size_under_their_own_null_law(power, variant):
    stat = gp.stat(106, power, variant)
    pvalues = gp.statcompute(stat, gp.gensample(stat.null, 400, M=2000, seed=3)).pvalue
    assert np.mean(pvalues < 0.05) == pytest.approx(0.05, abs=0.02)


def test_corrected_power_tests_refuse_what_has_no_correction():
    with pytest.raises(ValueError, match="variant 1 needs a power of"):
        gp.stat(106, 1.2)
    assert [gp.stat(106, 3, variant).min_n for variant in range(1, 7)] == [5, 4, 4, 5, 4, 4]


@pytest.mark.parametrize(("asymmetry", "shape", "power"), [(0.3, 1.5, 3), (0.5, 0.4, 2), (0.8, 4, 1.5), (0.5, 3, 3)])
def test_zhang_uses_the_distribution_function_of_its_null_law(asymmetry, shape, power):
    stat = gp.stat(101, 2, asymmetry, shape, power)
    x, h = gp.gensample("logistic", 30, seed=4), np.arange(30) + 0.5
    y, kappa = power_fitted(x, power), 2 / (asymmetry**-shape + (1 - asymmetry) ** -shape)
    side = np.where(y > 0, 1 - asymmetry, asymmetry)
    tail = side * special.gammaincc(1 / shape, kappa / power * (abs(y) / side) ** shape)
    u, v = np.where(y > 0, 1 - tail, tail), np.where(y > 0, tail, 1 - tail)
    assert gp.statcompute(stat, x).statistic == pytest.approx(-np.sum(np.log(u) / h[::-1] + np.log(v) / h), rel=1e-9)
    np.testing.assert_allclose(stat.null.cdf(y / power ** (1 / shape)), u, atol=1e-10)


@pytest.mark.parametrize("params", [(1,), (2,), (3,), (1, 0.5, 2, 2), (3, 0.5, 1.5, 1.5)])
def test_zhang_stays_finite_on_a_far_outlier(params):
    assert 100 < value(101, np.append(np.arange(1.0, 2000), 1e9), *params) * 1000 < math.inf


def test_one_sided_deviations_give_the_largest_asymmetry():
    assert value(107, [-5, -3, 0, 0, 0]) == value(107, [0, 0, 0, 3e-20, 5e-20]) == 5


def test_best_rayner_thas_cannot_reject_below_19_observations():
    most_extreme = [gp.statcompute(104, np.eye(n)[0]).pvalue for n in (18, 19)]
    assert most_extreme[1] < 0.05 < most_extreme[0]


def half_sample_mode(x):
    while len(x) > 3:
        half = math.ceil(len(x) / 2)
        widths = x[half - 1 :] - x[: len(x) - half + 1]
        start = int(np.flatnonzero(widths == widths.min()).mean())
        x = x[start : start + half]
    if len(x) == 2:
        return x.mean()
    left, right = np.diff(x)
    return x[1] if left == right else x[:2].mean() if left < right else x[1:].mean()


@pytest.mark.parametrize("n", [4, 5, 6, 11, 50])
def test_skewness_about_the_mode_on_tied_data(n):
    rows = np.sort(np.round(gp.gensample("laplace(0, 3)", n, M=200, seed=5)), axis=1)
    rows, expected = rows[np.ptp(rows, axis=1) > 0], []
    for x in rows:
        low, high = np.split(x, [np.sum(x <= half_sample_mode(x))])
        left, right = np.sum(low[-1] - low), np.sum(high - high[:1])
        expected.append(left / (left + right) if left + right else 0.5)
    np.testing.assert_allclose(value(108, rows), expected, rtol=1e-13)


def plain_claeskens_hjort(x, order, cosines):
    """Every candidate by SciPy's optimiser on a fixed grid."""
    nodes, weights = np.polynomial.legendre.leggauss(16)
    grid = (np.arange(-40, 40, 0.5)[:, None] + 0.25 + nodes / 4).ravel()
    mass = np.tile(weights / 4, 160) * stats.laplace.pdf(grid)
    j, k = np.indices((order + 1, order + 1))
    gram = (
        (1 / (1 + (j - k) ** 2) + 1 / (1 + (j + k) ** 2)) / 2
        if cosines
        else special.factorial(j + k) * ((j + k + 1) % 2)
    )

    def psi(z):
        return np.linalg.solve(np.linalg.cholesky(gram), np.cos(j[:, :1] * z) if cosines else z ** j[:, :1])

    at_grid, means, best = psi(grid), psi(fitted(x)).mean(axis=1), (0.0, 0.0)
    for size in range(1, order + 1):
        for subset in map(list, itertools.combinations(range(1, order + 1), size)):
            if not cosines and subset[-1] % 2:
                continue

            def loss(a, subset=subset):
                exponent = a @ at_grid[subset] + np.log(mass)
                return special.logsumexp(exponent) - a @ means[subset], at_grid[subset] @ special.softmax(
                    exponent
                ) - means[subset]

            bounds = [(None, None)] * (size - 1) + [(None, None if cosines else -0.001)]
            found = optimize.minimize(
                loss, np.zeros(size), jac=True, bounds=bounds, method="SLSQP", tol=1e-14, options={"maxiter": 500}
            )
            best = max(best, (-2 * len(x) * found.fun - 2 * size, -2 * len(x) * found.fun))
    return best[1]


@pytest.mark.parametrize(
    ("law", "order", "basis"),
    [
        ("uniform", 4, 1),
        ("gamma", 4, 1),
        ("beta(0.5, 0.5)", 5, 1),
        ("uniform", 4, 2),
        ("cauchy", 5, 2),
        ("lognormal", 3, 2),
    ],
)
def test_claeskens_hjort_reaches_the_maximum(law, order, basis):
    x = gp.gensample(law, 80, seed=6)
    expected = plain_claeskens_hjort(x, order, basis == 2)
    assert expected > 0 and value(103, x, order, 1, 1, basis) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("basis", [1, 2])
def test_claeskens_hjort_is_infinite_on_two_values(basis):
    assert value(103, [0, 1] * 10, 4, 1, 1, basis) == math.inf


@pytest.mark.parametrize(("law", "n"), [("normal", 5), ("laplace", 20), ("cauchy", 300)])
def test_claeskens_hjort_settles_on_continuous_data(law, n):
    assert np.isfinite(value(103, gp.gensample(law, n, M=300, seed=7))).all()


def test_claeskens_hjort_gains_from_a_higher_order_past_far_modes():
    rows = gp.gensample("gamma", 100, M=20, seed=1)
    low, high = value(103, rows, 4), value(103, rows, 6)
    assert np.isfinite(high).all() and np.all(high >= low - 6) and np.mean(high > low) > 0.5
