"""The rank form of von Neumann's ratio."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel

from ..pvalues import normal_pvalue


@register_stat(
    label=r"\text{RVN}",
    null="normal",
    alter=SIGNED,
    min_n=3,
    pvalue=normal_pvalue,
    invariance=Invariance.AFFINE,
    discrete=True,
)
def bartels(block: Block) -> Vector:
    """Bartels's test of dependence at lag 1. It is negative when neighbours are alike.

        Z = √n (RVN - 2)/2,  RVN = Σ (r_(i+1) - r_i)² / Σ (r_i - (n + 1)/2)²

    r_i is the rank of x_i; tied values share their mean rank.

    The normal p-value is conservative in small samples (size 3.9% at n = 20 and 4.7% at n = 100, for a
    nominal 5%): prefer `pvalue_mc`.

    Reference: Bartels (1982), JASA 77, 40-46.
    """
    return math.sqrt(block.n) * (_ratio(block.draws, block.sorted, _midranks(block.sorted)) / 2 - 1)


@kernel
def _midranks(ordered: Matrix) -> Matrix:
    """At the first of each set of equal values, their mean rank less (n + 1)/2."""
    n, replicates = ordered.shape
    ranks, end = empty_matrix(n, replicates), filled_vector(replicates, float(n))
    for i in range(n - 1, -1, -1):
        following = min(i + 1, n - 1)
        for r in range(replicates):
            end[r] = select(ordered[i, r] < ordered[following, r], i + 1.0, end[r])
            ranks[i, r] = 0.5 * (i + end[r] - n)
    return ranks


@kernel
def _ratio(x: Matrix, ordered: Matrix, midranks: Matrix) -> Vector:
    """RVN. Every value is found in its sorted column by bisection, all in step, so that no search waits on memory."""
    n, replicates = x.shape
    values, table, ranks = x.reshape(x.size), ordered.reshape(x.size), midranks.reshape(x.size)
    found = np.empty(x.size, np.uint64)
    for i in range(n):
        for r in range(replicates):
            found[i * replicates + r] = r
    span = n
    while span > 1:
        half = span // 2
        probe, step = np.uint64((half - 1) * replicates), np.uint64(half * replicates)
        for j in range(x.size):
            found[j] += step * np.uint64(table[found[j] + probe] < values[j])
        span -= half
    steps, squares, last = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
    )
    for i in range(n):
        weight = 1.0 if i else 0.0
        for r in range(replicates):
            rank = ranks[found[i * replicates + r]]
            steps[r] += weight * (rank - last[r]) ** 2
            squares[r] += rank * rank
            last[r] = rank
    for r in range(replicates):
        steps[r] /= squares[r]
    return steps
