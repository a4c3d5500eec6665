"""Claeskens and Hjort's nonparametric likelihood ratio, with a subset of terms chosen by AIC or BIC."""

import math
from typing import Annotated, TypeAlias

from gofpower.catalog import Alter, Block, Invariance, between, one_of, register_stat
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import inline, kernel

from .orthonormal import cosine_means, polynomial_means
from .subset_search import SubsetSearch

Choice: TypeAlias = Annotated[int, one_of(1, 2)]


@register_stat(
    103, label="CH", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE, discrete=True, revision=1
)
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
    quicker. Variant 1 is infinite where the likelihood has no bound, as on a sample with at most `max_order`/2
    distinct values. That limit is also given where the sample lies in so few clusters, and they are so tight, that
    doubles cannot follow the fit. With powers, the bound on a_j costs likelihood where there are several far outliers,
    so CH can be 0 on very heavy tails (13% of Cauchy samples at n = 2000).

    Differs from PoweR: its optimiser often misses the maximum away from the null law, so powers differ.

    Reference: Claeskens and Hjort (2004), Scandinavian Journal of Statistics 31, 487-513.
    """
    cosines, penalty = basis == 2, 2.0 if criterion == 1 else math.log(block.n)
    if variant == 2:
        means = block[cosine_means if cosines else polynomial_means, max_order]
        return _chosen_score(block.n * means**2, cosines, penalty)
    return SubsetSearch(block, max_order, cosines, penalty).chosen_ratio()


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
