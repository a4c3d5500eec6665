"""Four distances from the fitted normal law, in one pass that stores no probabilities."""

import math
from typing import NamedTuple

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.compiler.packs import PACK, lanes_where, load, prefetch, spread, store
from gofpower.numerics.gaussian import BODY, normal_body, normal_tails
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import larger

from ..edf import expected_logits


class Distances(NamedTuple):
    """Kolmogorov's D, A², and Zhang's Z_C and Z_A, as in `edf`. The variance has the divisor n - 1."""

    kolmogorov: Vector
    anderson_darling: Vector
    zhang_zc: Vector
    zhang_za: Vector


def distances(block: Block) -> Distances:
    """The distances of each sample."""
    return Distances(*_distances(block.sorted, *block[fit][:4], _rank_constants(block.n)))


@per_n
def _rank_constants(n: int) -> Matrix:
    middle = np.arange(n) + 0.5
    return np.column_stack([middle / n, expected_logits(n), 1 / (n - middle), 1 / middle])


@kernel
def _distances(x: Matrix, unit: Vector, median: Vector, mean: Vector, sd: Vector, constants: Matrix) -> Matrix:
    n, replicates = x.shape
    out = empty_matrix(4, replicates)
    for r in range(0, replicates, PACK):
        inverse = math.sqrt(1 - 1 / n) / load(sd, r)
        scale, middle, shift = load(unit, r), load(median, r), load(mean, r)
        largest = a2 = zc = za = spread(0.0)
        for i in range(n):
            prefetch(x, (i, r))
            z = (load(x, (i, r)) * scale - middle - shift) * inverse
            u, log_u, log_v = normal_body(z)
            if lanes_where(abs(z) > BODY):  # few rows of sorted samples have any
                tails, far = normal_tails(z), abs(z) > BODY
                u, log_u, log_v = select(far, tails[0], u), select(far, tails[1], log_u), select(far, tails[2], log_v)
            expected, logit, left, right = constants[i, 0], constants[i, 1], constants[i, 2], constants[i, 3]
            largest = larger(largest, abs(u - expected))
            a2 -= 0.5 + expected * log_u + (1.0 - expected) * log_v
            gap = log_u - log_v - logit
            zc += gap * gap
            za = za - left * log_u - right * log_v
        store(out, (0, r), largest + 0.5 / n)
        store(out, (1, r), 2.0 * a2)
        store(out, (2, r), zc)
        store(out, (3, r), za)
    return out
