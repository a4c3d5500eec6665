"""Functions that are orthonormal under the standard Laplace law, and their means at the fitted values y."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Matrix, empty_vector, filled_vector
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import cospi

from ..sums import weighted_sum


@per_n
def basis(order: int, cosines: bool) -> Matrix:
    """Row j holds the coefficients of ψ_j as a polynomial in y, or in cos y, from the constant up."""
    j, k = np.indices((order + 1, order + 1))
    if cosines:
        gram = 0.5 / (1 + (j - k) ** 2) + 0.5 / (1 + (j + k) ** 2)
        raw = np.zeros(gram.shape)
        for degree in range(order + 1):
            raw[degree, : degree + 1] = np.polynomial.chebyshev.cheb2poly([0] * degree + [1])
    else:
        gram = np.array([0.0 if m % 2 else float(math.factorial(m)) for m in range(2 * order + 1)])[j + k]
        raw = np.eye(order + 1)
    return np.ascontiguousarray(np.tril(np.linalg.solve(np.linalg.cholesky(gram), raw)))


def power_means(block: Block, order: int, cosines: bool) -> Matrix:
    """Row j holds the mean of y^j, or of (cos y)^j."""
    return _power_means(block[laplace_standardized], order, cosines)


def polynomial_means(block: Block, order: int) -> Matrix:
    """Row j holds the mean of the orthonormal polynomial of degree j."""
    return _combine(basis(order, False), block[power_means, order, False])


def cosine_means(block: Block, order: int) -> Matrix:
    """Row j holds the mean of the j-th orthonormalised cosine."""
    return _combine(basis(order, True), block[power_means, order, True])


def _combine(coefficients: Matrix, means: Matrix) -> Matrix:
    return np.array([weighted_sum(means, row) for row in coefficients])


@kernel
def _power_means(y: Matrix, order: int, cosines: bool) -> Matrix:
    n, replicates = y.shape
    means = filled_vector((order + 1) * replicates, 0.0).reshape((order + 1, replicates))
    base, term = empty_vector(replicates), empty_vector(replicates)
    for i in range(n):
        for r in range(replicates):
            base[r] = cospi(y[i, r] * (1 / math.pi)) if cosines else y[i, r]
            term[r] = 1.0 / n
        for j in range(1, order + 1):
            for r in range(replicates):
                term[r] *= base[r]
                means[j, r] += term[r]
    for r in range(replicates):
        means[0, r] = 1.0
    return means
