"""Chen and Shapiro's test on normalised spacings."""

import math

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import centered, fit
from gofpower.numerics.arrays import Vector

from ..sums import weighted_sum
from .scores import slope_weights


@register_stat(26, label="CS", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def chen_shapiro(block: Block) -> Vector:
    """Chen-Shapiro test on normalised spacings. It may be negative.

        CS = √n (1 - H/s),  H = the mean over i < n of (x(i+1) - x(i))/(h_(i+1) - h_i)

    h_i = Φ⁻¹((i - 3/8)/(n + 1/4)) are Blom's scores.

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are
    centred first.

    Reference: Chen and Shapiro (1995), Journal of Statistical Computation and Simulation 53, 269-287.
    """
    n = block.n
    return math.sqrt(n) - math.sqrt(n - 1) * weighted_sum(block[centered], slope_weights(n, 1)) / block[fit].sd
