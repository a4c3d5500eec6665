"""The exponential integral E₁ on a block, scaled so that it neither overflows nor underflows."""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, empty_matrix
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, log_positive

# E₁(s) + ln s, from the highest power down.
_SERIES = (*(-((-1) ** k) / (k * math.factorial(k)) for k in range(17, 0, -1)), -np.euler_gamma)

# s exp(s) E₁(s) in u = 1/s <= 1, to 2e-17. From tests/tools/fit_exponential_integral.py.
_FAR_TOP = (
    4.240746819356316,
    774.6013271272891,
    9836.067958667993,
    38081.559929084084,
    62546.28988917639,
    50568.65522951852,
    21700.378779029154,
    5093.374639856529,
    645.6363649994407,
    40.87481349374994,
    1.0,
)
_FAR_BOTTOM = (
    222.87320113913407,
    4952.667310890218,
    30772.46731290982,
    79390.1665645997,
    100742.53369094117,
    68652.19580952456,
    26257.741495340182,
    5701.1361913548,
    685.5111784932199,
    41.8748134937499,
    1.0,
)


@kernel
def scaled_exponential_integral(x: Matrix, shift: float) -> Matrix:
    """exp(s) E₁(s) at s = x + shift > 0."""
    n, replicates = x.shape
    out = empty_matrix(n, replicates)
    for i in range(n):
        small = 0
        for r in range(replicates):
            u = 1.0 / (x[i, r] + shift)
            out[i, r] = u * horner(u, _FAR_TOP) / horner(u, _FAR_BOTTOM)
            small += u > 1.0
        for r in range(replicates if small else 0):
            s = x[i, r] + shift
            out[i, r] = select(s < 1.0, (horner(s, _SERIES) - log_positive(s)) / exp_negative(-s), out[i, r])
    return out
