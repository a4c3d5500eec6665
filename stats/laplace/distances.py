"""Five distances from the fitted Laplace law, in one pass that costs little more than the fitted CDF alone."""

import math
from typing import NamedTuple

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, exp2_negative, larger, log_positive, smaller, split_exponent

_STEPS_WITHOUT_UNDERFLOW = 24


class Distances(NamedTuple):
    """A², W², U², √n D and √n V."""

    anderson_darling: Vector
    cramer_von_mises: Vector
    watson: Vector
    kolmogorov: Vector
    kuiper: Vector


def distances(block: Block) -> Distances:
    """The distances of each sample."""
    unit, median, _, _, deviation = block[fit]
    return Distances(*_distances(block.sorted, unit, median, deviation))


@kernel
def _distances(x: Matrix, unit: Vector, median: Vector, deviation: Vector) -> tuple[Vector, ...]:
    """Takes the k-th values from both ends together, k = 0, 1, .... An odd sample's median has u = 1/2 and no gap.

    A² needs only two logarithms a sample. The small tails have the weight 2k + 1 and are 2^(-|y|/ln 2 - 1).
    The large tails have the weight 2n - 2k - 1, which falls by 2 a step, so that the sum of their logarithms
    comes from their running product and the product of the running products. Powers of two are set aside.
    """
    n, replicates = x.shape
    half, slope = n // 2, filled_vector(replicates, -1.0 / LN2)
    squares, gaps = filled_vector(replicates, 1 / (12 * n)), filled_vector(replicates, 0.0)
    highest = filled_vector(replicates, 0.0 if n % 2 else -1.0)
    lowest = filled_vector(replicates, 0.0 if n % 2 else 1.0)
    small, product = filled_vector(replicates, 0.0), filled_vector(replicates, 1.0)
    nested, twos = filled_vector(replicates, 1.0), filled_vector(replicates, 0.0)
    nested_twos, left, right = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
    )
    for r in range(replicates):
        slope[r] /= deviation[r]
    for start in range(0, half, _STEPS_WITHOUT_UNDERFLOW):
        stop = min(start + _STEPS_WITHOUT_UNDERFLOW, half)
        for k in range(start, stop):
            lower, upper, weight, expected = x[k], x[n - 1 - k], 2.0 * k + 1.0, (k + 0.5) / n
            for r in range(replicates):
                below = (median[r] - lower[r] * unit[r]) * slope[r] - 1.0
                above = (upper[r] * unit[r] - median[r]) * slope[r] - 1.0
                small[r] += weight * (below + above)
                left[r], right[r] = exp2_negative(below), exp2_negative(above)
            for r in range(replicates):
                low, high = left[r] - expected, expected - right[r]
                squares[r] += low * low + high * high
                gaps[r] += low + high
                highest[r] = larger(highest[r], larger(low, high))
                lowest[r] = smaller(lowest[r], smaller(low, high))
                running = product[r] * ((1.0 - left[r]) * (1.0 - right[r]))
                product[r] = running
                nested[r] *= running
        for r in range(replicates):
            nested[r], exponent = split_exponent(nested[r])
            nested_twos[r] += exponent + (stop - start) * twos[r]
            product[r], exponent = split_exponent(product[r])
            twos[r] += exponent
    constant = -n + 2.0 * LN2 * (n % 2)
    for r in range(replicates):
        large = (2 * (n - half) - 1) * (log_positive(product[r]) + twos[r] * LN2)
        large += 2.0 * (log_positive(nested[r]) + nested_twos[r] * LN2)
        small[r] = constant - (LN2 * small[r] + large) * (1 / n)
    for r in range(replicates):
        gaps[r] = squares[r] - gaps[r] * gaps[r] * (1 / n)
        left[r] = math.sqrt(n) * (larger(highest[r], -lowest[r]) + 0.5 / n)
        right[r] = math.sqrt(n) * (highest[r] - lowest[r] + 1 / n)
    return small, squares, gaps, left, right
