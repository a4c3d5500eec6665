"""Kernels that fill a block with standard random variates."""

import math

import numpy as np

from .arrays import TILE_ROWS, Matrix, Vector, empty_matrix, empty_vector
from .compiler.intrinsics import count_ones, count_to_float, select, shift_right
from .compiler.packs import PACK, greatest, lanes_where, load, prefetch, spread, store
from .gaussian import CENTRAL, central_normal_quantile, normal_quantile
from .generator import State, load_words, next_two_uniforms, pack_bits, pack_uniform, store_words
from .jit import inline, kernel
from .vmath import larger, log_positive, sinpi_small, smaller


@inline
def fill_tile(state: State, r: int, tile: Matrix, wanted: int) -> int:
    """Draw the next `wanted` uniforms of the pack at r, or as many as the tile holds, and say how many."""
    words, rows = load_words(state, r), wanted if wanted < TILE_ROWS else TILE_ROWS
    for k in range(rows):
        u, words = pack_uniform(words)
        store(tile, (k, 0), u)
    store_words(state, r, words)
    return rows


@inline
def _reciprocals(n: int) -> Vector:
    """1/k at position k, for k up to n."""
    out = empty_vector(n + 1)
    for k in range(n + 1):
        out[k] = 1.0 / k
    return out


@kernel
def uniforms(state: State, n: int) -> Matrix:
    out = empty_matrix(n, state.shape[1])
    for r in range(0, state.shape[1], PACK):
        words = load_words(state, r)
        for i in range(n):
            u, words = pack_uniform(words)
            store(out, (i, r), u)
            prefetch(out, (i, r))
        store_words(state, r, words)
    return out


@kernel
def _normal_pairs(state: State, n: int) -> Matrix:
    out, tile = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK)
    for r in range(0, state.shape[1], PACK):
        for top in range(0, n, TILE_ROWS):
            rows = fill_tile(state, r, tile, n - top)
            for k in range(0, rows, 2):
                store(tile, (k, 0), -2.0 * log_positive(load(tile, (k, 0))))
            for k in range(0, rows, 2):
                radius, turn = math.sqrt(load(tile, (k, 0))), 2.0 * load(tile, (k + 1, 0)) - 1.0
                store(out, (top + k, r), radius * sinpi_small(0.5 - abs(turn)))
                sine = sinpi_small(math.copysign(smaller(abs(turn), 1.0 - abs(turn)), turn))
                store(out, (top + k + 1, r), radius * sine)
    return out


def normals(state: State, n: int) -> Matrix:
    """Box and Muller's pairs: a radius and an angle give two independent draws."""
    return _normal_pairs(state, n + n % 2)[:n]


@kernel
def sorted_exponentials(state: State, n: int, decreasing: bool) -> Matrix:
    """Exponential order statistics: the gap below the k-th largest is an exponential over k (Rényi, 1953).

    It takes an even number of uniforms from each stream.
    """
    out, tile, weights = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK), _reciprocals(n)
    for r in range(0, state.shape[1], PACK):
        total = spread(0.0)
        for top in range(0, n, TILE_ROWS):
            rows = fill_tile(state, r, tile, n + n % 2 - top)
            for i in range(top, top + rows if top + rows < n else n):
                total -= weights[n - i] * log_positive(load(tile, (i - top, 0)))
                store(out, (n - 1 - i if decreasing else i, r), total)
    return out


@inline
def _count_heads(state: State, n: int) -> tuple[Vector, int, int]:
    """The heads of each replicate in n tosses, and bounds on these counts."""
    heads, fewest, most = empty_vector(state.shape[1]), n, 0
    for r in range(0, state.shape[1], PACK):
        words, count = load_words(state, r), spread(0)
        for left in range(n, 0, -64):
            bits, words = pack_bits(words)
            count += count_ones(shift_right(bits, 64 - left if left < 64 else 0))
        store_words(state, r, words)
        store(heads, r, count_to_float(count))
        low, high = -greatest(-count), greatest(count)
        fewest, most = low if low < fewest else fewest, high if high > most else most
    return heads, fewest, most


@kernel
def sorted_laplaces(state: State, n: int, loc: float, scale: float) -> Matrix:
    """Laplace order statistics: n coins count the negative ones, and each side is as in `sorted_exponentials`.

    Positive values come on the way up. Negative ones get their gaps then, and add them on the way down.
    """
    out, tile, weights = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK), _reciprocals(n)
    negatives, fewest, most = _count_heads(state, n)
    for r in range(0, state.shape[1], PACK):
        above = below = spread(0.0)
        for top in range(0, n, TILE_ROWS):
            for k in range(fill_tile(state, r, tile, n - top)):
                i, log_u = top + k, log_positive(load(tile, (k, 0)))
                if i < fewest:  # most rows of a long sample have one sign
                    value = weights[i + 1] * log_u
                elif i < most:
                    negative = i < load(negatives, r)
                    value = above - select(negative, -weights[i + 1], weights[n - i]) * log_u
                    above = select(negative, 0.0, value)
                else:
                    above -= weights[n - i] * log_u
                    value = loc + scale * above
                store(out, (i, r), value)
        for i in range(most - 1, -1, -1):
            value = below + load(out, (i, r))
            below = smaller(value, 0.0)
            store(out, (i, r), loc + scale * value)
    return out


