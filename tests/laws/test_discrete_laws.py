import mpmath
import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from gofpower.catalog.law import sampler
from gofpower.numerics.counts import geometrics, poissons
from gofpower.numerics.streams import Streams, stream_key

KEY = stream_key(1, "counts")


def mixed(p, first, second):
    k = np.arange(400)
    return stats.rv_discrete(values=(k, (1 - p) * stats.poisson.pmf(k, first) + p * stats.poisson.pmf(k, second)))


TWINS = {
    **{f"poisson({mean})": stats.poisson(mean) for mean in (0.01, 3, 150, 99_000, 101_000)},
    **{f"binomial{pair}": stats.binom(*pair) for pair in ((1, 0.3), (10, 0.5), (10**9, 0.2), (10**9, 1e-9))},
    **{f"negative_binomial{pair}": stats.nbinom(*pair) for pair in ((3, 0.75), (0.01, 0.001), (1e6, 0.5), (2, 1e-7))},
    **{f"geometric({p})": stats.geom(p, loc=-1) for p in (0.5, 0.99, 1e-6)},
    "discrete_uniform(-2, 4)": stats.randint(-2, 5),
    "zero_inflated_poisson(0.2, 3)": mixed(0.2, 3, 0),
    "zero_inflated_poisson(0.6, 50)": mixed(0.6, 50, 0),
    "mixture_poisson(0.3, 2, 200)": mixed(0.3, 2, 200),
}
ORDERS = np.array([1e-6, 1e-4, 0.011, 0.11, 0.21, 0.33, 0.47, 0.61, 0.77, 0.91, 0.989, 0.99991, 1 - 1e-6])


def assert_follows(values, points, probabilities):
    assert np.all(values % 1 == 0)
    counts = np.searchsorted(np.sort(values, axis=None), points, "right")
    assert np.all(stats.binom.sf(counts - 1, values.size, probabilities) > 1e-6), counts / values.size
    assert np.all(stats.binom.cdf(counts, values.size, probabilities) > 1e-6), counts / values.size


@pytest.mark.parametrize("text", TWINS)
def test_a_discrete_law_agrees_with_scipy(text):
    law, twin = gp.law(text), TWINS[text]
    k = twin.ppf(ORDERS)
    np.testing.assert_array_equal(law.ppf(ORDERS), k)
    x = np.concatenate([k, k - 1, k + 0.5])
    for name in ("pmf", "cdf", "sf"):
        np.testing.assert_allclose(getattr(law, name)(x), getattr(twin, name)(x), rtol=2e-7, atol=1e-15)
    np.testing.assert_array_equal(law.ppf(law.cdf(k[:9])), k[:9])
    np.testing.assert_allclose([law.mean(), law.var()], twin.stats(), rtol=1e-9)
    np.testing.assert_array_equal([law.cdf(1e300), law.sf(1e300), law.pmf(1e300)], [1, 0, 0])
    assert_follows(gp.gensample(law, 100, M=2000, seed=1), x, twin.cdf(x))
    assert sampler(law).discrete and gp.law(str(law)) == law
    with pytest.raises(ValueError, match="use pmf"):
        law.pdf(1)


def test_the_tails_of_a_large_poisson_mean():
    mean, law = 10**7, gp.law("poisson(1e7)")
    for k in (mean - 20_000, mean + 7, mean + 20_000):
        with mpmath.workdps(40):
            mass = mpmath.exp(k * mpmath.log(mean) - mean - mpmath.loggamma(k + 1))
        above, below = np.cumprod(mean / np.arange(k + 1, k + 50_000)), np.cumprod(np.arange(k, k - 50_000, -1) / mean)
        expected = float(mass) * np.array([1, above.sum(), 1 + below.sum()])
        np.testing.assert_allclose([law.pmf(k), law.sf(k), law.cdf(k)], expected, rtol=1e-10)
    z = (gp.gensample("poisson(1e15)", 100, M=500, seed=1) - 1e15) / 1e15**0.5
    assert stats.kstest(z.ravel(), "norm").pvalue > 1e-4


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("poisson(0)", 0), ("binomial(5, 1)", 5), ("binomial(5, 0)", 0), ("binomial(0)", 0), ("geometric(1)", 0)],
        *[("negative_binomial(2, 1)", 0), ("discrete_uniform(3, 3)", 3), ("zero_inflated_poisson(1, 3)", 0)],
    ],
)
def test_a_law_of_one_value(text, value):
    law = gp.law(text)
    assert np.all(gp.gensample(law, 5, M=20, seed=1) == value)
    assert (law.pmf(value), law.cdf(value - 1), law.ppf(0.3), law.mean(), law.var()) == (1, 0, value, value, 0)


@pytest.mark.parametrize(
    ("draw", "twin"), [(poissons, stats.poisson), (geometrics, lambda mean: stats.geom(1 / (1 + mean), loc=-1))]
)
def test_one_mean_for_each_replicate(draw, twin):
    means = np.array([0, 0.05, 1, 9.5, 40, 40.1, 700.3, 1e9])
    values = draw(Streams(KEY, 0, 8).state, 200_000, means)
    assert not values[:, 0].any()
    for column, mean in zip(values.T[1:], means[1:], strict=True):
        k = twin(mean).ppf(ORDERS)
        assert_follows(column, k, twin(mean).cdf(k))
    for part in (slice(2, 4), slice(4, 7)):  # a column does not depend on its neighbours
        streams = Streams(KEY, part.start, part.stop - part.start)
        np.testing.assert_array_equal(draw(streams.state, 200_000, means[part]), values[:, part])


def test_scipys_discrete_laws_are_known_to_be():
    laws = [stats.poisson(2), stats.rv_discrete(values=([0.5, 2], [0.5, 0.5]))]
    laws += [stats.Binomial(n=4, p=0.5)] if hasattr(stats, "Binomial") else []
    assert all(sampler(gp.law(each)).discrete for each in laws)
    assert not any(sampler(gp.law(each)).discrete for each in (stats.norm(), stats.Normal(), "gumbel", 34))
    assert gp.law(laws[-1]).cdf(1.5) == gp.law(laws[-1]).cdf(1)
