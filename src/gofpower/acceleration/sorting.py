"""Sort each lane."""

import functools

import numpy as np

from ..numerics.compiler.machine_code import exchanging_loop
from ..numerics.compiler.vector_ir import TILE
from .lanes import Array
from .values import FLOAT

_LONGEST_NETWORK = 300


@functools.lru_cache(maxsize=64)
def _network(n: int) -> Array:
    """The pairs of Batcher's merge exchange (Knuth, volume 3, section 5.2.2)."""
    top, rows, pairs = 1 << ((n - 1).bit_length() - 1), np.arange(n), []
    for p in (top >> k for k in range(top.bit_length())):
        q, r, distance = top, 0, p
        while distance:
            first = rows[: n - distance][rows[: n - distance] & p == r]
            pairs.append(np.column_stack([first, first + distance]))
            q, r, distance = q // 2, p, q - p
    return np.ascontiguousarray(np.concatenate(pairs), np.uint32)


def sorted_along_first(data: Array) -> Array:
    """A sorted copy. The package's own sort is not used, since compiling that takes seconds."""
    if data.dtype == FLOAT and 1 < len(data) <= _LONGEST_NETWORK and data[0].size >= TILE and not np.isnan(data).any():
        out, pairs = data.copy(), _network(len(data))
        exchanging_loop()(out[0].size, len(pairs), id(pairs), id(out))
        return out
    rows = np.moveaxis(data, 0, -1).copy()
    rows.sort()
    return np.moveaxis(rows, -1, 0).copy()
