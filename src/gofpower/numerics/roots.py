"""Numerical inversion of a distribution function."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Vector

_MAGNITUDE = np.int64(2**63 - 1)


def _ordered(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Map the bits of doubles to integers in the same order, and back."""
    return np.where(bits < 0, bits ^ _MAGNITUDE, bits)


def invert_increasing(function: Callable[[Vector], Any], targets: Vector, low: float, high: float) -> Vector:
    """The least double in [low, high] at which `function` reaches each target.

    It bisects the doubles' bit patterns, so 64 steps suffice at any scale, with infinite ends, jumps or flats.
    """
    below = _ordered(np.full(targets.shape, low, np.float64).view(np.int64)) - 1
    above = _ordered(np.full(targets.shape, high, np.float64).view(np.int64))
    while (open_ := below + 1 < above).any():
        middle = ((below >> 1) + (above >> 1) + (below & above & 1))[open_]
        points = np.clip(_ordered(middle).view(np.float64), -np.finfo(float).max, None)
        reached = function(points) >= targets[open_]
        above[open_] = np.where(reached, middle, above[open_])
        below[open_] = np.where(reached, below[open_], middle)
    return _ordered(above).view(np.float64) + 0.0
