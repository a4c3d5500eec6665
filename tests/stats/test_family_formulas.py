"""The tests of the continuous families against their textbook formulas, on samples that strain floating point."""

import itertools
import math
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special, stats

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.statistic import evaluator
from gofpower.stats.weibull.normalized_spacings import mean_spacings
from support import B

pytestmark = pytest.mark.filterwarnings("ignore:.*ties")

RNG = np.random.default_rng(1)
POSITIVE = {
    "plain": RNG.gamma(2, size=11),
    "tied": B,
    "spiky": RNG.gamma(0.03, size=10),
    "tight": RNG.gamma(3000, size=10),
    "very tight": RNG.gamma(1e8, size=9),
    "outlier": np.append(RNG.gamma(5, size=9), 1e9),
    "inlier": np.append(RNG.gamma(5, size=9), 1e-100),
    "huge": 1e200 * RNG.gamma(0.7, size=5),
}
REAL = {
    "plain": RNG.logistic(size=11),
    "tied": B,
    "symmetric": np.arange(-3.0, 4),
    "outlier": np.append(RNG.normal(size=9), -1e9),
    "far outlier": np.append(RNG.normal(size=8), 1e200),
}
ABOVE_ONE = {
    "plain": 1 + RNG.pareto(2, size=11),
    "tied": B,
    "tight": 1 + 1e-9 * RNG.random(9),
    "wide": np.exp(RNG.uniform(0, 700, size=10)),
}


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(260):
        yield


def value(name, x, *params):
    return gp.statcompute(gp.stat(name, *params), x).statistic


def mean(terms):
    terms = list(terms)
    return mp.fsum(terms) / len(terms)


def pairs(term, *columns):
    """(1/n) ΣΣ."""
    rows = list(zip(*columns, strict=True))
    return mp.fsum(term(*j, *k) for j in rows for k in rows) / len(rows)


def erfcx(z):
    return mp.exp(z * z) * mp.erfc(z)


def entropy(y, m):
    n = len(y)
    return mean(mp.log(n * (y[min(i + m, n - 1)] - y[max(i - m, 0)]) / (2 * m)) for i in range(n))


def stein(y, c, a):
    """The integral, piece by piece, from the primitive of a quadratic times an exponential."""
    n, total = len(y), 0
    for i, (low, high) in enumerate(itertools.pairwise([0, *y, None])):
        level, slope = (mp.fdot(c[:i], y[:i]) - i) / n, mp.fsum(c[i:]) / n
        for t, sign in [(low, 1)] + [(high, -1)] * (high is not None):
            line = level + slope * t
            total += sign * mp.exp(-a * t) * (line**2 / a + 2 * line * slope / a**2 + 2 * slope**2 / a**3)
    return n * total


def cancelled(shape):
    """The accuracy of a sum whose terms are `shape` times as large as it is."""
    return 1e-9 + 1e-14 * float(shape)


def over_mean(x):
    return [mp.mpf(v) * len(x) / mp.fsum(x) for v in sorted(x)]


def gamma_fit(x):
    y = over_mean(x)
    target = -mean(map(mp.log, y))
    with mp.workdps(50):
        shape = mp.findroot(lambda k: mp.log(k) - mp.digamma(k) - target, (0.5 / target, 1 / target), solver="anderson")
    return shape, [shape * v for v in y]


