"""Elementary functions without branches or library calls, so that loops over them vectorise.

`log`, `log1p`, `exp`, `expm1`, `sinpi` and `cospi` are within 3 ulp for every argument.
"""

import math

from .coefficients import EXP, EXP2, LOG, SINPI
from .compiler.intrinsics import from_bits, horner, select, shift_right, to_bits
from .jit import inline

LN2 = math.log(2)
_LN2_HIGH = 0.6931471803691238  # its last 21 bits are 0, so that a multiple of it is exact
_LN2_LOW = 1.9082149292705877e-10
_ONE_BITS = 0x3FF0000000000000
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD
_MANTISSA = (1 << 52) - 1
_TWO_52_BITS = 0x4330000000000000
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest whole number in the low bits
_SMALLEST_NORMAL = 2.0**-1022


@inline
def larger(a: float, b: float) -> float:
    """max in one instruction. If either is NaN the result is b."""
    return select(a > b, a, b)


@inline
def smaller(a: float, b: float) -> float:
    """min in one instruction. If either is NaN the result is b."""
    return select(a < b, a, b)


@inline
def split_exponent(x: float) -> tuple[float, float]:
    """(m, k) with x = m 2^k and m in [1/√2, √2), for a positive normal x."""
    bits = to_bits(x) + (_ONE_BITS - _SQRT_HALF_BITS)
    exponent = from_bits(shift_right(bits, 52) | _TWO_52_BITS) - (2.0**52 + 1023)
    return from_bits((bits & _MANTISSA) + _SQRT_HALF_BITS), exponent


@inline
def _log_reduced(f: float, exponent: float) -> float:
    s = f / (2.0 + f)
    z = s * s
    return exponent * LN2 + (f - s * (f - z * horner(z, LOG)))


@inline
def log_positive(x: float) -> float:
    """`log` for a finite x >= 2.3e-308, where it is a third quicker. Any other x gives nonsense."""
    mantissa, exponent = split_exponent(x)
    return _log_reduced(mantissa - 1.0, exponent)


@inline
def _log_special(x: float, regular: float) -> float:
    return select(x > 0.0, select(x < math.inf, regular, x), select(x == 0.0, -math.inf, math.nan))


@inline
def log(x: float) -> float:
    """Natural logarithm."""
    tiny = x < _SMALLEST_NORMAL
    mantissa, exponent = split_exponent(select(tiny, x * 2.0**54, x))
    return _log_special(x, _log_reduced(mantissa - 1.0, select(tiny, exponent - 54.0, exponent)))


@inline
def log1p(x: float) -> float:
    """ln(1 + x)."""
    mantissa, exponent = split_exponent(1.0 + x)
    return _log_special(1.0 + x, _log_reduced(select(exponent == 0.0, x, mantissa - 1.0), exponent))


@inline
def log_complement(p: float) -> float:
    """ln(1 - p) for p in [0, 1/2]; quicker than `log1p`."""
    far = p > 0.29
    return _log_reduced(select(far, 1.0 - 2.0 * p, -p), select(far, -1.0, 0.0))


@inline
def log_probability(u: float, v: float) -> float:
    """ln u for u >= 2.3e-308, given v = 1 - u too so that it keeps its digits near u = 1."""
    mantissa, exponent = split_exponent(u)
    return _log_reduced(select(exponent == 0.0, -v, mantissa - 1.0), exponent)


@inline
def _exp_reduced(x: float) -> tuple[float, float]:
    """(e^r - 1, k + _ROUNDER) for x = r + k ln 2."""
    shifted = x * (1 / LN2) + _ROUNDER
    k = shifted - _ROUNDER
    r = (x - k * _LN2_HIGH) - k * _LN2_LOW
    return r + r * r * horner(r, EXP), shifted


@inline
def _power_of_two(shifted: float) -> float:
    return from_bits((to_bits(shifted) << 52) + _ONE_BITS)


@inline
def exp_negative(x: float) -> float:
    """`exp` for x <= 0, and quicker. It never goes below e^-700, so that its logarithm is finite."""
    excess, shifted = _exp_reduced(larger(-700.0, x))
    return (1.0 + excess) * _power_of_two(shifted)


@inline
def exp2_negative(x: float) -> float:
    """2^x for x <= 0, quicker still, since its argument is reduced exactly. It never goes below 2^-1000."""
    x = larger(-1000.0, x)
    shifted = x + _ROUNDER
    r = x - (shifted - _ROUNDER)
    return from_bits(to_bits(1.0 + r * horner(r, EXP2)) + (to_bits(shifted) << 52))


@inline
def exp(x: float) -> float:
    """e^x."""
    excess, shifted = _exp_reduced(smaller(710.0, larger(-746.0, x)))
    # Two factors reach the subnormal and infinite results.
    half = (shifted - _ROUNDER) * 0.5 + _ROUNDER
    return (1.0 + excess) * _power_of_two(half) * _power_of_two(shifted - half + _ROUNDER)


@inline
def expm1(x: float) -> float:
    """e^x - 1."""
    excess, shifted = _exp_reduced(smaller(710.0, larger(-60.0, x)))
    half_scale = _power_of_two(shifted - 1.0)  # 2^k itself may overflow
    return select(abs(x) < 1e-17, x, 2.0 * (excess * half_scale + (half_scale - 0.5)))


@inline
def power(x: float, exponent: float) -> float:
    """x^exponent for x >= 0 and exponent != 0. The error grows to about |ln result| ulp."""
    return exp(exponent * log(x))


@inline
def sinpi_small(x: float) -> float:
    """sin(πx) for |x| <= 1/2."""
    return x * horner(x * x, SINPI)


@inline
def _half_turns(x: float) -> tuple[float, int]:
    """x less the nearest whole number, and that number's parity as a sign bit."""
    shifted = x + _ROUNDER
    return x - (shifted - _ROUNDER), to_bits(shifted) << 63


@inline
def sinpi(x: float) -> float:
    """sin(πx) for |x| < 2^51."""
    rest, sign = _half_turns(x)
    return from_bits(to_bits(sinpi_small(rest)) ^ sign)


@inline
def cospi(x: float) -> float:
    """cos(πx) for |x| < 2^51."""
    rest, sign = _half_turns(x)
    return from_bits(to_bits(sinpi_small(0.5 - abs(rest))) ^ sign)
