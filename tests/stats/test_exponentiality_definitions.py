"""The tests of exponentiality against their definitions, written out with no shortcut."""

import itertools
import math
from types import SimpleNamespace

import mpmath as mp
import numpy as np
import pytest
import scipy
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog.stat_families import family

pytestmark = pytest.mark.filterwarnings("ignore:.*ties")

RNG = np.random.default_rng(5)
SAMPLES = {
    "small": RNG.exponential(size=5),
    "zeros and ties": np.array([0, 0, 0.25, 0.25, 0.5, 1, 1, 1.5, 2, 2, 2, 3.5, 4, 7, 7]),
    "outlier": np.append(RNG.random(20), 900.0),
    "spiky": RNG.gamma(0.05, size=16),
    "long": RNG.weibull(1.3, size=700),
}


def value(name, x, *params):
    return gp.statcompute(gp.stat(f"exponential_{name}", *params), x).statistic


def notation(x):
    n, i, y = len(x), np.arange(1, len(x) + 1), np.sort(x) / np.mean(x)
    e = (n - i + 1) * np.diff(y, prepend=0)
    return SimpleNamespace(n=n, i=i, y=y, e=e, u=-np.expm1(-y), tau=np.cumsum(e) / n, p=(i - 0.5) / n)


def windows(s, m):
    m = m or min(round(s.n**0.5), (s.n - 1) // 2)
    return s.n * (s.y[np.minimum(s.i + m, s.n) - 1] - s.y[np.maximum(s.i - m, 1) - 1]) / (2 * m)


def residual_entropy(s):
    survival = (s.n - s.i + 1) / s.n
    return -np.sum(survival * np.log(survival) * np.diff(s.y, prepend=0))


def jammalamadaka_taufer(s, c):
    lives = [np.mean(s.y[k:] - s.y[k - 1]) for k in range(1, s.n - int(s.n**c) + 1)]
    return s.n ** (c / 2) * np.abs(1 - np.array(lives)).max()


def harris(s, share):
    r = int(share * s.n)
    return np.r_[s.e[:r], s.e[-r:]].mean() / s.e[r:-r].mean()


def ttt_anderson_darling(s):
    rest = np.cumsum(s.e[::-1])[:-1] / s.n
    return 1 - s.n - np.mean((2 * s.i[:-1] - 1) * np.log(s.tau[:-1] * rest))


def weibull_lr(s):
    if s.y[0] == 0:
        return math.inf
    logs = np.log(s.y)

    def loss(shape):
        return scipy.special.logsumexp(shape * logs, b=1 / s.n) - math.log(shape) - (shape - 1) * logs.mean()

    return -2 * s.n * scipy.optimize.minimize_scalar(loss, bounds=(1e-3, 50), options={"xatol": 1e-9}).fun


def kallenberg_ledwina(s, most):
    scores = []
    for k in range(1, min(most, s.n - 2) + 1):
        j = np.arange(1, k + 1)
        means = np.sqrt(2 * j + 1) * scipy.special.eval_legendre(j[:, None], 2 * s.u - 1).mean(axis=1)
        cross = np.sqrt(2 * j + 1) / (j * (j + 1))
        scores.append(s.n * means @ np.linalg.solve(np.eye(k) - np.outer(cross, cross), means))
    return scores[np.argmax(scores - np.arange(1, len(scores) + 1) * math.log(s.n))]


def dmrl(s):
    n, i = s.n, s.i
    return np.sum((4 * i**3 / 3 - 4 * n * i**2 + 3 * n**2 * i - n**3 / 2 + n**2 / 2 - i**2 / 2 + i / 6) * s.y) / n**4


def kochar(s):
    v = 1 - s.i / (s.n + 1)
    return math.sqrt(108 * s.n / 17) * np.mean((2 * v * (1 - np.log(v)) - 1) * s.y)


def milosevic_obradovic(s, a):
    minima = 2 * np.minimum.outer(s.y, s.y)[np.triu_indices(s.n, 1)]
    return np.mean(1 / (a + s.y)) - np.mean(1 / (a + minima))


def mrl_kolmogorov(s):
    integrals = np.minimum.outer(s.y, s.y).mean(axis=0)
    return s.n**0.5 * max(abs(integrals - np.searchsorted(s.y, s.y, side) / s.n).max() for side in ("left", "right"))


def atkinson(s, p):
    return s.n**0.5 * abs(np.mean(s.y**p) ** (1 / p) - math.gamma(1 + p) ** (1 / p))


# Each with the values of its parameter.
FORMULAS = {
    "frosini": [lambda s: abs(s.u - s.p).sum() / s.n**0.5],
    "kimber_michael": [lambda s: 2 / math.pi * abs(np.arctan2(s.u**0.5, np.exp(-s.y / 2)) - np.arcsin(s.p**0.5)).max()],
    "hegazy_green": [lambda s, k: np.mean(abs(s.y + np.log(1 - s.i / (s.n + 1))) ** k), 1, 2],
    "shapiro_wilk": [lambda s: s.n * (1 - s.y[0]) ** 2 / ((s.n - 1) * np.sum((s.y - 1) ** 2))],
    "jackson": [lambda s: np.mean((scipy.special.digamma(s.n + 1) - scipy.special.digamma(s.n + 1 - s.i)) * s.y)],
    "fortiana_grane": [residual_entropy],
    "mrl_kolmogorov": [mrl_kolmogorov],
    "jammalamadaka_taufer": [jammalamadaka_taufer, 0.1, 0.99],
    "hollander_proschan_dmrl": [dmrl],
    "kochar": [kochar],
    "milosevic_obradovic": [milosevic_obradovic, 0.001, 50],
    "epps_pulley": [lambda s: math.sqrt(48 * s.n) * (np.exp(-s.y).mean() - 0.5)],
    "ebrahimi": [lambda s, m: np.exp(np.log(windows(s, m)).mean() - 1), 0, 1],
    "lin_wong": [lambda s, m: -np.log((1 + windows(s, m) * np.exp(-s.y)) / 2).mean(), 0, 1],
    "baratpour_rad": [lambda s: 1 - 2 * residual_entropy(s) / np.mean(s.y**2)],
    "zardasht": [lambda s: np.mean(s.y * np.exp(-s.y))],
    "gini": [lambda s: abs(s.y[:, None] - s.y).sum() / (2 * s.n * (s.n - 1))],
    "lorenz": [lambda s, p: s.y[: int(s.n * p)].sum() / s.n, 0.25, 0.875],
    "pietra": [lambda s: np.maximum(s.y - 1, 0).mean()],
    "gnedenko": [lambda s, q: s.e[: int(q * s.n)].mean() / s.e[int(q * s.n) :].mean(), 0.25, 0.96875],
    "harris": [harris, 0.25, 0.46875],
    "epstein": [lambda s: -2 * np.log(s.e).sum() / (1 + (s.n + 1) / (6 * s.n))],
    "patwardhan": [lambda s: (s.n + 1) * np.mean(s.e**2)],
    "ttt_anderson_darling": [ttt_anderson_darling],
    "wong_wong": [lambda s: s.y[-1] / s.y[0]],
    "cox_oakes": [lambda s: s.n + np.sum((1 - s.y) * np.log(s.y))],
    "moran": [lambda s: np.euler_gamma + np.log(s.y).mean()],
    "atkinson": [atkinson, -0.9, 0.01, 0.5],
    "greenwood": [lambda s: s.y.var()],
    "weibull_lr": [weibull_lr],
    "laguerre": [
        lambda s, k: s.n * sum(scipy.special.eval_laguerre(r, s.y).mean() ** 2 for r in range(2, k + 1)),
        3,
        40,
    ],
    "kallenberg_ledwina": [kallenberg_ledwina, 1, 12],
}


@pytest.mark.parametrize("name", FORMULAS)
def test_formulas(name):
    formula, *choices = FORMULAS[name]
    for (sample, x), params in itertools.product(SAMPLES.items(), [[choice] for choice in choices] or [[]]):
        with np.errstate(divide="ignore"):
            expected = formula(notation(x), *params)
        assert value(name, x, *params) == pytest.approx(expected, rel=1e-9, abs=1e-14), (sample, params)


def hollander_proschan(x):
    n = len(x)
    triples = [(i, j, k) for i, j, k in itertools.permutations(range(n), 3) if j < k]
    return np.mean([x[i] > x[j] + x[k] for i, j, k in triples])


def ahsanullah(x):
    i, j, k = np.ix_(x, x, x)
    return np.mean(abs(i - j) < k) - np.mean(2 * np.minimum(i, j) < k)


def rossberg(x):
    gaps = [b - a for a, b, _ in itertools.combinations(np.sort(x), 3)]
    minima = [min(pair) for pair in itertools.combinations(x, 2)]
    return np.less.outer(gaps, x).mean() - np.less.outer(minima, x).mean()


def deshpande(x):
    return np.mean([a > 0.44 * b for a, b in itertools.permutations(x, 2)])


def angus(x):
    return len(x) ** 0.5 * max(abs(np.mean(x > 2 * t) - np.mean(x > t) ** 2) for t in np.r_[x, x / 2])


COUNTS = [hollander_proschan, ahsanullah, rossberg, deshpande, angus]


@pytest.mark.parametrize("count", COUNTS)
@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.integers(0, 12) | st.sampled_from([1e-20, 25, 1e20]), min_size=3, max_size=14).filter(np.ptp),
    st.sampled_from([1, 0.1, 1e288]),
)
def test_counts_keep_ties_and_zeros_exact(count, values, unit):
    x = np.array(values, float) * unit
    with np.errstate(over="ignore"):
        expected = count(x)
    assert value(count.__name__, x) == pytest.approx(expected, abs=1e-14)


