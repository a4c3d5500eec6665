"""The integrand of I(g) for one sample, in coordinates (s, t) that make it a bump on the whole plane or line.

The sample is w, with range 1 (or, under scale alone, greatest size 1), and z is its image in a `DensityTable`:

    no end      z = s + e^t w, where w is 0 at the median
    one end     z = e^s + e^t w, where w is 0 at the minimum
    two ends    the gap below z, the gap above it and its range are as e^s : e^t : 1
    scale       z = b w - origin, with b = least + e^t, or a logistic function of t if the support bounds it above

An end of the support thus lies at infinity, where the integrand falls exponentially even if the density has a pole.
"""

import math
from typing import NamedTuple

from ..numerics.arrays import Vector
from ..numerics.jit import inline, kernel
from .density_table import Cells, looked_up

_FURTHEST = 700.0


class Frame(NamedTuple):
    """Under scale alone, `origin` is the table's in its units, and b lies between `least` and `greatest`."""

    cells: Cells
    shifts: bool
    origin: float
    least: float
    greatest: float


@kernel
def height(lines: Vector, w: Vector, frame: Frame, s: float, t: float) -> float:
    """ln of the integrand. `w` holds the n values, and then each one's distance as seen from the other side."""
    n, ends = len(w) // 2, frame.cells.ends
    if not (abs(t) < _FURTHEST and (ends == 0 or abs(s) < _FURTHEST)):
        return -math.inf
    b = math.exp(t)
    if not frame.shifts:
        total, room = t, frame.greatest - frame.least
        if room < math.inf:
            total += math.log(room) - 2 * math.log1p(b)
            b *= room / (1 + b)
        b += frame.least
        first, second, total = -frame.origin, frame.origin + (ends == 2), total + (n - 1) * math.log(b)
    elif ends == 0:
        first, second, total = s, -s, (n - 1) * t
    elif ends == 1:
        first, second, total = math.exp(s), 0.0, s + (n - 1) * t
    else:
        first, second = math.exp(s), b
        b = 1 / (1 + first + second)
        first, second, total = first * b, second * b, s + t + (n + 1) * math.log(b)
    if ends == 1:
        second = math.inf
    for i in range(n):
        total += looked_up(lines, frame.cells, first + b * w[i], second + b * w[n + i])
    return total if total < math.inf else -math.inf


@inline
def standardized(x: Vector, w: Vector, cells: Cells, shifts: bool, origin: float) -> tuple[Frame, float]:
    """Fill `w` from the sorted sample. Returns its frame, and the length that it was divided by."""
    n = len(x)
    anchor = 0.0 if not shifts else x[0] if cells.ends else x[n // 2]
    length = x[n - 1] - x[0] if shifts else max(-x[0], x[n - 1])
    for i in range(n):
        w[i] = (x[i] - anchor) / length
        w[n + i] = (x[n - 1] - x[i]) / length if shifts and cells.ends == 2 else -w[i]
    least, greatest = 0.0, math.inf
    for end in range(0 if shifts else cells.ends):
        factor, bound = (w[0], origin) if end == 0 else (-w[n - 1], -origin - 1)  # b factor >= bound
        if factor > 0:
            least = max(least, bound / factor)
        elif factor < 0:
            greatest = min(greatest, bound / factor)
        elif bound > 0:
            greatest = 0.0
    return Frame(cells, shifts, origin, least, greatest), length


@inline
def through(w: Vector, frame: Frame, i: int, j: int, low: float, high: float) -> tuple[float, float]:
    """The point that takes values i and j to `low` and `high`, or one near it if that would leave the support."""
    n, ends = len(w) // 2, frame.cells.ends
    if not frame.shifts:
        b = abs((low + frame.origin) / w[i] if abs(w[i]) > abs(w[j]) else (high + frame.origin) / w[j])
        above, below = max(b - frame.least, frame.least / n), max(frame.greatest - b, frame.greatest / n)
        return 0.0, math.log(above / below if frame.greatest < math.inf else above)
    b = (high - low) / (w[j] - w[i])
    first = low - b * w[i]
    if ends == 0:
        return first, math.log(b)
    first = first if first > 0 else low / n
    if ends == 1:
        return math.log(first), math.log(b)
    second = 1 - high - b * w[n + j]
    return math.log(first / b), math.log((second if second > 0 else (1 - high + 1e-16) / n) / b)
