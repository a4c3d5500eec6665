"""The medcouple, a robust measure of skewness.

It is the median of (a - c)/(a + c) over all pairs of a distance a above the sample median and a distance c below
it. A root search on the number of pairs below a trial value closes in on the middle ones. Small samples count by
comparing all the pairs, many samples at a time. In larger ones, or with ties, each count costs O(n log n), and a few
suffice as a rule. Many equal pairs can take it to one for each bit of a double.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import count_to_float, select
from gofpower.numerics.compiler.packs import PACK, lanes_where, load, ones_where, spread, store
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import larger, smaller

from ..constants import ZERO

_LARGEST_COMPARED = 200
_TRIALS = 24
_RESOLUTION = 5e-16  # pairs this close are tied


def medcouples(x: Matrix) -> Vector:
    """The medcouple of each sorted column."""
    if len(x) > _LARGEST_COMPARED:
        return _search(x)
    values = _by_all_pairs(x)
    if (unsettled := np.isnan(values)).any():
        values[unsettled] = _search(x.compress(unsettled, axis=1))
    return values


@inline
def _distance(x: Matrix, i: int, r: int) -> float:
    """A quarter of the distance to the median, so that sums stay finite, and with no rounded midpoint."""
    size, value = len(x), 0.125 * x[i, r]
    return abs((value - 0.125 * x[(size - 1) // 2, r]) + (value - 0.125 * x[size // 2, r]))


@kernel
def _by_all_pairs(x: Matrix) -> Vector:
    """NaN where ties get in the way. In an odd sample the median adds a 0, and as many -1 as 1, which are left out."""
    size, replicates = x.shape
    half, out = size // 2, empty_vector(replicates)
    above, below = empty_matrix(half, PACK), empty_matrix(half, PACK)
    for r in range(0, replicates, PACK):
        lower, upper = 0.125 * load(x, ((size - 1) // 2, r)), 0.125 * load(x, (half, r))
        unit = 1.0 / (0.25 * load(x, (size - 1, r)) - 0.25 * load(x, (0, r)))
        for k in range(half):
            high, low = 0.125 * load(x, (size - half + k, r)), 0.125 * load(x, (half - 1 - k, r))
            store(above, (k, 0), ((high - lower) + (high - upper)) * unit)
            store(below, (k, 0), ((lower - low) + (upper - low)) * unit)
        untied = (smaller(load(above, (0, 0)), load(below, (0, 0))) > 1e-100) & (unit < 1e290)
        ratio, excess = _dividing_ratio(above, below, size % 2, select(untied, 1.0, 0.0))
        before, after = _neighbours(above, below, size % 2, ratio)
        middle = (0.5 + excess) * _pair(before, 1.0) + (0.5 - excess) * _pair(after, 1.0)
        store(out, r, select(untied & (abs(excess) < 1.0), middle, math.nan))
    return out


@inline
def _dividing_ratio(above: Matrix, below: Matrix, odd: int, wanted: float) -> tuple[float, float]:
    """A ratio a/c that halves the pairs, and by how many more than half lie below it: at most 1/2, unless it failed."""
    half = above.shape[0]
    low, high, low_excess = spread(-1.0), spread(1.0), spread(-0.5 * (half * half + odd))
    ratio, excess, high_excess = spread(1.0), low_excess, -low_excess
    for _ in range(_TRIALS):
        share = larger(0.05, smaller(0.95, low_excess / (low_excess - high_excess)))
        trial = low + share * (high - low)
        ratio = (1.0 + trial) / (1.0 - trial)
        count = ones_where(ratio * odd > 1.0)
        for j in range(half):
            limit = ratio * load(below, (j, 0))
            for i in range(half):
                count += ones_where(load(above, (i, 0)) < limit)
        excess = count_to_float(count) - 0.5 * (half * half + odd)
        if not lanes_where(abs(excess) * wanted >= 1.0):
            break
        # A sample that is settled keeps its bracket, and so its trial.
        low, low_excess = select(excess <= -1.0, trial, low), select(excess <= -1.0, excess, low_excess)
        high, high_excess = select(excess >= 1.0, trial, high), select(excess >= 1.0, excess, high_excess)
    return ratio, excess


@inline
def _neighbours(above: Matrix, below: Matrix, odd: int, ratio: float) -> tuple[float, float]:
    """The greatest a/c below `ratio`, and the least that is not."""
    before, after = select(ratio * odd > 1.0, 1.0, 0.0), select((ratio <= 1.0) & (spread(odd) > 0), 1.0, 1e300)
    for j in range(below.shape[0]):
        c = load(below, (j, 0))
        limit, greatest, least = ratio * c, spread(0.0), spread(1e150)
        for i in range(above.shape[0]):  # a increases, so the last one below the limit is the greatest
            a = load(above, (i, 0))
            greatest, least = select(a < limit, a, greatest), smaller(least, select(a < limit, 1e150, a))
        before, after = larger(before, greatest / c), smaller(after, least / c)
    return before, after


@kernel
def _search(x: Matrix) -> Vector:
    size, replicates = x.shape
    half = size // 2
    out, above, below = empty_vector(replicates), empty_vector(half), empty_vector(half)
    edges = np.empty((3, half), np.int64)
    shortlist = empty_vector(8 + int(2.0 * math.sqrt(size)))
    for r in range(replicates):
        rows = columns = 0
        for k in range(half):
            above[rows], below[columns] = _distance(x, size - half + k, r), _distance(x, half - 1 - k, r)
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
    for i in range(above.size):
        edges[slot, i] = 0
    # All rows bisect in step: independent loads overlap, where a walk along the boundary would wait for each.
    choices = below.size + 1
    while choices > 1:
        step = choices // 2
        for i in range(above.size):
            edge = edges[slot, i]
            edges[slot, i] = edge + step * (above[i] >= ratio * below[np.uint64(edge + step - 1)])
        choices -= step
    count = above.size * below.size
    for row in range(above.size):
        count -= edges[slot, row]
    return count


@inline
def _medcouple(above: Vector, below: Vector, ties: int, edges: NDArray[np.int64], shortlist: Vector) -> float:
    """Values equal to the median add blocks of -1, 0 and 1 to the pairs, which shift the ranks sought."""
    pairs, total = above.size * below.size, (above.size + ties) * (below.size + ties)
    minus_ones = ties * below.size + ties * (ties - 1) // 2
    negative = _count_below(above, below, 0.0, edges, ZERO)
    result, first, wanted = 0.0, ZERO, 0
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
            shortlist[kept] = _pair(above[i], below[j])
            kept += 1
    # If the shortlist could not hold them all, they are tied.
    value, following, place = -1.0, -1.0, rank - low_count
    for i in range(kept):
        pair, lesser = shortlist[i], 0
        for j in range(kept):
            lesser += shortlist[j] < pair
        value = larger(value, select(lesser <= place, pair, -1.0))
        following = larger(following, select(lesser <= place + 1, pair, -1.0))
    if not successor:
        return value
    if rank + 1 < high_count:
        return 0.5 * (value + following)
    following = 1.0
    for i in range(above.size):
        if edges[high_slot, i] > 0:
            following = min(following, _pair(above[i], below[edges[high_slot, i] - 1]))
    return 0.5 * (value + following)