def laplace(y, t):
    return np.exp(-t * y).mean(axis=-1, keepdims=True)


def cosine(y, t):
    return np.cos(t * y).mean(axis=-1, keepdims=True)


def sine(y, t):
    return np.sin(t * y).mean(axis=-1, keepdims=True)


def mean(values):
    return values.mean(axis=-1, keepdims=True)


# What is squared and integrated, and the least `a` at which it is tried.
BRACKETS = {
    "mrl_cramer_von_mises": (lambda y, t, a: mean(np.minimum(y, t) - (y <= t)), 1e-6),
    "klar": (lambda y, t, a: a**1.5 * (mean(np.maximum(y - t, 0)) - np.exp(-t)), 0.01),
    "baringhaus_henze": (lambda y, t, a: mean((1 - (1 + t) * y) * np.exp(-t * y)), 1e-6),
    "henze": (lambda y, t, a: laplace(y, t) - 1 / (1 + t), 1e-6),
    "henze_meintanis_laplace": (lambda y, t, a: (1 + t) * laplace(y, t) - 1, 1e-6),
    "henze_meintanis_w": (lambda y, t, a: sine(y, t) - t * cosine(y, t), 0.1),
    "henze_meintanis_t": (lambda y, t, a: 2**0.5 * (cosine(y, t) ** 2 + sine(y, t) ** 2 - cosine(y, t)), 0.1),
}


