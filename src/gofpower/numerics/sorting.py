"""Sort, shuffle and transpose the samples of a block."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Matrix, empty_matrix, filled_vector
from .compiler.intrinsics import LANES, copy_lanes, network_step
from .compiler.packs import prefetch
from .generator import State, next_uniform
from .jit import kernel, per_n

_LARGEST_NETWORK = 16_384

# A bitonic network, taken three stages at a time so that eight rows stay in registers.
_SORT, _FLIP, _CLEAN = range(3)
_sort_eight = network_step("02 13 46 57 04 15 26 37 01 23 45 67 24 35 14 36 12 34 56")
_flip_eight = network_step("07 16 25 34 02 13 46 57 01 23 45 67")
_clean_eight = network_step("04 15 26 37 02 13 46 57 01 23 45 67")


@per_n
def _schedule(n: int) -> NDArray[np.int32]:
    """Steps of eight row numbers and a kind. Row n, all +inf, stands for the padding to a power of two."""
    size = max(8, 1 << (n - 1).bit_length())

    def steps(kind: int, span: int) -> NDArray[np.int64]:
        rows: NDArray[np.int64] = np.arange(size).reshape(-1, 8, span // 8).transpose(0, 2, 1).copy()
        if kind == _FLIP:
            rows[:, :, 4:] = rows[:, ::-1, 4:]
        rows = rows.reshape(-1, 8)
        rows = np.minimum(rows[rows[:, 1] < n], n)
        return np.column_stack([rows, np.full(len(rows), kind)])

    passes = [steps(_SORT, 8)]
    for merged in (1 << e for e in range(4, size.bit_length())):
        passes.append(steps(_FLIP, merged))
        span = merged // 8
        while span > 1:
            passes.append(steps(_CLEAN, max(span, 8)))
            span //= 8
    return np.concatenate(passes).astype(np.int32).ravel()


@kernel
def _sort_by_network(x: Matrix, schedule: NDArray[np.int32]) -> Matrix:
    n, replicates = x.shape
    out = empty_matrix(n, replicates)
    tile = filled_vector((n + 1) * LANES, np.inf)
    for start in range(0, replicates, LANES):
        first = min(start, replicates - LANES)  # the last tile may overlap the one before
        for i in range(n):
            copy_lanes(x, i * replicates + first, tile, i * LANES)
            prefetch(x, (i, first))
        for at in range(0, schedule.size, 9):
            kind = schedule[at + 8]
            if kind == _CLEAN:
                _clean_eight(tile, schedule, at)
            elif kind == _FLIP:
                _flip_eight(tile, schedule, at)
            else:
                _sort_eight(tile, schedule, at)
        for i in range(n):
            copy_lanes(tile, i * LANES, out, i * replicates + first)
        tile[n * LANES :] = np.inf  # a NaN may have displaced the padding
    return out


def sort_columns(x: Matrix) -> Matrix:
    """A copy with each column in increasing order. A column that holds a NaN comes out as nonsense."""
    n, replicates = x.shape
    if replicates >= LANES and n <= _LARGEST_NETWORK:
        return _sort_by_network(np.ascontiguousarray(x, dtype=np.float64), _schedule(n))
    rows = x.T.copy()
    rows.sort(axis=1)
    return np.ascontiguousarray(rows.T)


@kernel
def shuffled_rows(x: Matrix, state: State) -> NDArray[np.float64]:
    """The columns of x as rows, each in the random order that its stream picks (Fisher-Yates)."""
    n, replicates = x.shape
    rows, picks = np.empty((replicates, n)), np.empty((n, replicates), np.uint32)
    for i in range(n):
        for r in range(replicates):
            picks[i, r] = np.int64(next_uniform(state, r) * (i + 1))
    for first in range(0, replicates, LANES):  # in tiles, so that a cache line of x is fetched once
        for start in range(0, n, 64):
            for r in range(first, min(first + LANES, replicates)):
                row, column, pick = rows[r], x[:, r], picks[:, r]
                for k in range(np.uint64(start), np.uint64(min(start + 64, n))):
                    j = pick[k]
                    row[k] = row[j]
                    row[j] = column[k]
    return rows
