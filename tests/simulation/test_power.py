"""Critical values, power and their errors, against plain NumPy on the same samples and against exact theory."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gofpower as gp
from gofpower.catalog.statistic import evaluator
from support import DEFAULT_STATS, UNLIKE_TESTS
from support.exact_power import t_test_power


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


@pytest.mark.parametrize(("law", "stat", "n"), [("normal", 44, 100), ("normal(0.4, 1)", 83, 20), ("normal", 17, 20)])
def test_intervals_cover_the_true_power_95_times_in_100(law, stat, n):
    truth = {83: t_test_power(20, 0.4), 17: 0.05}.get(stat) or gp.powcomp_fast(
        law, stat, n=n, M=3_000_000, seed=0
    )._rows[0].power
    rows = [gp.powcomp_fast(law, stat, n=n, M=2000, seed=seed)._rows[0] for seed in range(1, 1001)]
    assert 930 <= sum(row.ci_low <= truth <= row.ci_high for row in rows) <= 970
    assert np.std([row.power for row in rows]) == pytest.approx(np.mean([row.se for row in rows]), rel=0.08)


@pytest.mark.parametrize("n", [20, 33])
@UNLIKE_TESTS
def test_every_statistic_holds_its_level(n):
    by_null = {}
    for stat in DEFAULT_STATS:
        if isinstance(stat.null, gp.Law):  # tests/stats has the bootstrap tests, at three members each
            by_null.setdefault(stat.null, []).append(stat)
    for null, members in by_null.items():
        rows = gp.powcomp_fast(null, members, n=n, M=20_000, seed=1)._rows
        for stat, row in zip(members, rows, strict=True):
            excess = (row.power - 0.05) / math.sqrt(2 * 0.05 * 0.95 / 20_000)
            assert excess < 4.2 and (excess > -4.2 or evaluator(stat).traits.discrete), row


def test_the_direct_method_rejects_by_each_tests_own_pvalue():
    table = gp.powcomp_fast("logistic", [7, 21], n=25, levels=[0.01, 0.1], method="direct", M=1500, seed=1).to_frame()
    x = gp.gensample("logistic", 25, M=1500, seed=1)
    pvalues = [stats.jarque_bera(x, axis=1).pvalue, stats.shapiro(x, axis=1).pvalue]
    assert table.power.tolist() == [np.mean(p <= level) for level in (0.01, 0.1) for p in pvalues]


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
