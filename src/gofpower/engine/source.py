"""Where samples come from: a law, a size, a seed and a role, cut into blocks."""

import contextlib
import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ..catalog.block import Block
from ..catalog.distribution import Draws, Sorted
from ..catalog.foreign_laws import FunctionDistribution
from ..catalog.law import Law
from ..common.errors import UserFunctionError
from ..numerics.arrays import Matrix
from ..numerics.sorting import shuffled_rows
from ..numerics.streams import Key, Streams, stream_key
from .regression import Regression

Role: TypeAlias = Literal["null", "alternative"]

_BLOCK_VALUES = 80_000


def block_width(n: int) -> int:
    """Replicates in a block: enough for unrolled vector loops, few enough that its features stay in cache.

    Laws written in Python share a generator across a block, so changing this changes their samples.
    """
    if n > 2**16:
        return 8 if n <= 2**18 else 1
    return 32 * (min(_BLOCK_VALUES // (32 * n), 64) | 1)  # odd, so that rows fall in different cache sets


@dataclass(frozen=True)
class Transform:
    """What is done to each sample between the draw and the statistic."""

    center: bool = False
    scale: bool = False
    model: Regression | None = None

    def standardize(self, draws: Draws) -> Draws:
        """Centre and scale each sample by its own mean and standard deviation (divisor n - 1)."""
        if isinstance(draws, Sorted):
            return Sorted(self._standardize(draws.values))
        return self._standardize(draws)

    def _standardize(self, x: Matrix) -> Matrix:
        unit = np.ldexp(1.0, -np.frexp(np.abs(x).max(axis=0))[1].clip(-1000, 1000))  # keeps the squares finite
        x = x * unit
        deviations = x - x.mean(axis=0)
        divisor = np.sqrt(np.square(deviations).sum(axis=0) / (len(x) - 1)) if self.scale else unit
        return np.asarray((deviations if self.center else x) / divisor)


@dataclass(frozen=True)
class Source:
    """An endless sequence of samples. Sample r depends on these fields and on r, and on nothing else."""

    law: Law
    n: int
    seed: int
    role: Role
    transform: Transform = Transform()

    @property
    def interpreted(self) -> bool:
        """Whether drawing runs a user's Python function."""
        return isinstance(self.law._distribution, FunctionDistribution)

    def key(self, purpose: str) -> Key:
        """The key of this source's streams for one purpose."""
        return _key(self.seed, self.role, self.law._identity, self.n, purpose)

    def blocks(self, start: int, stop: int) -> Iterator[Block]:
        """Samples `start` to `stop`, where `start` is a multiple of the block width."""
        width, draw_key, shuffle_key = block_width(self.n), self.key("draw"), self.key("shuffle")
        for first in range(start, stop, width):
            count = min(width, stop - first)
            yield self.block(self._draw(Streams(draw_key, first, count)), shuffle_key, first)

    def _draw(self, streams: Streams) -> Draws:
        if self.law._definition.builtin:
            return self.law._distribution.draw(streams, self.n)
        with blaming(f"the law {self.law} failed at n = {self.n}"):
            draws = self.law._distribution.draw(streams, self.n)
            values = np.array(draws.values if isinstance(draws, Sorted) else draws, np.float64, order="C")
            if values.shape != (self.n, streams.replicates):
                raise ValueError(f"draw must return shape {(self.n, streams.replicates)}, not {values.shape}")
            return Sorted(values) if isinstance(draws, Sorted) else values

    def block(self, draws: Draws, shuffle_key: Key, first: int) -> Block:
        """Transform fresh draws and wrap them."""
        transform = self.transform
        if transform.center or transform.scale:
            with np.errstate(all="ignore"):
                draws = transform.standardize(draws)
        replicates = (draws.values if isinstance(draws, Sorted) else draws).shape[1]
        shuffler = functools.partial(Streams, shuffle_key, first, replicates)
        if transform.model is None:
            return Block(draws, shuffler)
        return Block(transform.model._residuals(in_arrival_order(draws, shuffler())))

    def rows(self, count: int) -> Iterator[Matrix]:
        """The first `count` samples as rows, a block at a time, with any infinite draws left in."""
        width = block_width(self.n)
        for first in range(0, count, width):
            replicates = min(width, count - first)
            with np.errstate(all="ignore"):
                draws = self._draw(Streams(self.key("draw"), first, replicates))
                if self.transform.center or self.transform.scale:
                    draws = self.transform.standardize(draws)
            yield in_arrival_order(draws, Streams(self.key("shuffle"), first, replicates)).T


def in_arrival_order(draws: Draws, shuffler: Streams) -> Matrix:
    """The draws, shuffled if they came sorted."""
    if not isinstance(draws, Sorted):
        return draws
    return np.ascontiguousarray(shuffled_rows(draws.values, shuffler.state).T)


_key = functools.lru_cache(maxsize=1024)(stream_key)


@contextlib.contextmanager
def blaming(culprit: str) -> Iterator[None]:
    """Say whose code raised, and where in the study."""
    try:
        yield
    except Exception as error:
        raise UserFunctionError(f"{culprit}: {type(error).__name__}: {error}") from error
