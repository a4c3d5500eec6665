"""What holds for every law: its generator, density, distribution function, quantiles and moments agree."""

import functools
import math

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser
from scipy import special, stats

import gofpower as gp
from gofpower.catalog import Sorted, distribution
from gofpower.catalog.law import sampler
from gofpower.catalog.law_definition import LAWS
from gofpower.numerics.streams import Streams, stream_key
from support import LAW_VARIANTS

INF = math.inf
# Extreme parameters, and those at which a law changes its method.
FURTHER = {
    "gamma": [(0.002, 1), (1, 3), (1.5, 1e-100), (9999, 1), (1e12, 1)],
    "beta": [
        (2, 7),
        (3, 2),
        *[(0.01, 0.02), (1, 300), (0.05, 1), (0.2, 1e5), (1e6, 3e6), (2.5, 3.5), (0.9, 0.95), (3, 0.003)],
        *[(0.6, 1000), (1.2, 0.7), (800, 1000)],
    ],
    "student_t": [(0.005,), (0.3,), (2,), (1e9,), (1e40,)],
    "chi_squared": [(0.01,), (2,), (7,), (1e7,)],
    "lognormal": [(0, 1e-7), (-300, 10)],
    "weibull": [(0.03, 1), (1e7, 2)],
    "power_uniform": [(-0.999,), (0,), (200,)],
    "average_uniform": [(1, -1, 2), (12,), (40,), (41, -1, 0), (600,)],
    "u_uniform": [(-0.99,), (0,), (9,)],
    "v_uniform": [(39,), (40,), (300,)],
    "johnson_su": [(0, 1, 0, 0.05), (0, 1, 3, 1e5), (1, 2, -40, 2), (0, 1, 1, 0.4)],
    "tukey_lambda": [(1e-200,), (1e-9,), (0.14,), (2,), (60,), (-0.5,), (-1,), (-8,)],
    "location_contaminated": [(0, 3), (1, 3), (0.3, 100), (1e-4, -9)],
    "johnson_sb": [(0, 0.02), (3, 1e6), (30, 1), (-4, 2)],
    "skew_normal": [(0, 1, 1e6), (0, 1, -300), (0, 1, 1e-9)],
    "scale_contaminated": [(0.01, 1e8), (0.5, 1e-8)],
    "generalized_pareto": [(0, 1, s) for s in (1e-200, -1e-10, 1, 7, -0.5, -1, -6)] + [(0.1, 0.7, 3)],
    "generalized_error": [(0, 1, p) for p in (0.02, 0.5, 1.01, 2, 3, 50, 1e6)],
    "stable": [
        *((alpha, 1) for alpha in (0.1, 0.5, 0.995, 1, 1.0001, 1.5)),
        *[(0.05, 0), (0.7, -1, 2, 1), (0.7, 0.4), (1, 0), (1, -0.01), (1 - 1e-12, 0.6), (0.9999, 0), (1.999, -0.3)],
    ],
    "frechet": [(0, 1, 0.05), (0, 1, 2), (0, 1, 1e7)],
    "generalized_extreme_value": [(0, 1, s) for s in (1e-200, 1e-6, -1e-10, 0.5, 1, 5, -1, -6)],
    "generalized_arcsine": [(0.001,), (0.99,)],
    "folded_normal": [(1e-9, 1), (20, 1), (-1e8, 1)],
    "mixture_normal": [(0.4, 50, 1e-3)],
    "truncated_normal": [
        *[(-INF, INF), (-INF, -8), (29, INF), (31, INF), (-1e4 - 1, -1e4), (-50, 0.2)],
        *[(0, 1e-20), (-1e-3, 5e-3), (5, 5.009), (-7.02, -7)],
    ],
    "normal_outliers": [(2,), (4,)],
    "generalized_exponential_power": [
        *[(0, 3, 0), (0, 1.1, 0), (0, 1, 5), (0.1, 0, 0), (300, 0, 0), (1, -200, 0), (1, 1e4, 0)],
        *[(2, 0, 0, 0.3), (1, 0, 0, 0.99), (1, 0, 0, 1e-200), (0.08, 8, -80)],
    ],
    "asymmetric_laplace": [(0, 1, 1e-9), (0, 1, 1e9)],
    "normal_inverse_gaussian": [(1e-6, 0), (1e6, 5e5), (1, 1 - 1e-9), (3, -2.9, 1e3, 0)],
    "asymmetric_power": [(0, 1, 1e-6, 3), (0, 1, 0.9, 2), (0, 1, 0.2, 1), (0, 1, 0.3, 5e3), (0, 1, 0.7, 0.05)],
    "modified_asymmetric_power": [(0, 1, 0.4, 0.1), (1, 2, 0.15, 1.6)],
    "log_pareto_normal": [(1.01,), (1.2,), (6,), (1e9,)],
    "skew_t": [(0, 1, 2, 0.1), (0, 1, -1e4, 3), (0, 1, 5, 1), (0, 1, 1, 2), (0, 1, 3, 1e8), (1, 2, 0, 6)],
    "inverse_gaussian": [(1, 1e-5), (1, 1e9), (1e-50, 1e-49)],
    "half_generalized_error": [(1, 2, 0.5), (0, 1, 1), (0, 1, 2), (0, 1, 3), (0, 1, 500)],
    "mixture_laplace": [(1, 2, 3), (0.2, -200, 1e-3)],
    "pareto": [(0.5, 3), (2,), (5, 1e-3)],
    "tilted_pareto": [(0.5,)],
    "rayleigh": [(3,)],
    "linear_failure_rate": [(0,), (2,), (1e6,)],
    "modified_extreme_value": [(1e-4,), (1.5,)],
    "dhillon": [(0,), (1,), (30,)],
    "chen": [(0.5,), (4,)],
    "makeham": [(0,), (1,), (1e8,)],
    "log_logistic": [(0.7,), (2,), (4,), (1e4,)],
    "exponentiated_exponential": [(0.5,), (1,), (2,), (1e6,)],
    "mixture_exponential": [(0.5, 5), (-0.5, 3), (1, 2), (0, 2), (0.99, 1000)],
}
EVERY_LAW = LAW_VARIANTS + [gp.law(name, *params) for name, sets in FURTHER.items() for params in sets]
every_law = pytest.mark.parametrize("law", EVERY_LAW, ids=str)

