"""Seeded resampling in batches of bounded size."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..catalog.alter import Alter
from ..engine.limits import require_memory
from ..engine.options import fresh_seed, given_seed, replicates
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..numerics.arrays import Vector

_BATCH_VALUES = 2**17
_MOST_TRIES = 100
"""Resampling stops once fewer than one resample in so many has a statistic."""


@dataclass(frozen=True)
class Resampling:
    """How many resamples to draw, and from what seed."""

    M: int
    seed: int

    @classmethod
    def checked(cls, name: str, count: Any, seed: Any) -> Self:
        """From a user's arguments. Without a seed, a fresh one is drawn, so that the result can record it."""
        count, seed = replicates(name, count), given_seed(seed)
        require_memory(4 * count, f"{name} = {count}")
        return cls(count, fresh_seed() if seed is None else seed)

    def collect(self, batches: Iterator[Vector]) -> Vector:
        """The first M statistics that are not NaN."""
        values, kept, drawn = np.empty(self.M), 0, 0
        while kept < self.M:
            if drawn > _MOST_TRIES * (kept + 10):
                raise ValueError(
                    f"the statistic was undefined on {drawn - kept} of {drawn} resamples: "
                    "the data have too few distinct values to be resampled"
                )
            batch = next(batches)
            defined = batch[~np.isnan(batch)][: self.M - kept]
            values[kept : kept + defined.size] = defined
            kept, drawn = kept + defined.size, drawn + batch.size
        return values

    def simulate(self, draw: Callable[[np.random.Generator, int], Vector], n: int, stream: int = 0) -> Vector:
        """M statistics from `draw(rng, count)`, which gives those of `count` resamples of size n."""
        rng, count = np.random.default_rng([stream, self.seed]), max(1, min(self.M, _BATCH_VALUES // n))
        return self.collect(draw(rng, count) for _ in itertools.count())


def simulated_pvalue(observed: float, values: Vector, tail: Alter) -> float:
    """The Monte Carlo p-value of one statistic."""
    return float(monte_carlo_pvalues(np.float64(observed), values, tail))
