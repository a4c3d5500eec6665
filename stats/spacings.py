"""Spacings of sorted columns, and the sums that entropy estimates make of them."""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, log_positive, split_exponent

_HEADROOM = 900
"""Products start at 2 to this power. That leaves room for 32 factors up to 8, and lifts a subnormal factor."""
_START = 2.0**_HEADROOM
_INTACT = 2.0**-900  # a product that ends above this was never subnormal on the way


@kernel
def window_spacings(x: Matrix, m: int) -> Matrix:
    """x[i + m] - x[i - m] for each i, where an index beyond an end stands for that end."""
    n, replicates = x.shape
    spacings = empty_matrix(n, replicates)
    for i in range(n):
        low, high = max(i - m, 0), min(i + m, n - 1)
        for r in range(replicates):
            spacings[i, r] = x[high, r] - x[low, r]
    return spacings


@kernel
def reciprocal_sum(x: Matrix) -> Vector:
    """Σ 1/x[i] for each column of values that are not negative."""
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            total[r] += 1.0 / abs(x[i, r])  # the gap from 0.0 to -0.0 is -0.0
    return total


def log_sum(x: Matrix, lag: int = 0) -> Vector:
    """Σ ln x[i] for each column or, given a lag, Σ ln(x[i + lag] - x[i]). Each argument must be in [0, 8]."""
    total = _log_product(x, lag, 32)
    # Only one factor at a time tells a zero from an underflow.
    return total if total.min() > -math.inf else _log_product(x, lag, 1)


def vasicek_entropy(spacings: Matrix, m: int) -> Vector:
    """The mean of ln(n Δ/(2m)) over the `window_spacings` Δ."""
    n = len(spacings)
    return log_sum(spacings) / n + math.log(n / (2 * m))


def informational_energy(spacings: Matrix, m: int) -> Vector:
    """The mean of 2m/(n Δ) over the `window_spacings` Δ."""
    return reciprocal_sum(spacings) * (2 * m / len(spacings) ** 2)


@kernel
def _log_product(x: Matrix, lag: int, run: int) -> Vector:
    """Multiply, and set the exponent aside after every `run` factors. An underflow gives -∞.

    The rows of a narrow block are laid side by side, so that one long sample vectorises too.
    """
    n, replicates = x.shape
    flat, size, offset = x.reshape(x.size), (n - lag) * replicates, lag * replicates
    abreast = max(1, min(256 // replicates, n // 32))
    lanes, subtracted = abreast * replicates, 1.0 if lag else 0.0
    product, twos = filled_vector(lanes, _START), filled_vector(lanes, 0.0)
    for first in range(0, size, run * lanes):
        for at in range(first, min(first + run * lanes, size), lanes):
            low, high = np.uint64(at), np.uint64(at + offset)  # unsigned, so that no index can wrap around
            for r in range(np.uint64(min(lanes, size - at))):
                product[r] *= flat[high + r] - subtracted * flat[low + r]
        for r in range(lanes):
            mantissa, exponent = split_exponent(product[r])
            twos[r] += select(product[r] > _INTACT, exponent - _HEADROOM, -math.inf)
            product[r] = mantissa * _START
    for r in range(lanes):
        twos[r] = twos[r] * LN2 + log_positive(product[r] * (1 / _START))
    total, parts = filled_vector(replicates, 0.0), twos.reshape((abreast, replicates))
    for i in range(abreast):
        for r in range(replicates):
            total[r] += parts[i, r]
    return total
