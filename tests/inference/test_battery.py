"""Many tests on one sample."""

import io

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from gofpower import Alter
from gofpower.estimation.monte_carlo_pvalues import overall_pvalue
from support import B

X = np.random.default_rng(1).normal(50, 4, 40)
FEW = ["shapiro_wilk", "jarque_bera", "bonett_seier", "lilliefors", "runs"]


def test_rows_are_those_of_the_single_calls():
    frame = gp.battery(X, [*FEW, "zhang_wu_za"], M=500, seed=3).to_frame()
    assert list(frame) == ["stat", "statistic", "pvalue", "pvalue_formula"] and len(frame) == 6
    for row in frame.itertuples():
        alone = gp.statcompute(row.stat, X)
        np.testing.assert_array_equal([row.statistic, row.pvalue_formula], [alone.statistic, alone.pvalue])
        assert row.pvalue == gp.pvalue_mc(X, row.stat, M=500, seed=3).pvalue


@pytest.mark.parametrize("stat", ["shapiro_wilk", [21, gp.stat(21, name="again")]])
def test_one_test_or_copies_of_it_need_no_allowance(stat):
    result = gp.battery(X, stat, M=999, seed=1)
    assert result.pvalue == pytest.approx(result.to_frame()["pvalue"][0])


def test_the_overall_pvalue_against_a_plain_loop():
    pooled = np.random.default_rng(1).normal(size=(3, 60)).round(1)
    pooled[1, 7] = np.nan
    complete, tails = np.delete(pooled, 7, axis=1), [Alter.LARGE, Alter.SMALL, Alter.TWO_SIDED]

    def key(j):
        above, below = (complete >= complete[:, [j]]).sum(axis=1), (complete <= complete[:, [j]]).sum(axis=1)
        return sorted([above[0], below[1], 2 * min(above[2], below[2])])

    assert overall_pvalue(pooled, tails) == pytest.approx(np.mean([key(j) <= key(0) for j in range(59)]))


def test_every_rank_is_taken_once_so_the_size_is_exact_even_with_many_tests_at_the_floor():
    pooled, tails = np.random.default_rng(1).normal(size=(40, 100)), [Alter.LARGE, Alter.TWO_SIDED] * 20
    pvalues = [overall_pvalue(np.roll(pooled, -j, axis=1), tails) for j in range(100)]
    assert sorted(pvalues) == pytest.approx(np.arange(1, 101) / 100)


def test_the_size_and_the_coverage_of_the_band():
    rows = np.random.default_rng(1).normal(3, 2, (600, 30))
    results = [gp.battery(x, FEW, M=199, seed=seed) for seed, x in enumerate(rows)]
    assert np.mean([result.pvalue <= 0.05 for result in results]) == pytest.approx(0.05, abs=0.03)
    assert stats.kstest([result.pvalue for result in results], "uniform").pvalue > 0.001
    assert np.mean([result._band.outside.any() for result in results]) == pytest.approx(0.05, abs=0.03)


def test_a_gross_departure_gets_the_least_pvalue_and_leaves_the_band():
    result = gp.battery(np.exp(X / 2), M=999, seed=1)
    assert result.pvalue == 1 / 1000 and result._band.outside.any()


def test_offsets_and_scales_change_nothing():
    expected = gp.battery(B, FEW, M=500, seed=1)
    for x in (B + 2.0**40, B * 1e-170, B * 1e170):
        found = gp.battery(x, FEW, M=500, seed=1)
        assert found.pvalue == expected.pvalue and found._band.observed == pytest.approx(expected._band.observed)


def test_a_member_of_a_family_that_does_not_apply_gets_an_empty_row():
    result = gp.battery(X[:4], M=200, seed=1)
    frame = result.to_frame().set_index("stat")
    empty = frame.index[frame["pvalue"].isna()]
    assert 0 < len(empty) < len(frame) and all(any(name in note for note in result.notes) for name in empty)
    assert np.isnan(frame.loc["lilliefors", "pvalue_formula"]) and "not meant for n = 4" in result.notes[-1]
    with pytest.raises(ValueError, match=r"none of the tests applies to x \(n = 1\)"):
        gp.battery([1.0])


def test_a_statistic_that_is_undefined_on_the_sample():
    x = [1, 1, 1, 2, 1, 3, 1]
    with pytest.raises(ValueError, match="runs is undefined"):
        gp.battery(x, [21, "runs"])
    result = gp.battery(x, [21, "runs"], M=200, skip_invalid=True, seed=1)
    assert result.to_frame().iloc[1, 1:].isna().all() and "runs is undefined" in result.notes[0]


def test_ties_give_one_warning_and_a_note():
    with pytest.warns(gp.GofpowerWarning, match="ties") as caught:
        result = gp.battery(B / 50, "uniformity", M=200, seed=1)
    assert len(caught) == 1 and any("ties" in note for note in result.notes)


def test_different_null_laws_need_a_choice():
    with pytest.raises(ValueError, match=r"shapiro_wilk has normal.* and laplace_watson has laplace.*null="):
        gp.battery(X, [21, 44])
    assert gp.battery(X, [21, 44], null="normal", M=200, seed=1).pvalue > 0
    with pytest.raises(ValueError, match="no null law"):
        gp.battery(X, stats.shapiro)


@pytest.mark.parametrize(
    ("x", "family", "message"),
    [
        ([2.0] * 10, "normality", "constant"),
        ([*X, np.nan], "normality", "NaN at position 40"),
        ([0.2, 0.4, 1.5, 0.1], "uniformity", "1.5 at position 2"),
    ],
)
def test_unusable_data(x, family, message):
    with pytest.raises(ValueError, match=message):
        gp.battery(x, family)


def test_it_prints_saves_and_plots_with_names_kept_as_text(tmp_path):
    name = r"50% & $x_1 \oops$ #1"
    null = gp.law(lambda rng, size: rng.normal(size=size), name=name)
    mine = gp.stat(stats.shapiro, name="<b>x</b>")
    result = gp.battery([np.nan, *X], [7, mine], null=null, M=200, nan_policy="omit", seed=1)
    result.save(tmp_path / "battery.json")
    loaded = gp.load(tmp_path / "battery.json")
    assert loaded == result and repr(loaded) == repr(result)
    overall = next(line for line in repr(result).splitlines() if "Overall" in line)
    assert "n = 40 (1 NaN dropped)" in repr(result) and f"{result.pvalue:.4f}" in overall
    assert "<b>x" not in result.to_html() and r"50\%" in result.to_latex(se=True)
    figure = loaded.plot()
    figure.savefig(io.BytesIO(), format="png", dpi=40)
    assert name in figure.axes[0].get_xlabel()
    assert figure.axes[0].lines[1].get_ydata() == pytest.approx(np.sort(X))


def test_a_long_sample_keeps_few_points_and_its_extremes():
    x = np.random.default_rng(1).exponential(7, 5000)
    band = gp.battery(x, "lilliefors_exponential", M=50, seed=1)._band
    assert band.observed.size <= 500 and band.observed[[0, -1]] * band.scale == pytest.approx([x.min(), x.max()])
    assert (band.location, band.scale) == pytest.approx((0, x.mean()))
