import itertools

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import special

from gofpower.numerics.roots import invert_increasing
from gofpower.numerics.sorting import sort_columns


def test_the_network_sorts_every_sequence_of_zeros_and_ones():
    """By the zero-one principle, it then sorts everything of that length."""
    for n in range(3, 18):
        x = np.array(list(itertools.product([0.0, 1.0], repeat=n))).T.copy()
        np.testing.assert_array_equal(sort_columns(x), np.sort(x, axis=0))


@given(n=st.integers(1, 1100), replicates=st.integers(1, 20), seed=st.integers(0, 99))
@example(n=16_384, replicates=9, seed=0)
@example(n=16_385, replicates=9, seed=0)
def test_it_agrees_with_numpy(n, replicates, seed):
    x = np.random.default_rng(seed).choice([*np.linspace(-1, 1, n), np.inf, -np.inf], (n, replicates))
    before = x.copy()
    np.testing.assert_array_equal(sort_columns(x), np.sort(x, axis=0))
    np.testing.assert_array_equal(x, before)


def test_a_nan_spoils_only_its_own_column():
    x = np.random.default_rng(1).random((13, 24))
    x[3, 2] = np.nan
    np.testing.assert_array_equal(np.delete(sort_columns(x), 2, 1), np.delete(np.sort(x, axis=0), 2, 1))


def test_inversion_reaches_far_tails():
    q = np.array([1e-300, 1e-10, 0.3, 0.9])
    np.testing.assert_allclose(invert_increasing(special.ndtr, q, -np.inf, np.inf), special.ndtri(q), rtol=1e-14)
