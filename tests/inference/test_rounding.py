"""Rounding noise breaks no tie: whole numbers give the results of the same data in any unit and precision."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower import inference as gi
from gofpower.catalog import Invariance
from gofpower.catalog.statistic import evaluator
from gofpower.numerics.rounding import relative_noise, with_ties_restored
from support import B


def differences(k):
    """Tenths, each as the difference of two other tenths."""
    before = np.arange(k.size).reshape(k.shape) % 37
    return (k + before) / 10 - before / 10


UNITS = {
    "tenths": lambda k: k / 10,
    "thirds": lambda k: k / 3,
    "Fahrenheit": lambda k: k / 10 * 1.8 + 32,
    "far": lambda k: k / 10 + 1e9,
    "centred": lambda k: (k / 10 + 1000) - 1004.8,
    "float32": lambda k: (k / 10).astype(np.float32),
    "float32 as a list": lambda k: (k / 10 + 100).astype(np.float32).tolist(),
    "tiny": lambda k: k * 1e-171,
    "differences": differences,
    "huge whole numbers": lambda k: k + 2.0**51,
    "whole float32": lambda k: (k + 2**23).astype(np.float32),
    "quarters": lambda k: k / 4 + 1e6,
}
units = pytest.mark.parametrize("unit", UNITS.values(), ids=UNITS)
SAMPLE = np.array([43, 46, 46, 48, 48, 49, 50, 51, 51, 52])
RNG = np.random.default_rng(1)
Y, GROUP = RNG.integers(40, 56, 36), np.arange(36) % 3


@units
def test_the_half_sample_mode(unit):
    assert gp.statcompute("laplace_subramanian_dixit", unit(SAMPLE)).statistic == pytest.approx(9 / 17, rel=1e-4)


def outcome(statistic, rows):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gp.GofpowerWarning)
        return gp.statcompute(statistic, rows).statistic


INVARIANT = [
    statistic
    for statistic in map(gp.stat, [*range(1, 113), "mgg", "cabilio_masaro", "mira", "runs", "bartels", "cox_stuart"])
    if evaluator(statistic).traits.invariance in (Invariance.AFFINE, Invariance.LOCATION_SCALE)
]


@pytest.mark.parametrize("statistic", INVARIANT, ids=str)
def test_every_invariant_statistic(statistic):
    for n in (12, 15):
        rows = np.random.default_rng(n).integers(40, 58, (60, n))
        expected = outcome(statistic, rows)
        for name, unit in UNITS.items():
            np.testing.assert_allclose(outcome(statistic, unit(rows)), expected, rtol=2e-3, atol=2e-3, err_msg=name)


@units
@pytest.mark.parametrize(
    "call",
    [
        lambda y: gi.levene_test(y, GROUP, True),
        lambda y: gi.levene_test(y, GROUP, True, location="mean"),
        lambda y: gi.levene_test(y, GROUP, True, correction_method="zero_correction"),
        lambda y: gi.levene_test(y, GROUP, True, bootstrap=True, num_bootstrap=200, seed=1),
        lambda y: gi.ltrend_test(y, GROUP, correlation_method="spearman"),
        lambda y: gi.lnested_test(y, GROUP, correlation_method="kendall"),
        lambda y: gi.brunner_munzel_test(y[:20], y[20:]),
        gi.runs_test,
        gi.categorical_runs_test,
        gi.cox_stuart_test,
        gi.bartels_test,
    ],
)
def test_procedures_on_ranks(call, unit):
    assert call(unit(Y)).pvalue == pytest.approx(call(Y).pvalue, rel=1e-9)


TRENDS = [
    lambda y, group: gi.levene_test(y, group),
    lambda y, group: gi.levene_test(y, group, kruskal_test=True),
    lambda y, group: gi.neuhauser_hothorn_test(y, group),
    *(
        lambda y, group, test=test, method=method: test(y, group, correlation_method=method)
        for test in (gi.ltrend_test, gi.lnested_test)
        for method in ("pearson", "spearman", "kendall")
    ),
]


@pytest.mark.parametrize("call", TRENDS)
@pytest.mark.parametrize("groups", [4, 7])
def test_groups_of_two_are_refused(call, groups):
    with pytest.raises(ValueError, match="constant within every group"):
        call(np.random.default_rng(groups).normal(size=2 * groups), np.arange(2 * groups) // 2)


@pytest.mark.parametrize("call", TRENDS)
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_equal_spreads_far_from_zero_are_refused(call, kind):
    y = np.array([offset + tenths for offset in (10000, 20000, 40000) for tenths in (0.1, 0.3, 0.1, 0.3)], kind)
    with pytest.raises(ValueError, match="constant within every group"):
        call(y, np.arange(12) // 4)


def test_a_far_group_does_not_blur_the_ranks_of_the_others():
    y = np.where(GROUP == 0, Y / 10, Y * 1e-7)
    assert gi.levene_test(y + 1e11 * (GROUP == 0), GROUP, True).pvalue == gi.levene_test(y, GROUP, True).pvalue


def test_ties_among_residuals_are_seen():
    model, y = gp.regression(np.eye(3)[GROUP]), Y / 10 + 1e5
    with pytest.warns(gp.GofpowerWarning, match="ties") as caught:
        gp.pvalue_mc(y, "laplace_choi_kim_vasicek", model=model, M=99, seed=1, n_jobs=1)
    exact = 12 * Y - np.bincount(GROUP, Y)[GROUP]
    assert f"({36 - np.unique(exact).size} zero spacings)" in str(caught[0].message)


def test_a_sample_that_is_constant_but_for_rounding():
    with pytest.raises(ValueError, match="constant"):
        gp.statcompute("shapiro_wilk", [0.3, 0.1 + 0.2] * 5)


def test_whole_numbers_that_floats_cannot_hold():
    with pytest.warns(gp.GofpowerWarning, match="subtract a constant"):
        gp.statcompute("shapiro_wilk", 1_700_000_000 * 10**9 + 100 * np.array(B, np.int64))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from([5, 50, 5000]), st.sampled_from([0, 1e6, 2.0**40]), st.floats(0.01, 3))
def test_continuous_data_are_left_alone(seed, n, offset, shape):
    x = np.random.default_rng(seed).gamma(shape + bool(offset), size=n) + offset
    assert np.array_equal(with_ties_restored(x), x)
    assert relative_noise(np.sort(x)[:, None]) < 1e-15


@pytest.mark.parametrize(
    "design",
    [np.vander(1.7e9 + np.arange(40.0), 3), np.vander(1.7e9 + np.arange(40.0), 4)[:, :3], np.vander(2e15 + Y, 2)],
)
def test_a_column_that_is_lost_to_rounding_has_a_warning(design):
    with pytest.warns(gp.GofpowerWarning, match="dropped.*rounding"):
        assert gp.regression(design).rank < design.shape[1]


def test_a_plainly_redundant_column_has_none():
    t = np.arange(36.0)
    assert gp.regression(np.c_[np.ones(36), np.eye(3)[GROUP], 1.7e9 + t, 0 * t]).rank == 4
    assert gp.regression(np.c_[t / 10, Y / 10, t / 10 + Y / 10]).rank == 2


def test_residuals_keep_their_digits_far_from_zero():
    found = [
        gp.pvalue_mc(Y, "jarque_bera", model=gp.regression(np.vander(t, 3)), M=99, seed=1, n_jobs=1).statistic
        for t in (np.arange(36.0), 3e7 + np.arange(36.0))
    ]
    assert found[1] == pytest.approx(found[0], rel=1e-7)
