"""The standard normal distribution and quantile functions, vectorisable like `vmath`.

The quantile is within 8 ulp. The tails are within 8 + z² ulp, which is what rounding z itself costs.
"""

import math

from .coefficients import (
    BODY_CDF,
    BODY_LOG_EVEN,
    BODY_LOG_ODD,
    CENTRAL_QUANTILE_BOTTOM,
    CENTRAL_QUANTILE_TOP,
    MILLS_BOTTOM,
    MILLS_TOP,
    TAIL_QUANTILE_BOTTOM,
    TAIL_QUANTILE_TOP,
)
from .compiler.intrinsics import horner, select
from .jit import inline
from .vmath import exp, exp_negative, log_complement, log_positive, smaller

BODY = 2.0
CENTRAL = 0.0751


@inline
def scaled_normal_tail(x: float) -> float:
    """Φ(-x) exp(x²/2) for 0 <= x <= 1e25."""
    return horner(x, MILLS_TOP) / horner(x, MILLS_BOTTOM)


@inline
def normal_cdf(z: float) -> float:
    """Φ(z)."""
    x = smaller(40.0, abs(z))
    tail = exp(-0.5 * x * x) * scaled_normal_tail(x)
    return select(z < 0.0, tail, 1.0 - tail)


@inline
def normal_tails(z: float) -> tuple[float, float, float]:
    """Φ(z), ln Φ(z) and ln Φ(-z) for |z| <= 1e25. Values below 1e-300 are only as exact as 1e-300."""
    scaled = scaled_normal_tail(abs(z))
    exponent = -0.5 * z * z
    tail = exp_negative(exponent) * scaled
    near, far = exponent + log_positive(scaled), log_complement(tail)
    left = z < 0.0
    return select(left, tail, 1.0 - tail), select(left, near, far), select(left, far, near)


@inline
def normal_body(z: float) -> tuple[float, float, float]:
    """`normal_tails` for |z| <= `BODY`, at half the cost. Its errors are absolute: below 1e-15, which suits a sum."""
    w = z * z
    even, odd = horner(w, BODY_LOG_EVEN), z * horner(w, BODY_LOG_ODD)
    return 0.5 + z * horner(w, BODY_CDF), even + odd, even - odd


@inline
def _central_arguments(u: float, v: float) -> tuple[float, float]:
    q = select(u < v, u - 0.5, 0.5 - v)
    return q, 0.180625 - q * q


@inline
def central_normal_quantile(u: float, v: float) -> float:
    """`normal_quantile` to the bit, at a third of the cost, if u and v both exceed `CENTRAL`."""
    q, r = _central_arguments(u, v)
    return q * horner(r, CENTRAL_QUANTILE_TOP) / horner(r, CENTRAL_QUANTILE_BOTTOM)


@inline
def normal_quantile(u: float, v: float) -> float:
    """Φ⁻¹(u), given v = 1 - u too so that both tails keep their digits. Both must exceed 2.3e-308."""
    q, r = _central_arguments(u, v)
    y = math.sqrt(-log_positive(smaller(u, v))) - 1.6
    central = r >= 0.0
    top = select(central, q * horner(r, CENTRAL_QUANTILE_TOP), math.copysign(horner(y, TAIL_QUANTILE_TOP), q))
    return top / select(central, horner(r, CENTRAL_QUANTILE_BOTTOM), horner(y, TAIL_QUANTILE_BOTTOM))
