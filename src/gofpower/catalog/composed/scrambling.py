"""Take values from a part's draws so that they are independent, even if the part draws sorted samples."""

import numpy as np

from ...numerics.arrays import Matrix
from ...numerics.compiler.intrinsics import select
from ...numerics.jit import kernel
from ..distribution import Draws, Sorted


def take(out: Matrix, draws: Draws, choices: Matrix, low: float, high: float) -> None:
    """Fill the places of `out` whose uniform choice is in [low, high). It may spoil `draws`."""
    if isinstance(draws, Sorted):
        _take_at_random(out, draws.values, choices, low, high)
    else:
        _take_in_place(out, draws, choices, low, high)


@kernel
def _take_in_place(out: Matrix, values: Matrix, choices: Matrix, low: float, high: float) -> None:
    n, replicates = out.shape
    for i in range(n):
        for r in range(replicates):
            out[i, r] = select((low <= choices[i, r]) & (choices[i, r] < high), values[i, r], out[i, r])


@kernel
def _take_at_random(out: Matrix, values: Matrix, choices: Matrix, low: float, high: float) -> None:
    """Without replacement. Within its interval a choice is uniform again, and picks the rank."""
    n, replicates = out.shape
    left, wanted, stretch = np.full(replicates, n, np.int32), np.empty(replicates + 1, np.uint32), 1.0 / (high - low)
    for i in range(n):
        row, choice, count = out[i], choices[i], 0
        for r in range(replicates):
            wanted[np.uint64(count)] = r
            count += (low <= choice[r]) & (choice[r] < high)
        for k in range(count):
            r = wanted[k]
            last = np.uint32(left[r] - 1)
            rank = min(last, np.uint32((choice[r] - low) * stretch * left[r]))
            row[r], values[rank, r] = values[rank, r], values[last, r]
            left[r] = last
