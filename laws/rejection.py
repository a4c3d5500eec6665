"""Rejection sampling in which the retries vectorise too."""

from collections.abc import Callable

import numpy as np

from gofpower.numerics.arrays import Matrix, empty_matrix, empty_vector
from gofpower.numerics.generator import State, next_uniform
from gofpower.numerics.jit import inline, specialized
from gofpower.numerics.streams import Streams


def by_rejection(attempt: Callable[..., float], squeeze: Callable[..., float] | None = None) -> Callable[..., Matrix]:
    """Turn `attempt(u, w, *params)`, on two uniforms, into `draw(streams, n, *params)`. A negative result rejects.

    `squeeze` is a quicker `attempt` that may reject too much. `attempt` then has the last word on the same uniforms.
    Rejected places are retried in rounds, in row order, so that a column uses its stream alike in any block.
    """
    compiled, squeezed = inline(attempt), squeeze is not None
    quick = compiled if squeeze is None else inline(squeeze)

    def sample(state: State, first: Matrix, second: Matrix, params: tuple[float, ...]) -> Matrix:
        n, replicates = first.shape
        out = empty_matrix(n, replicates)
        rows, columns = np.empty(first.size, np.uint32), np.empty(first.size, np.uint32)
        count = 0
        for i in range(n):
            for r in range(replicates):
                out[i, r] = quick(first[i, r], second[i, r], *params)
            for r in range(replicates):
                rows[np.uint64(count)], columns[np.uint64(count)] = i, r
                count += out[i, r] < 0.0
        u, w = empty_vector(count), empty_vector(count)
        undecided = squeezed
        while count:
            for k in range(count):
                if undecided:
                    u[k], w[k] = first[rows[k], columns[k]], second[rows[k], columns[k]]
                else:
                    u[k], w[k] = next_uniform(state, columns[k]), next_uniform(state, columns[k])
            undecided = False
            for k in range(count):
                u[k] = compiled(u[k], w[k], *params)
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