@kernel
def _partial_sums(state: State, n: int) -> Matrix:
    out, tile = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK)
    for r in range(0, state.shape[1], PACK):
        total = spread(0.0)
        for top in range(0, n, TILE_ROWS):
            for k in range(fill_tile(state, r, tile, n - top)):
                total -= log_positive(load(tile, (k, 0)))
                store(out, (top + k, r), total)
    return out


def exponential_sums(state: State, n: int) -> tuple[Matrix, Vector]:
    """The first n partial sums of n + 1 exponentials, and the last. Their ratios are n sorted uniforms."""
    sums = _partial_sums(state, n + 1)
    return sums[:n], sums[n]


@inline
def sum_shares(partial: float, total: float, inverse: float) -> tuple[float, float]:
    """A sorted uniform u and 1 - u, from one of the `exponential_sums`, their total and its inverse."""
    return smaller(1.0, partial * inverse), larger(2.0**-55, (total - partial) * inverse)


@kernel
def sorted_normals(sums: Matrix, total: Vector, loc: float, scale: float) -> Matrix:
    """Turn `exponential_sums` into normal order statistics. Most rows of a long sample have no value in a tail."""
    n, replicates = sums.shape
    for r in range(0, replicates, PACK):
        whole, previous = load(total, r), spread(-math.inf)
        inverse = 1.0 / whole
        for i in range(n):
            u, v = sum_shares(load(sums, (i, r)), whole, inverse)
            z = normal_quantile(u, v) if lanes_where(smaller(u, v) < CENTRAL) else central_normal_quantile(u, v)
            previous = larger(previous, loc + scale * z)
            store(sums, (i, r), previous)
            prefetch(sums, (i, r))
    return sums


@kernel
def erlangs(state: State, n: int, shape: int) -> Matrix:
    """Gamma draws of a whole shape up to `TILE_ROWS`, as minus the logarithm of a product of uniforms."""
    out, tile = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK)
    step = TILE_ROWS // shape
    for r in range(0, state.shape[1], PACK):
        for top in range(0, n, step):
            rows = step if top + step < n else n - top
            fill_tile(state, r, tile, rows * shape)
            for k in range(rows):
                product = load(tile, (k * shape, 0)) if shape % 2 else spread(1.0)
                for at in range(k * shape + shape % 2, (k + 1) * shape, 2):
                    product *= load(tile, (at, 0)) * load(tile, (at + 1, 0))
                store(out, (top + k, r), -log_positive(product))
    return out


@inline
def gamma_attempt(z: float, u: float, d: float) -> float:
    """One trial of Marsaglia and Tsang (2000), with d = shape - 1/3. Negative if it is rejected."""
    t = z / math.sqrt(9.0 * d)
    root = 1.0 + t
    # 1 - (1 + t)³ is expanded, or it would cancel against the logarithm at a large shape.
    bound = 0.5 * z * z + d * (3.0 * log_positive(root) - (root - 1.0) * (3.0 + t * (3.0 + t)))
    return select((root > 0.0) & (log_positive(u) < bound), d * root * root * root, -1.0)


@kernel
def gammas(state: State, n: int, shapes: Vector) -> Matrix:
    """Gamma draws, replicate r having the finite shape `shapes[r]` >= 1.

    Marsaglia and Tsang's squeeze settles five trials in six without a logarithm. The others of a row are packed
    together, so that they and their retries vectorise too.
    """
    replicates = state.shape[1]
    out, first, columns = empty_matrix(n, replicates), empty_matrix(2, replicates), np.empty(replicates, np.uint32)
    u, w = empty_vector(replicates), empty_vector(replicates)
    d, width = empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        width[r] = math.sqrt(9.0 * (shapes[r] - 1 / 3))
    for i in range(n):
        for r in range(replicates):
            first[0, r], first[1, r] = next_two_uniforms(state, r)
        row, count = out[i], 0
        for r in range(replicates):
            z = central_normal_quantile(first[0, r], 1.0 - first[0, r])
            root = 1.0 + z / width[r]
            sure = (abs(first[0, r] - 0.5) < 0.5 - CENTRAL) & (first[1, r] < 1.0 - 0.0331 * (z * z) * (z * z))
            row[r] = select(sure, (shapes[r] - 1 / 3) * root * root * root, -1.0)
        for r in range(replicates):
            columns[np.uint64(count)] = r
            count += row[r] < 0.0
        for k in range(count):
            u[k], w[k], d[k] = first[0, columns[k]], first[1, columns[k]], shapes[columns[k]] - 1 / 3
        while count:
            for k in range(count):
                u[k] = gamma_attempt(normal_quantile(u[k], 1.0 - u[k]), w[k], d[k])
            tried, count = count, 0
            for k in range(tried):
                row[columns[k]] = u[k]
                columns[np.uint64(count)] = columns[k]
                count += u[k] < 0.0
            for k in range(count):
                u[k], w[k] = next_two_uniforms(state, columns[k])
                d[k] = shapes[columns[k]] - 1 / 3
    return out
