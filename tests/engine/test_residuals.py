"""Tests that see the residuals of a regression."""

import numpy as np
import pytest

import gofpower as gp
from support import UNLIKE_TESTS


@UNLIKE_TESTS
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