TAILS = np.array([1e-13, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.04, 0.1, 0.2, 0.3, 0.41])
ORDERS = np.concatenate([[1e-100, 1e-30], TAILS, [0.5], 1 - TAILS[::-1]])
LARGEST = np.finfo(float).max
KEY = stream_key(1, "every law")


@functools.cache
def quantiles(law):
    return law.ppf(ORDERS)


def draw(law, n, first, replicates):
    draws = sampler(law).draw(Streams(KEY, first, replicates), n)
    return (draws.values, True) if isinstance(draws, Sorted) else (draws, False)


def neighbours(x):
    """Points on both sides of x that rounding could have moved it to."""
    x = x.clip(-LARGEST, LARGEST)
    with np.errstate(over="ignore"):
        return x - (4e-15 * abs(x) + 1e-300), x + (4e-15 * abs(x) + 1e-300)


def test_the_catalogue_is_complete():
    assert [entry.index for entry in LAWS.entries() if entry.index] == list(range(1, 44))


@every_law
def test_quantiles_invert_the_cdf(law):
    x, (low, high) = quantiles(law), law.support()
    assert np.all(x[:-1] <= x[1:]) and low <= x[0] and x[-1] <= high
    slack = 1e-8 * np.minimum(ORDERS, 1 - ORDERS) + 4e-16 * ORDERS
    before, after = map(law.cdf, neighbours(x))
    assert np.all((before <= ORDERS + slack) & (ORDERS - slack <= after)), np.c_[ORDERS, x, before, after]


