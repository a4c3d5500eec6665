"""The medcouple, a robust measure of skewness.

It is the median of (a - c)/(a + c) over all pairs of a distance a above the sample median and a distance c below
it. The pairs below a trial value can be counted in one pass over the two sorted lists, so a root search on that
count closes in on the middle pairs without forming the rest. It takes a few passes as a rule, and O(log n) plus
the bits of a double at worst.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import inline, kernel

_RESOLUTION = 5e-16  # pairs this close are tied


@kernel
def medcouples(x: Matrix, start: int, stop: int) -> Vector:
    """The medcouple of rows `start` to `stop` of each sorted column."""
    size, replicates = stop - start, x.shape[1]
    half = size // 2
    out, above, below = empty_vector(replicates), empty_vector(half), empty_vector(half)
    edges = np.empty((3, half), np.int64)
    shortlist = empty_vector(8 + int(2.0 * math.sqrt(size)))
    for r in range(replicates):
        # Twice the distance to the median, with no rounded midpoint. The factor keeps sums from overflowing.
        left, right = 0.125 * x[start + (size - 1) // 2, r], 0.125 * x[start + half, r]
        rows = columns = 0
        for k in range(half):
            high, low = 0.125 * x[stop - half + k, r], 0.125 * x[start + half - 1 - k, r]
            above[rows], below[columns] = (high - left) + (high - right), (left - low) + (right - low)
            rows += above[rows] > 0.0
            columns += below[columns] > 0.0
        out[r] = _medcouple(above[:rows], below[:columns], size - rows - columns, edges, shortlist)
    return out


@inline
def _pair(a: float, c: float) -> float:
    return (a - c) / (a + c)


@inline
def _count_below(above: Vector, below: Vector, trial: float, edges: NDArray[np.int64], slot: int) -> int:
    """Count the pairs below `trial`. Those of above[i] are its pairs with below[edges[slot, i]:]."""
    ratio = (1.0 + trial) / (1.0 - trial)
    rows, columns = np.uint64(above.size), np.uint64(below.size)  # unsigned indices need no wrap-around check
    i = j = np.uint64(0)
    while i < rows and j < columns:
        edges[slot, i] = j
        found = above[i] < ratio * below[j]
        i += np.uint64(found)
        j += np.uint64(not found)
    for rest in range(i, rows):
        edges[slot, rest] = columns
    count = above.size * below.size
    for row in range(above.size):
        count -= edges[slot, row]
    return count


@inline
def _medcouple(above: Vector, below: Vector, ties: int, edges: NDArray[np.int64], shortlist: Vector) -> float:
    """Values equal to the median add blocks of -1, 0 and 1 to the pairs, which shift the ranks sought."""
    pairs, total = above.size * below.size, (above.size + ties) * (below.size + ties)
    minus_ones = ties * below.size + ties * (ties - 1) // 2
    negative = _count_below(above, below, 0.0, edges, 0)
    result, first, wanted = 0.0, 0, 0
    for middle in ((total - 1) // 2, total // 2):
        rank = middle - minus_ones
        if rank < 0 or rank >= pairs + ties:
            result += math.copysign(0.5, rank)
        elif not negative <= rank < negative + ties:
            if wanted == 0:
                first = rank if rank < negative else rank - ties
            wanted += 1
    if wanted == 0:
        return result
    successor = wanted == 2 and total % 2 == 0
    return result + 0.5 * wanted * _select(above, below, first, successor, negative, edges, shortlist)


@inline
def _select(
    above: Vector, below: Vector, rank: int, successor: bool, negative: int, edges: NDArray[np.int64], shortlist: Vector
) -> float:
    """The pair of a rank from 0, or its mean with the next. On entry edges[0] marks the negative pairs."""
    if rank < negative:
        low, high, low_count, high_count, low_slot, high_slot = -1.0, 0.0, 0, negative, 1, 0
    else:
        low, high, low_count, high_count, low_slot, high_slot = 0.0, 1.0, negative, above.size * below.size, 0, 1
    for i in range(above.size):
        edges[1, i] = below.size if rank < negative else 0

    stalled = False
    while high_count - low_count > shortlist.size and high - low > _RESOLUTION:
        left = high_count - low_count
        share = (rank + 0.5 - low_count) / left
        # Aiming a little past the rank brings in the end of the bracket that is further from it.
        share += math.copysign(math.sqrt(share * (1.0 - share) / left) + 1.0 / left, 0.5 - share)
        trial = low + (0.5 if stalled else share) * (high - low)
        spare = 3 - low_slot - high_slot
        count = _count_below(above, below, trial, edges, spare)
        if count <= rank:
            low, low_count, low_slot = trial, count, spare
        else:
            high, high_count, high_slot = trial, count, spare
        stalled = high_count - low_count > 0.75 * left

    kept = 0
    for i in range(above.size):
        for j in range(edges[high_slot, i], min(edges[low_slot, i], edges[high_slot, i] + shortlist.size - kept)):
            value, at = _pair(above[i], below[j]), kept
            while at > 0 and shortlist[at - 1] > value:
                shortlist[at] = shortlist[at - 1]
                at -= 1
            shortlist[at] = value
            kept += 1
    # If the shortlist could not hold them all, they are tied.
    value = shortlist[min(rank - low_count, kept - 1)]
    if not successor:
        return value
    if rank + 1 < high_count:
        return 0.5 * (value + shortlist[min(rank + 1 - low_count, kept - 1)])
    following = 1.0
    for i in range(above.size):
        if edges[high_slot, i] > 0:
            following = min(following, _pair(above[i], below[edges[high_slot, i] - 1]))
    return 0.5 * (value + following)
