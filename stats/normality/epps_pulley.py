"""Epps and Pulley's test by the characteristic function."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector

from ..ecf.distance import ecf_distance
from ..ecf.terms import NORMAL, Bump, Width


@register_stat(31, label=r"T^*(\alpha)", null="normal", alter=Alter(1), min_n=4, invariance=Invariance.AFFINE)
def epps_pulley(block: Block, alpha: Width = 1.0) -> Vector:
    """Epps-Pulley distance between the empirical and the normal characteristic function. Small values reject.

        T* = -ln(n ∫ |φ_n(t) - exp(-t²/2)|² α φ(αt) dt),  φ_n(t) = (1/n) Σ_j exp(it (x_j - x̄)/√m_2)

    `alpha` = α is the width over which the data are smoothed: a large one stresses skewness and kurtosis, and a
    small one fine detail. The article uses 0.7 and 1.

    Reference: Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    return -np.log(ecf_distance(block[standardized], NORMAL, Bump(alpha), matched=2))
