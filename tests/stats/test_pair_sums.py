"""The loop over pairs, against NumPy's sum over the whole square."""

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gofpower.numerics.jit import inline
from gofpower.stats.pair_sums import pair_sum


@inline
def weighted_reciprocal(first, second, parameters):
    (y_j, g_j), (y_k, g_k), (rate, a) = first, second, parameters
    return g_j * g_k / (rate * (y_j + y_k) + a)


@inline
def distance(first, second, parameters):
    return abs(first[0] - second[0])


WEIGHTED, DISTANCES = pair_sum(weighted_reciprocal), pair_sum(distance)


@settings(deadline=None, max_examples=30, derandomize=True)
@given(st.integers(1, 40), st.integers(1, 600))
@example(1100, 1)
@example(400, 3)
def test_it_sums_over_all_pairs(n, replicates):
    rng = np.random.default_rng(n)
    y, g, rate = rng.random((n, replicates)), rng.random((replicates, n)).T, rng.random(replicates)
    expected = (g[:, None] * g / (rate * (y[:, None] + y) + 2)).sum(axis=(0, 1))
    np.testing.assert_allclose(WEIGHTED((y, g), rate, 2), expected, rtol=1e-11)
    np.testing.assert_allclose(DISTANCES(y), abs(y[:, None] - y).sum(axis=(0, 1)), rtol=1e-11)


def test_a_failed_sample_leaves_the_others_alone():
    y = np.array([[0.0, np.nan, 1.0], [1.0, 1.0, 4.0]])
    np.testing.assert_array_equal(DISTANCES(y), [2, np.nan, 6])
