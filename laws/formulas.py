"""Formulas that several laws share, in forms that keep their digits."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution
from gofpower.numerics.arrays import Vector
from gofpower.numerics.roots import invert_increasing

NEGLIGIBLE_SHAPE = 1e-100
"""Below this, a formula that divides by its shape is replaced by its limit at 0."""


def log_normal_density(z: Any) -> Any:
    """ln φ(z)."""
    return -0.5 * z * z - 0.5 * math.log(2 * math.pi)


def normal_density(z: Any) -> Any:
    """φ(z)."""
    return np.exp(log_normal_density(z))


def log_one_minus_exp(t: Vector) -> Vector:
    """ln(1 - e^t) for t <= 0."""
    return np.where(t < -0.7, np.log1p(-np.exp(t)), np.log(-np.expm1(t)))


def symmetric_quantile(cdf: Callable[[Vector], Any], q: Vector, low: float, center: float) -> Vector:
    """Quantiles of a law that is symmetric about `center`, from the lower half of its distribution function."""
    lower = invert_increasing(cdf, np.minimum(q, 1 - q), low, center)
    return np.select([q < 0.5, q > 0.5], [lower, center + (center - lower)], center)


def mirrored_quantile(law: Distribution, mirror: Distribution, q: Vector) -> Vector:
    """Quantiles by inversion. Upper ones come from `mirror`, the law of -X, since a lower tail has more digits."""
    x = np.zeros(q.shape)
    lower, upper = q < 0.5 if law == mirror else q <= 0.5, q > 0.5
    x[lower] = invert_increasing(law.cdf, q[lower], *law.support())
    x[upper] = -invert_increasing(mirror.cdf, 1 - q[upper], *mirror.support())
    return x


def _log_gamma_remainder(x: float) -> Any:
    """(ln Γ(1 + x) + γx)/x², for x > -1."""
    if abs(x) > 0.25:
        return (scipy.special.gammaln(1 + x) / x + np.euler_gamma) / x
    k = np.arange(2, 32)
    return np.sum(scipy.special.zeta(k) / k * (-x) ** (k - 2))


def log_gamma_curvature(x: float) -> Any:
    """(ln Γ(1 + 2x) - 2 ln Γ(1 + x))/x², for x > -1/2."""
    return 4 * _log_gamma_remainder(2 * x) - 2 * _log_gamma_remainder(x)


def box_cox_moments(power: float) -> tuple[float, float]:
    """Mean and variance of (E^power - 1)/power, where E is standard exponential; of ln E at 0."""
    if power <= -1:
        return -math.inf, math.inf
    slope = power * _log_gamma_remainder(power) - np.euler_gamma  # ln Γ(1 + power)/power
    mean = slope * scipy.special.exprel(power * slope)
    if power <= -0.5:
        return mean, math.inf
    curvature = log_gamma_curvature(power)
    return mean, np.exp(2 * power * slope) * curvature * scipy.special.exprel(power * (power * curvature))


def exponential_power_moments(power: float, scale: float) -> tuple[float, float]:
    """Mean and variance of scale E^power, where E is standard exponential."""
    mean = scale * scipy.special.gamma(1 + power) if power > -1 else math.inf
    return mean, np.square(scale * power) * box_cox_moments(power)[1]
