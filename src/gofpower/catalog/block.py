"""A block of samples, with the features that its statistics share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ..numerics.arrays import Matrix
from ..numerics.jit import kernel
from ..numerics.sorting import shuffled_rows, sort_columns
from ..numerics.streams import Streams
from .distribution import Draws, Sorted

T = TypeVar("T")

CONSTANT, NOT_FINITE = 1, 2


class Block(dict[Any, Any]):
    """`replicates` samples of size `n`, one in each column.

    A feature is a function of a block. `block[feature]` computes it on first request and keeps it, and
    `block[feature, a, b]` does so for `feature(block, a, b)`. Features are shared: never write to one.

    Every value is finite. A sample that was not is replaced, and flagged in `faults` as constant ones are.
    """

    __slots__ = ("_shuffler", "faults", "n", "replicates")

    def __init__(self, draws: Draws, shuffler: Callable[[], Streams] | None = None) -> None:
        """Take over `draws`. `shuffler` gives the streams that put sorted draws in random order."""
        presorted = isinstance(draws, Sorted)
        values = draws.values if isinstance(draws, Sorted) else draws
        self[_sorted if presorted else _draws] = values
        self.n, self.replicates = values.shape
        self._shuffler = shuffler
        self.faults: NDArray[np.int8] | None = _screen(values, presorted)

    def __missing__(self, key: Any) -> Any:
        value = self[key] = key[0](self, *key[1:]) if isinstance(key, tuple) else key(self)
        return value

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: Callable[["Block"], T]) -> T: ...
        @overload
        def __getitem__(self, key: tuple[Callable[..., T], *tuple[Any, ...]]) -> T: ...
        def __getitem__(self, key: Any) -> Any: ...

    @property
    def sorted(self) -> Matrix:
        """Each sample in increasing order."""
        return self[_sorted]

    @property
    def draws(self) -> Matrix:
        """Each sample in its order of arrival."""
        return self[_draws]

    def rows(self) -> NDArray[np.float64]:
        """A fresh (replicates, n) array of the samples in their order of arrival, the caller's to change."""
        if _draws in self or self._shuffler is None:
            return (self.draws if _draws in self else self.sorted).T.copy()
        return shuffled_rows(self.sorted, self._shuffler().uniform(self.n))

    def isolated(self) -> "Block":
        """A copy that shares no array with this block, for code that is not trusted to leave features alone."""
        if self._shuffler is not None and _draws not in self:
            return Block(Sorted(self.sorted.copy()), self._shuffler)
        return Block(self.draws.copy())


def _sorted(block: Block) -> Matrix:
    return sort_columns(block.draws)


def _draws(block: Block) -> Matrix:
    return np.ascontiguousarray(block.rows().T)


@kernel
def _screen(x: Matrix, presorted: bool) -> NDArray[np.int8] | None:
    """Flag constant and non-finite columns, and overwrite the latter so that no kernel has to survive them."""
    n, replicates = x.shape
    poison, change = np.zeros(replicates), np.zeros(replicates)
    for i in range(0, n, max(1, n - 1) if presorted else 1):
        for r in range(replicates):
            poison[r] += 0.0 * x[i, r]
            change[r] += abs(x[i, r] - x[0, r])
    count = 0
    for r in range(replicates):
        count += (poison[r] != 0.0) | (change[r] == 0.0)
    if count == 0:
        return None
    faults = np.zeros(replicates, np.int8)
    for r in range(replicates):
        if poison[r] != 0.0:
            faults[r] = NOT_FINITE
            for i in range(n):
                x[i, r] = (i + 0.5) / n
        elif change[r] == 0.0:
            faults[r] = CONSTANT
    return faults
