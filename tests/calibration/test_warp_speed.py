"""The bootstrap of a fitted null law, with one draw for each sample."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from gofpower.estimation.standings import standings
from support import SAMPLES


@pytest.mark.parametrize("shape", [0.5, 2, 10])
def test_warp_speed_holds_its_level(shape):
    row = gp.powcomp_fast(
        gp.law("gamma", shape), gp.edf_stat("anderson_darling", "gamma"), n=30, M=40_000, seed=1
    )._rows[0]
    assert row.power == pytest.approx(0.05, abs=4 * row.se)


def test_warp_speed_agrees_with_a_nested_bootstrap():
    stat, law = gp.edf_stat("anderson_darling", "gamma"), "lognormal(0, 0.8)"
    samples = gp.gensample(law, 40, M=1500, seed=2)
    nested = np.mean([gp.pvalue_mc(x, stat, M=199, seed=seed).pvalue <= 0.05 for seed, x in enumerate(samples)])
    assert gp.powcomp_fast(law, stat, n=40, M=40_000, seed=1)._rows[0].power == pytest.approx(nested, abs=0.045)
    assert np.mean(
        gp.many_pval(law, stat, n=40, N=5000, M=20_000, method="mc", seed=1).values <= 0.05
    ) == pytest.approx(nested, abs=0.05)


@pytest.mark.parametrize(("family", "law"), [("gamma", stats.gamma), ("weibull", stats.weibull_min)])
def test_fitted_pvalues_against_scipy(family, law):
    x = SAMPLES["gamma2"]
    theirs = stats.goodness_of_fit(law, x, known_params={"loc": 0}, n_mc_samples=400, rng=1).pvalue
    assert gp.pvalue_mc(x, gp.edf_stat("anderson_darling", family), seed=1).pvalue == pytest.approx(theirs, abs=0.1)


def test_a_fit_that_fails_is_counted():
    with pytest.warns(gp.GofpowerWarning, match="failed"):
        row = gp.powcomp_fast("normal(2, 1)", gp.edf_stat("kuiper", "gamma"), n=10, M=2000, seed=1)._rows[0]
    assert row.failed == (gp.gensample("normal(2, 1)", 10, M=2000, seed=1).min(axis=1) <= 0).sum() > 0


def test_intervals_cover_the_warp_speed_power():
    def cell(M, seed):
        return gp.powcomp_fast("lognormal(0, 0.8)", gp.edf_stat("kuiper", "gamma"), n=10, M=M, seed=seed)._rows[0]

    truth = cell(1_000_000, 0).power
    covered = [row.ci_low <= truth <= row.ci_high for row in (cell(1000, seed) for seed in range(1, 601))]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.03)


def test_paired_errors_match_the_scatter_over_seeds():
    tests = [gp.edf_stat(kind, "gamma") for kind in ("anderson_darling", "cramer_von_mises")]
    gaps, errors = [], []
    for seed in range(150):
        table = gp.powcomp_fast(["lognormal", "frechet(3)"], tests, n=20, M=2000, paired=True, seed=seed)
        ((first, second),) = standings(table.design, table._rows, table._correlations, ["level"]).values()
        gaps.append(first.average_power - second.average_power)
        errors.append(max(first.se_difference, second.se_difference))
    assert np.mean(errors) == pytest.approx(np.std(gaps), rel=0.25)
