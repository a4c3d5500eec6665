"""The Wasserstein test of del Barrio, Cuesta-Albertos, Matrán and Rodríguez-Rodríguez."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..sums import weighted_sum
from .scores import normal_density, plotting_scores


@per_n
def _weights(n: int) -> Vector:
    return -np.diff(normal_density(plotting_scores(n - 1, 0.0)), prepend=0, append=0)


@register_stat(29, label="BCMR", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def bcmr(block: Block) -> Vector:
    """Squared Wasserstein distance from the nearest normal law, as a share of the variance.

        BCMR = 1 - (Σ w_i x(i))²/m_2,  w_i = φ(Φ⁻¹((i - 1)/n)) - φ(Φ⁻¹(i/n))

    Differs from PoweR: w_i is the integral of Φ⁻¹ from (i - 1)/n to i/n. PoweR integrates numerically, which
    moves the statistic by up to 0.05%.

    Reference: del Barrio, Cuesta-Albertos, Matrán and Rodríguez-Rodríguez (1999), Annals of Statistics 27,
    1230-1239.
    """
    return 1 - weighted_sum(block[standardized], _weights(block.n)) ** 2
