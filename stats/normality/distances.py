"""Four distances from the fitted normal law, in one pass that stores no probabilities."""

import math
from typing import NamedTuple

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import MODERATE, log_moderate_tail, scaled_normal_tail
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, exp2_negative, larger, log_complement, log_positive

from ..edf import expected_logits


class Distances(NamedTuple):
    """Kolmogorov's D, A², and Zhang's Z_C and Z_A, as in `edf`. The variance has the divisor n - 1."""

    kolmogorov: Vector
    anderson_darling: Vector
    zhang_zc: Vector
    zhang_za: Vector


def distances(block: Block) -> Distances:
    """The distances of each sample."""
    return Distances(*_distances(block.sorted, *block[fit][:4], expected_logits(block.n)))


@kernel
def _distances(x: Matrix, unit: Vector, median: Vector, mean: Vector, sd: Vector, logits: Vector) -> tuple[Vector, ...]:
    n, replicates = x.shape
    inverse = filled_vector(replicates, math.sqrt(1 - 1 / n))
    z, small = empty_vector(replicates), empty_vector(replicates)
    log_small, log_large = empty_vector(replicates), empty_vector(replicates)
    largest, a2 = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    zc, za = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for r in range(replicates):
        inverse[r] /= sd[r]
    for i in range(n):
        outliers = 0
        for r in range(replicates):
            value = (x[i, r] * unit[r] - median[r] - mean[r]) * inverse[r]
            z[r], log_small[r] = value, log_moderate_tail(abs(value))
            outliers += abs(value) > MODERATE
        if outliers:
            for r in range(replicates):
                far = log_positive(scaled_normal_tail(abs(z[r]))) - 0.5 * z[r] * z[r]
                log_small[r] = select(abs(z[r]) > MODERATE, far, log_small[r])
        for r in range(replicates):
            small[r] = exp2_negative(log_small[r] * (1 / LN2))
        for r in range(replicates):  # a loop for each polynomial, so that its values stay in registers
            log_large[r] = log_complement(small[r])
        expected, weight, logit = (i + 0.5) / n, (2 * i + 1) / n, logits[i]
        left, right = 1 / (n - i - 0.5), 1 / (i + 0.5)
        for r in range(replicates):
            negative = z[r] < 0.0
            log_u, log_v = select(negative, log_small[r], log_large[r]), select(negative, log_large[r], log_small[r])
            largest[r] = larger(largest[r], abs(small[r] - select(negative, expected, 1.0 - expected)))
            a2[r] -= 1.0 + weight * log_u + (2.0 - weight) * log_v
            zc[r] += (log_u - log_v - logit) ** 2
            za[r] -= left * log_u + right * log_v
    for r in range(replicates):
        largest[r] += 0.5 / n
    return largest, a2, zc, za
