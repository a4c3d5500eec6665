"""The fits, the fitted probabilities and the draws of the continuous families."""

import mpmath
import numpy as np
import pytest
import scipy.stats as ss
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog import Block, Sorted
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.numerics.arctangent import angle
from gofpower.numerics.streams import Streams, stream_key

# For each family: SciPy's law at our parameters, and SciPy's fit.
SCIPY = {
    "normal": (ss.norm, lambda x: (x.mean(), x.std(ddof=1))),
    "laplace": (ss.laplace, ss.laplace.fit),
    "exponential": (lambda rate: ss.expon(0, 1 / rate), lambda x: ss.expon.fit(x, floc=0)),
    "gamma": (lambda shape, rate: ss.gamma(shape, 0, 1 / rate), lambda x: ss.gamma.fit(x, floc=0)),
    "weibull": (lambda shape, scale: ss.weibull_min(shape, 0, scale), lambda x: ss.weibull_min.fit(x, floc=0)),
    "gumbel": (ss.gumbel_r, ss.gumbel_r.fit),
    "logistic": (ss.logistic, ss.logistic.fit),
    "lognormal": (lambda mean, sd: ss.lognorm(sd, 0, np.exp(mean)), lambda x: ss.lognorm.fit(x, floc=0)),
    "cauchy": (ss.cauchy, ss.cauchy.fit),
    "inverse_gaussian": (lambda mean, shape: ss.invgauss(mean / shape, 0, shape), lambda x: ss.invgauss.fit(x, floc=0)),
    "rayleigh": (lambda scale: ss.rayleigh(0, scale), lambda x: ss.rayleigh.fit(x, floc=0)),
    "pareto": (lambda shape, scale: ss.pareto(shape, 0, scale), lambda x: ss.pareto.fit(x, floc=0, fscale=1)),
}
POSITIVE = ["exponential", "gamma", "weibull", "lognormal", "inverse_gaussian", "rayleigh", "pareto"]


def family(name, **options):
    return LAW_FAMILIES.find(name).source(**options)


def block(*samples):
    return Block(np.array(samples, float).T.copy())


def estimate(name, x, **options):
    with np.errstate(all="ignore"):
        return [each[0] for each in family(name, **options).estimate(block(x))]


def sample(n, seed=1):
    return 1 + np.random.default_rng(seed).gamma(1.5, 2, n)


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("n", [5, 40, 501])
def test_fits_and_probabilities_are_scipys(name, n):
    x, (law, fit) = np.sort(sample(n)), SCIPY[name]
    ours = law(*estimate(name, x))
    numerical = name in ("weibull", "cauchy")  # SciPy's simplex stops at four digits
    np.testing.assert_allclose(ours.cdf(x), ours.dist.cdf(x, *fit(x)), atol=2e-4 if numerical else 1e-7)
    assert ours.logpdf(x).sum() >= ours.dist.logpdf(x, *fit(x)).sum() - 1e-10
    found = np.squeeze(family(name).tails(block(x)))
    np.testing.assert_allclose(found, [ours.cdf(x), ours.logcdf(x), ours.logsf(x)], rtol=1e-9, atol=1e-15)


@pytest.mark.parametrize("name", SCIPY)
def test_each_column_is_redrawn_from_its_own_fit(name):
    samples = [sample(4000), 3 * sample(4000, 2) ** 2]
    with np.errstate(all="ignore"):
        draws = family(name).redraw(block(*samples, np.full(4000, -1.0)), Streams(stream_key(1), 0, 3))
    values = draws.values if isinstance(draws, Sorted) else draws
    for column, x in enumerate(samples):
        assert ss.kstest(values[:, column], SCIPY[name][0](*estimate(name, x)).cdf).pvalue > 1e-3
    assert np.isnan(values[:, 2]).all()
    assert not isinstance(draws, Sorted) or (np.diff(values[:, :2], axis=0) >= 0).all()


