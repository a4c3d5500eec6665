"""The mean over a sample of a function of one observation."""

from collections.abc import Callable

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import inline, specialized


def mean_of(term: Callable[[float, float], float]) -> Callable[..., Vector]:
    """Turn `term(y, a)` into `mean(y, a=0)`, its mean down each column of a matrix, in one vectorised pass."""
    compiled = inline(term)

    def total(y: Matrix, a: float) -> Vector:
        n, replicates = y.shape
        out = filled_vector(replicates, 0.0)
        for i in range(n):
            for r in range(replicates):
                out[r] += compiled(y[i, r], a)
        return out

    loop = specialized(total, term)

    def mean(y: Matrix, a: float = 0.0) -> Vector:
        return loop(y, float(a)) / len(y)

    return mean
