"""A user's fit, draw and cdf, and a user's law."""

import numpy as np
import pytest
from scipy import optimize, stats

import gofpower as gp
from gofpower.acceleration.draws import attempt_draws


def weibull_fit(x):
    logs = np.log(x)
    shape = optimize.brentq(lambda k: 1 / k + logs.mean() - (x**k @ logs) / np.sum(x**k), 0.05, 50)
    return shape, np.mean(x**shape) ** (1 / shape)


def series(rng, size, rho):
    x = rng.normal(0, 1, size)
    for k in range(1, size):
        x[k] += rho * x[k - 1]
    return x


def outlier(rng, size, shift):
    x = rng.standard_t(3, size=size)
    x[0] += shift
    return x


ONE_STEP = [
    series,
    outlier,
    lambda rng, size, a: rng.random(size) ** (-1 / a),
    lambda rng, size, a: rng.gamma(a, 2, size),
    lambda rng, size, a: rng.poisson(lam=30 * a, size=size),
    lambda rng, size, a: rng.integers(0, 5, size) + a,
    lambda rng, size, a: rng.normal(np.arange(size) * a),
    lambda rng, size, a: rng.normal(size=(size, 2)).max(axis=1),
    lambda rng, size, a: stats.gamma.rvs(a, scale=2, size=size, random_state=rng),
    lambda rng, size, a: stats.weibull_min(a).rvs(size, random_state=rng),
]
SEVERAL_STEPS = [
    lambda rng, size, a: rng.normal(size=size) / rng.random(size),
    lambda rng, size, a: rng.permutation(size) + a,
    lambda rng, size, a: rng.normal(size=size) if a > 0.5 else rng.random(size),
    lambda rng, size, a: stats.skewnorm.rvs(a, size=size, random_state=rng),
    lambda rng, size, a: np.array([rng.random() for _ in range(size)]),
]
PARAMS = np.linspace(0.1, 0.9, 100)[:, None]


@pytest.mark.parametrize("draw", ONE_STEP)
def test_draws_at_once_are_those_made_one_by_one(draw):
    rng, other = np.random.default_rng(1), np.random.default_rng(1)
    assert np.array_equal(attempt_draws(draw, rng, 7, PARAMS), [draw(other, 7, a) for (a,) in PARAMS.tolist()])
    assert rng.random() == other.random()


@pytest.mark.parametrize("draw", SEVERAL_STEPS)
def test_other_draws_are_declined_and_leave_the_generator_alone(draw):
    rng = np.random.default_rng(1)
    assert attempt_draws(draw, rng, 7, PARAMS) is None
    assert rng.random() == np.random.default_rng(1).random()


def test_a_law_keeps_its_samples():
    fast, slow = (gp.law(series, rho=0.5, accelerate=flag) for flag in (True, False))
    test = gp.stat(lambda x: x[-1], alter="greater", accelerate=False)
    tables = [gp.many_crit(law, test, n=10, M=300, seed=1, n_jobs=1).to_frame() for law in (fast, slow)]
    assert tables[0].equals(tables[1])


def test_a_study_under_ones_own_family_is_the_same_with_and_without():
    def table(accelerate):
        family = gp.fitted(
            fit=weibull_fit,
            draw=lambda rng, size, shape, scale: scale * rng.weibull(shape, size),
            cdf=lambda x, shape, scale: 1 - np.exp(-((x / scale) ** shape)),
            accelerate=accelerate,
        )
        mine = gp.stat(lambda x, fit: x.max() / fit[1] * fit[0], alter="greater", accelerate=accelerate)
        tests = [mine, gp.pit("kolmogorov_uniform", family)]
        return gp.powcomp_fast("lognormal", tests, null=family, n=15, M=300, seed=1, n_jobs=1).to_frame()

    assert table(True).equals(table(False))
