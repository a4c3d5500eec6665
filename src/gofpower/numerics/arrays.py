"""Array types, and allocation that suits vector instructions."""

import functools
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiler.allocation import aligned_empty
from .jit import inline

Vector: TypeAlias = NDArray[np.float64]
"""One value for each replicate, or one for each rank."""

Matrix: TypeAlias = NDArray[np.float64]
"""Shape (n, replicates), C order: a sample is a column, so a loop along a row vectorises."""

TILE_ROWS = 32
"""Rows of packs that a kernel takes through one stage before the next. So few stay in the first-level cache, and a
loop for each polynomial keeps its values in registers."""


@inline
def empty_vector(size: int) -> Vector:
    """`np.empty` on a 64-byte boundary: a vector access that straddles two cache lines costs double."""
    return aligned_empty((size,), np.float64)


@inline
def filled_vector(size: int, value: float) -> Vector:
    """`np.full` on a 64-byte boundary."""
    out = empty_vector(size)
    for r in range(size):
        out[r] = value
    return out


@inline
def empty_matrix(n: int, replicates: int) -> Matrix:
    """`np.empty((n, replicates))` on a 64-byte boundary."""
    return aligned_empty((n, replicates), np.float64)


@functools.cache
def keep_freed_memory() -> None:
    """Stop glibc from returning each block's arrays to the system and faulting them in again.

    Its trim threshold follows the largest mapped allocation freed so far, up to 32 MB.
    """
    np.empty(31 << 20, np.uint8)