@pytest.mark.parametrize("name", POSITIVE)
def test_a_value_outside_the_support_leaves_no_fit(name):
    x = [-1e-9, 2, 3, 5, 8]
    with np.errstate(all="ignore"):
        assert np.isnan(estimate(name, x)).all() and np.isnan(family(name).tails(block(x))).all()
    assert np.isfinite(estimate(name, [0, 2, 3, 5, 8])).all() == (name in ("exponential", "rayleigh"))


@pytest.mark.parametrize("name", sorted(set(SCIPY) - {"pareto"}))
@pytest.mark.parametrize("factor", [1e-170, 1e170])
def test_fits_follow_a_huge_change_of_scale(name, factor):
    x, law = sample(30), SCIPY[name][0]
    assert law(*estimate(name, factor * x)).cdf(factor * x) == pytest.approx(law(*estimate(name, x)).cdf(x), rel=1e-10)


@settings(max_examples=30)
@given(
    seed=st.integers(0, 2**32),
    n=st.integers(3, 40),
    law=st.sampled_from(["cauchy", "student_t(0.1)", "lognormal(0, 5)", "uniform", "mixture_normal(0.5, 1e4, 1)"]),
)
def test_the_cauchy_fit_solves_the_likelihood_equations(seed, n, law):
    x = gp.gensample(law, n, M=64, seed=seed).T
    x = x - np.median(x, axis=0)  # or the location could not be written to enough digits
    loc, scale = family("cauchy").estimate(Block(x.copy()))
    y = (x - loc) / scale
    w = 1 / (1 + y * y)
    np.testing.assert_allclose([w.mean(axis=0) - 0.5, (w * y).mean(axis=0)], 0, atol=1e-9)


@pytest.mark.parametrize(
    ("x", "fitted"),
    [([1, 1, 2, 5], False), ([0, 3, 3, 3, 9], False), ([0, 3, 3, 4, 9], True), ([0, 1, 2, 7, 7, 7], False)],
)
def test_the_cauchy_fit_fails_if_half_of_the_values_are_equal(x, fitted):
    assert np.isfinite(estimate("cauchy", x)).tolist() == [fitted, fitted]


def test_an_estimated_pareto_bound_is_the_least_value():
    x = np.sort(7 * sample(20))
    assert estimate("pareto", x, scale=0) == pytest.approx(estimate("pareto", x[1:], scale=x[0]))
    assert estimate("pareto", x, scale=0) == pytest.approx([19 / np.log(x / x[0]).sum(), x[0]])
    assert estimate("pareto", [1e-200, 1e200], scale=1e-200)[0] == pytest.approx(1 / (200 * np.log(10)))


def test_the_inverse_gaussian_by_moments():
    x = sample(20)
    assert estimate("inverse_gaussian", x, moments=1)[0] == pytest.approx(x.mean())
    assert estimate("inverse_gaussian", x, moments=1)[1] == pytest.approx(x.mean() ** 3 / x.var())


@pytest.mark.parametrize("x", [[1e-30, 0.1, 1, 4, 90], [1e-6, 0.5, 1, 2, 3], 1 + 1e-6 * sample(9), [*sample(300), 1e5]])
def test_the_inverse_gaussian_tails_keep_their_digits(x):
    with mpmath.workdps(80):
        y = [mpmath.mpf(v) * len(x) / mpmath.fsum(x) for v in sorted(x)]
        phi = len(x) / mpmath.fsum((v - 1) ** 2 / v for v in y)
        roots = [mpmath.sqrt(phi / v) for v in y]
        u = [
            mpmath.ncdf(r * (v - 1)) + mpmath.exp(2 * phi) * mpmath.ncdf(-r * (v + 1))
            for r, v in zip(roots, y, strict=True)
        ]
        expected = np.array([(p, mpmath.log(p), mpmath.log(1 - p)) for p in u], float).T
    np.testing.assert_allclose(np.squeeze(family("inverse_gaussian").tails(block(x))), expected, rtol=1e-9)


@given(st.floats(0, 1e300), st.floats(1e-300, 1e300))
def test_the_arctangent(rise, run):
    assert angle(rise, run) == pytest.approx(np.arctan2(rise, run), rel=9e-16, abs=1e-300)
