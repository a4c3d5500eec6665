"""Counts of inequalities among the sorted values themselves: dividing by the mean would break exact ties at random.

Each is a walk of two pointers with a fixed number of steps. Many walks advance in turn, without branches, so that the
processor need not wait for one comparison before it starts the next.
"""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.jit import kernel

_ONE = np.uint64(1)  # indices are unsigned, so that none is checked for wrapping around


def count_below(block: Block, left: float, right: float, or_equal: bool) -> Matrix:
    """Row i holds the number of j with left x(j) < right x(i), or with <=."""
    return _merge(block.sorted, float(left), float(right), or_equal)[:-1]


def short_gaps(block: Block) -> Matrix:
    """Row j holds the number of pairs of an i < j and any k with x(j) - x(i) < x(k)."""
    return _short_gaps(block.sorted)


def short_sums(block: Block) -> Matrix:
    """Row i holds the number of pairs j < k with x(j) + x(k) < x(i)."""
    return _short_sums(block.sorted)


@kernel
def _merge(x: Matrix, left: float, right: float, or_equal: bool) -> Matrix:
    n, replicates = x.shape
    counts, passed, last = empty_matrix(n + 1, replicates), np.zeros(replicates, np.uint64), np.uint64(n - 1)
    for step in range(np.uint64(2 * n)):
        for r in range(replicates):
            j, i = passed[r], step - passed[r]
            low, high = left * x[min(j, last), r], right * x[min(i, last), r]
            counts[i, r] = np.int64(j)
            passed[r] = j + np.uint64((i > last) | ((j <= last) & ((low < high) | (or_equal & (low == high)))))
    return counts


@kernel
def _short_sums(x: Matrix) -> Matrix:
    n, replicates = x.shape
    counts, column = empty_matrix(n, replicates), empty_vector(n)
    lower, found = np.empty(n, np.uint64), np.empty(n, np.uint64)
    for r in range(replicates):
        for i in range(n):
            column[i], lower[i], found[i] = x[i, r], 0, 0
        for step in range(_ONE, np.uint64(n)):
            for i in range(step + _ONE, np.uint64(n)):  # j and k close in from the ends of the values before x(i)
                j, width = lower[i], i - step
                short = np.uint64(column[j] + column[j + width] < column[i])
                lower[i] = j + short
                found[i] += short * width
        for i in range(n):
            counts[i, r] = found[i]
    return counts


@kernel
def _short_gaps(x: Matrix) -> Matrix:
    """For each j, a step moves k up if x(k) <= x(j) - x(i), and else moves i down from j - 1.

    A walk ends within 2j steps, plus the length of a run of ties. After that i runs on through NaN, and k stays.
    """
    n, replicates = x.shape
    counts, padded, start = empty_matrix(n, replicates), filled_vector(3 * n + 1, np.nan), np.uint64(2 * n)
    passed, area = np.empty(n, np.uint64), np.empty(n, np.uint64)
    for r in range(replicates):
        run = ties = 0
        for j in range(n):
            padded[2 * n + j], passed[j], area[j] = x[j, r], 0, 0
            run = run + 1 if padded[2 * n + j] == padded[2 * n + j - 1] else 1
            ties = max(ties, run)
        for step in range(2 * n + ties):
            before = np.uint64(2 * n - 1 - step)
            for j in range(np.uint64(max(0, (step - ties) // 2 + 1)), np.uint64(n)):
                k = passed[j]
                area[j] += k
                passed[j] = k + np.uint64(padded[start + k] <= padded[start + j] - padded[before + j + k])
        for j in range(n):
            last = np.int64(passed[j])
            long = np.int64(area[j]) - last * (last - 1) // 2 - (j + ties - last) * last  # the steps of i alone
            counts[j, r] = j * n - long
    return counts
