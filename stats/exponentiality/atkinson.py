"""Mimoto and Zitikis's test by the Atkinson index."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.parameters import Rule
from gofpower.numerics.arrays import Vector

from .. import elementwise
from .common import log_scaled, register_exponentiality

_EXPONENT = Rule("in (-1, 1), other than 0", lambda p: 0 < abs(p) < 1)


@register_exponentiality(label="AT", confirmed_by="exptest")
def exponential_atkinson(block: Block, p: Annotated[float, _EXPONENT] = 0.99) -> Vector:
    """The distance of the power mean of order p from the exponential's.

        A = √n |⟨y_i^p⟩^(1/p) - Γ(1 + p)^(1/p)|

    Reference: Mimoto and Zitikis (2008), Journal of the Japan Statistical Society 38, 187-205.
    """
    log_mean = np.log1p(elementwise.expm1(block[log_scaled], p).mean(axis=0)) / p
    log_expected = math.lgamma(1 + p) / p if abs(p) > 1e-5 else math.pi**2 / 12 * p - np.euler_gamma
    return math.sqrt(block.n) * np.abs(np.exp(log_mean) - math.exp(log_expected))
