"""Hogg's measures of tail weight."""

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.catalog.features import fit, shape
from gofpower.numerics.arrays import Vector


@register_stat(93, label="Ho_K", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def laplace_hogg_k(block: Block) -> Vector:
    """Hogg's kurtosis. Large values point to heavy tails.

        K = m_4/m_2²

    Reference: Hogg (1972), Journal of the American Statistical Association 67, 422-424.
    """
    return block[shape].kurtosis.copy()


@register_stat(94, label="Ho_U", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def laplace_hogg_u(block: Block) -> Vector:
    """Hogg's ratio of the standard deviation to the mean deviation. Large values point to heavy tails.

        U = √m_2/b

    Reference: Hogg (1972), Journal of the American Statistical Association 67, 422-424.
    """
    return block[fit].sd / block[fit].deviation


@register_stat(95, label="Ho_V", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def laplace_hogg_v(block: Block) -> Vector:
    """Hogg's ratio of the half range to the mean deviation. Large values point to heavy tails.

        V = (x(n) - x(1))/(2b)

    Reference: Hogg (1972), Journal of the American Statistical Association 67, 422-424.
    """
    return _half_range(block) / block[fit].deviation


@register_stat(96, label="Ho_W", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def laplace_hogg_w(block: Block) -> Vector:
    """Hogg's ratio of the half range to the standard deviation. Large values point to heavy tails.

        W = (x(n) - x(1))/(2√m_2)

    Reference: Hogg (1972), Journal of the American Statistical Association 67, 422-424.
    """
    return _half_range(block) / block[fit].sd


def _half_range(block: Block) -> Vector:
    unit = block[fit].unit
    return (block.sorted[-1] * unit - block.sorted[0] * unit) / 2
