"""Check values, edge cases and independent comparisons for the tests of normality."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, special, stats

import gofpower as gp
from gofpower.catalog.statistic import evaluator
from gofpower.stats.normality import hosking, rahman_govindarajulu
from gofpower.stats.normality.scores import expected_order_statistics
from support import B

TWO_POINTS = np.repeat([0.0, 1.0], 50)


def value(stat, x):
    return gp.statcompute(stat, x).statistic


def skewed(n):
    return np.sort(np.random.default_rng(n).gamma(3, size=n))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("stat", "of_100", "of_2000"),
    [
        (2, 38.21167680365, 772.2574111804),
        (3, 2447.546911477, 996032.2499779),
        (4, 49.11529753039, 91.41019826742),
        (5, 3681.830808775, 1373279.267951),
        (18, 2782.826396138, 234407.0209009),
    ],
)
def test_one_far_outlier(stat, of_100, of_2000, sign):
    assert value(stat, sign * np.r_[1:100, 1e6]) == pytest.approx(of_100, rel=1e-9)
    assert value(stat, sign * np.r_[1:2000, 1e9]) == pytest.approx(of_2000, rel=1e-9)


@pytest.mark.parametrize(
    ("x", "w", "p"),
    [
        ([4, 4, 9], 0.75, 0),
        ([1, 2, 4], 0.964285714286, 0.636886845029),
        ([1, 2, 4, 8], 0.920202678792, 0.538083777275),
        ([1, 2, 4, 8, 16], 0.876108811809, 0.292048447535),
        ([1, 2, 4, 8, 16, 32], 0.833504931085, 0.115066934626),
    ],
)
def test_shapiro_wilk_in_tiny_samples(x, w, p):
    result = gp.statcompute(21, x)
    assert (result.statistic, result.pvalue) == pytest.approx((w, p), abs=1e-11)


def test_two_point_samples():
    assert value(6, TWO_POINTS) == pytest.approx(801.5341565763, rel=1e-9)
    for stat in (2, 6, 8, 35, 36, 38, 39, 112):
        for x in (TWO_POINTS, np.repeat([0.1, 0.7], 150)):
            assert gp.statcompute(stat, x).pvalue < 1e-12
    assert value(112, np.repeat([0.0, 1.0], 128)) == -math.inf


@pytest.mark.parametrize("n", [20, 1500, 100_000])
def test_agreement_with_scipy(n):
    x = skewed(n)
    assert value(6, x) == pytest.approx(stats.normaltest(x).statistic, rel=1e-9)
    assert value(25, x) == pytest.approx(stats.probplot(x)[1][2], rel=1e-11)


@pytest.mark.parametrize("trim", range(4))
def test_trimmed_l_moments_average_over_subsamples(trim):
    x = skewed(13)
    for order, weights in zip((2, 3, 4), hosking._weights(x.size, trim), strict=True):
        kept = np.array(list(itertools.combinations(x, order + 2 * trim)))[:, trim : trim + order]
        assert weights @ x == pytest.approx(np.diff(kept, order - 1).mean() / order, rel=1e-10)


def test_hosking_constants():
    assert hosking._null_moments(20, 0, 1) == pytest.approx((0.124102549, 0.0114011360, 0.00667551211), rel=1e-8)
    for stat, n in itertools.product(range(10, 14), (25, 50, 100)):
        assert value(stat, skewed(n)) == pytest.approx(value(gp.stat(stat, 0), skewed(n)), rel=1e-12)
    with pytest.raises(ValueError, match="interpolate"):
        gp.stat(10, 2)


@pytest.mark.parametrize("n", [217, 5000])
def test_hosking_in_large_samples(n):
    third, fourth = stats.lmoment(skewed(n), [3, 4])
    expected = third**2 / 0.0019434 + (fourth - 0.12291) ** 2 / 0.00095785
    assert value(gp.stat(10, interpolate=0), skewed(n)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("stat", [11, 32])
def test_no_robust_scale_means_no_value(stat):
    block = gp.Block(np.array([[-3.0, *[0.1] * 9, 7]]).T.copy())
    with np.errstate(all="ignore"):
        assert np.isnan(evaluator(gp.stat(stat)).ranked(block)).all()


@pytest.mark.parametrize(("stat", "power"), [(19, 0), (20, 1)])
def test_cabana_against_the_defining_integral(stat, power):
    z = stats.zscore(B, ddof=1)
    norms = np.sqrt(special.factorial(np.arange(9)))
    scores = np.polynomial.hermite_e.hermevander(z, 8).sum(axis=0) / norms / math.sqrt(z.size)
    f = np.polynomial.HermiteE(scores[3:] / norms[:6])
    process = [integrate.quad(lambda y: y**power * f(y) * math.exp(-y * y / 2), -12, end)[0] for end in z]
    assert value(stat, B) == pytest.approx(np.abs(process).max() / math.sqrt(2 * math.pi), rel=1e-9)


def test_rahman_weights_keep_their_digits():
    n, ranks = 1_000_000, [1, 2, 100, 500, 501, 2000, 100_000, 499_000]
    with mpmath.workdps(40):

        def weight(i):
            h = [mpmath.sqrt(2) * mpmath.erfinv(mpmath.mpf(2 * j) / (n + 1) - 1) if j else 0 for j in (i - 1, i, i + 1)]
            g = [score * mpmath.npdf(score) for score in h]
            return float(mpmath.npdf(h[1]) * (2 * g[1] - g[0] - g[2]))

        exact = np.array([weight(i) for i in ranks])
    ours = rahman_govindarajulu._weights(n)[np.array(ranks) - 1]
    np.testing.assert_allclose(ours / ours[0], exact / exact[0], rtol=1e-8)


def test_expected_order_statistics_in_closed_form():
    assert expected_order_statistics(3) == pytest.approx(np.array([-1.5, 0, 1.5]) / math.sqrt(math.pi), abs=2e-15)
    assert expected_order_statistics(4)[-1] == pytest.approx(6 * math.atan(math.sqrt(2)) / math.pi**1.5, abs=2e-15)
    assert expected_order_statistics(10)[-1] == pytest.approx(1.53875273084, abs=1e-11)


@pytest.mark.parametrize(("n", "ranks"), [(50, [1, 7, 25]), (1_000_000, [1, 10, 300, 20_000, 499_000])])
def test_expected_order_statistics_against_quadrature(n, ranks):
    means = expected_order_statistics(n)
    for i in ranks:
        center = special.ndtri(i / (n + 1))
        width = math.sqrt(i) / n / stats.norm.pdf(center)
        with mpmath.workdps(25):
            constant = i * mpmath.binomial(n, i)
            exact = mpmath.quad(
                lambda t, i=i, c=constant: (
                    c * t * mpmath.ncdf(t) ** (i - 1) * mpmath.ncdf(-t) ** (n - i) * mpmath.npdf(t)
                ),
                center + width * np.array([-30, -10, -4, 0, 4, 12]),
                method="gauss-legendre",
            )
        assert means[i - 1] == pytest.approx(float(exact), rel=2e-15, abs=1e-15)


@pytest.mark.parametrize("n", [5, 200, 1_000_000])
def test_expected_order_statistics_obey_the_triangle_rule(n):
    means, i = expected_order_statistics(n), np.arange(1, n)
    implied = (i * means[1:] + (n - i) * means[:-1]) / n
    np.testing.assert_allclose(implied, expected_order_statistics(n - 1), rtol=0, atol=1e-14)


def test_a_value_at_the_mean_adds_nothing_to_the_second_power_kurtosis():
    x = np.array([-3.0, -1, 0, 2, 2])
    for stat in (35, 40):
        assert value(stat, x) == pytest.approx(value(stat, x + np.array([0, 0, 1e-13, 0, 0])), rel=1e-8)


@pytest.mark.parametrize("law", ["normal", "cauchy", "uniform"])
def test_spiegelhalter_does_not_overflow(law):
    n = 5000
    z = stats.zscore(gp.gensample(law, n, seed=1))
    c = mpmath.factorial(n) ** (mpmath.mpf(1) / (n - 1)) / (2 * n)
    total = (c * np.ptp(z) * math.sqrt(1 - 1 / n)) ** (1 - n) + mpmath.mpf(np.abs(z).mean()) ** (1 - n)
    assert value(41, z) == pytest.approx(float(total ** (1 / (n - 1))), rel=1e-12)


@pytest.mark.parametrize(
    ("stat", "n", "critical"), [(20, 20, 1.23), (28, 20, 0.62), (28, 100, 0.41), (40, 10, 6.06), (40, 50, 7.25)]
)
def test_five_percent_points(stat, n, critical):
    quantiles = gp.compquant("normal", stat, n=n, probs=[0.95], M=100_000, seed=1, n_jobs=1).quantiles
    assert quantiles.iloc[0] == pytest.approx(critical, rel=0.03)
