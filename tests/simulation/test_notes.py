"""Warnings about failed replicates and values out of range."""

import numpy as np
import pytest

import gofpower as gp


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
