"""Awkward input, for every function at once."""

import dataclasses
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower import inference as gi
from support import B

X = np.array([9.0, 2, 28, 3, 44, 5, 1, 14, 8, 27, 2, 15, 31, 7, 6, 20, 11, 3])
GROUP = np.array(list("abcabcabcabcabcacc"))
SIMULATED = {"n_sim": 200, "seed": 1}
RESAMPLED = {"bootstrap": True, "num_bootstrap": 200, "seed": 1}


def calls(*rows):
    return [pytest.param(f, options, id="-".join([f.__name__, *map(str, options.values())])) for f, options in rows]


INVARIANT = calls(
    (gi.sj_test, {}),
    (gi.sj_test, {"crit_values": "empirical", **SIMULATED}),
    (gi.rjb_test, {}),
    (gi.shapiro_test, {}),
    (gi.lilliefors_test, {}),
    (gi.laplace_test, SIMULATED),
    (gi.symmetry_test, {"num_bootstrap": 100, "seed": 1}),
    (gi.symmetry_test, {"option": "M", "boot": False}),
    (gi.bartels_test, {}),
    (gi.runs_test, {}),
    (gi.runs_test, {"method": "exact"}),
    (gi.categorical_runs_test, {}),
    (gi.cox_stuart_test, {}),
    (gi.box_pierce_test, {"lag": 3}),
)
ONE_SAMPLE = INVARIANT + calls(
    *((f, {}) for f in (gi.j_maad, gi.cd, gi.gini_index, gi.lorenz_curve, gi.rqq, gi.kolmogorov_test)),
    (gi.lilliefors_test, {"dist": "expon", **SIMULATED}),
)
GROUPED = calls(
    (gi.levene_test, {}),
    (gi.levene_test, {"location": "mean", "kruskal_test": True}),
    (gi.levene_test, {"kruskal_test": True, "correction_method": "zero_correction"}),
    (gi.levene_test, {"location": "trim_mean", **RESAMPLED}),
    (gi.ltrend_test, {}),
    (gi.ltrend_test, {"correlation_method": "spearman"}),
    (gi.ltrend_test, {"correlation_method": "kendall", **RESAMPLED}),
    (gi.neuhauser_hothorn_test, {"tail": "both"}),
    (gi.lnested_test, {"combine": "liptak"}),
    (gi.lnested_test, RESAMPLED),
    (gi.mma_test, {}),
    (gi.robust_mmm_test, {}),
)
MOVES = [lambda x: x + 2.0**40, lambda x: x * 1e-170, lambda x: x * 1e170, lambda x: x * 3e306, lambda x: x / 10 + 7.3]


def numbers(result):
    if isinstance(result, float):
        return [float(result)]
    values = [getattr(result, field.name) for field in dataclasses.fields(result)]
    return [value for value in values if isinstance(value, float) and not np.isnan(value)]


@pytest.mark.parametrize(("function", "options"), ONE_SAMPLE)
def test_any_container_and_nan(function, options):
    expected, frozen = numbers(function(X, **options)), X.copy()
    frozen.flags.writeable = False
    kinds = [X.tolist(), tuple(X), frozen, np.repeat(X, 2)[::2], pd.Series(X, index=X[::-1]).astype("Int64")]
    for x in kinds + [X.astype(kind) for kind in (np.uint8, np.int32, np.float32, np.float16)]:
        assert numbers(function(x, **options)) == expected
    holed = [*X[:3], None, *X[3:], np.nan]
    if function is gi.box_pierce_test:  # a gap inside its series keeps its place
        holed = [None, *X, np.nan]
    for x in (holed, pd.Series(holed, dtype="Float64"), np.ma.masked_equal(np.r_[X, -1, -1], -1)):
        result = function(x, **options)
        assert (numbers(result), result.dropped) == (expected, 2) and "NaN dropped" in str(result)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    with pytest.raises(ValueError, match=f"NaN at position {holed.index(None)}"):
        function(holed, nan_policy="raise", **options)


@pytest.mark.parametrize(("function", "options"), ONE_SAMPLE)
def test_unusable_samples(function, options):
    with pytest.raises(ValueError, match="inf at position 18"):
        function([*X, np.inf], **options)
    for x in ([], [np.nan] * 9):
        with pytest.raises(ValueError, match=r"empty|no values|too few"):
            function(x, **options)
    with pytest.raises(ValueError, match="one dimension"):
        function(X.reshape(2, 9), **options)
    with pytest.raises(TypeError):
        function("123456", **options)


