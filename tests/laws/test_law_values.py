"""Laws against independent values, where ordinary formulas cancel or there is no closed form."""

import math
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special, stats

import gofpower as gp


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(50):
        yield


def close(expected, rel=1e-11):
    return pytest.approx(float(expected), rel=rel, abs=0)


@pytest.mark.parametrize("shape", [1e-12, -1e-7, 1e-4, 0.12, -0.13, 0.26, -0.49, 0.49])
def test_moments_near_a_shape_of_zero(shape):
    s = mp.mpf(shape)
    spread = mp.gamma(1 - 2 * s) - mp.gamma(1 - s) ** 2
    extreme = gp.law("generalized_extreme_value", shape=shape)
    assert extreme.mean() == close((mp.gamma(1 - s) - 1) / s)
    assert extreme.var() == close(spread / s**2)
    assert (gp.law("frechet", shape=1 / shape) if shape > 0 else gp.law("weibull", -1 / shape)).var() == close(spread)
    tukey = 2 / s**2 * (1 / (2 * s + 1) - mp.gamma(s + 1) ** 2 / mp.gamma(2 * s + 2))
    assert gp.law("tukey_lambda", shape).var() == close(tukey)


@pytest.mark.parametrize("k", [3, 40, 41, 60, 300])
def test_mean_of_uniforms_against_the_exact_sum(k):
    law = gp.law("average_uniform", k)
    for x in (0.05, 0.13, 0.3, 0.45, 0.499, 0.52):
        t = k * Fraction(x)
        terms = [(-1) ** i * math.comb(k, i) * (t - i) ** (k - 1) for i in range(int(t) + 1)]
        assert law.pdf(x) == close(k * sum(terms) / math.factorial(k - 1))
        assert law.cdf(x) == close(sum(term * (t - i) for i, term in enumerate(terms)) / math.factorial(k))


@pytest.mark.parametrize(
    ("alpha", "beta"), [(0.6, 0.3), (0.8, -1), (0.999, 0.7), (1, 1), (1, -0.2), (1.00001, 0), (1.3, -1), (1.97, 0.5)]
)
def test_stable_against_its_characteristic_function(alpha, beta):
    def phase(t, x):
        skew = -2 / math.pi * t * math.log(t) if alpha == 1 else math.tan(math.pi * alpha / 2) * (t**alpha - t)
        return beta * skew - t * x

    def transform(function):
        return integrate.quad(lambda t: math.exp(-(t**alpha)) * function(t), 0, 35 ** (1 / alpha), limit=2000)[0]

    law = gp.law("stable", alpha, beta)
    for x in (-2.5, -0.3, 0, 1.1):
        density = transform(lambda t, x=x: math.cos(phase(t, x))) / math.pi
        below = 0.5 - transform(lambda t, x=x: math.sin(phase(t, x)) / t) / math.pi
        assert (law.pdf(x), law.cdf(x)) == pytest.approx((density, below), abs=2e-8)


def test_stable_tails():
    x = np.array([1e-3, 0.02, 1, 1e4, 1e12])
    levy = gp.law("stable", 0.5, 1, 1, 1)
    np.testing.assert_allclose(levy.cdf(x), stats.levy.cdf(x), rtol=1e-9)
    np.testing.assert_allclose(levy.pdf(x), stats.levy.pdf(x), rtol=1e-9)
    for alpha in (0.4, 1, 1.7):
        weight = 0.7 * math.gamma(alpha) * math.sin(math.pi * alpha / 2) / math.pi
        assert gp.law("stable", alpha, 0.3).cdf(-1e60) == close(weight * 1e60**-alpha, 1e-9)
        assert gp.law("stable", alpha, 0.3).pdf(-1e60) == close(alpha * weight * 1e60 ** (-alpha - 1), 1e-9)


def test_skew_normal_thin_tail():
    x = np.array([-25, -8, -1, 0, 0.1, 3])
    np.testing.assert_allclose(gp.law("skew_normal", slant=1).cdf(x), special.ndtr(x) ** 2, rtol=1e-11)


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_half_generalized_error_against_scipy(shape):
    law, expected, x = gp.law("half_generalized_error", 1, 2, shape), stats.halfgennorm(shape, 1, 2), [0, 1.01, 2, 6]
    np.testing.assert_allclose([law.pdf(x), law.cdf(x)], [expected.pdf(x), expected.cdf(x)], rtol=1e-12)


