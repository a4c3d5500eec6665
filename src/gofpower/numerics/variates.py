"""Kernels that fill a block with standard random variates."""

import math

import numpy as np

from .arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from .compiler.intrinsics import count_ones, select, shift_right
from .gaussian import CENTRAL, central_normal_quantile, normal_quantile
from .generator import State, next_bits, next_two_uniforms, next_uniform
from .jit import inline, kernel
from .vmath import larger, log_positive, sinpi_small, smaller


@inline
def next_exponential(state: State, r: int) -> float:
    """A standard exponential draw for replicate r."""
    return -log_positive(next_uniform(state, r))


@kernel
def _fill_two_rows(state: State, out: Matrix, i: int) -> None:
    """Put uniforms in row i and in the next, if there is one. So few are still in cache when they are used."""
    replicates, first = state.shape[1], out[i]
    if i + 1 < len(out):
        second = out[i + 1]
        for r in range(replicates):
            first[r], second[r] = next_two_uniforms(state, r)
    else:
        for r in range(replicates):
            first[r] = next_uniform(state, r)


@kernel
def uniforms(state: State, n: int) -> Matrix:
    out = empty_matrix(n, state.shape[1])
    for i in range(0, n, 2):
        _fill_two_rows(state, out, i)
    return out


@kernel
def normals(state: State, n: int) -> Matrix:
    """Box and Muller's pairs: a radius and an angle give two independent draws."""
    replicates = state.shape[1]
    out = empty_matrix(n + n % 2, replicates)
    for i in range(0, n, 2):
        _fill_two_rows(state, out, i)
        for r in range(replicates):
            out[i, r] = math.sqrt(-2.0 * log_positive(out[i, r]))
        for r in range(replicates):
            radius, turn = out[i, r], 2.0 * out[i + 1, r] - 1.0
            out[i, r] = radius * sinpi_small(0.5 - abs(turn))
            out[i + 1, r] = radius * sinpi_small(math.copysign(smaller(abs(turn), 1.0 - abs(turn)), turn))
    return out[:n]


@kernel
def sorted_exponentials(state: State, n: int, decreasing: bool) -> Matrix:
    """Exponential order statistics: the gap below the k-th largest is an exponential over k (Rényi, 1953)."""
    replicates = state.shape[1]
    out, total = empty_matrix(n, replicates), filled_vector(replicates, 0.0)
    ahead = empty_matrix(2, replicates)
    for i in range(n):
        if i % 2 == 0:
            _fill_two_rows(state, ahead, 0)
        row, u, weight = out[n - 1 - i if decreasing else i], ahead[i % 2], 1.0 / (n - i)
        for r in range(replicates):
            running = total[r] - weight * log_positive(u[r])
            total[r] = running
            row[r] = running
    return out


@inline
def _count_heads(state: State, n: int) -> tuple[Vector, int, int]:
    """The heads of each replicate in n tosses, and the least and the greatest of these counts."""
    replicates = state.shape[1]
    heads, fewest, most = filled_vector(replicates, 0.0), n, 0
    for tossed in range(0, n, 64):
        spare = max(0, tossed + 64 - n)
        for r in range(replicates):
            heads[r] += np.int32(count_ones(shift_right(next_bits(state, r), spare)))
    for r in range(replicates):
        fewest, most = min(fewest, int(np.int32(heads[r]))), max(most, int(np.int32(heads[r])))
    return heads, fewest, most


