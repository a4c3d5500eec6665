"""Critical values, power and their errors, against plain NumPy on the same samples and against exact theory."""

import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gofpower as gp
from gofpower.estimation.quantiles import quantile_with_bounds, with_sorted_tails
from support import DEFAULT_STATS


@given(M=st.integers(200, 3000), per_mille=st.integers(10, 990), alter=st.integers(0, 2))
def test_critical_values_are_the_stated_order_statistics(M, per_mille, alter):
    stat = gp.stat(17, alter=alter)
    ordered = np.concatenate([[-np.inf] * 9, np.sort(gp.compquant(2, stat, n=8, M=M, seed=1).values), [np.inf] * 9])
    row = gp.many_crit(2, stat, n=8, levels=per_mille / 1000, M=M, seed=1).to_frame().iloc[0]
    tail = per_mille * (1 if alter == 0 else 2)
    for side, parts, rejects in (("left", tail, alter != 2), ("right", 2000 - tail, alter != 1)):
        q = parts / 2000
        margin = 1.96 * math.sqrt(M * q * (1 - q))
        ranks = [-(-M * parts // 2000), math.floor(0.5 + M * q - margin), math.floor(0.5 + M * q + margin)]
        expected = ordered[np.add(ranks, 8)] if rejects else [np.nan] * 3
        np.testing.assert_array_equal(
            row[[f"crit_{side}", f"crit_{side}_low", f"crit_{side}_high"]].astype(float), expected
        )


@pytest.mark.parametrize("arrange", [np.sort, lambda x: np.sort(x)[::-1], np.asarray, np.round])
def test_the_tails_are_found_in_any_arrangement(arrange):
    values = arrange(np.random.default_rng(1).normal(size=50_000))
    found, ordered = with_sorted_tails(np.append(values, [np.nan] * 3), 0.01, 0.05), np.sort(values)
    for order in (Fraction(1, 100), Fraction(1, 1000), Fraction(95, 100)):
        assert quantile_with_bounds(found, order) == quantile_with_bounds(ordered, order)


def test_power_is_the_share_strictly_beyond_for_all_five_tails():
    tests = [gp.stat(17, alter=code) for code in range(3)] + [gp.stat(7), gp.stat(21)]
    assert [test.alter for test in tests] == [0, 1, 2, 3, 4]
    critical = gp.many_crit(2, tests, n=[12, 30], levels=[0.1, 0.05], M=3000, seed=1)
    table = gp.powcomp_fast(["gamma(3)", "logistic"], critval=critical, M=2500, seed=2).to_frame()
    assert len(table) == 40
    for row in table.merge(critical.to_frame()).itertuples():
        values = gp.statcompute(row.stat, gp.gensample(row.law, row.n, M=2500, seed=2)).statistic
        assert row.power == np.mean((values < row.crit_left) | (values > row.crit_right))


def test_with_an_exact_critical_value_the_interval_is_wilsons():
    typed = pd.DataFrame({"stat": [21], "n": [20], "level": [0.05], "crit_left": [0.905]})
    for law in ("logistic", "gamma(0.02)"):
        row = gp.powcomp_fast(law, critval=typed, M=400, seed=1).to_frame().iloc[0]
        interval = stats.binomtest(round(400 * row.power), 400).proportion_ci(method="wilson")
        assert (row.ci_low, row.ci_high) == pytest.approx(interval, abs=1e-5)
        assert row.se == pytest.approx(math.sqrt(row.power * (1 - row.power) / 400))


def t_test_power(n, shift, lower=0.025, upper=0.025):
    shifted = stats.nct(n - 1, shift * math.sqrt(n))
    return shifted.sf(stats.t.isf(upper, n - 1)) + shifted.cdf(stats.t.ppf(lower, n - 1))


@pytest.mark.parametrize(("law", "stat", "n"), [("normal", 44, 100), ("normal(0.4, 1)", 83, 20), ("normal", 17, 20)])
def test_intervals_cover_the_true_power_95_times_in_100(law, stat, n):
    truth = {83: t_test_power(20, 0.4), 17: 0.05}.get(stat) or gp.powcomp_fast(
        law, stat, n=n, M=3_000_000, seed=0
    )._rows[0].power
    rows = [gp.powcomp_fast(law, stat, n=n, M=2000, seed=seed)._rows[0] for seed in range(1, 1001)]
    assert 930 <= sum(row.ci_low <= truth <= row.ci_high for row in rows) <= 970
    assert np.std([row.power for row in rows]) == pytest.approx(np.mean([row.se for row in rows]), rel=0.08)


@pytest.mark.parametrize("n", [20, 33])
def test_every_statistic_holds_its_level(n):
    by_null = {}
    for stat in DEFAULT_STATS:
        by_null.setdefault(stat.null or gp.law("gamma"), []).append(stat)
    for null, members in by_null.items():
        rows = gp.powcomp_fast(null, members, n=n, M=20_000, seed=1)._rows
        for stat, row in zip(members, rows, strict=True):
            excess = (row.power - 0.05) / math.sqrt(2 * 0.05 * 0.95 / 20_000)
            assert excess < 4.2 and (excess > -4.2 or stat._trait("discrete")), row


def test_the_direct_method_rejects_by_each_tests_own_pvalue():
    table = gp.powcomp_fast("logistic", [7, 21], n=25, levels=[0.01, 0.1], method="direct", M=1500, seed=1).to_frame()
    x = gp.gensample("logistic", 25, M=1500, seed=1)
    pvalues = [stats.jarque_bera(x, axis=1).pvalue, stats.shapiro(x, axis=1).pvalue]
    assert table.power.tolist() == [np.mean(p <= level) for level in (0.01, 0.1) for p in pvalues]


@pytest.mark.parametrize(("center", "scale"), [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize("law", ["uniform", "gamma", "normal(0, 1e200)"])
def test_centring_and_scaling(law, center, scale):
    x = gp.gensample(law, 9, M=50, seed=1)
    expected = x - center * x.mean(axis=1, keepdims=True)
    if scale:
        expected = expected / x.max() / (x / x.max()).std(axis=1, ddof=1, keepdims=True)
    options = {"center_sample": center, "scale_sample": scale, "seed": 1}
    np.testing.assert_allclose(gp.gensample(law, 9, M=50, **options), expected, rtol=1e-9)
    typed = [{"stat": "max", "n": 9, "level": 0.05, "crit_right": np.median(expected.max(axis=1))}]
    assert gp.powcomp_fast(law, gp.stat(max, alter=2), critval=typed, M=50, **options)._rows[0].power == 0.5


def test_centring_reaches_the_null_samples_of_each_size():
    frame = gp.many_crit("uniform", 63, n=[10, 100], center_sample=True, seed=1).to_frame()
    assert frame.crit_right[0] == pytest.approx(0.753, abs=0.004)


def test_overflowing_draws_are_counted_and_left_out():
    with pytest.warns(gp.GofpowerWarning, match="replicates failed") as caught:
        table = gp.powcomp_fast("student_t(0.005)", [7, 21], n=20, M=2000, seed=1)
    overflowed = np.isinf(gp.gensample("student_t(0.005)", 20, M=2000, seed=1)).any(axis=1).sum()
    frame = table.to_frame()
    assert len(caught) == 1 and overflowed > 500 and (frame.failed == overflowed).all() and (frame.power == 1).all()
    assert "failed" in table.notes[0]


def test_infinite_values_are_ordered_like_any_other():
    stat = gp.stat(lambda x: np.inf if x[0] > 0 else 0.0, alter="greater", name="f")
    typed = [{"stat": "f", "n": 5, "level": 0.05, "crit_right": 1e300}]
    row = gp.powcomp_fast(2, stat, critval=typed, M=500, seed=1)._rows[0]
    assert (row.failed, row.power) == (0, np.mean(gp.gensample(2, 5, M=500, seed=1)[:, 0] > 0))


def test_an_infinite_critical_value_is_warned_about():
    stat = gp.stat(lambda x: np.inf if x[0] > 1 else x[0], alter="greater", null="normal", name="wild")
    for call in (gp.many_crit, gp.powcomp_fast):
        with pytest.warns(gp.GofpowerWarning, match="infinite for wild at n = 5"):
            assert len(call("normal", stat, n=5, M=500, seed=1).notes) == 1


def test_a_statistic_that_underflows_is_warned_about():
    ratio, n = gp.stat(99, delta=0.9), 4000
    x = np.random.default_rng(1).laplace(size=n)
    with pytest.warns(gp.GofpowerWarning, match="critical value is 0 for laplace_alizadeh_ratio.* at n = 4000"):
        assert len(gp.many_crit("laplace", ratio, n=n, levels=0.2, M=60, seed=1).notes) == 1
    with pytest.warns(gp.GofpowerWarning, match="of 60 null values .* underflow"):
        gp.pvalue_mc(x, ratio, M=60, seed=1)
    with pytest.warns(gp.GofpowerWarning, match="of 60 null values .* underflow"):
        assert len(gp.compquant("laplace", ratio, n=n, probs=0.5, M=60, seed=1).notes) == 1
    assert gp.compquant("laplace", 99, n=n, probs=0.5, M=60, seed=1).notes == ()


def test_unequal_tails():
    row = gp.powcomp_fast("normal(0.3, 1)", 83, n=25, lower_share=0.2, seed=1)._rows[0]
    assert row.power == pytest.approx(t_test_power(25, 0.3, 0.01, 0.04), abs=4 * row.se)
    assert abs(row.power - t_test_power(25, 0.3)) > 10 * row.se


@pytest.mark.parametrize("alter", ["greater", "two-sided"])
def test_randomising_gives_a_discrete_test_its_exact_level(alter, sign_count):
    stat = gp.stat(sign_count, alter=alter, null="normal")
    plain, exact = (gp.powcomp_fast([2, "2(0.5)"], stat, n=10, randomize=r, seed=1)._rows for r in (False, True))
    sides = 1 if alter == "greater" else 2
    assert plain[0].power == pytest.approx(sides * 11 / 1024, abs=4 * plain[0].se)
    assert exact[0].power == pytest.approx(0.05, abs=4 * exact[0].se) and exact[0].se < 0.0012
    share, count = (0.05 / sides - 11 / 1024) / (45 / 1024), stats.binom(10, stats.norm.cdf(0.5))
    expected = count.sf(8) + share * count.pmf(8) + (sides - 1) * (count.cdf(1) + share * count.pmf(2))
    assert exact[1].power == pytest.approx(expected, abs=4 * exact[1].se)


def test_powcomp_easy_gives_the_same_cells_as_the_grid():
    grid = gp.powcomp_fast([1, 5], [21, 17], n=[10, 20], levels=[0.05, 0.1], M=2000, seed=1).to_frame().iloc[[0, 7, 10]]
    easy = gp.powcomp_easy(grid[["law", "stat", "n", "level"]], M=2000, seed=1).to_frame()
    pd.testing.assert_frame_equal(easy, grid.reset_index(drop=True))
