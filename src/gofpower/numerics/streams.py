"""Seeded random streams, one for each replicate."""

import hashlib
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import variates
from .arrays import Matrix, Vector
from .generator import State, seed_states
from .jit import kernel
from .vmath import exp, log_positive

STREAM_VERSION = 1
"""Raised whenever a seed stops giving the same samples. Stored work records it."""

Key: TypeAlias = NDArray[np.int64]

_LARGEST_ERLANG = 12


def stream_key(seed: int, *purpose: str | int) -> Key:
    """256 bits that depend on the seed and the purpose, such as a role, a law and n, and on nothing else."""
    words = np.frombuffer(hashlib.sha256(repr(purpose).encode()).digest(), "<u4")
    return np.random.SeedSequence(seed, spawn_key=words.tolist()).generate_state(4, np.uint64).view(np.int64)


class Streams:
    """The streams of replicates `first`, `first + 1`, ... under one key.

    Each method returns a fresh (n, replicates) matrix. A replicate's draws depend on its number alone, not
    on the block that it falls in, provided that a kernel takes column r only from `next_uniform(state, r)`.
    """

    def __init__(self, key: Key, first: int, replicates: int) -> None:
        self._origin = (key, first)
        self.replicates = replicates
        self.state: State = seed_states(key, first, replicates)

    def uniform(self, n: int) -> Matrix:
        """Uniform on the open interval (0, 1)."""
        return variates.uniforms(self.state, n)

    def normal(self, n: int) -> Matrix:
        """Standard normal."""
        return variates.normals(self.state, n)

    def exponential(self, n: int) -> Matrix:
        """Standard exponential."""
        return variates.erlangs(self.state, n, 1)

    def gamma(self, n: int, shape: float | Vector) -> Matrix:
        """Gamma with scale 1, and one finite positive shape or one for each replicate."""
        if not isinstance(shape, np.ndarray) and shape <= _LARGEST_ERLANG and shape % 1 == 0:
            return variates.erlangs(self.state, n, int(shape))
        shapes = np.full(self.replicates, shape, np.float64)
        small = shapes < 1
        draws = variates.gammas(self.state, n, shapes + small)
        return _lower_shape(draws, self.uniform(n), shapes) if small.any() else draws

    def numpy_generator(self) -> np.random.Generator:
        """One generator for the whole block, for laws written with NumPy or SciPy."""
        key, first = self._origin
        return np.random.default_rng(np.random.SeedSequence(key.view(np.uint64).tolist(), spawn_key=(first,)))


@kernel
def _lower_shape(boosted: Matrix, u: Matrix, shapes: Vector) -> Matrix:
    """G(a) = G(a + 1) U^(1/a), where a < 1."""
    n, replicates = u.shape
    for i in range(n):
        for r in range(replicates):
            boosted[i, r] *= exp((shapes[r] < 1.0) * log_positive(u[i, r]) / shapes[r])
    return boosted
