"""Sample sizes, power curves, comparisons, precision, fitted nulls and regression residuals."""

import numpy as np
import pytest

import gofpower as gp
from support.exact_power import t_test_power


@pytest.mark.parametrize(
    ("shift", "power", "level", "sides"),
    [(0.5, 0.8, 0.05, 2), (1, 0.9, 0.01, 2), (0.2, 0.8, 0.05, 2), (0.4, 0.6, 0.1, 1)],
)
def test_sample_size_of_the_t_test(shift, power, level, sides):
    exact = next(n for n in range(2, 999) if t_test_power(n, shift, (sides - 1) * level / 2, level / sides) >= power)
    stat = gp.stat(83, alter=0 if sides == 2 else 2)
    row = gp.sample_size(gp.law(2, shift), stat, power=power, level=level, seed=1).to_frame().iloc[0]
    assert abs(row.n - exact) <= max(1, 0.015 * exact)
    assert row.n_low <= row.n <= row.n_high <= row.n_low + max(2, 0.05 * exact)


def test_sample_size_intervals_cover():
    rows = [gp.sample_size("normal(0.5, 1)", 83, M=4000, seed=seed)._rows[0] for seed in range(100)]
    assert sum(row.n_low <= 34 <= row.n_high for row in rows) >= 90


def test_a_power_out_of_reach():
    found = gp.sample_size(["uniform", "cauchy"], 33, n_max=300, M=5000, seed=1)
    frame = found.to_frame()
    assert frame.n.isna().tolist() == [True, False] and frame.n_low[0] == 301 and "by n = 300" in found.notes[0]


def test_power_curve_of_the_t_test():
    frame = gp.power_curve("normal", 83, over={"loc": [0, 0.2, 0.5, 0.8]}, n=[10, 30], seed=1).to_frame()
    assert np.all(np.abs(frame.power - t_test_power(frame.n, frame["loc"])) < 4 * frame.se + 1e-4)
    with pytest.raises(ValueError, match="no parameter 'mean'"):
        gp.power_curve("normal", 83, over={"mean": [0]}, n=10)
