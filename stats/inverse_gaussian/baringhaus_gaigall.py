"""A test on an independence that characterises the inverse Gaussian law."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import count_ones
from gofpower.numerics.jit import kernel
from gofpower.numerics.rounding import relative_noise
from gofpower.numerics.vmath import larger

from .common import register_inverse_gaussian

Order: TypeAlias = NDArray[np.int64]

_PAIRS_AT_ONCE = 30_000
_ARITHMETIC = 2.0**-51  # the relative error of V and W on exact data is a few of this


@register_inverse_gaussian(label=r"\mathrm{BG}", max_n=2000, discrete=True)
def inverse_gaussian_baringhaus_gaigall(block: Block) -> Vector:
    """Baringhaus and Gaigall's test of the independence of two functions of a pair.

        T = (n/N) Σ (C - AB)²,  over the N = n(n - 1)/2 pairs j < k

    Each pair has V = x_j + x_k and W = (x_j - x_k)²/(x_j x_k V). A, B and C are the shares of the pairs whose V, whose
    W, and whose V and W both, are no larger than its own. Values that differ by rounding alone are equal. The cost
    grows as n² ln n.

    Reference: Baringhaus and Gaigall (2015), Journal of Multivariate Analysis 140, 193-208.
    """
    fitted = (block.sorted[0] > 0) & (block.sorted[0] < block.sorted[-1])
    rows = np.ascontiguousarray((block.sorted * block[fit].unit).T[fitted])
    out, found = np.full(block.replicates, np.nan), np.empty(len(rows))
    noise = np.maximum(relative_noise(block.sorted), _ARITHMETIC)[fitted]
    step = max(1, 2 * _PAIRS_AT_ONCE // block.n**2)
    for first in range(0, len(rows), step):
        v, w, v_error, w_error = _pairs(rows[first : first + step], noise[first : first + step])
        found[first : first + step] = _mean_square(v, w, v_error, w_error, v.argsort(axis=1), w.argsort(axis=1))
    out[fitted] = block.n * found
    return out


@kernel
def _pairs(rows: Matrix, noise: Vector) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """V and √W for each sample, in a row, and bounds on their rounding errors."""
    count, n = rows.shape
    size = n * (n - 1) // 2
    v, w = empty_matrix(count, size), empty_matrix(count, size)
    v_error, w_error = empty_matrix(count, size), empty_matrix(count, size)
    x, inverse_root = empty_vector(2 * n), empty_vector(2 * n)
    for r in range(count):
        for j in range(n):
            x[j] = x[n + j] = larger(rows[r, j], 1e-300)
            inverse_root[j] = inverse_root[n + j] = 1.0 / math.sqrt(x[j])
        for lag in range(1, n // 2 + 1):  # around a circle, so that the inner loop is long enough to vectorise
            at, other, other_root, error = (lag - 1) * n, x[lag:], inverse_root[lag:], noise[r]
            sums, roots, sum_errors, root_errors = v[r, at:], w[r, at:], v_error[r, at:], w_error[r, at:]
            for j in range(min(n, size - at)):
                total = x[j] + other[j]
                sums[j], sum_errors[j] = total, error * total
            for j in range(min(n, size - at)):
                reach = math.sqrt(sums[j]) * inverse_root[j] * other_root[j]
                roots[j], root_errors[j] = reach * (abs(x[j] - other[j]) / sums[j]), 3.0 * error * reach
    return v, w, v_error, w_error


@kernel
def _ranks(values: Vector, errors: Vector, order: Order) -> Order:
    """For each value, how many are no larger."""
    ranks, rank, above = np.empty(order.size, np.int64), order.size, math.inf
    for place in range(order.size - 1, -1, -1):
        pair = order[place]
        if above - values[pair] > errors[pair]:
            rank = place + 1
        ranks[pair], above = rank, values[pair]
    return ranks


@kernel
def _mean_square(v: Matrix, w: Matrix, v_error: Matrix, w_error: Matrix, by_v: Order, by_w: Order) -> Vector:
    """The mean of (C - AB)².

    Pairs are entered in the order of V, each as one bit at its place in the order of W. A Fenwick tree counts the
    bits of whole words.
    """
    count, size = v.shape
    out, places, words = empty_vector(count), np.empty(size, np.int64), size // 64 + 1
    for r in range(count):
        a, b = _ranks(v[r], v_error[r], by_v[r]), _ranks(w[r], w_error[r], by_w[r])
        for place in range(size):
            places[by_w[r, place]] = place
        bits, tree = np.zeros(words, np.int64), np.zeros(words + 1, np.int64)
        entered, total = 0, 0.0
        for pair in by_v[r]:
            while entered < a[pair]:
                place = places[by_v[r, entered]]
                bits[place >> 6] |= 1 << (place & 63)
                node = (place >> 6) + 1
                while node <= words:
                    tree[node] += 1
                    node += node & -node
                entered += 1
            node = b[pair] >> 6
            both = count_ones(bits[node] & ((1 << (b[pair] & 63)) - 1))
            while node:
                both += tree[node]
                node &= node - 1
            total += float(both * size - a[pair] * b[pair]) ** 2
        out[r] = total / float(size) ** 5
    return out
