"""A block of samples, with the features that its statistics share."""

import hashlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ..numerics.arrays import Matrix, filled_vector
from ..numerics.jit import kernel
from ..numerics.sorting import shuffled_rows, sort_columns
from ..numerics.streams import Streams
from .distribution import Draws, Sorted

T = TypeVar("T")

CONSTANT, NOT_FINITE = 1, 2


class Block(dict[Any, Any]):
    """Many samples of one size, one in each column. A statistic whose first argument is named `block` is given one.

    A feature is a function of a block. `block[feature]` computes it on first request and keeps it, and
    `block[feature, a, b]` does so for `feature(block, a, b)`. Features are shared: never write to one.

    Every value is finite. A sample that was not is replaced, and flagged in `faults` as constant ones are.

    Parameters
    ----------
    draws : numpy.ndarray
        Floats of shape (n, replicates). The block takes the array over.
    shuffler : callable, optional
        For draws that come sorted: gives the random streams that put them in an order of arrival.

    Attributes
    ----------
    n, replicates : int
        The size of a sample, and the number of samples.
    faults : numpy.ndarray or None
        For each sample, 1 if it is constant, 2 if it was not finite, and else 0. None if all would be 0.

    See Also
    --------
    register_stat

    Examples
    --------
    >>> import gofpower as gp
    >>> def sample_range(block):
    ...     return block.sorted[-1] - block.sorted[0]
    >>> gp.statcompute(gp.stat(sample_range, alter="greater"), [3, 1, 7]).statistic
    6.0
    """

    __slots__ = ("_order", "_shuffler", "faults", "n", "replicates")

    def __init__(self, draws: Draws, shuffler: Callable[[], Streams] | None = None) -> None:
        presorted = isinstance(draws, Sorted)
        values = np.ascontiguousarray(draws.values if isinstance(draws, Sorted) else draws)
        self[_sorted if presorted else _draws] = values
        self.n, self.replicates = values.shape
        self._shuffler = shuffler
        self._order: Matrix | None = None
        self.faults: NDArray[np.int8] | None = None if _all_ordinary(values, presorted) else _screen(values)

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
        """The samples as rows, each in its order of arrival.

        Returns
        -------
        numpy.ndarray
            A fresh array of shape (replicates, n), which you may change.

        See Also
        --------
        draws, sorted : The samples as columns, not to be changed.

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> block = gp.Block(np.array([[3.0, 5.0], [1.0, 6.0], [2.0, 4.0]]))
        >>> block.rows().tolist()
        [[3.0, 1.0, 2.0], [5.0, 6.0, 4.0]]
        """
        if self._order is not None and _draws not in self:
            ranks = self._order.T.argsort(axis=1).argsort(axis=1) - (len(self._order) - self.n)
            return np.take_along_axis(self.sorted.T, ranks[ranks >= 0].reshape(self.replicates, self.n), axis=1)
        if _draws in self or self._shuffler is None:
            return (self.draws if _draws in self else self.sorted).T.copy()
        return shuffled_rows(self.sorted, self._shuffler().state)

    def mapped(self, values: Matrix) -> "Block":
        """A block of transformed samples that keep this one's order of arrival.

        Parameters
        ----------
        values : numpy.ndarray
            An increasing function of `sorted`, which may lack its first rows. The new block takes the array over.

        Returns
        -------
        Block
            It shares no features with this one.

        See Also
        --------
        gofpower.pit : Transforms samples in this way.

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> block = gp.Block(np.array([[3.0, 5.0], [1.0, 6.0], [2.0, 4.0]]))
        >>> block.mapped(block.sorted**2).rows()[0].tolist()
        [9.0, 1.0, 4.0]
        """
        block = Block(Sorted(values), self._shuffler)
        block._order = self.get(_draws, self._order)
        return block

    def generator(self) -> np.random.Generator:
        """A source of random numbers for a statistic that needs some.

        Returns
        -------
        numpy.random.Generator
            A fresh one, fixed by the study's seed. For a user's own data, their values are its seed.

        See Also
        --------
        gofpower.stat : A function of one sample asks for one with an argument `rng`.

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> block = gp.Block(np.array([[3.0, 5.0], [1.0, 6.0], [2.0, 4.0]]))
        >>> block.generator().random() == block.generator().random()
        True
        """
        if self._shuffler is None:
            return np.random.default_rng(np.frombuffer(hashlib.sha256(self.sorted.tobytes()).digest(), "<u4"))
        return self._shuffler().numpy_generator()

    def isolated(self) -> "Block":
        """A copy for code that is not trusted to leave features alone.

        Returns
        -------
        Block
            It shares no array with this one.

        See Also
        --------
        rows : A copy of the samples alone.

        Examples
        --------
        >>> import gofpower as gp
        >>> import numpy as np
        >>> block = gp.Block(np.array([[3.0, 5.0], [1.0, 6.0], [2.0, 4.0]]))
        >>> np.shares_memory(block.isolated().draws, block.draws)
        False
        """
        if self._shuffler is not None and self._order is None and _draws not in self:
            return Block(Sorted(self.sorted.copy()), self._shuffler)
        return Block(self.draws.copy())


def _sorted(block: Block) -> Matrix:
    return sort_columns(block.draws)


def _draws(block: Block) -> Matrix:
    return np.ascontiguousarray(block.rows().T)


@kernel
def _all_ordinary(x: Matrix, presorted: bool) -> bool:
    """A quick look: True only if every column is finite and not constant."""
    n, replicates = x.shape
    change = filled_vector(replicates, 0.0)
    for i in range(1 if presorted else (n + 1) // 2):
        first, last = x[i], x[n - 1 - i]
        for r in range(replicates):
            change[r] += abs(last[r] - first[r])
    ordinary = 0
    for r in range(replicates):
        ordinary += (change[r] > 0.0) & (change[r] < np.inf)
    return ordinary == replicates


def _screen(x: Matrix) -> NDArray[np.int8] | None:
    """Flag constant and non-finite columns, and overwrite the latter so that no kernel has to survive them."""
    n, broken = len(x), ~np.isfinite(x).all(axis=0)
    faults = np.where(broken, NOT_FINITE, CONSTANT * (x == x[0]).all(axis=0)).astype(np.int8)
    if broken.any():
        x[:, broken] = (np.arange(n)[:, None] + 0.5) / n
    return faults if faults.any() else None
