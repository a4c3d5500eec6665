"""Tests on the greatest distance between the order statistics and an even grid, all with exact p-values."""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..edf import supremum_distances
from .bands import Band
from .common import clamped, register_uniformity, residual_extremes


@register_uniformity(63, label="D_n", pvalue=Band.KOLMOGOROV.pvalue)
def kolmogorov_uniform(block: Block) -> Vector:
    """Kolmogorov distance from the uniform law.

        D = max_i max(i/n - u_i, u_i - (i - 1)/n)

    The p-value is that of the exact law at every n, to within 1e-11. From nD = 16 on, series that are as accurate
    take over from Durbin's matrix formula, and a p-value in the tail keeps at least 8 digits.

    Differs from PoweR: it has no p-value for this test.

    Reference: Kolmogorov (1933); Durbin (1973) for the exact law.
    """
    return supremum_distances(block[clamped])[0]


@register_uniformity(66, label="C_n", pvalue=Band.DURBIN.pvalue)
def durbin(block: Block) -> Vector:
    """Durbin's C, the greatest residual.

        C = max_i |v_i|

    The p-value is that of the exact law at every n, to within 1e-11. From NC = 16 on, series that are as accurate
    take over from Durbin's matrix formula, and a p-value in the tail keeps at least 8 digits.

    Differs from PoweR: among the positive residuals it takes u_1 for v_1, so that the even sample
    (0.2, 0.4, 0.6, 0.8) gets 0.2 and not 0. That changes 6% of null samples at n = 20. It has no p-value.

    Reference: Durbin (1969); Durbin (1973) for the exact law.
    """
    return np.maximum(*block[residual_extremes])


@register_uniformity(67, label="K_n", pvalue=Band.BRUNK.pvalue)
def kuiper_uniform(block: Block) -> Vector:
    """Brunk's form of Kuiper's test, the range of the residuals.

        K = max v_i - min v_i,  over i = 0, ..., N, with v_0 = v_N = 0

    K + 1/N is Kuiper's V of the N points u_0, ..., u_n, which is not V of the sample itself.

    The p-value is that of the exact law at every n, to within 1e-11. From NK = 16 on, series that are as accurate
    take over from Durbin's matrix formula, and a p-value in the tail keeps at least 8 digits.

    Differs from PoweR: it takes u_1 for v_1 in the maximum and leaves v_0 and v_N out of the minimum. That changes
    27% of null samples at n = 20 and 6% at n = 100. It has no p-value.

    Reference: Brunk (1962); Durbin (1973) and Stephens (1965) for the exact law.
    """
    above, below = block[residual_extremes]
    return above + below
