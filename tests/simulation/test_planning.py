"""Sample sizes, power curves, comparisons, precision, fitted nulls and regression residuals."""

import numba
import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import SAMPLES


def t_power(n, shift, level=0.05, sides=2):
    critical, shifted = stats.t.isf(level / sides, n - 1), stats.nct(n - 1, shift * np.sqrt(n))
    return shifted.sf(critical) + (sides - 1) * np.nan_to_num(shifted.cdf(-critical))


@pytest.mark.parametrize(
    ("shift", "power", "level", "sides"),
    [(0.5, 0.8, 0.05, 2), (1, 0.9, 0.01, 2), (0.2, 0.8, 0.05, 2), (0.4, 0.6, 0.1, 1)],
)
def test_sample_size_of_the_t_test(shift, power, level, sides):
    exact = next(n for n in range(2, 999) if t_power(n, shift, level, sides) >= power)
    stat = gp.stat(83, alter=0 if sides == 2 else 2)
    row = gp.sample_size(gp.law(2, shift), stat, power=power, level=level, seed=1).to_frame().iloc[0]
    assert abs(row.n - exact) <= max(1, 0.015 * exact)
    assert row.n_low <= row.n <= row.n_high <= row.n_low + max(2, 0.05 * exact)


def test_sample_size_intervals_cover():
    rows = [gp.sample_size("normal(0.5, 1)", 83, M=4000, seed=seed)._rows[0] for seed in range(100)]
    assert sum(row.n_low <= 34 <= row.n_high for row in rows) >= 90


def test_a_power_out_of_reach():
    found = gp.sample_size(["uniform", "cauchy"], 33, n_max=300, M=5000, seed=1)
    frame = found.to_frame()
    assert frame.n.isna().tolist() == [True, False] and frame.n_low[0] == 301 and "by n = 300" in found.notes[0]


def test_power_curve_of_the_t_test():
    frame = gp.power_curve("normal", 83, over={"loc": [0, 0.2, 0.5, 0.8]}, n=[10, 30], seed=1).to_frame()
    assert np.all(np.abs(frame.power - t_power(frame.n, frame["loc"])) < 4 * frame.se + 1e-4)
    with pytest.raises(ValueError, match="no parameter 'mean'"):
        gp.power_curve("normal", 83, over={"mean": [0]}, n=10)


@numba.njit
def mirrored_geary(x):
    return np.abs(x - x.mean()).mean() / x.std()


def test_copies_of_a_test_are_never_said_to_differ():
    copies = [gp.stat(17, alter=2, name="copy"), gp.stat(mirrored_geary, alter="less")]
    for seed in range(40):
        table = gp.compare(copies, against=[gp.stat(17, alter=2)], laws=[1, 4], n=20, M=1000, seed=seed)
        assert table.ranking().tied_with_best.all() and table.ranking(by="law").tied_with_best.all()


def test_paired_errors_match_the_scatter_over_seeds():
    gaps, errors, unpaired = [], [], []
    for seed in range(300):
        table = gp.compare(21, against=[2], laws=["gamma(4)", "gumbel"], n=[20, 30], M=2000, seed=seed)
        ((first, second),) = table._standings(["level"]).values()
        gaps.append(first.average_power - second.average_power)
        errors.append(max(first.se_difference, second.se_difference))
        unpaired.append(
            max(s.se_difference for s in gp.PowerTable(table.design, table._rows)._standings(["level"])[0.05,])
        )
    assert np.mean(errors) == pytest.approx(np.std(gaps), rel=0.15) and np.mean(errors) < 0.7 * np.mean(unpaired)


def test_ranking_against_a_family():
    table = gp.compare(gp.stat(mirrored_geary, alter=0), n=20, M=1000, seed=1)
    ranking, frame = table.ranking(), table.to_frame()
    assert len(ranking) == 48 and ranking.average_power.is_monotonic_decreasing and not ranking.tied_with_best.all()
    frame["gap"] = frame.groupby("law").power.transform("max") - frame.power
    expected = frame.groupby(["group", "stat"]).agg(a=("power", "mean"), b=("gap", "mean"), c=("gap", "max"))
    found = table.ranking(by="group").set_index(["group", "stat"]).sort_index()
    np.testing.assert_allclose(found[["average_power", "average_gap", "worst_gap"]], expected, atol=1e-12)


@pytest.mark.parametrize("family", ["laplace", "uniformity"])
def test_the_other_families_have_standard_alternatives(family):
    table = gp.compare(gp.stat(mirrored_geary, alter=0), against=family, n=12, M=200, seed=1)
    assert table.to_frame().group.nunique() == 3


def test_precision_gives_errors_of_that_size():
    def run(seed):
        return gp.powcomp_fast(["normal(0.4, 1)", "normal(1, 1)"], 83, n=15, precision=0.002, seed=seed)

    rows = [run(seed)._rows for seed in range(60)]
    assert all(row.se <= 0.002 for pair in rows for row in pair) and run(0)._rows == rows[0]
    assert rows[0][1].replicates < rows[0][0].replicates < rows[0][0].null_replicates
    assert 0.0013 < np.sqrt(np.mean([(pair[0].power - t_power(15, 0.4)) ** 2 for pair in rows])) < 0.0025


def test_precision_that_given_critical_values_rule_out():
    with pytest.raises(ValueError, match="cannot be reached with these critical values"):
        gp.powcomp_fast(4, critval=gp.many_crit(2, 21, n=50, M=1000, seed=1), precision=0.002, seed=1)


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


def test_an_intercept_alone_changes_no_invariant_test():
    with_model, without = (
        gp.powcomp_fast([1, 5], [21, 7, 43], n=20, M=3000, seed=1, model=m) for m in (gp.regression(np.ones(20)), None)
    )
    assert with_model.to_frame().power.tolist() == without.to_frame().power.tolist()


def test_residuals_get_their_own_null_distribution():
    design = np.vander(np.linspace(-1, 1, 20), 7)
    model, hat = gp.regression(design), design @ np.linalg.pinv(design)
    residuals = np.random.default_rng(1).standard_normal((100_000, 20)) @ (np.eye(20) - hat)
    values = gp.statcompute("bartels", residuals).statistic
    sizes = []
    for chosen in (model, None):
        row = gp.many_crit(2, "bartels", n=20, model=chosen, seed=1)._rows[0]
        sizes.append(np.mean((values < row.crit_left) | (values > row.crit_right)))
    assert sizes[0] == pytest.approx(0.05, abs=0.004) and sizes[1] > 0.2
    response = residuals[0] + design @ np.arange(7)
    assert len({gp.pvalue_mc(x, 21, model=model, M=999, seed=1).pvalue for x in (response, residuals[0])}) == 1


def test_regression_designs():
    assert gp.regression(np.column_stack([np.ones(9), np.arange(9) * 1e-20, np.full(9, 2)])).rank == 2
    for design, message in (([[1, np.nan]] * 5, "row 0, column 1"), (np.eye(4), "degrees of freedom")):
        with pytest.raises(ValueError, match=message):
            gp.regression(design)
