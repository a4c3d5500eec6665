"""Logarithms of the two tails of the gamma law with scale 1, which stay finite where the tails underflow."""

import numpy as np
import scipy

from gofpower.numerics.arrays import Vector

_UNDERFLOW = -680


def log_lower_tail(shape: float | Vector, y: float | Vector) -> Vector:
    """ln P(shape, y), far out by Kummer's function."""
    special, logs = scipy.special, np.log(scipy.special.gammainc(shape, y))
    a, y = (np.broadcast_to(each, logs.shape)[logs < _UNDERFLOW] for each in (shape, y))
    series = np.where(y < 1e-17 * a, 1, special.hyp1f1(1, np.minimum(a + 1, 1e30), y))
    logs[logs < _UNDERFLOW] = np.fmax(a * np.log(y) - y - special.gammaln(a + 1) + np.log(series), -np.inf)
    return logs


def log_upper_tail(shape: float | Vector, y: float | Vector) -> Vector:
    """ln Q(shape, y), far out by Legendre's continued fraction, which needs few terms there."""
    logs = np.log(scipy.special.gammaincc(shape, y))
    a, y = (np.broadcast_to(each, logs.shape)[logs < _UNDERFLOW] for each in (shape, y))
    fraction = y + 21 - a
    for k in range(10, 0, -1):
        fraction = y + 2 * k - 1 - a - k * (k - a) / fraction
    logs[logs < _UNDERFLOW] = np.fmax(a * np.log(y) - y - scipy.special.gammaln(a) - np.log(fraction), -np.inf)
    return logs
