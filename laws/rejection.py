"""Rejection sampling in which the retries vectorise too."""

from collections.abc import Callable

import numpy as np

from gofpower.numerics.arrays import Matrix, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import count_ones
from gofpower.numerics.compiler.packs import PACK, lanes_where, load, prefetch, store
from gofpower.numerics.generator import State, next_two_uniforms
from gofpower.numerics.jit import inline, specialized
from gofpower.numerics.streams import Streams


def by_rejection(attempt: Callable[..., float], squeeze: Callable[..., float] | None = None) -> Callable[..., Matrix]:
    """Turn `attempt(u, w, *params)`, on two uniforms, into `draw(streams, n, *params)`. A negative result rejects.

    `squeeze` is a quicker `attempt` that may reject too much. `attempt` then has the last word on the same uniforms.
    Both take packs. Rejected places are retried in rounds, in row order, so that a column uses its stream alike in
    any block.
    """
    compiled, squeezed = inline(attempt), squeeze is not None
    quick = compiled if squeeze is None else inline(squeeze)

    def sample(state: State, first: Matrix, second: Matrix, params: tuple[float, ...]) -> Matrix:
        n, replicates = first.shape
        out = empty_matrix(n, replicates)
        rows, columns = np.empty(first.size, np.uint32), np.empty(first.size, np.uint32)
        count = 0
        for r in range(0, replicates, PACK):
            present = (1 << (PACK if r + PACK < replicates else replicates - r)) - 1
            for i in range(n):
                prefetch(first, (i, r))
                prefetch(second, (i, r))
                value = quick(load(first, (i, r)), load(second, (i, r)), *params)
                store(out, (i, r), value)
                rejected = lanes_where(value < 0.0) & present
                while rejected:
                    rows[count], columns[count] = i, r + count_ones(~rejected & (rejected - 1))
                    count += 1
                    rejected &= rejected - 1
        u, w = empty_vector(count), empty_vector(count)
        undecided = squeezed
        while count:
            for k in range(count):
                if undecided:
                    u[k], w[k] = first[rows[k], columns[k]], second[rows[k], columns[k]]
                else:
                    u[k], w[k] = next_two_uniforms(state, columns[k])
            undecided = False
            for k in range(0, count, PACK):
                store(u, k, compiled(load(u, k), load(w, k), *params))
            tried, count = count, 0
            for k in range(tried):
                out[rows[k], columns[k]] = u[k]
                rows[np.uint64(count)], columns[np.uint64(count)] = rows[k], columns[k]
                count += u[k] < 0.0
        return out

    loop = specialized(sample, attempt)

    def draw(streams: Streams, n: int, /, *params: float) -> Matrix:
        return loop(streams.state, streams.uniform(n), streams.uniform(n), params)

    return draw
