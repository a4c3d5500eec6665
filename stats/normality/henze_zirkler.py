"""The Baringhaus-Henze-Epps-Pulley distance, at any smoothing and at Henze and Zirkler's."""

import math

from gofpower.catalog import Block
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector

from ..ecf.distance import ecf_distance
from ..ecf.terms import NORMAL, Bump, Width
from .common import register_normality


@register_normality(label=r"\text{BHEP}", confirmed_by="mnt", rival=False)
def normal_bhep(block: Block, beta: Width = 1.0) -> Vector:
    """Baringhaus-Henze-Epps-Pulley distance between the empirical and the normal characteristic function.

        T = (1/n) Σ_j Σ_k exp(-β² (y_j - y_k)²/2) - 2 (1 + β²)^(-1/2) Σ exp(-β² y_i²/(2 + 2β²)) + n (1 + 2β²)^(-1/2)

    Here y = (x - x̄)/√m_2 and β is `beta`. This is `epps_pulley` on the usual scale, T = exp(-T*) at α = 1/β, so it
    is the same test and no family of tests holds it as well.

    Reference: Henze and Wagner (1997), Journal of Multivariate Analysis 62, 1-23.
    """
    return ecf_distance(block[standardized], NORMAL, Bump(1 / beta), matched=2)


@register_normality(label=r"\text{HZ}", confirmed_by="mnt")
def normal_henze_zirkler(block: Block) -> Vector:
    """Henze and Zirkler's test, which smooths less as the sample grows.

        T = normal_bhep at β = (3n/4)^(1/5)/√2

    Reference: Henze and Zirkler (1990), Communications in Statistics: Theory and Methods 19, 3595-3617.
    """
    return normal_bhep(block, (0.75 * block.n) ** 0.2 / math.sqrt(2))
