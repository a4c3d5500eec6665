"""A test on the ratios of pairs of Pareto values."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.rounding import relative_noise

from ..pair_sums import QUADRATIC_MAX_N
from .common import register_pareto
from .family import Bound, log_excesses

_ARITHMETIC = 2.0**-49  # bounds the error of a sum of computed logarithms, relative to 1 + the greatest
_ABREAST = 8


@register_pareto(label=r"\mathrm{OJM}", alter=SIGNED, max_n=QUADRATIC_MAX_N, discrete=True)
def pareto_obradovic(block: Block, scale: Bound = 1) -> Vector:
    """Obradović's test that the ratio of the larger to the smaller of two values has the law of one value.

        T = ⟨M(y)⟩ - (n + 1)/(2n),  M(t) the share of the pairs j < k with y_k/y_j ≤ t

    Ratios that differ by rounding alone are equal.

    Reference: Obradović and others (2015), as surveyed by Ndwandwe, Allison, Santana and Visagie (2023),
    arXiv:2211.10088.
    """
    z, mean = block[log_excesses, scale]
    z = np.where(mean > 0, z, 0.0)  # the merges need finite values
    margin = relative_noise(block.sorted) + _ARITHMETIC * (1 + z[-1])
    n, count = len(z), _count_triples(z, margin)
    return np.where(mean > 0, count / (n * n * (n - 1) / 2) - (n + 1) / (2 * n), np.nan)


@kernel
def _count_triples(z: Matrix, margin: Vector) -> Vector:
    """The number of (i, j, k) with j < k and z_k <= z_i + z_j.

    The number of all k with z_k <= z_i + z_j is symmetric in i and j, and rises with either. So it is added up by a
    merge along i = j and, for each i, one along j > i. The k <= j are taken off at the end. A step has no branch, and
    several columns take theirs side by side, so that the processor never waits for a comparison.
    """
    n, replicates = z.shape
    out, rows, one = filled_vector(replicates, -n * n * (n + 1) / 2), empty_matrix(_ABREAST, n + 1), np.uint64(1)
    js, ks, starts = np.empty(_ABREAST, np.uint64), np.empty(_ABREAST, np.uint64), empty_vector(_ABREAST)
    for first in range(0, replicates, _ABREAST):
        width, totals = min(_ABREAST, replicates - first), np.zeros(_ABREAST, np.uint64)
        for r in range(width):
            for i in range(n):
                rows[r, i] = z[i, first + r]
            rows[r, n] = math.inf
            k = 0
            for i in range(n):
                while rows[r, k] <= 2.0 * rows[r, i] + margin[first + r]:
                    k += 1
                out[first + r] += k
        for i in range(n - 1):
            for r in range(width):
                js[r], ks[r], starts[r] = i + 1, i + 1, rows[r, i] + margin[first + r]
            for _ in range(2 * (n - 1 - i)):
                for r in range(width):
                    j, k = js[r], ks[r]
                    within = np.uint64(rows[r, k] <= starts[r] + rows[r, j])
                    js[r], ks[r] = j + one - within, k + within
                    totals[r] += (one - within) * k
        for r in range(width):
            out[first + r] += 2.0 * totals[r]
    return out
