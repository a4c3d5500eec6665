"""ln I(g) against closed forms, and against a fine grid over SciPy's densities that shares nothing with ours."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import gofpower as gp
from gofpower.catalog.block import Block
from gofpower.catalog.definition import Invariance
from gofpower.likelihood.ratio import Likelihood

BOTH, SCALE = Invariance.LOCATION_SCALE, Invariance.SCALE


def ours(law, x, group=BOTH):
    with np.errstate(all="ignore"):
        return Likelihood.of(gp.law(law), group)(Block(x.copy()))


def samples(frozen, n, count, seed=1):
    return np.sort(frozen.rvs(size=(n, count), random_state=seed), axis=0)


def by_grid(frozen, x, points=120):
    """Over the probabilities below the image of the minimum and above that of the maximum, on a logistic scale."""
    n, (logits, step) = len(x), np.linspace(-17, 5, points, retstep=True)
    p = special.expit(logits)
    weights = np.log(p * (1 - p) * step)
    low, width = frozen.ppf(p)[:, None], frozen.isf(p) - frozen.ppf(p)[:, None]
    with np.errstate(all="ignore"):
        inner = sum(frozen.logpdf(low + width * w) for w in (x[1:-1] - x[0]) / np.ptp(x))
        terms = inner + (n - 2) * np.log(width) + weights + weights[:, None]
    return special.logsumexp(terms[width > 0]) - (n - 1) * np.log(np.ptp(x))


class Mixed:
    """A mixture of SciPy's laws, with its quantiles by interpolation."""

    def __init__(self, weight, first, second):
        self.weight, self.first, self.second = weight, first, second
        tails = special.expit(np.linspace(-19, 19, 20_001))
        self.grid = np.unique([first.ppf(tails), second.ppf(tails)])

    def mixed(self, name, x):
        return self.weight * getattr(self.first, name)(x) + (1 - self.weight) * getattr(self.second, name)(x)

    def logpdf(self, x):
        return np.log(self.mixed("pdf", x))

    def ppf(self, p):
        return np.interp(p, self.mixed("cdf", self.grid), self.grid)

    def isf(self, p):
        return np.interp(-p, -self.mixed("sf", self.grid), self.grid)

    def rvs(self, size, random_state):
        return self.ppf(np.random.default_rng(random_state).random(size))


SMOOTH, ROUGH = 0.005, 0.05
CASES = [
    ("logistic", stats.logistic(), SMOOTH),
    ("gumbel", stats.gumbel_r(), SMOOTH),
    ("cauchy", stats.cauchy(), SMOOTH),
    ("student_t(3)", stats.t(3), SMOOTH),
    ("gamma(0.5)", stats.gamma(0.5), SMOOTH),
    ("gamma(9)", stats.gamma(9), SMOOTH),
    ("3 - 2 * gamma(2)", stats.pearson3(-(2**0.5)), SMOOTH),
    ("lognormal(0, 1.5)", stats.lognorm(1.5), SMOOTH),
    ("beta(0.5, 0.5)", stats.beta(0.5, 0.5), SMOOTH),
    ("beta(2, 5)", stats.beta(2, 5), SMOOTH),
    ("truncate(normal, -1, 2)", stats.truncnorm(-1, 2), SMOOTH),
    (stats.genpareto(0.3, 5, 1e-3), stats.genpareto(0.3), SMOOTH),
    ("location_contaminated(0.2, 3)", Mixed(0.8, stats.norm(), stats.norm(3)), ROUGH),
    ("laplace", stats.laplace(), ROUGH),
    (stats.triang(0.3), stats.triang(0.3), ROUGH),
]


@pytest.mark.parametrize(("law", "frozen", "tolerance"), CASES, ids=lambda each: each if isinstance(each, str) else "")
def test_location_and_scale_against_a_grid(law, frozen, tolerance):
    x = samples(frozen, 10, 3)
    assert ours(law, x) == pytest.approx([by_grid(frozen, column) for column in x.T], abs=tolerance)


