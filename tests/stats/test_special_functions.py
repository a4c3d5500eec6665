"""Functions of a block that several families of tests share."""

import mpmath as mp
import numpy as np
import pytest
import scipy

from gofpower.stats.exponential_integral import scaled_exponential_integral
from gofpower.stats.orthogonal_polynomials import laguerre_means, legendre_means


def test_the_scaled_exponential_integral_has_full_precision():
    s = np.concatenate([np.geomspace(1e-12, 1e12, 200), np.linspace(0.5, 3, 101)])
    with mp.workdps(30):
        expected = [float(mp.exp(value) * mp.e1(value)) for value in s]
    np.testing.assert_allclose(scaled_exponential_integral(s[None], 0.0)[0], expected, rtol=3e-15)


@pytest.mark.parametrize(
    ("means", "polynomial"),
    [(legendre_means, scipy.special.eval_legendre), (laguerre_means, scipy.special.eval_laguerre)],
)
def test_polynomial_means(means, polynomial):
    x = np.random.default_rng(1).uniform(-1, 1, (9, 37))
    expected = [polynomial(degree, x).mean(axis=0) for degree in range(1, 21)]
    np.testing.assert_allclose(means(x, 20), expected, rtol=1e-11, atol=1e-14)