@pytest.mark.parametrize("name", BRACKETS)
def test_integrals(name):
    bracket, least = BRACKETS[name]
    nodes, weights = np.polynomial.legendre.leggauss(12)
    powers = [[1], [2]] if name[-2:] in ("_w", "_t") else [[]]
    for sample, a, power in itertools.product(list(SAMPLES)[:4], [least, 0.4, 7, 100], powers):
        y, k = notation(SAMPLES[sample]).y, max(power, default=1)
        end = (60 / a) ** (1 / k)
        grid = np.linspace(0, end, 50 + int(12 * end)) if power else np.geomspace(1e-9, end, 200)
        edges = np.unique(np.r_[0, grid, y[y < end]])
        half = np.diff(edges)[:, None] / 2
        t = (edges[:-1, None] + half * (1 + nodes)).reshape(-1, 1)
        expected = len(y) * np.sum((half * weights).reshape(-1, 1) * bracket(y, t, a) ** 2 * np.exp(-a * t**k))
        tolerance = 1e-9 if 0.1 <= a < 100 else 1e-4
        assert value(name, SAMPLES[sample], a, *power) == pytest.approx(expected, rel=tolerance), (sample, a, power)


def test_logarithms_survive_a_range_beyond_that_of_doubles():
    x = [1e-300, 1e-10, 1.0, 3e299, 1e300]
    y = [mp.mpf(each) / mp.fsum(x) * 5 for each in x]
    assert value("moran", x) == pytest.approx(float(mp.euler + mp.fsum(map(mp.log, y)) / 5), rel=1e-12)
    assert value("cox_oakes", x) == pytest.approx(float(5 + mp.fsum((1 - v) * mp.log(v) for v in y)), rel=1e-12)


def test_atkinson_tends_to_the_geometric_mean():
    y = notation(SAMPLES["small"]).y
    expected = 5**0.5 * abs(scipy.stats.gmean(y) - math.exp(-np.euler_gamma))
    assert value("atkinson", y, 1e-13) == pytest.approx(expected, rel=1e-10)


def test_every_test_has_its_definition_here():
    covered = {f"exponential_{name}" for name in [*FORMULAS, *BRACKETS, *(count.__name__ for count in COUNTS)]}
    assert covered == {stat.name for stat in family("exponentiality") if stat.name.startswith("exponential_")}
