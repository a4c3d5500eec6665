"""Zhang's likelihood-ratio tests, for the Laplace law and the power laws around it."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Alter, Block, Fraction, Invariance, Positive, between, register_stat
from gofpower.catalog.features import centered, standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import exp_negative, larger, log, log1p

from .. import tails
from ..edf import zhang_za, zhang_zc
from ..incomplete_gamma import gamma_tails
from .exponential_power import Power, asymmetric_power_law, power_fit


@register_stat(
    101,
    label=lambda variant: f"Z_{{{'KAC'[variant - 1]}}}",
    null=lambda asymmetry, tail_shape: asymmetric_power_law(asymmetry, tail_shape),
    alter=Alter.LARGE,
    min_n=4,
    invariance=lambda asymmetry: Invariance.AFFINE if asymmetry == 0.5 else Invariance.LOCATION_SCALE,
)
def laplace_zhang(
    block: Block,
    variant: Annotated[int, between(1, 3)] = 1,
    asymmetry: Fraction = 0.5,
    tail_shape: Positive = 1,
    power: Power = 1,
) -> Vector:
    """Zhang's likelihood-ratio distances from the fitted law. `variant` 1, 2 and 3 are Z_K, Z_A and Z_C.

        Z_K = max_i [h_i ln(h_i/(n u_i)) + (n - h_i) ln((n - h_i)/(n (1 - u_i)))],  h_i = i - 1/2
        Z_A = -Σ [ln(u_i)/(n - h_i) + ln(1 - u_i)/h_i]
        Z_C = Σ [ln((1 - u_i)/u_i) - ln((n - i + 1/4)/(i - 3/4))]²

    The defaults test the Laplace law. In general, with θ = `asymmetry`, p = `tail_shape` and λ = `power`, the y_i come
    from the maximum likelihood fit of the density proportional to exp(-|y|^λ/λ), and the null is an asymmetric power
    law:

        u = θ Q(1/p, (κ/λ) (-y/θ)^p) for y ≤ 0,  1 - u = (1 - θ) Q(1/p, (κ/λ) (y/(1 - θ))^p) for y > 0
        κ = 2/(θ^(-p) + (1 - θ)^(-p)),  Q the regularised upper incomplete gamma function

    The fit suits that law only when θ = 1/2 and p = λ, as in (0.5, 2, 2) for the normal law. Other choices give a valid
    test of little use. Tails are taken in logarithms, so a far outlier leaves the value finite.

    Reference: Zhang (2002), Journal of the Royal Statistical Society B 64, 281-294.
    """
    return (_zhang_zk, zhang_za, zhang_zc)[variant - 1](*block[_log_tails, asymmetry, tail_shape, power])


def _log_tails(block: Block, asymmetry: float, shape: float, power: float) -> tuple[Matrix, Matrix]:
    if (asymmetry, shape, power) == (0.5, 1, 1):
        return block[tails.laplace_tails][1:]
    if (asymmetry, shape, power) == (0.5, 2, 2):
        return tails.normal(block[standardized])[1:]
    d, (location, scale, _, _) = block[centered], block[power_fit, power]
    log_left, log_right = math.log(asymmetry), math.log1p(-asymmetry)
    constant = math.log(2 * shape / power) - float(np.logaddexp(-shape * log_left, -shape * log_right))
    log_ratio = _gamma_points(d, location, 1 / scale, shape, constant - shape * log_left, constant - shape * log_right)
    return _join_sides(
        gamma_tails(log_ratio, np.full(block.replicates, 1 / shape))[2], d, location, log_left, log_right
    )


@kernel
def _gamma_points(d: Matrix, location: Vector, inverse: Vector, shape: float, left: float, right: float) -> Matrix:
    """The logarithm of Q's second argument over its first."""
    n, replicates = d.shape
    out = empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            y = (d[i, r] - location[r]) * inverse[r]
            out[i, r] = shape * log(abs(y)) + select(y > 0.0, right, left)
    return out


@kernel
def _join_sides(log_q: Matrix, d: Matrix, location: Vector, log_left: float, log_right: float) -> tuple[Matrix, Matrix]:
    n, replicates = d.shape
    log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            right = d[i, r] > location[r]
            log_tail = log_q[i, r] + select(right, log_right, log_left)
            log_rest = log1p(-exp_negative(log_tail))
            log_u[i, r], log_v[i, r] = select(right, log_rest, log_tail), select(right, log_tail, log_rest)
    return log_u, log_v


def _zhang_zk(log_u: Matrix, log_v: Matrix) -> Vector:
    return _largest_ratio(log_u, log_v, _saturated_likelihoods(len(log_u)))


@per_n
def _saturated_likelihoods(n: int) -> Vector:
    h = np.arange(n) + 0.5
    left = h * np.log(h / n)
    return left + left[::-1]


@kernel
def _largest_ratio(log_u: Matrix, log_v: Matrix, saturated: Vector) -> Vector:
    n, replicates = log_u.shape
    largest = filled_vector(replicates, -math.inf)
    for i in range(n):
        for r in range(replicates):
            largest[r] = larger(largest[r], saturated[i] - (i + 0.5) * log_u[i, r] - (n - i - 0.5) * log_v[i, r])
    return largest
