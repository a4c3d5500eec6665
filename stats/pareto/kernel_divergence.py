"""A test on a kernel estimate of the density."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative

from .. import elementwise
from ..pair_sums import QUADRATIC_MAX_N
from .common import log_residuals, register_pareto
from .family import Bound


@register_pareto(label=r"\mathrm{DK}", max_n=QUADRATIC_MAX_N)
def pareto_kernel_divergence(block: Block, scale: Bound = 1) -> Vector:
    """Kullback-Leibler divergence of a kernel density estimate from the fitted Pareto law.

        T = 2 + (1/n) Σ_j ln(Σ_k φ((y_j - y_k)/h)/(nh)),  h = 1.06 s n^(-1/5)

    φ is the standard normal density, and s the standard deviation of y with the divisor n - 1. The R program of
    Nombebe and others has x^β + 1 for x^(β + 1) in its density, which was corrected for the comparison.

    Reference: Ndwandwe, Allison, Santana and Visagie (2023), arXiv:2211.10088.
    """
    logs = block[log_residuals, scale]
    n, y = len(logs), elementwise.expm1(logs - logs[-1])  # in units of the greatest value, and from there
    width = 1.06 * n**-0.2 * y.std(axis=0, ddof=1)
    densities = elementwise.log(_kernel_sums(y / (math.sqrt(2) * width))).mean(axis=0)
    return np.where(width == 0, np.inf, 2 + densities - np.log(math.sqrt(2 * math.pi) * n * width) - logs[-1])


@kernel
def _kernel_sums(y: Matrix) -> Matrix:
    """Σ_k exp(-(y_j - y_k)²) for each j. The loop over pairs does not serve, as it gives only the sum of these."""
    n, replicates = y.shape
    size, abreast = n * replicates, max(1, 512 // replicates)
    flat, sums, terms = y.reshape(size), filled_vector(size, 1.0), empty_vector(abreast * replicates)
    # Rows are laid side by side, so that one long sample vectorises too.
    for first in range(0, size, terms.size):
        lower, lower_sums = flat[first:], sums[first:]
        for second in range(first + replicates, size, replicates):
            upper, upper_sums, count = flat[second:], sums[second:], min(terms.size, size - second)
            for r in range(count):
                terms[r] = exp_negative(-((upper[r] - lower[r]) ** 2))
                lower_sums[r] += terms[r]
            for r in range(count):
                upper_sums[r] += terms[r]
    return sums.reshape((n, replicates))