@pytest.mark.parametrize(
    ("function", "options"), INVARIANT + calls((gi.rqq, {}), (gi.lilliefors_test, {"dist": "expon"}))
)
def test_constant_samples(function, options):
    if function is gi.cox_stuart_test:
        with pytest.warns(gp.GofpowerWarning, match="constant"):
            result = function([4.0] * 10)
        assert (result.statistic, result.pvalue, result.n_pairs) == (0, 1, 0) and "rejected" not in repr(result)
    else:
        with pytest.raises(ValueError, match="constant"):
            function([0.1] * 10, **options)


@pytest.mark.parametrize(
    ("function", "least"),
    [
        (gi.sj_test, 3),
        (gi.rjb_test, 3),
        (gi.shapiro_test, 3),
        (gi.laplace_test, 3),
        (gi.lilliefors_test, 5),
        (gi.bartels_test, 3),
        (gi.cox_stuart_test, 2),
        (gi.gini_index, 2),
        (gi.lorenz_curve, 2),
        (gi.rqq, 2),
    ],
)
def test_the_smallest_samples(function, least):
    assert np.isfinite(numbers(function(X[:least]))).all()
    with pytest.raises(ValueError, match=f"n >= {least}"):
        function(X[: least - 1])


@pytest.mark.parametrize(("function", "options"), INVARIANT)
def test_huge_offsets_and_scales(function, options):
    for move in MOVES:
        assert numbers(function(move(X), **options)) == pytest.approx(numbers(function(X, **options)), rel=1e-9)


@pytest.mark.parametrize(("function", "options"), GROUPED)
def test_huge_offsets_and_scales_in_groups(function, options):
    expected = function(X, GROUP, **options)
    for move in MOVES:
        found = function(move(X), GROUP, **options)
        assert (found.statistic, found.pvalue) == pytest.approx((expected.statistic, expected.pvalue), rel=1e-9)


@pytest.mark.parametrize("scale", [1e-170, 1e170, 3e306])
def test_measures_at_huge_scales(scale):
    x = X * scale
    assert gi.j_maad(x) / scale == pytest.approx(gi.j_maad(X + 2.0**40))
    assert [gi.cd(x), gi.gini_index(x)] == pytest.approx([gi.cd(X), gi.gini_index(X)])
    assert gi.lorenz_curve(x).l == pytest.approx(gi.lorenz_curve(X).l)
    assert gi.lorenz_curve(x, X[::-1] * 1e-170).l == pytest.approx(gi.lorenz_curve(X[::-1] / X).l)
    assert gi.rqq(x, "classical", "mean").y == pytest.approx(gi.rqq(X + 2.0**40, "classical", "mean").y, rel=1e-12)
    assert gi.ltrend_test(x, GROUP, np.arange(3) * scale).slope == pytest.approx(gi.ltrend_test(X, GROUP).slope)
    exponential = [gi.lilliefors_test(values, "expon", **SIMULATED).statistic for values in (x, X)]
    assert exponential[0] == pytest.approx(exponential[1])


@pytest.mark.parametrize(("function", "options"), GROUPED)
def test_groups_of_any_kind(function, options):
    expected = numbers(function(X, GROUP, **options))
    renamed = pd.Series(GROUP).map({"a": "low", "b": "mid", "c": "high"})
    ordered = pd.Categorical(renamed, categories=["unused", "low", "mid", "high"])
    codes = ordered.codes.astype(int)
    for group in (list(GROUP), pd.Series(GROUP, dtype="string"), ordered, pd.Series(ordered), codes, codes * 1.0):
        assert numbers(function(X, group, **options)) == expected
    assert numbers(function(X, pd.Categorical(9 - codes**2, categories=[8, 5, 0]), **options)) == expected
    assert function(X, ordered, **options).groups == ("low", "mid", "high")
    holed = function([np.nan, 50, 60, *X], ["empty", None, np.nan, *GROUP], **options)
    assert (numbers(holed), holed.dropped, holed.n) == (expected, 3, 18)


