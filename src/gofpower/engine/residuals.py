"""Replace each sample by its least-squares residuals."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..catalog.distribution import Draws
from ..numerics.streams import Streams
from .regression import Regression
from .transform import in_arrival_order


@dataclass(frozen=True)
class Residuals:
    """The `Step` of `model`."""

    model: Regression

    def apply(self, draws: Draws, shuffler: Callable[[], Streams]) -> Draws:
        return self.model._residuals(in_arrival_order(draws, shuffler()))

    def check_size(self, n: int) -> None:
        if n != self.model.n:
            raise ValueError(f"the model's design has {self.model.n} rows, so n must be {self.model.n}, not {n}")

    def recorded(self) -> dict[str, Any]:
        return {"model": repr(self.model)}
