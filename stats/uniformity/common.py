"""What the tests of uniformity share: their traits, the clamped sample and its residuals."""

from typing import Any

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import larger, log, log1p, smaller

_TRAITS: dict[str, Any] = {
    "null": "uniform",
    "support": (0, 1),
    "alter": Alter.LARGE,
    "min_n": 4,
    "invariance": Invariance.REFLECTION,
}


def register_uniformity(index: int | None = None, **traits: Any) -> Any:
    """`register_stat`, with the family's traits for those that are not given."""
    return register_stat(index, **(_TRAITS | traits))


def with_ends(block: Block) -> Matrix:
    """u_0 = 0, the sorted sample clamped to [0, 1], and u_N = 1."""
    return _clamp(block.sorted)


def clamped(block: Block) -> Matrix:
    """The sorted sample, clamped to [0, 1]."""
    return block[with_ends][1:-1]


def log_tails(block: Block) -> tuple[Matrix, Matrix]:
    """ln u and ln(1 - u)."""
    return _log_tails(block[clamped])


def residual_extremes(block: Block) -> tuple[Vector, Vector]:
    """The greatest of v and of -v, with v_0 = v_N = 0 among the residuals."""
    return _residual_extremes(block[clamped])


@kernel
def _clamp(x: Matrix) -> Matrix:
    n, replicates = x.shape
    u = empty_matrix(n + 2, replicates)
    for r in range(replicates):
        u[0, r], u[n + 1, r] = 0.0, 1.0
    for i in range(n):
        for r in range(replicates):
            u[i + 1, r] = smaller(larger(x[i, r], 0.0), 1.0)
    return u


@kernel
def _log_tails(u: Matrix) -> tuple[Matrix, Matrix]:
    n, replicates = u.shape
    log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            log_u[i, r], log_v[i, r] = log(u[i, r]), log1p(-u[i, r])
    return log_u, log_v


@kernel
def _residual_extremes(u: Matrix) -> tuple[Vector, Vector]:
    n, replicates = u.shape
    above, below = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        expected = (i + 1) / (n + 1)
        for r in range(replicates):
            above[r] = larger(above[r], u[i, r] - expected)
            below[r] = larger(below[r], expected - u[i, r])
    return above, below