@pytest.mark.parametrize("n", [3, 20, 500, 20_000])
def test_closed_forms(n):
    x = samples(stats.gamma(3), n, 8)
    shifted, spread = (x - x[0]).sum(axis=0), np.ptp(x, axis=0)
    squares, half = n * x.var(axis=0), (n - 1) / 2
    normal = special.gammaln(half) - np.log(2 * n**0.5) - half * np.log(np.pi * squares)
    tolerance = SMOOTH + 2e-4 * n * (n > 100)  # the table's error is nearly the same for all samples, and cancels
    for law, group, exact in [
        ("uniform", BOTH, -np.log(n * (n - 1)) - (n - 1) * np.log(spread)),
        ("exponential", BOTH, special.gammaln(n - 1) - np.log(n) - (n - 1) * np.log(shifted)),
        ("normal", BOTH, normal),
        (stats.norm(3, 7), BOTH, normal),
        ("exponential", SCALE, special.gammaln(n) - n * np.log(x.sum(axis=0))),
        ("uniform", SCALE, -np.log(n) - n * np.log(x[-1])),
    ]:
        errors = ours(law, x, group) - exact
        assert np.abs(errors).max() < tolerance, (law, group)
        assert np.ptp(errors) < 2 * SMOOTH, (law, group)


@pytest.mark.parametrize("shape", [0.05, 0.5, 3, 400])
def test_scale_of_gamma_laws(shape):
    x, n = samples(stats.gamma(shape), 30, 20), 30
    exact = (shape - 1) * np.log(x).sum(axis=0) - n * shape * np.log(x.sum(axis=0))
    exact += special.gammaln(n * shape) - n * special.gammaln(shape)
    assert ours(f"gamma({shape})", x, SCALE) == pytest.approx(exact, abs=2 * SMOOTH)


@pytest.mark.parametrize("frozen", [stats.pareto(2), stats.uniform(1, 3), stats.norm(1), stats.weibull_max(2, 1)])
def test_scale_where_the_support_does_not_start_at_zero(frozen):
    x = samples(frozen, 8, 3)
    logs, step = np.linspace(-6, 4, 100_001, retstep=True)
    terms = [8 * logs + frozen.logpdf(np.exp(logs) * column[:, None]).sum(axis=0) for column in x.T]
    assert ours(frozen, x, SCALE) == pytest.approx(special.logsumexp(terms, axis=1) + np.log(step), abs=SMOOTH)


def test_a_sample_that_no_change_of_scale_brings_into_the_support():
    assert ours("uniform(1, 2)", np.array([[1.0, -1.0], [2.5, 1.0]]), SCALE).tolist() == [-np.inf, -np.inf]


LIKELIHOODS = {}


@settings(max_examples=30, deadline=None)
@given(st.sampled_from(["cauchy", "gamma(0.5)", "beta(2, 5)"]), st.floats(-1e3, 1e3), st.floats(-100, 100))
def test_a_change_of_location_and_scale_only_adds_its_jacobian(law, shift, log_scale):
    if law not in LIKELIHOODS:
        LIKELIHOODS[law] = Likelihood.of(gp.law(law), BOTH)
    x = samples(stats.norm(), 15, 4)
    moved = LIKELIHOODS[law](Block((x + shift) * np.exp(log_scale)))
    assert moved + 14 * log_scale == pytest.approx(LIKELIHOODS[law](Block(x)), abs=SMOOTH)


def test_a_sample_with_a_far_outlier():
    """Its integrand is a thin ridge for `by_grid`, so this grid is over the image of the median and the scale."""
    x = samples(stats.cauchy(), 20, 3)
    shifts, logs = np.linspace(-4, 4, 161)[:, None], np.linspace(-4, 4, 161)
    terms = [19 * logs + sum(stats.cauchy.logpdf(shifts + np.exp(logs) * w) for w in c - c[10]) for c in x.T]
    assert ours("cauchy", x) == pytest.approx(special.logsumexp(terms, axis=(1, 2)) + 2 * np.log(0.05), abs=SMOOTH)


@pytest.mark.parametrize("n", [5, 20])
def test_a_gap_in_the_support(n):
    """For each scale, the shifts that put the first k values in (0, 1) and the others in (2, 3) are an interval."""
    x = samples(Mixed(0.5, stats.uniform(), stats.uniform(2)), n, 20)
    scales, step = np.linspace(1e-4, 8, 8000, retstep=True)
    exact = []
    for column in x.T:
        y, lengths = column[:, None] * scales, 0
        for k in range(n + 1):
            room = np.where(np.arange(n) < k, 0, 2)[:, None] - y
            lengths += np.maximum(room.min(axis=0) + 1 - room.max(axis=0), 0)
        exact.append(np.log((scales ** (n - 2) * lengths).sum() * step) - n * np.log(2))
    assert ours("mixture([uniform(0, 1), uniform(2, 3)])", x) == pytest.approx(exact, abs=0.2)
