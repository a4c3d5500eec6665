"""calc_fx, the three plots, and the coverage of their bands."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gofpower as gp
from gofpower.estimation.bands import null_band, size_power_band
from gofpower.figures.pvalue_functions import GRID
from support.figures import curves, invented_pvalues, legend_texts, ribbon

UNIFORM = np.random.default_rng(1).random((2000, 2))
ZOOMED = np.arange(1, 201) / 2000


def shares(pvalues, grid):
    return np.searchsorted(np.sort(pvalues), grid + 1e-13) / len(pvalues)


def looked_up(values, reference, two_sided=False):
    below = np.searchsorted(np.sort(reference), values)
    tail = np.minimum(below, len(reference) - below) if two_sided else len(reference) - below
    return np.minimum((1 + two_sided) * (1 + tail) / (len(reference) + 1), 1)


def test_the_default_grid():
    thousandths = [*range(1, 11), *range(15, 991, 5), *range(991, 1000)]
    assert gp.calc_fx(UNIFORM).index.tolist() == [float(f"0.{k:03}") for k in thousandths] and len(thousandths) == 215


@given(st.lists(st.none() | st.integers(0, 100), min_size=1).filter(lambda ks: set(ks) != {None}))
def test_calc_fx_counts_ties_and_leaves_out_nan(hundredths):
    known = [k for k in hundredths if k is not None]
    found = gp.calc_fx([np.nan if k is None else k / 100 for k in hundredths], grid=1 - np.arange(101)[::-1] / 100)
    assert found[0].tolist() == [sum(k <= level for k in known) / len(known) for level in range(101)]


def test_power_read_off_the_plots_is_that_of_powcomp_fast():
    options = {"n": 30, "N": 20_000, "M": 20_000, "method": "mc", "seed": 1}
    alternative, null = (gp.many_pval(law, [43, 44], **options) for law in (2, 1))
    table = gp.powcomp_fast(2, [43, 44], n=30, levels=[0.01, 0.05, 0.1], M=20_000, seed=2).to_frame()
    lines = dict(
        zip(alternative.to_frame(), curves(gp.plot_sizepower(alternative, null).axes[0]).values(), strict=True)
    )
    for row in table.itertuples():
        assert abs(gp.calc_fx(alternative).loc[row.level, row.stat] - row.power) < 4 * np.sqrt(2) * row.se
        assert abs(np.interp(row.level, *lines[row.stat].T) - row.power) < 4 * np.sqrt(2) * row.se


@pytest.mark.parametrize(
    ("N", "M", "two_sided", "grid"),
    [
        (50, None, False, GRID),
        (5000, None, False, ZOOMED),
        (2000, 2000, False, GRID),
        (2000, 2000, True, GRID),
        (3000, 99, False, GRID),
        (3000, 500, True, ZOOMED),
    ],
)
def test_the_band_holds_95_percent_of_whole_curves(N, M, two_sided, grid):
    rng, (low, high), held = np.random.default_rng(2), null_band(grid, N, M, two_sided), 0
    for _ in range(1500):
        curve = shares(rng.random(N) if M is None else looked_up(rng.random(N), rng.random(M), two_sided), grid)
        held += np.all((low <= curve) & (curve <= high))
    assert held / 1500 == pytest.approx(0.95, abs=0.025)  # about four standard errors, the band's own included


@pytest.mark.parametrize(
    ("N_null", "N", "M", "shift"), [(2000, 2000, None, 1), (300, 3000, None, 2), (2000, 2000, 1000, 1)]
)
def test_the_size_power_band_holds_the_true_curve(N_null, N, M, shift):
    rng, held = np.random.default_rng(3), 0
    for _ in range(120):
        drawn = rng.normal(size=N_null), rng.normal(shift, size=N)
        pvalues = [stats.norm.sf(x) if M is None else looked_up(x, rng.normal(size=M)) for x in drawn]
        size, power = (shares(each, GRID) for each in pvalues)
        low, high = size_power_band(size, power, N_null if M is None else 1 / (1 / N_null + 2 / M), N, GRID)
        truth = stats.norm.sf(stats.norm.isf(size) - shift)
        held += np.all((low - 1e-12 <= truth) & (truth <= high + 1e-12))
    assert held >= stats.binom.ppf(0.001, 120, 0.95)


def test_the_size_power_band_is_no_wider_than_it_must_be():
    low, high = size_power_band(GRID, GRID, 10_000, 10_000, GRID)
    standard_error = np.sqrt(2 * 0.25 / 10_000)
    assert 2.8 < np.interp(0.5, GRID, high - low) / 2 / standard_error < 3.4


def test_what_is_drawn():
    result = invented_pvalues(UNIFORM**1.2)
    expected = shares(result.values[:, 1], GRID)
    np.testing.assert_array_equal(curves(result.plot().axes[0])["$AD^*$"], np.c_[GRID, expected])
    np.testing.assert_array_equal(curves(result.plot(kind="discrepancy").axes[0])["$AD^*$"][:, 1], expected - GRID)
    zoomed = gp.plot_pvalue(result, zoom=0.1).axes[0]
    assert zoomed.get_xlim() == (0, 0.1) and zoomed.get_ylim()[1] < 0.2
    np.testing.assert_allclose(curves(zoomed)["$AD^*$"], np.c_[ZOOMED, shares(result.values[:, 1], ZOOMED)])
    assert not gp.plot_pvalue(result, band=False).axes[0].collections


def test_the_band_drawn_counts_the_null_sample_even_through_frames():
    def width(pvalues):
        x, low, high = ribbon(gp.plot_discrepancy(pvalues).axes[0])
        return np.interp(0.5, x, high - low)

    exact, simulated = invented_pvalues(UNIFORM), invented_pvalues(UNIFORM, M=2000)
    assert width(simulated) / width(exact) == pytest.approx(np.sqrt(2), rel=0.05)
    assert width(gp.calc_fx(simulated).iloc[:, :1]) == width(gp.calc_fx(simulated.to_frame())) == width(simulated)
    assert width(gp.calc_fx(UNIFORM)) == width(exact)
    assert not gp.plot_pvalue(pd.DataFrame({"typed": [0.1, 0.6]}, index=[0.1, 0.5])).axes[0].collections


def test_only_separate_null_samples_widen_the_size_power_band():
    def width(null_seed, M):
        figure = gp.plot_sizepower(invented_pvalues(UNIFORM, M=M), invented_pvalues(UNIFORM, M=M, seed=null_seed))
        x, low, high = ribbon(figure.axes[0])
        return np.interp(0.5, x, high - low)

    assert width(1, 2000) == width(2, None)
    assert width(2, 2000) / width(1, 2000) == pytest.approx(np.sqrt(2), rel=0.1)


def test_failed_replicates_are_named_and_widen_the_band():
    values = np.c_[UNIFORM, np.full(2000, np.nan)]
    values[500:, 1] = np.nan
    result = invented_pvalues(values)
    figure = result.plot()
    assert legend_texts(figure)[1:3] == ["$AD^*$ (1,500 failed)", "$Z_C$ (no p-values)"]
    np.testing.assert_array_equal(ribbon(figure.axes[0])[1:], null_band(GRID, 500, None))
    assert legend_texts(gp.plot_sizepower(result, result, zoom=0.1))[2] == "$Z_C$ (no p-values)"


def test_a_discrete_test_has_only_the_sizes_that_it_can_attain():
    counts = np.arange(6)
    null, alternative = (
        np.repeat(counts, np.rint(1024 * stats.binom.pmf(counts, 5, p)).astype(int)) for p in (0.5, 0.75)
    )
    results = [invented_pvalues(stats.binom.sf(x - 1, 5, 0.5), [21]) for x in (alternative, null)]
    expected = np.c_[stats.binom.sf(counts, 5, 0.5), stats.binom.sf(counts, 5, 0.75)][::-1]
    np.testing.assert_allclose(curves(gp.plot_sizepower(*results).axes[0])["$W$"], expected, atol=1e-12)


def test_size_power_pairs_tests_by_name_and_undoes_a_wrong_size():
    alternative, null = invented_pvalues(UNIFORM**3), invented_pvalues(UNIFORM[:, ::-1] ** 3, [2, 1])
    for arguments, zoom in (((alternative, null), 0.05), ((gp.calc_fx(alternative), null), None)):
        for points in curves(gp.plot_sizepower(*arguments, zoom=zoom).axes[0]).values():
            assert len(points) > 10 and np.array_equal(*points.T)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda p: gp.calc_fx([0.5, 1.5]), ValueError, r"pvalues must lie in \[0, 1\], and 1.5"),
        (lambda p: gp.calc_fx("text"), TypeError, "pvalues must be a result of many_pval"),
        (lambda p: gp.calc_fx([]), ValueError, "a row a sample"),
        (lambda p: gp.calc_fx(p, grid=[1, 5, 10]), ValueError, "grid must lie in"),
        (lambda p: gp.calc_fx(p, grid=np.linspace(0, 1, 10**6)), ValueError, "1 to 10,000 levels"),
        (lambda p: gp.plot_pvalue(p.to_frame()), ValueError, "pass it to calc_fx"),
        (lambda p: gp.plot_pvalue(p, zoom=5), ValueError, "zoom must be"),
        (lambda p: gp.plot_pvalue(p, zoom=True), TypeError, "zoom must be"),
        (lambda p: gp.plot_pvalue(gp.calc_fx(p), zoom=1e-4), ValueError, "first level of the grid"),
        (lambda p: gp.plot_pvalue(p, ax="left"), TypeError, "ax must be"),
        (lambda p: p.plot(kind="qq"), ValueError, "kind must be"),
        (lambda p: gp.plot_sizepower(p), TypeError, "null must be"),
        (lambda p: gp.plot_sizepower(p, invented_pvalues(UNIFORM, n=50)), ValueError, "n = 20 and n = 50"),
        (lambda p: gp.plot_sizepower(p, invented_pvalues(UNIFORM, M=99)), ValueError, "in one way"),
        (lambda p: gp.plot_sizepower(p, invented_pvalues(UNIFORM, [1, 21])), ValueError, "null has no p-values of"),
        (lambda p: gp.plot_sizepower(gp.calc_fx(p), gp.calc_fx(p, [0.5])), ValueError, "one grid"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call(invented_pvalues(UNIFORM))
