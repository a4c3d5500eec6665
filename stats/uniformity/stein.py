"""Ebner, Liebenberg and Visagie's test of uniformity."""

from gofpower.catalog import Block, Evidence, Invariance
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel

from .common import register_uniformity, with_ends


@register_uniformity(
    label=r"\text{ELV}",
    min_n=5,
    invariance=Invariance.NONE,
    confirmed_by=Evidence.INTEGRAL,
    definition_unconfirmed=True,
)
def uniform_stein(block: Block) -> Vector:
    """Distance from Stein's characterisation of the uniform law.

        T = n ∫₀¹ ((1/n) Σ (2u_i - 1) 1{u_i ≥ t} - t(1 - t))² dt

    Reference: Ebner, Liebenberg and Visagie, arXiv:2108.06391.
    """
    return _stein(block[with_ends])


@kernel
def _stein(u: Matrix) -> Vector:
    """Integrate between successive values, so that no terms cancel. About its middle, the bracket is g + bs + s²."""
    n, replicates = u.shape[0] - 2, u.shape[1]
    total, above, share = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), 1 / n
    for i in range(n, -1, -1):
        for r in range(replicates):
            width, middle = u[i + 1, r] - u[i, r], 0.5 * (u[i + 1, r] + u[i, r])
            g, b, square = above[r] * share - middle * (1.0 - middle), 2.0 * middle - 1.0, width * width
            total[r] += n * width * (g * g + square * ((b * b + 2.0 * g) * (1 / 12) + square * (1 / 80)))
            above[r] += 2.0 * u[i, r] - 1.0
    return total
