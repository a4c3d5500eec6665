"""Plain functions in whole studies."""

import numpy as np
import pytest

import gofpower as gp


def median_gap(x):
    return abs(x.mean() - np.median(x)) / x.std()


def test_a_study_is_the_same_with_and_without():
    fast, slow = (gp.stat(median_gap, alter="greater", null="normal", accelerate=flag) for flag in (True, False))
    tables = [gp.powcomp_fast(["cauchy", "uniform"], test, n=20, M=500, seed=1, n_jobs=1) for test in (fast, slow)]
    assert tables[0].to_frame().equals(tables[1].to_frame())


def test_a_vectorized_function_need_not_give_axis_a_default():
    test = gp.stat(lambda rows, axis: rows.max(axis=axis), vectorized=True, alter="greater")
    assert gp.statcompute(test, [1.0, 5.0, 2.0]).statistic == 5


def test_accelerate_must_be_a_truth_value():
    with pytest.raises(ValueError, match="accelerate must be True or False"):
        gp.stat(median_gap, accelerate="never")
