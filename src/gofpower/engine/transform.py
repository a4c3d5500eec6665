"""What is done to each sample between the draw and the statistic."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..catalog.distribution import Draws, Sorted
from ..numerics.arrays import Matrix
from ..numerics.sorting import shuffled_rows
from ..numerics.streams import Streams


class Step(Protocol):
    """One thing that is done to each sample. It is a frozen dataclass."""

    def apply(self, draws: Draws, shuffler: Callable[[], Streams]) -> Draws:
        """The changed draws; the old ones may be overwritten. A step that needs their order uses `in_arrival_order`."""

    def check_size(self, n: int) -> None:
        """Refuse samples of a size that it cannot take."""

    def recorded(self) -> dict[str, Any]:
        """The fields of a `Design` that state it."""


@dataclass(frozen=True)
class Transform:
    """Steps, in the order in which they are applied."""

    steps: tuple[Step, ...] = ()

    def apply(self, draws: Draws, shuffler: Callable[[], Streams]) -> Draws:
        for step in self.steps:
            with np.errstate(all="ignore"):
                draws = step.apply(draws, shuffler)
        return draws

    def recorded(self) -> dict[str, Any]:
        """The fields of a `Design` that state it."""
        fields = {"center_sample": False, "scale_sample": False, "model": None}
        return fields | {name: value for step in self.steps for name, value in step.recorded().items()}

    @property
    def key(self) -> tuple[Any, ...]:
        """What a checkpoint knows it by."""
        return tuple(str(value) if name == "model" else value for name, value in self.recorded().items())


def in_arrival_order(draws: Draws, shuffler: Streams) -> Matrix:
    """The draws, shuffled if they came sorted."""
    if not isinstance(draws, Sorted):
        return draws
    return np.ascontiguousarray(shuffled_rows(draws.values, shuffler.state).T)
