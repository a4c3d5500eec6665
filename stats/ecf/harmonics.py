"""Sums of cos(ty) and sin(ty) over equally spaced t, by Chebyshev's recurrence."""

import math

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.harmonic_sums import CHUNK, ROWS, add_harmonics
from gofpower.numerics.compiler.intrinsics import LANES, copy_lanes
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import cospi, sinpi


@kernel
def squared_gaps(y: Matrix, first: float, step: float, factor: Vector, level: Vector, weights: Vector) -> Vector:
    """n Σ_k weights[k] |factor[k] φ_n(first + k step) - level[k]|² for each column."""
    n, replicates = y.shape
    count = len(weights)
    total, part = filled_vector(replicates, 0.0), filled_vector(LANES, 0.0)
    values, state = filled_vector(CHUNK, 0.0), empty_matrix(5, CHUNK)
    sums = filled_vector(2 * (count + 1) * LANES, 0.0)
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
        for k in range(count):
            scale, expected, share = factor[k] / n, level[k], n * weights[k]
            for r in range(LANES):
                real, imaginary = scale * sums[2 * k * LANES + r] - expected, scale * sums[(2 * k + 1) * LANES + r]
                part[r] += share * (real * real + imaginary * imaginary)
        for k in range(len(sums)):
            sums[k] = 0.0
        for r in range(width):
            total[left + r], part[r] = part[r], 0.0
    return total


@kernel
def _start(y: Vector, size: int, first: float, step: float, state: Matrix) -> None:
    """Set the rows of `state` to 2 cos(step y), then to cos and sin at the node before the first and at the first."""
    for i in range(size):
        state[3, i], state[4, i] = cospi(step / math.pi * y[i]), sinpi(step / math.pi * y[i])
    for i in range(size):
        state[0, i], state[1, i], state[2, i] = 2.0 * state[3, i], 1.0, 0.0
    if first != step:
        for i in range(size):
            cos, sin = cospi((first - step) / math.pi * y[i]), sinpi((first - step) / math.pi * y[i])
            state[1, i], state[2, i] = cos, sin
            state[3, i], state[4, i] = state[3, i] * cos - state[4, i] * sin, state[3, i] * sin + state[4, i] * cos
    for row in range(5):
        for i in range(size, size + -size % (ROWS * LANES)):
            state[row, i] = 0.0
