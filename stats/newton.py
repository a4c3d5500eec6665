"""One equation for each replicate, solved by Newton's method within a bracket."""

import math
from collections.abc import Callable

import numpy as np

from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel

_MOST_STEPS = 200


def decreasing_root(
    equation: Callable[[Vector], tuple[Vector, Vector]], start: Vector, low: Vector, high: Vector, tolerance: float
) -> Vector:
    """Where a decreasing function is within `tolerance` of 0, or jumps across it. NaN if that is not found.

    `equation(x)` gives the function and its derivative. A root that is found stays as it is while others are sought.
    """
    x, low, high = np.clip(start, low, high), low.copy(), high.copy()
    resolution, stride = 1e-15 * np.maximum(np.abs(low), np.abs(high)), high - low
    for _ in range(_MOST_STEPS):
        if not _advance(x, *equation(x), low, high, stride, resolution, tolerance):
            return x
    return np.where(stride == 0, x, math.nan)


@kernel
def _advance(
    x: Vector,
    value: Vector,
    slope: Vector,
    low: Vector,
    high: Vector,
    stride: Vector,
    resolution: Vector,
    tolerance: float,
) -> int:
    """Narrow the brackets and move x, in place. Returns how many roots are still sought."""
    sought = 0
    for r in range(x.size):
        left, right = select(value[r] > 0.0, x[r], low[r]), select(value[r] > 0.0, high[r], x[r])
        newton = x[r] - value[r] / slope[r]
        useful = (left < newton) & (newton < right) & (abs(newton - x[r]) < 0.7 * stride[r])
        moving = (abs(value[r]) > tolerance) & (right - left > resolution[r])
        following = select(moving, select(useful, newton, 0.5 * (left + right)), x[r])
        low[r], high[r], stride[r] = left, right, abs(following - x[r])
        x[r] = following + 0.0 * value[r]
        sought += moving
    return sought
