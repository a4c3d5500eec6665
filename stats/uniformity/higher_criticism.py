"""Donoho and Jin's higher criticism."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block, Invariance, between
from gofpower.numerics.arrays import Vector

from ..pair_sums import QUADRATIC_MAX_N
from .boundaries import Boundary
from .common import clamped, register_uniformity


def _shares(n: int, fraction: float) -> Vector:
    """i/n for the ranks that count."""
    return np.arange(1, max(1, math.floor(fraction * n + 1e-9)) + 1) / n


def _lower_roots(x: float, n: int, fraction: float) -> Vector:
    """Where each term equals h = sinh x. The two roots of its quadratic have the product q²/(1 + h²/n)."""
    q, h = _shares(n, fraction), np.sinh(np.clip(x, -100, 100)) / math.sqrt(n)
    far = q + h * h / 2 + abs(h) * np.sqrt(q * (1 - q) + h * h / 4)
    return np.asarray(q * q / far if h > 0 else np.minimum(far / (1 + h * h), 1))


def _pvalue(statistic: Vector, n: int, fraction: float) -> Vector:
    return Boundary(_lower_roots, mirrored=False).pvalue(np.arcsinh(statistic), n, fraction)


@register_uniformity(
    label=r"\text{HC}",
    min_n=5,
    max_n=QUADRATIC_MAX_N,
    pvalue=_pvalue,
    invariance=Invariance.NONE,
    confirmed_by="SetTest",
)
def uniform_higher_criticism(block: Block, fraction: Annotated[float, between(0, 0.5, "(]")] = 0.5) -> Vector:
    """Higher criticism, which looks only for too many small values.

        HC = max_{i ≤ K} √n (i/n - u_i)/√(u_i (1 - u_i)),  K = max(1, ⌊fraction · n⌋)

    A value of 0 makes it infinite. The p-value is that of the exact law, whose cost sets the limit on n.
    Below 1e-16 it is 0.

    Reference: Donoho and Jin (2004), Annals of Statistics 32.
    """
    q = _shares(block.n, fraction)[:, None]
    u = np.abs(block[clamped][: len(q)])  # -0.0 would turn the sign of the infinity
    with np.errstate(divide="ignore"):
        return np.asarray(math.sqrt(block.n) * ((q - u) / np.sqrt(u * (1 - u))).max(axis=0))
