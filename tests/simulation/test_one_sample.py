import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gofpower as gp
from support import B

READ_ONLY = B.copy()
READ_ONLY.flags.writeable = False


@pytest.mark.parametrize(
    "x",
    [
        *(B.tolist(), B.astype(np.int32), B.astype(np.uint8), B.astype(np.float32), READ_ONLY),
        *(
            pd.Series(B, index=range(50, 62)),
            pd.Series(B).astype("Int64"),
            np.repeat(B[::-1], 2)[::2],
            B.astype(object),
        ),
    ],
)
def test_any_container_gives_the_same_result_and_is_left_alone(x):
    before = np.array(x)
    wilk, bera = gp.statcompute(21, x), gp.statcompute(7, x)
    assert (wilk.statistic, bera.statistic) == pytest.approx((0.84248785, 2.61086462), abs=5e-9)
    assert (wilk.pvalue, bera.pvalue) == pytest.approx((0.0296886, 0.2710553), abs=5e-8)
    np.testing.assert_array_equal(np.array(x), before)


def test_extreme_samples():
    three = gp.statcompute(21, [4, 4, 9])
    assert three.statistic == pytest.approx(0.75) and 0 <= three.pvalue < 1e-12
    outlier = gp.statcompute(2, [*range(1, 2000), 1e9])
    assert outlier.statistic == pytest.approx(772.257411, abs=1e-6) and 0 < outlier.pvalue < 1e-20


@pytest.mark.parametrize(
    ("stat", "x", "message"),
    [
        (21, [], "empty"),
        (21, [1, 2, np.nan, 4], "NaN at position 2"),
        (21, pd.Series([1, None, 3, 4], dtype="Int64"), "NaN at position 1"),
        (21, np.ma.masked_equal([1, 2, 3, 0], 0), "NaN at position 3"),
        (21, [[1, 2, 3], [1, -np.inf, 2]], "-inf at row 1, position 1"),
        (21, [[1, 2, 3], [2, 2, 2]], "row 1 of x is constant"),
        (21, [[1, 2, 3], [2, 2]], "equal length"),
        (21, np.ones((2, 3, 4)), "shape"),
        (63, [0.1, 0.2, 1.5, 0.3], r"1.5 at position 2.*\[0, 1\]"),
        (32, [1, 1, 1, 1, 2], "undefined"),
        ("normality", B, "family"),
    ],
)
def test_unusable_data(stat, x, message):
    with pytest.raises(ValueError, match=message):
        gp.statcompute(stat, x)


@pytest.mark.parametrize("x", [["1", "2", "3"], [1j, 2, 3], "123", {1, 2, 3}, [1, None, "a"]])
def test_data_that_are_not_numbers(x):
    with pytest.raises(TypeError, match="real numbers"):
        gp.statcompute(21, x)


def test_omitted_nan_are_counted_and_shown():
    result = gp.statcompute(21, [np.nan, *B, None], nan_policy="omit")
    assert (result.n, result.dropped, result.statistic) == (12, 2, gp.statcompute(21, B).statistic)
    assert "NaN dropped 2" in " ".join(str(result).split())
    rows = gp.statcompute(21, [[*B, 50], [*B, np.nan]], nan_policy="omit")
    np.testing.assert_allclose(rows.statistic, [stats.shapiro([*B, 50])[0], stats.shapiro(B)[0]])


def test_decisions():
    assert gp.statcompute(21, B, levels=[0.01, 0.05]).decision == {0.01: False, 0.05: True}
    assert gp.statcompute(3, B).decision == {0.05: None}
    value = gp.statcompute(3, B).statistic
    assert gp.statcompute(3, B, levels=[0.1, 0.05], crit_right=[value - 0.01, value]).decision == {
        0.1: True,
        0.05: False,
    }
    with pytest.raises(ValueError, match="crit_right alone"):
        gp.statcompute(3, B, crit_left=1)


def test_warnings_name_their_cause():
    with pytest.warns(gp.GofpowerWarning, match="pvalue_mc") as caught:
        gp.statcompute(21, gp.gensample(2, 5001, seed=1))
    assert caught[0].filename == __file__
    with pytest.warns(gp.GofpowerWarning, match="ties"):
        assert gp.statcompute(73, [0.1, 0.4, 0.4, 0.9]).statistic == np.inf


def test_more_samples_extend_the_same_sequence():
    many = gp.gensample("gamma(2.5)", 30, M=3000, seed=1)
    np.testing.assert_allclose(gp.gensample("gamma(2.5)", 30, seed=1), many[0], rtol=1e-14)
    np.testing.assert_allclose(gp.gensample("gamma(2.5)", 30, M=1500, seed=1), many[:1500], rtol=1e-14)