@every_law
def test_density_integrates_to_the_cdf(law):
    inner = slice(1, -3)  # nearer to 1, differences of the CDF have too few digits
    x, orders = quantiles(law)[inner], ORDERS[inner]
    density, (low, high) = law.pdf(x), law.support()
    with np.errstate(all="ignore"):
        width = 0.01 * np.min([np.minimum(orders, 1 - orders) / density, abs(x), x - low, high - x], axis=0)
        usable = (width > 1e-12 * abs(x)) & (width > 1e-290) & (density > 1e-290)
    x, width, density = x[usable], width[usable], density[usable]
    assert x.size >= 2
    nodes, weights = special.roots_sh_legendre(8)
    area = width * (law.pdf(x[:, None] + width[:, None] * nodes) @ weights)
    before, after = law.cdf(x), law.cdf(x + width)
    rounding = 1e-15 * (after + density * abs(x))
    assert np.all(abs(after - before - area) <= 1e-6 * area + rounding), np.c_[x, after - before, area]


@every_law
def test_density_and_cdf_are_sound_everywhere(law):
    sizes = np.array([5e-324, 1e-300, 1e-160, 1e-20, 1e-3, 0.5, 1, 50, 1e20, 1e160, 1e300, LARGEST, INF])
    x = np.unique(np.concatenate([-sizes, [0], sizes, law.support(), quantiles(law)]))
    density, cdf = law.pdf(x), law.cdf(x)
    assert np.all(density >= 0), x[~(density >= 0)]
    assert np.all(np.diff(cdf) >= -1e-7 * np.minimum(cdf[1:], 1 - cdf[:-1]) - 4e-16 * cdf[1:]), np.c_[x, cdf]
    assert law.pdf([]).size == law.cdf([]).size == law.ppf([]).size == 0


@every_law
def test_the_upper_tail_keeps_its_digits(law):
    """Against the integral of the density, where 1 - F has few digits or none."""
    functions, (low, high) = sampler(law), law.support()
    x = quantiles(law)[np.isfinite(quantiles(law)) & (abs(quantiles(law)) > 1e-300)]
    np.testing.assert_allclose(law.sf(x) + law.cdf(x), 1, rtol=1e-9)
    with np.errstate(all="ignore"):
        for name in ("pdf", "cdf", "sf"):
            values, logs = (getattr(functions, each)(x) for each in (name, f"log{name}"))
            np.testing.assert_allclose(np.exp(logs), values, rtol=1e-9, atol=1e-300)
        x = x[-1] + (x[-1] - x[-3]) * np.array([0, 0.5])
        width = 0.01 * np.min([law.sf(x) / law.pdf(x), abs(x), x - low, high - x], axis=0)
        usable = (width > 1e-7 * abs(x)) & (law.pdf(x) > 1e-290)
    x, width, (nodes, weights) = x[usable], width[usable], special.roots_sh_legendre(8)
    area = width * (law.pdf(x[:, None] + width[:, None] * nodes) @ weights)
    np.testing.assert_allclose(law.sf(x) - law.sf(x + width), area, rtol=1e-5)


@every_law
def test_draws_follow_the_cdf(law):
    values, is_sorted = draw(law, 1500, 0, 96)
    low, high = law.support()
    assert values.shape == (1500, 96) and values.flags.c_contiguous
    assert np.all((low <= values) & (values <= high))
    assert not is_sorted or np.all(values[:-1] <= values[1:])
    if law.name == "normal_outliers":  # its CDF leaves them out
        values = values[~np.isin(abs(values).round(9), [3.372448751, 4.721428251])]
    values = np.sort(values, axis=None)
    before, after = neighbours(quantiles(law))
    fewest, most = np.searchsorted(values, before, "left"), np.searchsorted(values, after, "right")
    # Over all laws and orders, sound generators fail this for less than one seed in a thousand.
    assert np.all(stats.binom.sf(fewest - 1, values.size, ORDERS) > 5e-8), fewest / values.size
    assert np.all(stats.binom.cdf(most, values.size, ORDERS) > 5e-8), most / values.size