@kernel
def sorted_laplaces(state: State, n: int, loc: float, scale: float) -> Matrix:
    """Laplace order statistics: n coins count the negative ones, and each side is as in `sorted_exponentials`.

    Positive values come on the way up. Negative ones get their gaps then, and add them on the way down.
    """
    replicates = state.shape[1]
    out, ahead = empty_matrix(n, replicates), empty_matrix(2, replicates)
    above, below = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    negatives, fewest, most = _count_heads(state, n)
    for i in range(n):
        if i % 2 == 0:
            _fill_two_rows(state, ahead[: n - i], 0)
        row, u, left, right = out[i], ahead[i % 2], -1.0 / (i + 1), 1.0 / (n - i)
        if i < fewest:  # most rows of a long sample have one sign
            for r in range(replicates):
                row[r] = -left * log_positive(u[r])
        elif i < most:
            for r in range(replicates):
                negative = float(i) < negatives[r]
                value = above[r] - select(negative, left, right) * log_positive(u[r])
                above[r] = select(negative, 0.0, value)
                row[r] = value
        else:
            for r in range(replicates):
                value = above[r] - right * log_positive(u[r])
                above[r] = value
                row[r] = loc + scale * value
    for step in range(most):
        row = out[most - 1 - step]
        for r in range(replicates):
            value = below[r] + row[r]
            below[r] = smaller(value, 0.0)
            row[r] = loc + scale * value
    return out


@kernel
def exponential_sums(state: State, n: int) -> tuple[Matrix, Vector]:
    """The first n partial sums of n + 1 exponentials, and the last. Their ratios are n sorted uniforms."""
    replicates = state.shape[1]
    sums = empty_matrix(n, replicates)
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        if i % 2 == 0:
            _fill_two_rows(state, sums, i)
        for r in range(replicates):
            running = total[r] - log_positive(sums[i, r])
            total[r] = running
            sums[i, r] = running
    for r in range(replicates):
        total[r] += next_exponential(state, r)
    return sums, total


@inline
def sum_shares(partial: float, total: float, inverse: float) -> tuple[float, float]:
    """A sorted uniform u and 1 - u, from one of the `exponential_sums`, their total and its inverse."""
    return smaller(1.0, partial * inverse), larger(2.0**-55, (total - partial) * inverse)


@kernel
def sorted_normals(sums: Matrix, total: Vector, loc: float, scale: float) -> Matrix:
    """Turn `exponential_sums` into normal order statistics. Most rows of a long sample have no value in a tail."""
    n, replicates = sums.shape
    inverse, previous = empty_vector(replicates), filled_vector(replicates, -math.inf)
    for r in range(replicates):
        inverse[r] = 1.0 / total[r]
    for i in range(n):
        row, in_tails = sums[i], 0
        for r in range(replicates):
            in_tails += abs(row[r] * inverse[r] - 0.5) > 0.5 - CENTRAL
        if in_tails:
            for r in range(replicates):
                z = normal_quantile(*sum_shares(row[r], total[r], inverse[r]))
                row[r] = previous[r] = larger(previous[r], loc + scale * z)
        else:
            for r in range(replicates):
                z = central_normal_quantile(*sum_shares(row[r], total[r], inverse[r]))
                row[r] = previous[r] = larger(previous[r], loc + scale * z)
    return sums


@kernel
def erlangs(state: State, n: int, shape: int) -> Matrix:
    """Gamma draws of a small whole shape, as minus the logarithm of a product of uniforms."""
    replicates = state.shape[1]
    out = empty_matrix(n, replicates)
    for i in range(n):
        if shape % 2:
            for r in range(replicates):
                out[i, r] = next_uniform(state, r)
        else:
            for r in range(replicates):
                u, w = next_two_uniforms(state, r)
                out[i, r] = u * w
        for _ in range((shape - 1) // 2):
            for r in range(replicates):
                u, w = next_two_uniforms(state, r)
                out[i, r] *= u * w
        for r in range(replicates):
            out[i, r] = -log_positive(out[i, r])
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
    d, spread = empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        spread[r] = math.sqrt(9.0 * (shapes[r] - 1 / 3))
    for i in range(n):
        _fill_two_rows(state, first, 0)
        row, count = out[i], 0
        for r in range(replicates):
            z = central_normal_quantile(first[0, r], 1.0 - first[0, r])
            root = 1.0 + z / spread[r]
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
