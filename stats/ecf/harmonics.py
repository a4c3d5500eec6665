"""Sums of cos(ty) and sin(ty) over equally spaced t, by Chebyshev's recurrence."""

import math

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.harmonic_sums import CHUNK, ROWS, add_harmonics
from gofpower.numerics.compiler.intrinsics import LANES, copy_lanes
from gofpower.numerics.compiler.packs import PACK, load, spread, store
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import cospi, sinpi


@kernel
def squared_gaps(y: Matrix, first: float, step: float, factor: Matrix, level: Matrix, weights: Matrix) -> Matrix:
    """n Σ_k weights[j, k] |factor[j, k] φ_n(first + k step) - level[j, k]|², for each rule j and each column."""
    n, replicates = y.shape
    rules, count = weights.shape
    total, parts = empty_matrix(rules, replicates), filled_vector(PACK, 0.0)
    values, state = filled_vector(CHUNK, 0.0), empty_matrix(5, CHUNK)
    sums = filled_vector(2 * (count + count % 2) * LANES, 0.0)
    scales, levels, shares = (
        empty_matrix(rules, len(sums)),
        empty_matrix(rules, len(sums)),
        empty_matrix(rules, len(sums)),
    )
    for j in range(rules):
        for at in range(len(sums)):  # laid out as the sums are: a node's real parts, then its imaginary ones
            node, real = at // (2 * LANES), at % (2 * LANES) < LANES
            k = node if node < count else 0
            scales[j, at], levels[j, at] = factor[j, k] / n, real * level[j, k]
            shares[j, at] = (node < count) * n * weights[j, k]
    for left in range(0, replicates, LANES):
        width = min(LANES, replicates - left)
        for top in range(0, n, CHUNK // LANES):
            rows = min(CHUNK // LANES, n - top)
            for i in range(rows):
                if width == LANES:
                    copy_lanes(y, (top + i) * replicates + left, values, i * LANES)
                else:
                    for r in range(width):
                        values[i * LANES + r] = y[top + i, left + r]
            _start(values, rows * LANES, first, step, state)
            for at in range(0, rows * LANES, ROWS * LANES):
                add_harmonics(state, at, sums, count + count % 2)
        for j in range(rules):
            squares = spread(0.0)
            for at in range(0, len(sums), PACK):
                gap = load(scales, (j, at)) * load(sums, at) - load(levels, (j, at))
                squares += load(shares, (j, at)) * (gap * gap)
            store(parts, 0, squares)
            for r in range(width):
                total[j, left + r] = 0.0
                for at in range(r, PACK, LANES):
                    total[j, left + r] += parts[at]
        for at in range(len(sums)):
            sums[at] = 0.0
    return total


@kernel
def _start(y: Vector, size: int, first: float, step: float, state: Matrix) -> None:
    """Set the rows of `state` to 2 cos(step y), then to cos and sin at the node before the first and at the first."""
    for i in range(0, size, PACK):
        turns, cos, sin = step / math.pi * load(y, i), spread(1.0), spread(0.0)
        step_cos, step_sin = cospi(turns), sinpi(turns)
        if first != step:
            turns = (first - step) / math.pi * load(y, i)
            cos, sin = cospi(turns), sinpi(turns)
        store(state, (0, i), 2.0 * step_cos)
        store(state, (1, i), cos)
        store(state, (2, i), sin)
        store(state, (3, i), step_cos * cos - step_sin * sin)
        store(state, (4, i), step_cos * sin + step_sin * cos)
    for row in range(5):
        for i in range(size, size + -size % (ROWS * LANES)):
            state[row, i] = 0.0
