"""Desgagné, Lafaye de Micheaux and Leblanc's score test."""

import math

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import log, log_positive

from .second_power import second_power

_FACTORS = 32  # |z| < √n, so a product of this many values 1 + |z| is finite


@register_stat(40, label="R_n", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def desgagne_rn(block: Block) -> Vector:
    """Score test against the tails of the generalised exponential power law.

        R_n = n r' V⁻¹ r,  z_i = (x_i - x̄)/√m_2
        r_1 = 0.18240929 - (1/n) Σ z_i² ln|z_i| / 2
        r_2 = 0.5348223 - (1/n) Σ ln(1 + |z_i|)
        r_3 = 0.20981558 - (1/n) Σ ln ln(e + |z_i|)

    V is the limiting null covariance of √n r.

    Differs from PoweR: a value equal to the mean adds 0 to r_1, where PoweR gives NaN. There is no p-value formula,
    since PoweR's covers only some sample sizes and p from 0.01 to 0.5. PoweR also loses digits when the mean is
    large beside the spread.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2013), Communications in Statistics - Theory and
    Methods 42, 164-190.
    """
    logs, log_logs = _mean_logs(block[standardized])
    r1, r2, r3 = 0.18240929 - block[second_power].kurtosis / 2, 0.5348223 - logs, 0.20981558 - log_logs
    # V is nearly singular, so the statistic depends on every digit of its inverse.
    return block.n * (
        r1 * (1259.04213344 * r1 - 2 * 32040.69569028 * r2 + 2 * 85065.77739472 * r3)
        + r2 * (918649.9005906 * r2 - 2 * 2425883.3443201 * r3)
        + 6407749.8211208 * r3**2
    )


@kernel
def _mean_logs(z: Matrix) -> tuple[Vector, Vector]:
    """Means of ln(1 + |z|) and ln ln(e + |z|). One logarithm of a product serves many terms."""
    n, replicates = z.shape
    logs, log_logs = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    first, second = filled_vector(replicates, 1.0), filled_vector(replicates, 1.0)
    for start in range(0, n, _FACTORS):
        for i in range(start, min(start + _FACTORS, n)):
            for r in range(replicates):
                first[r] *= 1.0 + abs(z[i, r])
                second[r] *= log_positive(math.e + abs(z[i, r]))
        for r in range(replicates):
            logs[r] += log(first[r]) / n
            log_logs[r] += log(second[r]) / n
            first[r] = second[r] = 1.0
    return logs, log_logs
