"""B bootstrap samples for each sample."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp

GAMMA = gp.edf_stat("anderson_darling", "gamma")


def test_it_agrees_with_warp_speed():
    table = gp.powcomp_fast("lognormal(0, 0.8)", GAMMA, n=30, M=2000, bootstrap=99, seed=1)
    warp = gp.powcomp_fast("lognormal(0, 0.8)", GAMMA, n=30, M=40_000, seed=1)._rows[0]
    assert table._rows[0].power == pytest.approx(warp.power, abs=4 * table._rows[0].se)
    assert "B = 99" in str(table) and "warp" not in str(table)


def test_pvalues_are_those_of_a_loop_in_numpy():
    """The bootstrap mean of n exponentials, over the fitted mean, is gamma(n)/n: its tail is known."""
    family = gp.fitted(fit=lambda x: x[0], draw=lambda rng, size, scale: rng.exponential(scale, size))
    mean, options = gp.stat(np.mean, alter="greater"), {"n": 5, "N": 30, "seed": 1, "n_jobs": 1}
    found = gp.many_pval("gamma(2)", mean, method="mc", null=family, bootstrap=999, **options).values[:, 0]
    x = gp.gensample("gamma(2)", 5, M=30, seed=1)
    np.testing.assert_allclose(found, stats.gamma(5).sf(x.sum(axis=1) / x[:, 0]), atol=0.06)
    assert found.min() >= 0.001 and np.allclose(1000 * found, np.rint(1000 * found))


@pytest.mark.parametrize("alter", ["greater", "less", "two-sided"])
def test_ties_count_as_extreme_unless_they_are_randomised(alter, sign_count):
    family = gp.fitted(fit=np.std, draw=lambda rng, size, sd: rng.normal(0, sd, size))
    options = {"n": 4, "levels": 0.2, "M": 1500, "bootstrap": 19, "null": family, "seed": 1, "n_jobs": 1}
    plain, exact = (
        gp.powcomp_fast("normal", gp.stat(sign_count, alter=alter), randomize=each, **options)._rows[0]
        for each in (False, True)
    )
    assert plain.power < 0.12 and exact.power == pytest.approx(0.2, abs=4 * exact.se)


def test_the_numbers_do_not_depend_on_workers_or_a_checkpoint(tmp_path):
    def frame(**options):
        return gp.powcomp_fast("weibull(2)", GAMMA, n=200, M=900, seed=1, **{"bootstrap": 19} | options).to_frame()

    assert frame(n_jobs=1).equals(frame(n_jobs=2, checkpoint=tmp_path)) and frame().equals(frame(checkpoint=tmp_path))
    assert frame(bootstrap=39, checkpoint=tmp_path).equals(frame(bootstrap=39))


def test_precision():
    row = gp.powcomp_fast("lognormal", GAMMA, n=10, precision=0.005, bootstrap=19, seed=1)._rows[0]
    assert 0.004 < row.se <= 0.005


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bootstrap": 18}, "too few for level 0.05.* At least 19"),
        ({"bootstrap": 18, "precision": 0.01}, "too few for level 0.05"),
        ({"bootstrap": 98, "levels": [0.05, 0.01]}, "At least 99"),
        ({"bootstrap": 0}, "whole number"),
        ({"bootstrap": True}, "whole number"),
        ({"bootstrap": 10**7}, "limit"),
        ({"bootstrap": 99, "null": "gamma(2)"}, "no null law is fitted"),
        ({"bootstrap": 99, "method": "direct"}, "no effect"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gp.powcomp_fast("gamma", GAMMA, n=10, **options)
