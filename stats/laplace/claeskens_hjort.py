"""Claeskens and Hjort's nonparametric likelihood ratio, with a subset of terms chosen by AIC or BIC."""

import math
from typing import Annotated, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, between, one_of, register_stat
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.legendre import legendre_rule
from gofpower.numerics.vmath import log1p

from .orthonormal import basis as basis_coefficients
from .orthonormal import cosine_means, polynomial_means, power_means
from .tilted_fit import greatest_likelihood, workspace
from .tilted_quadrature import POINTS

Choice: TypeAlias = Annotated[int, one_of(1, 2)]


@register_stat(103, label="CH", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE, discrete=True)
def laplace_claeskens_hjort(
    block: Block,
    max_order: Annotated[int, between(1, 10)] = 4,
    variant: Choice = 1,
    criterion: Choice = 1,
    basis: Choice = 1,
) -> Vector:
    """Claeskens-Hjort likelihood ratio against a series expansion, with subset selection.

        CH = W_S at the set S that maximises W_S - p |S|, or 0 if that maximum is not positive
        variant 1:  W_S = 2 sup_a [Σ_i Σ_(j in S) a_j ψ_j(y_i) - n ln ∫ f exp(Σ_(j in S) a_j ψ_j)]
        variant 2:  W_S = (1/n) Σ_(j in S) [Σ_i ψ_j(y_i)]²

    f is the standard Laplace density. The ψ_j are the powers y^j (`basis` 1) or the cosines cos jy (`basis` 2), made
    orthonormal under f. S is a non-empty subset of 1, ..., `max_order`; with powers it is {1} or ends in an even
    degree, whose a_j is at most -0.001. The penalty p is 2 (`criterion` 1, AIC) or ln n (`criterion` 2, BIC).

    The null law has a large atom at 0. Variant 1 takes up to 2^max_order optimisations a sample; variant 2 is far
    quicker. Variant 1 is infinite where the fit collapses onto a few points, as on a sample with very few distinct
    values. Where a fit does not settle otherwise, the sample counts as failed. With powers, that is rare up to the
    order 7 unless there are far outliers (about 3% of Cauchy samples at n = 2000), occasional at 8 and 9, and usual
    at 10.

    Differs from PoweR: its optimiser often misses the maximum away from the null law, so powers differ.

    Reference: Claeskens and Hjort (2004), Scandinavian Journal of Statistics 31, 487-513.
    """
    cosines, penalty = basis == 2, 2.0 if criterion == 1 else math.log(block.n)
    if variant == 2:
        means = block[cosine_means if cosines else polynomial_means, max_order]
        return _chosen_score(block.n * means**2, cosines, penalty)
    moments = np.ascontiguousarray(block[power_means, max_order, cosines].T)
    coefficients = basis_coefficients(max_order, cosines)
    return _chosen_ratio(moments, coefficients, cosines, float(block.n), penalty, legendre_rule(POINTS))


@inline
def _can_end_in(degree: int, cosines: bool) -> bool:
    return cosines or degree == 1 or degree % 2 == 0


@kernel
def _chosen_score(squares: Matrix, cosines: bool, penalty: float) -> Vector:
    """The terms add up, so the best set that ends in a degree takes every lower term that pays its penalty."""
    rows, replicates = squares.shape
    chosen = empty_vector(replicates)
    for r in range(replicates):
        chosen[r], best, lower, cost = 0.0, 0.0, 0.0, penalty
        for j in range(1, rows):
            value = lower + squares[j, r]
            if _can_end_in(j, cosines) and value - cost > best:
                chosen[r], best = value, value - cost
            if squares[j, r] > penalty:
                lower, cost = value, cost + penalty
    return chosen


@kernel
def _chosen_ratio(moments: Matrix, basis: Matrix, cosines: bool, n: float, penalty: float, rule: Matrix) -> Vector:
    """Branch and bound: no set's value exceeds that of a larger one with the same last term. Bit j stands for ψ_j."""
    replicates, order = len(moments), len(basis) - 1
    chosen, bounds, work = empty_vector(replicates), empty_vector(2 << order), workspace(order)
    for r in range(replicates):
        mean = moments[r, 1]
        chosen[r], best, doubt = 0.0 * mean, 0.0, 0.0
        if math.isnan(mean):
            continue
        for last in range(1, order + 1):
            if not _can_end_in(last, cosines):
                continue
            for subset in range((2 << last) - 2, (1 << last) - 1, -2):
                bound, cost = math.inf, penalty
                for j in range(1, last):
                    if subset >> j & 1:
                        cost += penalty
                    else:
                        bound = min(bound, bounds[subset | 1 << j])
                if bound - cost > best and best < math.inf:
                    if last == 1 and not cosines:
                        tilt = mean / (1.0 + math.sqrt(1.0 + mean * mean))
                        found = 2 * n * (tilt * mean + log1p(-tilt * tilt))
                    else:
                        found = 2 * n * greatest_likelihood(subset, basis, moments[r], cosines, rule, work)
                    if math.isnan(found):
                        doubt = max(doubt, bound - cost)
                    else:
                        bound = min(bound, found)
                        if bound - cost > best:
                            chosen[r], best = bound, bound - cost
                bounds[subset] = bound
        if doubt > best:  # a fit that did not settle might have won
            chosen[r] = math.nan
    return chosen
