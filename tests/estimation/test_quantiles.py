"""Critical values are the order statistics that the manual states."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gofpower as gp
from gofpower.estimation.quantiles import quantile_with_bounds, with_sorted_tails


@given(M=st.integers(200, 3000), per_mille=st.integers(10, 990), alter=st.integers(0, 2))
def test_critical_values_are_the_stated_order_statistics(M, per_mille, alter):
    stat = gp.stat(17, alter=alter)
    ordered = np.concatenate([[-np.inf] * 9, np.sort(gp.compquant(2, stat, n=8, M=M, seed=1).values), [np.inf] * 9])
    row = gp.many_crit(2, stat, n=8, levels=per_mille / 1000, M=M, seed=1).to_frame().iloc[0]
    tail = per_mille * (1 if alter == 0 else 2)
    for side, parts, rejects in (("left", tail, alter != 2), ("right", 2000 - tail, alter != 1)):
        q = parts / 2000
        margin = 1.96 * math.sqrt(M * q * (1 - q))
        ranks = [-(-M * parts // 2000), math.floor(0.5 + M * q - margin), math.floor(0.5 + M * q + margin)]
        expected = ordered[np.add(ranks, 8)] if rejects else [np.nan] * 3
        np.testing.assert_array_equal(
            row[[f"crit_{side}", f"crit_{side}_low", f"crit_{side}_high"]].astype(float), expected
        )


@pytest.mark.parametrize("arrange", [np.sort, lambda x: np.sort(x)[::-1], np.asarray, np.round])
def test_the_tails_are_found_in_any_arrangement(arrange):
    values = arrange(np.random.default_rng(1).normal(size=50_000))
    found, ordered = with_sorted_tails(np.append(values, [np.nan] * 3), 0.01, 0.05), np.sort(values)
    for order in (Fraction(1, 100), Fraction(1, 1000), Fraction(95, 100)):
        assert quantile_with_bounds(found, order) == quantile_with_bounds(ordered, order)