@pytest.mark.parametrize("name", POSITIVE)
@pytest.mark.parametrize("a", [0.05, 3])
def test_gamma(name, a):
    x, a_exact = POSITIVE[name], mp.mpf(a)
    shape, y = gamma_fit(x)

    def exponential_weight(s):
        return [mp.factorial(m) / (s + a_exact) ** (m + 1) for m in range(3)]

    def gaussian_weight(s):
        zeroth = mp.sqrt(mp.pi / (4 * a_exact)) * erfcx(s / (2 * mp.sqrt(a_exact)))
        first = (1 - s * zeroth) / (2 * a_exact)
        return zeroth, first, (zeroth - s * first) / (2 * a_exact)

    for suffix, integrals in (("", exponential_weight), ("_gauss", gaussian_weight)):

        def term(u, v, integrals=integrals):
            p, q = shape - u, shape - v
            return mp.fdot([p * q, -p * v - q * u, u * v], integrals(u + v))

        with mp.workdps(90):
            expected = float(pairs(term, y))
        assert value(f"gamma_henze_meintanis_ebner{suffix}", x, a) == pytest.approx(expected, rel=1e-9, abs=0)
    expected = float(stein(y, [1 - (shape - 1) / v for v in y], a_exact))
    assert value("gamma_betsch_ebner", x, a) == pytest.approx(expected, rel=cancelled(shape), abs=0)

    logs, n = list(map(mp.log, y)), len(y)
    expected = -entropy(y, 2) + mp.loggamma(shape) + shape - (shape - 1) * mean(logs)
    assert value("gamma_kullback_leibler", x, 2) == pytest.approx(float(expected), rel=1e-10)
    variance, covariance = (mp.fdot([v - shape for v in y], other) / (n - 1) for other in (y, logs))
    expected = mp.sqrt(n * shape / covariance) * (variance / (shape * covariance) - 1)
    assert value("gamma_variance_ratio", x) == pytest.approx(float(expected), rel=1e-9)


@pytest.mark.parametrize("name", POSITIVE)
def test_inverse_gaussian(name):
    x = POSITIVE[name]
    y, n = over_mean(x), len(x)
    phi, moment_phi = 1 / mean((v - 1) ** 2 / v for v in y), 1 / mean((v - 1) ** 2 for v in y)
    for a in (0, 2):

        def term(u, v, a=a):
            z = phi * (u + v + a)
            return (
                phi * (1 - (u + v) * (1 + mp.sqrt(mp.pi / (2 * z)) * erfcx(mp.sqrt(z / 2))) + (1 + 2 / z) * u * v) / z
            )

        with mp.workdps(90):
            expected = float(pairs(term, y))
        assert value("inverse_gaussian_henze_klar", x, a) == pytest.approx(expected, rel=1e-9, abs=0)

    roots = [mp.sqrt(phi / (2 * v)) for v in y]
    single = mp.fsum((1 - mp.sqrt(mp.pi) * r * erfcx(r * (v + 1))) / v for r, v in zip(roots, y, strict=True))
    expected = pairs(lambda u, v: 1 / (u + v), y) - 2 * single + n * (1 + 2 * phi) / (4 * phi)
    assert value("inverse_gaussian_henze_klar_distance", x) == pytest.approx(float(expected), rel=cancelled(phi), abs=0)

    for moments, ratio in enumerate((phi, moment_phi)):
        with mp.workdps(600):
            expected = stein(y, [(ratio + 3 / v - ratio / v**2) / 2 for v in y], mp.mpf(10))
        assert value("inverse_gaussian_stein", x, 10, moments) == pytest.approx(
            float(expected), rel=cancelled(ratio), abs=0
        )
    expected = mp.sqrt(n * phi / 6) * (phi / moment_phi * n / (n - 1) - 1)
    assert value("inverse_gaussian_variance_ratio", x) == pytest.approx(float(expected), rel=1e-9, abs=0)


def test_an_overflow_rejects():
    assert value("inverse_gaussian_stein", [1e-250, 1, 2, 3, 4]) == math.inf
    assert value("logistic_meintanis", np.append(np.arange(400.0), 1e9), 0) == math.inf


