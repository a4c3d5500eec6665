"""Öztürk and Korukoğlu's test of the Weibull family."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..log_ratios import logarithms
from ..sums import weighted_sum
from .common import register_weibull


@register_weibull(label=r"\mathrm{OK}", alter=SIGNED)
def weibull_ozturk_korukoglu(block: Block) -> Vector:
    """Öztürk and Korukoğlu's ratio of two linear estimates of the scale of ln x.

        R = 0.693147 (n - 1) Σ (0.6079 v_i - 0.2570 w_i) z_i / Σ (2i - n - 1) z_i,  z = ln x - ⟨ln x⟩
        T = (R - 1 - 0.13/√n + 1.18/n)/(0.49/√n - 0.36/n)

    For i < n, w_i = ln((n + 1)/(n + 1 - i)) and v_i = w_i (1 + ln w_i) - 1. The last weights make Σ w = n and
    Σ v = 0.4228 n. The R package EWGoF 2.2.2 does not centre ln x, and so its value depends on the unit.

    Reference: Öztürk and Korukoğlu (1988), Communications in Statistics - Simulation and Computation 17, 1375-1393.
    """
    return ozturk_korukoglu(block[logarithms])


def ozturk_korukoglu(logs: Block) -> Vector:
    """Of a sample from the Gumbel law for minima."""
    n, z = logs.n, logs[standardized]
    ratio = 0.693147 * (n - 1) * weighted_sum(z, _weights(n)) / weighted_sum(z, np.arange(1.0 - n, n, 2))
    return (ratio - 1 - 0.13 / math.sqrt(n) + 1.18 / n) / (0.49 / math.sqrt(n) - 0.36 / n)


@per_n
def _weights(n: int) -> Vector:
    w = -np.log1p(-np.arange(1, n) / (n + 1))
    v = w * (1 + np.log(w)) - 1
    return 0.6079 * np.append(v, 0.4228 * n - v.sum()) - 0.2570 * np.append(w, n - w.sum())
