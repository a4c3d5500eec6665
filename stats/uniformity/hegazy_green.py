"""Hegazy and Green's tests on the mean size of the residuals."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel

from .common import clamped, register_uniformity


@register_uniformity(68, label="T_1")
def hegazy_green_1(block: Block) -> Vector:
    """Hegazy-Green T1, the mean absolute residual.

        T1 = (1/n) Σ |v_i|

    Reference: Hegazy and Green (1975).
    """
    return block[_sums][0] / block.n


@register_uniformity(69, label="T_2")
def hegazy_green_2(block: Block) -> Vector:
    """Hegazy-Green T2, the mean squared residual.

        T2 = (1/n) Σ v_i²

    Reference: Hegazy and Green (1975).
    """
    return block[_sums][1] / block.n


def _sums(block: Block) -> tuple[Vector, Vector]:
    return _residual_sums(block[clamped])


@kernel
def _residual_sums(u: Matrix) -> tuple[Vector, Vector]:
    n, replicates = u.shape
    sizes, squares = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        expected = (i + 1) / (n + 1)
        for r in range(replicates):
            residual = u[i, r] - expected
            sizes[r] += abs(residual)
            squares[r] += residual * residual
    return sizes, squares
