"""Branch and bound for the subset of terms with the best penalised likelihood. Bit j of a subset stands for ψ_j."""

import numpy as np
from numpy.typing import NDArray

from gofpower.catalog import Block
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.legendre import legendre_rule

from .orthonormal import basis, power_means
from .tilted_barrier import barrier_likelihood
from .tilted_bounds import LARGEST_DEGREE, upper_bounds
from .tilted_fit import LEADING_BOUND, greatest_likelihoods
from .tilted_quadrature import POINTS

_LINEAR = 0b10


class SubsetSearch:
    """The search on all the samples of a block. No set's value exceeds that of a larger one with the same last term."""

    def __init__(self, block: Block, order: int, cosines: bool, penalty: float) -> None:
        self._block, self._cosines, self._penalty, self._scale = block, cosines, penalty, 2.0 * block.n
        self._basis, self._moments = basis(order, cosines), np.ascontiguousarray(block[power_means, order, cosines].T)
        ends = range(1, order + 1) if cosines else range(2, order + 1, 2)
        self._subsets = [subset for last in ends for subset in range((2 << last) - 2, (1 << last) - 1, -2)]
        self._bounds: dict[int, Vector] = {}
        self._starts: dict[int, Matrix] = {}
        self._chosen = 0.0 * self._moments[:, 1]
        self._best, self._doubt = self._chosen.copy(), self._chosen.copy()

    def chosen_ratio(self) -> Vector:
        """W at the best subset, or 0."""
        everyone = np.arange(self._block.replicates)
        favourites = np.zeros_like(everyone)
        if not self._cosines:
            mean = self._moments[:, 1]
            tilt = mean / (1 + np.sqrt(1 + mean * mean))
            self._offer(_LINEAR, everyone, self._scale * (tilt * mean + np.log1p(-tilt * tilt)))
            if quick := [subset for subset in self._subsets if subset < 2 << LARGEST_DEGREE]:
                # The set with the best bound nearly always wins, and then its value rules out the others.
                favourites = np.array(quick)[np.argmax([self._bound_quickly(subset) for subset in quick], axis=0)]
                for subset in quick:
                    self._fit(subset, self._hopeful(subset) & (favourites == subset))
        for subset in self._subsets:
            self._fit(subset, self._hopeful(subset) & (favourites != subset))
        return np.where(self._doubt > self._best, np.nan, self._chosen)  # a fit that failed might have won

    def _cost(self, subset: int) -> float:
        return self._penalty * subset.bit_count()

    def _hopeful(self, subset: int) -> NDArray[np.bool_]:
        """Tighten its bounds by those of the sets with one more term, and say where it could still win."""
        bounds = self._bounds.setdefault(subset, np.full(self._best.shape, np.inf))
        for j in range(1, subset.bit_length() - 1):
            if not subset >> j & 1:
                np.minimum(bounds, self._bounds[subset | 1 << j], out=bounds)
        return bounds - self._cost(subset) > self._best

    def _bound_quickly(self, subset: int) -> Vector:
        """Returns the bounds on its penalised value."""
        rows, degree = np.flatnonzero(self._hopeful(subset)), subset.bit_length() - 1
        starts = self._starts[subset] = np.full((self._block.replicates, LARGEST_DEGREE + 1), np.nan)
        limit, bounds = LEADING_BOUND * self._basis[degree, degree], self._bounds[subset]
        found, starts[rows] = upper_bounds(subset, limit, self._moments[rows])
        bounds[rows] = np.minimum(bounds[rows], self._scale * found)
        return bounds - self._cost(subset)

    def _fit(self, subset: int, wanted: NDArray[np.bool_]) -> None:
        if not (rows := np.flatnonzero(wanted)).size:
            return
        starts = self._starts[subset][rows] if subset in self._starts else np.full((rows.size, 2), np.nan)
        rule, bounds = legendre_rule(POINTS), self._bounds[subset]
        found = greatest_likelihoods(subset, self._basis, self._moments[rows], starts, self._cosines, rule)
        for k in np.flatnonzero(np.isnan(found)):
            floor = (self._best[rows[k]] + self._penalty) / self._scale  # below this, none of its subsets can win
            found[k] = barrier_likelihood(self._block[laplace_standardized][:, rows[k]], subset, self._cosines, floor)
        failed = rows[np.isnan(found)]
        self._doubt[failed] = np.maximum(self._doubt[failed], bounds[failed] - self._cost(subset))
        bounds[rows] = np.fmin(bounds[rows], self._scale * found)
        self._offer(subset, rows, self._scale * found)

    def _offer(self, subset: int, rows: NDArray[np.intp], values: Vector) -> None:
        wins = values - self._cost(subset) > self._best[rows]
        self._chosen[rows[wins]], self._best[rows[wins]] = values[wins], values[wins] - self._cost(subset)