@pytest.mark.parametrize("x", [B, np.arange(1, 21), RNG.integers(1, 13, 25), RNG.integers(10**6, 10**6 + 30, 14)])
def test_pairs_are_counted_as_in_exact_arithmetic(x):
    x, n = sorted(map(int, x)), len(x)
    both = [(u + v, Fraction((u - v) ** 2, u * v * (u + v))) for u, v in itertools.combinations(x, 2)]
    v, w = (np.unique(column, return_inverse=True)[1] for column in zip(*both, strict=True))
    v, w = v[:, None] >= v, w[:, None] >= w
    independence = n * np.mean(((v & w).mean(axis=1) - v.mean(axis=1) * w.mean(axis=1)) ** 2)
    ratios = np.mean([v <= u * t for u, v in itertools.combinations(x, 2) for t in x]) - (n + 1) / (2 * n)
    recorded = [(np.array(x) * unit, unit) for unit in (1, 0.1, 1e-170 / 3)]
    for data, unit in recorded + [(np.float32(np.array(x) * 0.1), 0.1)] * (x[-1] < 100):
        assert value("inverse_gaussian_baringhaus_gaigall", data) == pytest.approx(independence, rel=1e-12)
        assert value("pareto_obradovic", data, unit) == pytest.approx(ratios, rel=1e-12)


