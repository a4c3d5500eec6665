"""P-values of the tests of uniformity, against slow exact forms and SciPy."""

import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.special
import scipy.stats

import gofpower as gp
from gofpower.catalog.statistic import evaluator

BANDS = [63, 66, 67]


def pvalues(number, values, n):
    return evaluator(gp.stat(number)).formula_pvalues(np.array(values, float), n)


def band(number, value, n):
    """The bounds on the order statistics, and the number of cyclic shifts."""
    ranks = range(1, n + 1)
    one = type(value)(1)
    if number == 63:
        return [one * i / n - value for i in ranks], [one * (i - 1) / n + value for i in ranks], 1
    grid = [one * i / (n + 1) for i in ranks]
    return [g - value * (number == 66) for g in grid], [g + value for g in grid], 1 if number == 66 else n + 1


def rational_pvalue(number, value, n):
    """Steck's determinant, expanded as a recursion, in exact arithmetic."""
    low, high, shifts = band(number, Fraction(value), n)
    minors = [Fraction(1)]
    for k in range(1, n + 1):
        widths = [max(min(high[i], 1) - max(low[k - 1], 0), 0) for i in range(k)]
        minors.append(sum(-math.comb(k, i) * (-widths[i]) ** (k - i) * minors[i] for i in range(k)))
    return float(1 - shifts * minors[n])


def recursive_pvalue(number, value, n):
    """Noé's recursion over every bound, in extended precision."""
    low, high, shifts = band(number, np.longdouble(value), n)
    times = np.unique(np.clip([*low, *high, 0, 1], 0, 1))
    least, most = np.searchsorted(high, times, "right"), np.searchsorted(low, times, "left")
    counts = np.arange(1, 24, dtype=np.longdouble)
    alive, first = np.ones(1, np.longdouble), 0
    for j, mean in enumerate(n * np.diff(times), 1):
        arrivals = np.cumprod(np.append(np.exp(-mean), mean / counts))
        alive, first = np.convolve(alive, arrivals)[least[j] - first : most[j] + 1 - first], least[j]
    # Shuffled, so that the running product stays in range.
    shuffled = np.random.default_rng(0).permutation(np.arange(1, n + 1, dtype=np.longdouble))
    poisson = np.prod(n / shuffled / np.exp(np.longdouble(1)))
    return float(1 - shifts * alive[n - first] / poisson)


@pytest.mark.parametrize("number", BANDS)
@pytest.mark.parametrize("n", [4, 5, 9, 30])
def test_band_pvalues_keep_their_digits_in_small_samples(number, n):
    values = np.arange(1, 64, 1 if n < 30 else 4) / 64
    exact = [rational_pvalue(number, value, n) for value in values]
    np.testing.assert_allclose(pvalues(number, values, n), exact, rtol=1e-8, atol=0)
    np.testing.assert_allclose(pvalues(number, values, n), exact, rtol=0, atol=1e-12)


@pytest.mark.parametrize("number", BANDS)
@pytest.mark.parametrize("n", [55, 100, 700])
def test_band_pvalues_on_both_sides_of_each_change_of_method(number, n):
    steps = np.array([5.3, 15.99, 16.01, *(math.sqrt(n) * np.array([1.1, 2.249, 2.251, 2.6]))])
    values = steps / (n + (number != 63))
    exact = [recursive_pvalue(number, value, n) for value in values]
    np.testing.assert_allclose(pvalues(number, values, n), exact, rtol=0, atol=1e-12)


@pytest.mark.parametrize("number", BANDS)
@pytest.mark.parametrize("n", [4, 51, 2000])
def test_band_pvalues_fall_from_one_to_zero(number, n):
    found = pvalues(number, np.linspace(0, 1, 1500) ** 2, n)
    assert found[0] == pytest.approx(1, abs=1e-14) and found[-1] == 0
    assert np.all(np.diff(found) <= 1e-13) and np.all(np.diff(found[found < 0.5]) <= 0)


def test_band_pvalues_at_a_million():
    n, x = 1_000_000, np.array([0.01, 0.3, 0.6, 1.0, 1.4])
    np.testing.assert_allclose(pvalues(63, x / 1000, n), scipy.stats.kstwo.sf(x / 1000, n), atol=1e-11, rtol=0)

    # The limit laws are off by O(1/n) once the band is widened by the mean overshoot of its edges.
    x, k = np.array([0.6, 1.0, 1.7, 2.2, 2.3, 3.0]), np.arange(1, 30)[:, None]
    np.testing.assert_allclose(pvalues(66, x / 1000 - 2 / (3 * n), n), scipy.special.kolmogorov(x), rtol=2e-4)
    kuiper = (2 * (4 * (k * x) ** 2 - 1) * np.exp(-2 * (k * x) ** 2)).sum(axis=0)
    np.testing.assert_allclose(pvalues(67, x / 1000 - 4 / (3 * n), n), kuiper, rtol=2e-4)


@pytest.mark.parametrize(("number", "pvalue"), [(66, 0.4375), (67, 0.6491875)])
def test_four_values(number, pvalue):
    result = gp.statcompute(number, [[0.2, 0.4, 0.6, 0.8], [0.45, 0.5, 0.7, 0.9]])
    np.testing.assert_allclose([result.statistic, result.pvalue], [[0, 0.25], [1, pvalue]], atol=1e-13)


@pytest.mark.parametrize("n", [4, 10, 200])
def test_cramer_von_mises_agrees_with_scipy(n):
    grid = (np.arange(n) + 0.5) / n
    samples = grid ** np.linspace(1.001, 1 + 10 / math.sqrt(n), 40)[:, None]
    expected = np.clip(scipy.stats.cramervonmises(samples, "uniform", axis=1).pvalue, 0, 1)
    np.testing.assert_allclose(gp.statcompute(64, samples).pvalue, expected, atol=1e-7, rtol=0)


@pytest.mark.parametrize("n", [4, 10, 1000, 1_000_000])
def test_cramer_von_mises_never_rises_in_the_tail(n):
    found = pvalues(64, np.linspace(0.2, 10, 5000), n)
    assert np.all(np.diff(found) <= 0) and found[-1] == 0


def test_anderson_darling_has_a_floor_until_it_is_infinite():
    np.testing.assert_allclose(pvalues(65, [50, 1e9, math.inf], 20), [0.0006 / 20, 0.0006 / 20, 0], rtol=1e-6)


@pytest.mark.parametrize("number", [63, 64, 65, 66, 67, 73])
def test_sizes(number):
    found = gp.statcompute(number, np.random.default_rng(number).random((20_000, 20))).pvalue
    assert np.mean(found <= 0.05) == pytest.approx(0.05, abs=0.006)