@pytest.mark.parametrize(("function", "options"), GROUPED)
def test_unusable_groups(function, options):
    for y, group, message in [
        (X, GROUP[1:], "one label for each of the 18"),
        (X, ["a"] * 18, "at least 2 groups"),
        (X, ["z", *GROUP[1:]], "group 'z' has too few"),
        (X * 0 + 0.1, GROUP, "constant"),
        (np.where(GROUP == "a", 0.1, 0.7), GROUP, "constant"),
        ([np.inf, *X[1:]], GROUP, "inf at position 0"),
    ]:
        with pytest.raises(ValueError, match=message):
            function(y, group, **options)
    with pytest.raises(ValueError, match="group has NaN at position 17"):
        function(X, [*GROUP[1:], None], nan_policy="raise", **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gi.brunner_munzel_test([2, 4, 5], [7, 8, 11, 12]), r"do not overlap.*2/35 = 0\.0571"),
        (lambda: gi.brunner_munzel_test([2, 2], [2, 2]), "constant"),
        (lambda: gi.runs_test(list("HHHHH")), "single run"),
        (lambda: gi.runs_test([1, 1, 1, 2, 1, 3, 1]), "no value below its median.*single run"),
        (lambda: gi.runs_test([1, 2, 3]), "without the values that equal its median"),
        (lambda: gi.runs_test(list("abcabc")), "categorical_runs_test"),
        (lambda: gi.categorical_runs_test(list("abcd")), "no label of x repeats"),
        (lambda: gi.categorical_runs_test(list("abc") * 400, method="exact"), "n <= 1000"),
        (lambda: gi.levene_test([0.1, 0.7, 1.3, 2.9], list("aabb"), location="mean"), "constant within every group"),
        (lambda: gi.ltrend_test([0.1, 0.7, 1.3, 2.9], list("aabb")), "constant within every group"),
        (lambda: gi.lnested_test([1.1, 1.3, 2.1, 2.3], list("aabb")), "all equal"),
        (lambda: gi.levene_test(X, GROUP, location="mean", correction_method="zero.removal"), "needs location"),
        (lambda: gi.levene_test(X, GROUP, trim_alpha=0.6), "trim_alpha"),
        (lambda: gi.levene_test(X, GROUP, num_bootstrap=0), "num_bootstrap"),
        (lambda: gi.levene_test(X, GROUP, bootstrap=True, num_bootstrap=1e12), "memory"),
        (lambda: gi.ltrend_test(X, GROUP, score=[1, 1, 1]), "score is constant"),
        (lambda: gi.ltrend_test(X, GROUP, score=[1, 2]), "each of the 3 groups"),
        (lambda: gi.ltrend_test(X, GROUP, score=X), "constant within a group"),
        (lambda: gi.mma_test([1, 1, 2, 3], list("aabb")), "group 'a' is constant"),
        (lambda: gi.robust_mmm_test([1, 2, 4, 0.1, 0.1, 3], list("aaabbb")), "group 'b' is constant but for one"),
        (lambda: gi.symmetry_test(X[:5]), "two resample sizes"),
        (lambda: gi.symmetry_test(X, side="up"), "side must be 'both' or 'left' or 'right'"),
        (lambda: gi.box_pierce_test(X, lag=18), "less than n = 18"),
        (lambda: gi.rqq([1, 1, 1, 2]), "MAD of x is 0"),
        (lambda: gi.rqq(X, alpha=0.5), "below 0.5"),
        (lambda: gi.cd([-1, 0, 2]), "median of x is 0"),
        (lambda: gi.gini_index([0.1, 0.2, -0.3]), "mean of x is 0"),
        (lambda: gi.lorenz_curve([1, -2]), "-2.0 at position 1"),
        (lambda: gi.lorenz_curve([0, 0]), "all 0"),
        (lambda: gi.lorenz_curve([1, 2], [1, 1.5], mul=True), "whole numbers"),
        (lambda: gi.lorenz_curve([1, 2], [1, 1e15], mul=True), "memory"),
        (lambda: gi.nig_parameter(0, 1, 1, 1), "must exceed 5/3"),
        (lambda: gi.nig_parameter(0, 0, 1, 0), "variance must be"),
        (lambda: gi.kolmogorov_test(X, "nrom"), "Did you mean 'norm'"),
        (lambda: gi.kolmogorov_test(X, "poisson", (3,)), "not a continuous law"),
        (lambda: gi.kolmogorov_test(X, "gamma"), r"\(a, loc, scale\)"),
        (lambda: gi.kolmogorov_test(X, "norm", (0, -1)), "must give a probability"),
        (lambda: gi.kolmogorov_test(X, lambda x: 1 / x), "falls"),
        (lambda: gi.lilliefors_test([np.nan, 1, -2], "expon"), "-2.0 at position 2"),
        (lambda: gi.lilliefors_test(X, "expon", "approximation"), "no approximation"),
        (lambda: gi.cmh_test(np.ones((2, 2, 3))), "stratum first"),
        (lambda: gi.cmh_test([[1, -2], [3, 4]]), r"-2 at position \(0, 0, 1\)"),
        (lambda: gi.cmh_test([[0, 0], [3, 4]]), "empty row"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_bootstrap_that_is_nearly_always_undefined_ends():
    from gofpower.inference.resampling import Resampling

    with pytest.raises(ValueError, match="too few distinct values"):
        Resampling(1000, 1).simulate(lambda rng, count: np.where(rng.random(count) < 1e-3, 1.0, np.nan), 10)


def test_undefined_resamples_are_drawn_again():
    result = gi.symmetry_test([0] * 6 + [1], num_bootstrap=999, seed=1)
    assert result.M == 999 and 0 < result.pvalue <= 1
    y = np.r_[np.zeros(19), 1]
    assert gi.levene_test(y, np.arange(20) // 10, bootstrap=True, seed=1).pvalue > 0.5


def test_option_words_ignore_case_and_separators():
    plain = gi.levene_test(X, GROUP, location="trim_mean", correction_method="correction_factor")
    assert repr(gi.levene_test(X, GROUP, location="Trim.Mean", correction_method="correction factor")) == repr(plain)
    assert gi.runs_test(X, "Two.Sided").pvalue == gi.runs_test(X).pvalue


def test_measures_are_floats():
    measure = gi.gini_index([*B, np.nan])
    assert isinstance(measure, float) and measure + 0 == gi.gini_index(B) and f"{measure:.2f}" == "0.56"
    assert gi.j_maad([3, 3]) == 0 == gi.cd([3])


@pytest.fixture(scope="module")
def million():
    return np.random.default_rng(1).normal(10, size=1_000_000)


@pytest.mark.parametrize(
    ("function", "options"),
    calls(
        *((f, {}) for f in (gi.sj_test, gi.kolmogorov_test, gi.bartels_test, gi.cox_stuart_test)),
        (gi.symmetry_test, {"option": "M", "boot": False}),
        (gi.runs_test, {"method": "exact"}),
        (gi.box_pierce_test, {"lag": 100_000}),
    ),
)
def test_a_million_observations(function, options, million):
    result = function(million - 10, **options)
    assert result.n == million.size and result.pvalue > 1e-4
    assert result.pvalue < 1 - 1e-4 or function is gi.box_pierce_test


@pytest.mark.parametrize(
    ("function", "options"),
    [GROUPED[i] for i in (0, 5, 7, 8, 10, 11)] + calls((gi.ltrend_test, {"correlation_method": "kendall"})),
)
def test_a_million_observations_in_groups(function, options, million):
    result = function(million, np.arange(million.size) % 4, **options)
    assert result.n == million.size and 1e-4 < result.pvalue < 1 - 1e-4


def test_a_million_observations_elsewhere(million):
    assert gi.gini_index(million) == pytest.approx(0.1 / np.sqrt(np.pi), rel=0.005)
    assert gi.brunner_munzel_test(million[::2], million[1::2]).estimate == pytest.approx(0.5, abs=0.003)
    assert 1e-4 < gi.categorical_runs_test(million.round()).pvalue < 1 - 1e-4
    with pytest.warns(gp.GofpowerWarning, match="5000"):
        gi.shapiro_test(million)


def test_importing_is_cheap():
    code = (
        "import sys, gofpower as gp; gp.inference; assert 'numpy' not in sys.modules;"
        "from gofpower.inference import *;"
        "assert not {'pandas', 'matplotlib', 'scipy.stats'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
