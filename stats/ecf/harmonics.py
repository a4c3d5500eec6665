"""Sums of cos(ty) and sin(ty) over equally spaced t, by Chebyshev's recurrence."""

import math
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.intrinsics import LANES, copy_lanes, register_lanes
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import cospi, sinpi

_ROWS = 3  # observations that advance together: enough to hide the latency, and at five registers each, all AVX2 holds
_CHUNK = 20 * _ROWS * LANES  # values that are started together


@kernel
def squared_gaps(y: Matrix, first: float, step: float, factor: Vector, level: Vector, weights: Vector) -> Vector:
    """n Σ_k weights[k] |factor[k] φ_n(first + k step) - level[k]|² for each column."""
    n, replicates = y.shape
    count = len(weights)
    total, part = filled_vector(replicates, 0.0), filled_vector(LANES, 0.0)
    values, state = filled_vector(_CHUNK, 0.0), empty_matrix(5, _CHUNK)
    sums = filled_vector(2 * count * LANES, 0.0)
    for left in range(0, replicates, LANES):
        width = min(LANES, replicates - left)
        for top in range(0, n, _CHUNK // LANES):
            rows = min(_CHUNK // LANES, n - top)
            for i in range(rows):
                if width == LANES:
                    copy_lanes(y, (top + i) * replicates + left, values, i * LANES)
                else:
                    for r in range(width):
                        values[i * LANES + r] = y[top + i, left + r]
            _start(values, rows * LANES, first, step, state)
            for at in range(0, rows * LANES, _ROWS * LANES):
                _add_harmonics(state, at, sums, count)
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
        for i in range(size, size + -size % (_ROWS * LANES)):
            state[row, i] = 0.0


@intrinsic
def _add_harmonics(typing_context: Any, state: Any, at: Any, sums: Any, count: Any) -> Any:
    """Add `count` nodes of `_ROWS` observations to `sums`, where a node has `LANES` cosines and then as many sines.

    The recurrences stay in vector registers. numba vectorises only an innermost loop, which would keep them in memory.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        width = register_lanes(context)
        vector, fused = ir.VectorType(ir.DoubleType(), width), ["contract"]
        source = builder.gep(context.make_array(state)(context, builder, args[0]).data, [args[1]])
        target = context.make_array(sums)(context, builder, args[2]).data

        def place(start: Any, offset: int) -> Any:
            return builder.bitcast(builder.gep(start, [args[1].type(offset)]), vector.as_pointer())

        def load(row: int, lane: int) -> list[Any]:
            return [builder.load(place(source, row * _CHUNK + i * LANES + lane), align=8) for i in range(_ROWS)]

        for lane in range(0, LANES, width):
            turns = load(0, lane)
            slots = [[cgutils.alloca_once_value(builder, value) for value in load(row, lane)] for row in range(1, 5)]
            with cgutils.for_range(builder, args[3]) as loop:
                node = builder.gep(target, [builder.mul(loop.index, args[3].type(2 * LANES))])
                for side in range(2):
                    entry = place(node, side * LANES + lane)
                    total = builder.load(entry, align=8)
                    for turn, old, new in zip(turns, slots[side], slots[side + 2], strict=True):
                        value = builder.load(new)
                        total = builder.fadd(total, value)
                        product = builder.fmul(turn, value, flags=fused)
                        builder.store(builder.fsub(product, builder.load(old), flags=fused), new)
                        builder.store(value, old)
                    builder.store(total, entry, align=8)
        return context.get_dummy_value()

    return types.void(state, types.int64, sums, types.int64), generate
