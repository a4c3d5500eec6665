"""Janic and Ledwina's data-driven smooth test of normality."""

import numpy as np
import scipy

from gofpower.catalog import Block, Positive
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.jit import per_n

from .. import tails
from ..smooth_selection import Order, basis_means, selected_sum
from ..sums import weighted_sum
from .common import register_normality
from .scores import normal_density, slope_weights


@register_normality(label="W_{T}", confirmed_by="ddst")
def normal_data_driven(block: Block, k: Order = 5, c: Positive = 100.0) -> Vector:
    """Smooth test of normality, with its order chosen from the data.

        W_l = n e' (I - AA' - BB'/2)⁻¹ e,  e_j = (1/n) Σ [b_j(Φ(r_i)) - B_j (r_i² - 1)/2],  j = 1, ..., l

    The residuals are r = (x - x̄)/σ, where σ is the mean slope between successive points of the normal plot with
    Blom's scores. For a standard normal X, A_j = E[b_j(Φ(X)) X] and B_j = E[b_j(Φ(X)) (X² - 1)]. The polynomials b_j
    and the choice of l, up to `k` and with the threshold `c`, are those of `uniform_data_driven`.

    Reference: Janic and Ledwina (2008), Journal of Statistical Theory and Practice.
    """
    y, n = block[standardized], block.n
    slope = 1 / weighted_sum(y, slope_weights(n, 1))
    scale_scores, whitening = _projection(min(k, n - 2))
    scores = basis_means(tails.normal(y, slope)[0], len(whitening)) - scale_scores[:, None] * (slope**2 - 1) / 2
    return selected_sum(n * np.array([weighted_sum(scores, row) for row in whitening]) ** 2, n, c)


@per_n
def _projection(order: int) -> tuple[Vector, Matrix]:
    """B, and the inverse Cholesky factor of the covariance. It is triangular, so its first l rows give W_l."""
    x = np.linspace(-12, 12, 2401)
    basis = basis_means(scipy.special.ndtr(x)[None], order) * normal_density(x) / 100
    location, scale = basis @ x, basis @ (x * x - 1)
    covariance = np.eye(order) - np.outer(location, location) - np.outer(scale, scale) / 2
    return scale, np.linalg.inv(np.linalg.cholesky(covariance))
