"""Centre and scale each sample by its own mean and standard deviation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..catalog.distribution import Draws, Sorted
from ..common.errors import ArgumentError
from ..numerics.arrays import Matrix
from ..numerics.streams import Streams


@dataclass(frozen=True)
class Standardization:
    """The `Step` of `center_sample` and `scale_sample`. The standard deviation has the divisor n - 1."""

    center: bool
    scale: bool

    def apply(self, draws: Draws, shuffler: Callable[[], Streams]) -> Draws:
        return Sorted(self._standardize(draws.values)) if isinstance(draws, Sorted) else self._standardize(draws)

    def check_size(self, n: int) -> None:
        if self.scale and n < 2:
            raise ArgumentError("scale_sample needs n >= 2, not n = 1", "n")

    def recorded(self) -> dict[str, Any]:
        return {"center_sample": self.center, "scale_sample": self.scale}

    def _standardize(self, x: Matrix) -> Matrix:
        unit = np.ldexp(1.0, -np.frexp(np.abs(x).max(axis=0))[1].clip(-1000, 1000))  # keeps the squares finite
        x = x * unit
        deviations = x - x.mean(axis=0)
        divisor = np.sqrt(np.square(deviations).sum(axis=0) / (len(x) - 1)) if self.scale else unit
        return np.asarray((deviations if self.center else x) / divisor)
