"""Langholz and Kronmal's Fourier test."""

import math

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import cospi, exp_negative, sinpi

from ..pvalues import chi_squared_pvalue


@register_stat(
    57,
    label="K_1",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def laplace_langholz_kronmal(block: Block) -> Vector:
    """Langholz-Kronmal test of the first Fourier coefficients, under the moment fit.

        K_1 = (1.856/n) [(Σ cos 2πF(w_i))² + (Σ sin 2πF(w_i))²]

    The chi-squared p-value is conservative in small samples (size 3.5% at n = 20 and 4.9% at n = 100, for a nominal
    5%): there, prefer `pvalue_mc`.

    Differs from PoweR: version 1.0.5 has the factor 2.26 and no p-value. The factor 1.856, as in version 1.1.4, gives
    the limit a mean of 2. Powers do not depend on it.

    Reference: Langholz and Kronmal (1991), Journal of the American Statistical Association 86, 1077-1084.
    """
    cosines, sines = _fourier_sums(block[standardized])
    return 1.856 / block.n * (cosines**2 + sines**2)


@kernel
def _fourier_sums(z: Matrix) -> tuple[Vector, Vector]:
    n, replicates = z.shape
    cosines, sines = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            angle = exp_negative(-math.sqrt(2.0) * abs(z[i, r]))  # 2F, or 2 - 2F on the right
            cosines[r] += cospi(angle)
            sines[r] += math.copysign(sinpi(angle), -z[i, r])
    return cosines, sines
