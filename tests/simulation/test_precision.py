"""Replicates are added until the errors are small enough."""

import numpy as np
import pytest

import gofpower as gp
from support.exact_power import t_test_power


def test_precision_gives_errors_of_that_size():
    def run(seed):
        return gp.powcomp_fast(["normal(0.4, 1)", "normal(1, 1)"], 83, n=15, precision=0.002, seed=seed)

    rows = [run(seed)._rows for seed in range(60)]
    assert all(row.se <= 0.002 for pair in rows for row in pair) and run(0)._rows == rows[0]
    assert rows[0][1].replicates < rows[0][0].replicates < rows[0][0].null_replicates
    assert 0.0013 < np.sqrt(np.mean([(pair[0].power - t_test_power(15, 0.4)) ** 2 for pair in rows])) < 0.0025


def test_precision_that_given_critical_values_rule_out():
    with pytest.raises(ValueError, match="cannot be reached with these critical values"):
        gp.powcomp_fast(4, critval=gp.many_crit(2, 21, n=50, M=1000, seed=1), precision=0.002, seed=1)
