"""A test on the characteristic function of the fitted probabilities."""

import math

from gofpower.catalog import Block, Positive
from gofpower.numerics.arctangent import angle
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select

from .. import elementwise
from ..cauchy_kernel import cauchy_kernel_sum
from ..pair_sums import QUADRATIC_MAX_N
from ..term_means import mean_of
from .common import log_residuals, register_pareto
from .family import Bound


@register_pareto(label=r"\mathrm{ME}_{a}", max_n=QUADRATIC_MAX_N)
def pareto_meintanis(block: Block, scale: Bound = 1, a: Positive = 2) -> Vector:
    """Meintanis's distance between the characteristic functions of u = 1 - 1/y and of the uniform law.

        T = n ∫ |⟨exp(itu)⟩ - (exp(it) - 1)/(it)|² exp(-a|t|) dt
          = (1/n) ΣΣ 2a/(a² + (u_j - u_k)²) - 4 Σ [arctan(u/a) + arctan((1 - u)/a)]
            + 2n [2 arctan(1/a) - a ln(1 + 1/a²)]

    Reference: Meintanis (2009), as surveyed by Ndwandwe, Allison, Santana and Visagie (2023), arXiv:2211.10088.
    """
    v = elementwise.exp(block[log_residuals, scale], -1)  # T is the same for 1 - u
    n, constant = len(v), 2 * math.atan(1 / a) - a * math.log1p(1 / (a * a))
    return 2 * a / n * cauchy_kernel_sum(v, a * a) - 4 * n * _angles(v, a) + 2 * n * constant


@mean_of
def _angles(v: float, a: float) -> float:
    """arctan(v/a) + arctan((1 - v)/a), as one angle."""
    run = a * a - v * (1.0 - v)
    acute = angle(a, abs(run))
    return select(run < 0.0, math.pi - acute, acute)
