"""Both tails of a law as logarithms, which stay finite where the probabilities underflow."""

import math
from typing import NamedTuple

import scipy

from ..catalog.alter import Alter


class Tails(NamedTuple):
    """ln P(X ≤ x) and ln P(X ≥ x)."""

    lower: float
    upper: float

    def log_pvalue(self, tail: Alter) -> tuple[float, float]:
        """ln p and ln(1 - p). The second is for a continuous law."""
        if tail is Alter.TWO_SIDED:
            log_p = min(0.0, math.log(2) + min(self))
            return log_p, log(-math.expm1(log_p))
        return (self.lower, self.upper) if tail.rejects_left else (self.upper, self.lower)

    def pvalue(self, tail: Alter) -> float:
        """The tail that rejects, or twice the smaller."""
        return min(1.0, math.exp(self.log_pvalue(tail)[0]))


def log(p: float) -> float:
    """ln p, which is -∞ at 0."""
    return math.log(p) if p > 0 else -math.inf


def normal_tails(z: float) -> Tails:
    """The standard normal law."""
    return Tails(float(scipy.special.log_ndtr(z)), float(scipy.special.log_ndtr(-z)))


def student_tails(t: float, df: float) -> Tails:
    """Student's law."""
    small = fisher_tails(t * t, 1, df).upper - math.log(2)
    large = math.log1p(-math.exp(small))
    return Tails(small, large) if t < 0 else Tails(large, small)


def fisher_tails(f: float, df_top: float, df_bottom: float) -> Tails:
    """The F law."""
    odds = f * df_top / df_bottom
    if odds == math.inf:
        return Tails(0.0, -math.inf)
    x, y, a, b = odds / (1 + odds), 1 / (1 + odds), df_top / 2, df_bottom / 2
    return Tails(_log_beta_cdf(x, y, a, b), _log_beta_cdf(y, x, b, a))


def _log_beta_cdf(x: float, y: float, a: float, b: float) -> float:
    """ln I_x(a, b), given y = 1 - x too."""
    p = float(scipy.special.betainc(a, b, x) if x < 0.5 else scipy.special.betaincc(b, a, y))
    if p > 1e-290 or x == 0:
        return log(p)
    fraction = 1.0  # DLMF 8.17.22; this far out it needs only a few terms
    for m in range(30, -1, -1):
        fraction = 1 + (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2) * fraction)
        fraction = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1) * fraction)
    return a * math.log(x) + b * math.log(y) - math.log(a * fraction) - float(scipy.special.betaln(a, b))
