"""Where samples come from: a law, a size, a seed and a role, cut into blocks."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from ..catalog.block import Block
from ..catalog.distribution import Draws, Sorted
from ..catalog.law import Law, sampler
from ..numerics.arrays import Matrix
from ..numerics.streams import Key, Streams, stream_key
from .transform import Transform, in_arrival_order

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
class Source:
    """An endless sequence of samples. Sample r depends on these fields and on r, and on nothing else."""

    law: Law
    n: int
    seed: int
    role: Role
    transform: Transform = field(default_factory=Transform)

    def key(self, purpose: str) -> Key:
        """The key of this source's streams for one purpose."""
        return _key(self.seed, self.role, sampler(self.law).stream_name, self.n, purpose)

    def blocks(self, start: int, stop: int) -> Iterator[Block]:
        """Samples `start` to `stop`, where `start` is a multiple of the block width."""
        width, draw_key, shuffle_key = block_width(self.n), self.key("draw"), self.key("shuffle")
        for first in range(start, stop, width):
            streams = Streams(draw_key, first, min(width, stop - first))
            yield self.block(sampler(self.law).draw(streams, self.n), shuffle_key, first)

    def block(self, draws: Draws, shuffle_key: Key, first: int) -> Block:
        """Transform fresh draws and wrap them."""
        replicates = (draws.values if isinstance(draws, Sorted) else draws).shape[1]
        shuffler = functools.partial(Streams, shuffle_key, first, replicates)
        return Block(self.transform.apply(draws, shuffler), shuffler)

    def rows(self, count: int) -> Iterator[Matrix]:
        """The first `count` samples as rows, a block at a time, with any infinite draws left in."""
        width = block_width(self.n)
        for first in range(0, count, width):
            replicates = min(width, count - first)
            shuffler = functools.partial(Streams, self.key("shuffle"), first, replicates)
            with np.errstate(all="ignore"):
                draws = sampler(self.law).draw(Streams(self.key("draw"), first, replicates), self.n)
            yield in_arrival_order(self.transform.apply(draws, shuffler), shuffler()).T


_key = functools.lru_cache(maxsize=1024)(stream_key)
