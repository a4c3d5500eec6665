"""The medcouple's search against the median of all pairs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gofpower.stats.normality.medcouple import medcouples

DRAWS = {
    "normal": lambda rng, size: rng.normal(size=size),
    "rounded": lambda rng, size: np.round(4 * rng.gamma(2, size=size)),
    "three values": lambda rng, size: rng.choice([0.0, 1.0, 4.0], size),
    "two values": lambda rng, size: rng.choice([0.0, 1.0], size),
    "many magnitudes": lambda rng, size: 2.0 ** rng.integers(-300, 300, size),
}


def of_all_pairs(x):
    d = x - np.median(x)
    above, below, ties = d[d > 0, None], -d[d < 0], np.sum(d == 0)
    among_ties = ties * (ties - 1) // 2
    blocks = np.repeat([1, -1, 0], [ties * above.size + among_ties, ties * below.size + among_ties, ties])
    return np.median(np.concatenate([((above - below) / (above + below)).ravel(), blocks]))


def ours(x):
    return medcouples(np.sort(np.array(x, float))[:, None].copy())[0]


@pytest.mark.parametrize(
    ("x", "expected"),
    [([1, 2, 4, 8], 3 / 14), ([0, 1, 1, 1, 3, 7], 11 / 21), ([5] * 7, 0), (np.array([-7, -5, -1, 7]) * 2e307, 3 / 14)],
)
def test_known_values(x, expected):
    assert ours(x) == pytest.approx(expected, abs=1e-15)


@settings(max_examples=300)
@given(st.lists(st.integers(-6, 12), min_size=2, max_size=40))
def test_any_pattern_of_ties(x):
    assert ours(x) == pytest.approx(of_all_pairs(np.array(x)), abs=1e-15)


@pytest.mark.parametrize("kind", DRAWS)
@pytest.mark.parametrize("n", [2, 3, 9, 20, 51, 100, 403])
def test_blocks(kind, n):
    x = np.sort(DRAWS[kind](np.random.default_rng(n), (n, 100)), axis=0)
    expected = [of_all_pairs(column) for column in x.T]
    np.testing.assert_allclose(medcouples(x), expected, rtol=0, atol=1e-13)