@pytest.mark.parametrize("n", [5, 50, 301, 100_000])
def test_mean_spacings(n):
    for i in (1, 2, n // 2, n - 1, *([100, n - 100] if n > 200 else [])):
        hazard, log_binomial = -math.log1p(-i / n), float(mp.log(mp.binomial(n, i)))
        knots = math.log(hazard) + np.array([-60, -8, -3, 0, 3, 8, 20]) * math.sqrt(i / (n * (n - i))) / hazard

        def integrand(t, i=i, log_binomial=log_binomial):
            return np.exp(log_binomial + i * stats.gumbel_l.logcdf(t) - (n - i) * np.exp(t))

        found = sum(integrate.fixed_quad(integrand, *ends, n=40)[0] for ends in itertools.pairwise(knots))
        assert mean_spacings(n)[i - 1] == pytest.approx(found, rel=1e-10, abs=0)


@pytest.mark.parametrize("name", POSITIVE)
def test_weibull_and_gumbel(name):
    x, n = POSITIVE[name], len(POSITIVE[name])
    z = np.array([mp.log(v) for v in over_mean(x)], float)
    z, i = (z - z.mean()) / z.std(), np.arange(1, n + 1)
    gaps = np.diff(z) / mean_spacings(n)
    below, above = np.cumsum(gaps)[:-1] / gaps.sum(), np.cumsum(gaps[::-1])[:-1] / gaps.sum()
    w = np.log((n + 1) / (n + 1 - i[:-1]))
    v = w * (1 + np.log(w)) - 1
    weights = 0.6079 * np.append(v, 0.4228 * n - v.sum()) - 0.2570 * np.append(w, n - w.sum())
    ratio = 0.693147 * (n - 1) * (weights @ z) / ((2 * i - n - 1) @ z)
    loc, scale = stats.gumbel_l.fit(z)
    t = -np.arange(1, 8) / 7
    transform = np.exp(-np.outer(t, (z - loc) / scale)).mean(axis=1)
    expected = {
        "tiku_singh": 2 * below.mean(),
        "lockhart_oreilly_stephens": 2 - n - np.mean((2 * i[:-2] - 1) * np.log(below * above)),
        "mann_scheuer_fertig": 1 - below[n // 2 - 1],
        "ozturk_korukoglu": (ratio - 1 - 0.13 / n**0.5 + 1.18 / n) / (0.49 / n**0.5 - 0.36 / n),
        "smith_bain": n * (1 - np.corrcoef(z, np.log(-np.log(1 - i / (n + 1))))[0, 1] ** 2),
        "krit(2, 7)": n * np.exp(2 * t - np.exp(2 * t)) @ (transform - special.gamma(1 - t)) ** 2,
    }
    for test, found in expected.items():
        assert value(f"weibull_{test}", x) == pytest.approx(found, rel=1e-8), test
        assert value(f"gumbel_{test}", 1e4 * (1 - z)) == pytest.approx(found, rel=1e-8), test


def test_ties_that_make_a_statistic_infinite():
    for name in ("weibull_lockhart_oreilly_stephens", "gumbel_lockhart_oreilly_stephens"):
        assert value(name, [1, 1, 2, 3, 5]) == value(name, [1, 2, 3, 5, 5]) == math.inf
    for family in ("gamma", "logistic", "cauchy", "pareto"):
        with pytest.warns(gp.GofpowerWarning, match="ties"):
            found = gp.statcompute(f"{family}_kullback_leibler(m=1)", [2, 3, 4, 4, 4, 5, 7, 9]).statistic
        assert found == math.inf


def likelihood_residuals(x, score):
    """y with ⟨score(y)⟩ = 0 and ⟨y score(y)⟩ = 1, by iterated weighting."""
    x = np.sort(x) - np.median(x)
    loc, scale = 0, np.median(np.abs(x))
    for _ in range(3000):
        y = (x - loc) / scale
        weights = score(np.where(y == 0, 1e-30, y)) / np.where(y == 0, 1e-30, y)
        loc, scale = loc + scale * score(y).sum() / weights.sum(), scale * np.sqrt(np.mean(y * score(y)))
    return [(mp.mpf(v) - loc) / scale for v in x]


@pytest.mark.parametrize("name", REAL)
def test_logistic(name):
    x = REAL[name]
    y = likelihood_residuals(x, lambda y: np.tanh(y / 2))
    expected = 2 * mean(mp.log(2 * mp.cosh(v / 2)) for v in y) - entropy(y, 2)
    assert value("logistic_kullback_leibler", x, 2) == pytest.approx(float(expected), rel=1e-9)
    for moments, z in enumerate([np.array(y, float), stats.zscore(x / np.ptp(x)) * math.pi / math.sqrt(3)]):

        def characteristic(t, z=z):
            return abs(np.mean((1j * t - np.tanh(z / 2)) * np.exp(1j * t * z))) ** 2 * math.exp(-1.5 * t * t)

        def generating(t, z=z):
            return (np.exp(t * z).mean() * math.sin(math.pi * t) - math.pi * t) ** 2

        expected = len(x) * integrate.quad(characteristic, -6, 6, epsrel=1e-11, epsabs=0)[0]
        assert value("logistic_stein", x, 1.5, moments) == pytest.approx(expected, rel=1e-9)
        expected = len(x) * integrate.quad(generating, -1, 1, epsrel=1e-11, epsabs=0)[0]
        assert value("logistic_meintanis", x, moments) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", REAL)
def test_cauchy(name):
    x, a = REAL[name], mp.mpf(1.5)
    with np.errstate(divide="ignore"):
        y, n = likelihood_residuals(x, lambda y: 2 / (y + 1 / y)), len(x)

    def term(u, g, v, h):
        d, q = u - v, a * a + (u - v) ** 2
        return 2 * a * (g * h / q - 2 * d * (g - h) / q**2 + 2 * (a * a - 3 * d * d) / q**3)

    single = mp.fsum((1 + a) / ((1 + a) ** 2 + v * v) for v in y)
    expected = {
        "gurtler_henze(1.5)": pairs(lambda u, v: 2 * a / (a * a + (u - v) ** 2), y) - 4 * single + 2 * n / (2 + a),
        "stein(1.5)": pairs(term, y, [2 * v / (1 + v * v) for v in y]),
        "scale_ratio": 1 / mean(map(abs, y)),
        "kullback_leibler(2)": mean(mp.log(mp.pi * (1 + v * v)) for v in y) - entropy(y, 2),
    }
    for test, found in expected.items():
        assert value(f"cauchy_{test}", x) == pytest.approx(float(found), rel=1e-9, abs=0), test


def pareto_residuals(x):
    z = [mp.log(v) for v in sorted(x)]
    unit = mean(z)
    return [mp.exp(v / unit) for v in z]


@pytest.mark.parametrize("name", ABOVE_ONE)
def test_pareto(name):
    x, a = ABOVE_ONE[name], mp.mpf(0.25)
    y, n = pareto_residuals(x), len(x)
    u = [1 - 1 / v for v in y]
    single = mp.fsum(mp.atan(v / a) + mp.atan((1 - v) / a) for v in u)
    constant = 2 * mp.atan(1 / a) - a * mp.log(1 + 1 / a**2)
    weights = [mp.mpf(1) / n] * n + [(mp.mpf(n - i - 1) / n) ** 4 - (mp.mpf(n - i) / n) ** 4 for i in range(n)]
    gaussian = pairs(lambda p, c, q, d: c * d * mp.exp(-((p - q) ** 2)), [mp.root(v, 4) for v in y] + y, weights)
    width = 1.06 * n**-0.2 * np.std(np.array(y, float), ddof=1)
    expected = {
        ("meintanis", 0.25): pairs(lambda p, q: 2 * a / (a * a + (p - q) ** 2), u) - 4 * single + 2 * n * constant,
        ("ndwandwe", 4, 0.25): mp.sqrt(mp.pi / a) * 2 * n * gaussian,
        ("kullback_leibler", 2): 2 - entropy(y, 2),
        ("kernel_divergence",): 2 + mean(mp.log(mean(mp.npdf(p, q, width) for q in y)) for p in y),
    }
    for (test, *params), found in expected.items():
        assert value(f"pareto_{test}", x, 1, *params) == pytest.approx(float(found), rel=1e-9), test
        assert value(f"pareto_{test}", np.append(4 * x, 4), 0, *params) == pytest.approx(float(found), rel=1e-9), test


def test_a_pareto_residual_may_overflow():
    x = np.append(1 + 1e-4 * RNG.random(1500), 1e10)
    y = pareto_residuals(x)
    assert y[-1] > mp.mpf(10) ** 400
    assert value("pareto_kullback_leibler", x, 1, 3) == pytest.approx(float(2 - entropy(y, 3)), rel=1e-10)
    for test in ("meintanis", "ndwandwe", "obradovic", "kernel_divergence"):
        assert math.isfinite(value(f"pareto_{test}", x))


FAMILIES = ("gamma", "weibull", "gumbel", "inverse_gaussian", "logistic", "cauchy", "pareto")
TESTS = [name for name in gp.getindex().named_stats["name"] if name.startswith(FAMILIES)]


@pytest.mark.parametrize("name", TESTS)
def test_a_sample_without_a_fit_fails_and_spares_its_neighbours(name):
    stat, on_the_line = gp.stat(name), name.startswith(("gumbel", "logistic", "cauchy"))
    with np.errstate(all="ignore"):
        found = evaluator(stat).ranked(Block(np.column_stack([B - 1, B, B - 5, -B, np.ones(12), np.minimum(B, 9)])))
    outside = not on_the_line
    assert np.isnan(found).tolist() == [outside, False, outside, outside, True, name.startswith("cauchy")]
    assert found[1] == pytest.approx(gp.statcompute(stat, B).statistic, rel=1e-11)
    if outside:
        with pytest.raises(ValueError, match=r"x has -4\.0 at position 0"):
            gp.statcompute(stat, B - 5)


@pytest.mark.parametrize("name", TESTS)
def test_every_sample_with_a_fit_has_a_value(name):
    for law, n in itertools.product(["student_t(0.05)", "beta(0.02, 0.02)", "lognormal(0, 30)"], [5, 30]):
        x = np.abs(gp.gensample(law, n, M=100, seed=1)) + name.startswith("pareto")
        x = x[(x.min(axis=1) > 1e-100) & (x.max(axis=1) < 1e100) & (stats.mode(x, axis=1).count < n / 2)]
        if name.startswith("cauchy"):  # the fit sees the distances from the median
            x = x[stats.mode(x - np.median(x, axis=1, keepdims=True), axis=1).count < n / 2]
        with np.errstate(all="ignore"):
            assert len(x) > 5 and not np.isnan(evaluator(gp.stat(name)).ranked(Block(x.T.copy()))).any(), (law, n)