def test_normal_inverse_gaussian_density():
    law = gp.law("normal_inverse_gaussian", 2, 1.5, 3, 1)
    for x in (-100, -2, 1, 7, 900):
        r = mp.hypot(3, x - 1)
        assert law.pdf(x) == close(6 * mp.besselk(1, 2 * r) * mp.exp(3 * mp.sqrt(1.75) + 1.5 * (x - 1)) / (mp.pi * r))


def test_gamma_far_tail_at_a_large_shape():
    shape, x = 10**7, mp.mpf(10**7 - 20_000)
    density = mp.exp((shape - 1) * mp.log(x) - x - mp.loggamma(shape))
    law = gp.law("gamma", shape)
    assert law.pdf(float(x)) == close(density, 1e-10)
    assert law.cdf(float(x)) == close(density * x / shape * mp.hyp1f1(1, shape + 1, x, maxterms=10**6), 1e-10)


@pytest.mark.parametrize(("lower", "upper"), [(1000, 1001), (-40.5, -40), (3, 3 + 1e-9), (-1e-9, 2e-9)])
def test_truncated_normal_on_distant_and_narrow_intervals(lower, upper):
    a, b = mp.mpf(lower), mp.mpf(upper)
    mass = mp.ncdf(-a) - mp.ncdf(-b) if lower > 0 else mp.ncdf(b) - mp.ncdf(a)
    mean = (mp.npdf(a) - mp.npdf(b)) / mass
    law = gp.law("truncated_normal", lower, upper)
    assert law.pdf(lower) == close(mp.npdf(a) / mass)
    assert law.mean() == close(mean)
    assert law.var() == close(1 + (a * mp.npdf(a) - b * mp.npdf(b)) / mass - mean**2)


def test_generalized_exponential_power_constants():
    default, normal = gp.law(34), gp.law(34, 2, 0, 0)
    assert default.support()[1] == close(1.1**50)
    assert default.pdf(0) == close(0.1 * 1.1**47 / (2 * 3.494204977), 1e-9)
    assert default.var() == close(12.091884, 1e-7)
    assert normal.support()[1] == close(1.1**18)
    assert normal.var() == close(1.2471995, 1e-7)
    x = np.array([-(1.1**18), -2, 0.3])
    np.testing.assert_allclose(normal.cdf(x), special.ndtr(0.1 * 1.1**23 * x), rtol=1e-11)


def test_generalized_exponential_power_has_atoms():
    law = gp.law(34, 2, 0, 0, 0.2)
    end = law.support()[1]
    atom = special.ndtr(-0.1 * 1.1**23 * end)
    assert law.cdf(-end) == close(atom) and law.cdf(np.nextafter(-end, -9)) == 0
    assert law.ppf([atom / 2, 1 - atom / 2]).tolist() == [-end, end]
    draws = gp.gensample(law, 100_000, seed=1)
    assert [np.mean(draws == -end), np.mean(draws == end)] == pytest.approx([atom, atom], abs=5 * (atom / 1e5) ** 0.5)


@pytest.mark.parametrize(("case", "multiples"), [(1, [5]), (2, [7]), (3, [5, 7]), (4, [-5, 5]), (5, [-7, -5, 5, 7])])
def test_outliers_are_in_every_sample_at_random_places(case, multiples):
    law, outliers = gp.law("normal_outliers", case), special.ndtri(0.75) * np.array(multiples)
    np.testing.assert_allclose(np.sort(gp.gensample(law, len(outliers), seed=1)), outliers, rtol=1e-15)
    samples = gp.gensample(law, 8, M=4000, seed=1)
    for outlier in outliers:
        found = np.isclose(samples, outlier, rtol=1e-14, atol=0)
        assert np.all(found.sum(axis=1) == 1)
        assert stats.chisquare(found.sum(axis=0)).pvalue > 1e-5


def test_too_small_a_sample_for_the_outliers():
    with pytest.raises(ValueError, match="4"):
        gp.gensample("normal_outliers(5)", 3)


@pytest.mark.parametrize(
    ("name", "median", "mean"),
    [
        ("linear_failure_rate", 0.47115765, 0.5456414),
        ("modified_extreme_value", 0.712812921, 0.7759948),
        ("dhillon", 1.29918477, 1.730234),
        ("chen", 0.0885439085, 0.2108073),
        ("makeham", 0.561356106, 0.7182818),
        ("log_logistic", 1, 1.209200),
        ("exponentiated_exponential", 1.22794718, 1.5),
        ("mixture_exponential", 0.281199574, 0.6),
    ],
)
def test_lifetime_laws_at_their_defaults(name, median, mean):
    assert gp.law(name).ppf(0.5) == pytest.approx(median, rel=1e-8)
    assert gp.law(name).mean() == pytest.approx(mean, rel=5e-7)