def test_draws_by_inversion_are_the_quantiles(monkeypatch):
    """Reaches tails that no simulation would."""
    orders, inverted = np.concatenate([TAILS, 1 - TAILS[::-1]]), set()

    def uniforms(state, n):
        inverted.add(law)
        return orders[:, None].copy(), np.ones(1)

    def exponentials(state, n, decreasing):
        inverted.add(law)
        return -(np.log(orders) if decreasing else np.log1p(-orders))[:, None]

    monkeypatch.setattr(distribution, "exponential_sums", uniforms)
    monkeypatch.setattr(distribution, "sorted_exponentials", exponentials)
    slack = 1e-8 * np.minimum(orders, 1 - orders) + 1e-15  # a uniform draw is no finer
    for law in EVERY_LAW:
        values = draw(law, 1000, 0, 1)[0][:, 0]  # a short sample may be drawn another way
        if law in inverted and law.name != "normal_outliers":
            before, after = map(law.cdf, neighbours(values))
            assert np.all((before <= orders + slack) & (orders - slack <= after)), (law, np.c_[orders, before, after])
    assert len(inverted) > 100


@pytest.mark.parametrize("name", ["laplace", "normal", "logistic", "gumbel", "weibull(2)", "log_pareto_normal"])
@pytest.mark.parametrize("n", [3, 70])
def test_each_order_statistic_has_its_law(name, n):
    """Pooled draws would not show a sorted sample whose ranks depend on one another wrongly."""
    u = gp.law(name).cdf(np.sort(draw(gp.law(name), n, 0, 20_000)[0], axis=0))
    for rank in (1, n // 2 + 1, n):
        assert stats.kstest(u[rank - 1], stats.beta(rank, n + 1 - rank).cdf).pvalue > 1e-5


@every_law
def test_a_sample_does_not_depend_on_its_block(law):
    whole = draw(law, 30, 0, 70)[0]
    for first, count in ((0, 1), (3, 37), (69, 1)):
        np.testing.assert_array_equal(draw(law, 30, first, count)[0], whole[:, first : first + count])


def panels(edges):
    nodes, weights = special.roots_sh_legendre(6)
    return edges[:-1, None] + np.diff(edges)[:, None] * nodes, np.diff(edges)[:, None] * weights


def tail_terms(law, power):
    """|x - median|^power times the mass beyond x, at masses of 1e-9 and 1e-13, for the left and the right tail."""
    x, median = quantiles(law), quantiles(law)[ORDERS == 0.5]
    with np.errstate(over="ignore"):
        return abs(np.array([x[[3, 2]], x[[-2, -1]]]) - median) ** power * [1e-9, 1e-13]


# Laws whose moments depend on the tails beyond a mass of 1e-13.
MOMENTS_DECIDED_FARTHER_OUT = {
    gp.law("lognormal", -300, 10): (math.exp(-250), math.exp(-400)),
    gp.law("weibull", 0.03): (math.gamma(1 + 1 / 0.03), math.gamma(1 + 2 / 0.03) - math.gamma(1 + 1 / 0.03) ** 2),
    gp.law("generalized_error", 0, 1, 0.02): (0, math.gamma(150) / math.gamma(50)),
    gp.law("johnson_su", 0, 1, 0, 0.05): (0, 1),
    gp.law("stable", 1.0001, 1): (1 / math.tan(math.pi / 2 * (1.0001 - 1)), INF),
    gp.law("log_pareto_normal", 6): (math.nan, math.nan),
    gp.law("log_pareto_normal", 1e9): (math.nan, math.nan),
}


@every_law
def test_moments_agree_with_the_cdf(law):
    x, (low, high) = quantiles(law), law.support()
    mean, variance, median = law.mean(), law.var(), x[ORDERS == 0.5][0]
    if law in MOMENTS_DECIDED_FARTHER_OUT:
        np.testing.assert_allclose([mean, variance], MOMENTS_DECIDED_FARTHER_OUT[law], rtol=1e-11)
        return
    if not math.isfinite(variance):
        # A moment is missing because a tail falls too slowly.
        left, right = (far >= 0.99 * near and far > 0 for near, far in tail_terms(law, 1))
        assert any(far >= 0.99 * near for near, far in tail_terms(law, 2))
        assert (left or right) == (not math.isfinite(mean))
        undefined = (left or right) if law.name == "stable" else (left and right)
        assert math.isnan(mean) == math.isnan(variance) == undefined
        return
    # Up to the outermost quantiles, E g(X) = g(median) + ∫ g'(t) (1{t > median} - F(t)) dt.
    x = x[2:]
    shares = np.concatenate([[0], 4.0 ** np.arange(-5, 0), [0.5], 1 - 4.0 ** np.arange(-1, -6, -1)])
    t, weights = panels(np.append(x[:-1, None] + np.diff(x)[:, None] * shares, x[-1]))
    mass = weights * ((t > median) - law.cdf(t))
    first, second = median + mass.sum(), (median - mean) ** 2 + (2 * (t - mean) * mass).sum()
    # Beyond them 1 - F has no digits left, so the density takes over.
    for end, bound in ((x[0], low), (x[-1], high)):
        if math.isinf(bound):
            t, weights = panels(median + (end - median) * 2.0 ** np.arange(30))
            mass = abs(weights) * law.pdf(t)
            first += ((t - end) * mass).sum()
            second += (((t - mean) ** 2 - (end - mean) ** 2) * mass).sum()
    assert first == pytest.approx(mean, rel=1e-14, abs=2e-5 * math.sqrt(variance))
    assert second == pytest.approx(variance, rel=1e-4, abs=0)


@every_law
def test_text_parses_back(law):
    assert gp.law(str(law)) == law


def test_labels_are_mathtext():
    parser = MathTextParser("path")
    for law in {law.name: law for law in EVERY_LAW}.values():
        assert parser.parse(f"${law.label}$").width > 0


OUT_OF_RANGE = {
    **{number: [(0, 0), (0, -1)] for number in (1, 2, 3, 4, 10, 12, 20, 21, 23, 26, 28, 30)},
    **{number: [(0, 1), (1, 0)] for number in (5, 6, 11, 42)},
    **{number: [(0,), (-1,)] for number in (8, 9, 35)},
    **{number: [(0, 0), (0, 1, 0)] for number in (24, 27, 36)},
    **{number: [(0, 0), (0, 1, 0), (0, 1, 1), (0, 1, 0.5, 0)] for number in (38, 39)},
    **{number: [(-0.1,), (1.1,), (0.5, 0, 0)] for number in (31, 43)},
    7: [(1, 1), (2, 1), (-1e308, 1e308)],
    13: [(-1,)],
    14: [(0,), (2.5,), (2, 1, 1), (1e7,)],
    15: [(-1,)],
    16: [(0,), (1.5,), (1e7,)],
    17: [(0, 0), (0, 1, 0, 0), (0, 1, 0, 0.03), (0, 1, 1e4, 1), (0, 1, 0, 1e-200), (0, 1, 0, 1e200)],
    18: [(INF,)],
    19: [(-0.1,), (1.1,)],
    22: [(1.1,), (0.5, 0)],
    25: [(0,), (2.1,), (1, 1.1), (1, 0, 0)],
    29: [(0,), (1,)],
    32: [(1, 1), (INF, INF), (2, 1)],
    33: [(0,), (6,), (1.5,)],
    34: [(-1,), (0, 0.5), (0, 1, 1), (1, 0, 0, 0), (1, 0, 0, 1), (0, 1, 1.5), (0, 1.001, 0), (1e-3,), (1e-15,)],
    37: [(0,), (1, 1), (1, -2), (1, 0, 0), (1e200, 0, 1e200)],
    40: [(1,), (2, 0, 0)],
    41: [(0, 0), (0, 1, 0, 0), (0, 1, 0, -INF)],
}


@pytest.mark.parametrize("number", range(1, 44))
def test_bad_parameters_are_refused(number):
    defaults = tuple(gp.law(number).params.values())
    with_nan = [(*defaults[:place], math.nan) for place in range(len(defaults))]
    for params in [*OUT_OF_RANGE[number], *with_nan, (*defaults, 1)]:
        with pytest.raises(ValueError, match=gp.law(number).name):
            gp.law(number, *params)
