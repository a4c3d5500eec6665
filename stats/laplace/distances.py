"""Five distances from the fitted Laplace law, in one pass that costs little more than the fitted CDF alone."""

import math
from typing import NamedTuple

from gofpower.catalog import Block
from gofpower.catalog.features import fit_pack
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.compiler.packs import PACK, load, prefetch, spread, store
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
    return Distances(*_distances(block.sorted))


@kernel
def _distances(x: Matrix) -> Matrix:
    """Takes the k-th values from both ends together, k = 0, 1, .... An odd sample's median has u = 1/2 and no gap.

    A² needs only two logarithms a sample. The small tails have the weight 2k + 1 and are 2^(-|y|/ln 2 - 1).
    The large tails have the weight 2n - 2k - 1, which falls by 2 a step, so that the sum of their logarithms
    comes from their running product and the product of the running products. Powers of two are set aside.
    """
    n, replicates = x.shape
    half, inverse, out = n // 2, 1 / n, empty_matrix(5, replicates)
    tails = empty_matrix(2 * _STEPS_WITHOUT_UNDERFLOW, PACK)
    for r in range(0, replicates, PACK):
        unit, median, _, _, deviation = fit_pack(x, r)
        slope, squares = -1.0 / LN2 / deviation, spread(inverse / 12)
        gaps = small = twos = nested_twos = spread(0.0)
        highest, lowest = spread(n % 2 - 1.0), spread(1.0 - n % 2)
        product = nested = spread(1.0)
        for start in range(0, half, _STEPS_WITHOUT_UNDERFLOW):
            stop = start + _STEPS_WITHOUT_UNDERFLOW if start + _STEPS_WITHOUT_UNDERFLOW < half else half
            for k in range(start, stop):
                prefetch(x, (k, r))
                prefetch(x, (n - 1 - k, r))
                below = (median - load(x, (k, r)) * unit) * slope - 1.0
                above = (load(x, (n - 1 - k, r)) * unit - median) * slope - 1.0
                small += (k + 0.5) * (below + above)
                store(tails, (2 * (k - start), 0), exp2_negative(below))
                store(tails, (2 * (k - start) + 1, 0), exp2_negative(above))
            for k in range(stop - start):  # apart from the polynomials, or the registers run out
                left, right = load(tails, (2 * k, 0)), load(tails, (2 * k + 1, 0))
                expected = (start + k + 0.5) * inverse
                low, high = left - expected, expected - right
                squares = squares + low * low + high * high
                gaps += low + high
                highest = larger(highest, larger(low, high))
                lowest = smaller(lowest, smaller(low, high))
                product -= product * left
                product -= product * right
                nested *= product
            nested, exponent = split_exponent(nested)
            nested_twos += exponent + (stop - start) * twos
            product, exponent = split_exponent(product)
            twos += exponent
        large = (2 * (n - half) - 1) * (log_positive(product) + twos * LN2)
        large += 2.0 * (log_positive(nested) + nested_twos * LN2)
        store(out, (0, r), 2.0 * LN2 * (n % 2) - n - (2.0 * LN2 * small + large) * inverse)
        store(out, (1, r), squares)
        store(out, (2, r), squares - gaps * gaps * inverse)
        store(out, (3, r), math.sqrt(n) * (larger(highest, -lowest) + 0.5 * inverse))
        store(out, (4, r), math.sqrt(n) * (highest - lowest + inverse))
    return out
