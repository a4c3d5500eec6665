"""xoshiro256++ (Blackman and Vigna, 2021), with one state for each replicate.

A state array has shape (4, replicates). Integers are signed only because numba turns mixed signed
and unsigned arithmetic into floating point; the bits are those of the unsigned algorithm.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiler.allocation import aligned_empty
from .compiler.intrinsics import from_bits, shift_right
from .compiler.packs import load, store
from .jit import inline, kernel

State: TypeAlias = NDArray[np.int64]

Words: TypeAlias = tuple[int, int, int, int]
"""The states of a pack of replicates."""

_GOLDEN_GAMMA = 0x9E3779B97F4A7C15 - 2**64
_MIX_1 = 0xBF58476D1CE4E5B9 - 2**64
_MIX_2 = 0x94D049BB133111EB - 2**64


@kernel
def seed_states(key: NDArray[np.int64], first: int, replicates: int) -> State:
    """Word w of replicate r is output r + 1 of SplitMix64 seeded with `key[w]`."""
    state: State = aligned_empty((4, replicates), np.int64)
    for word in range(4):
        start = key[word] + (first + 1) * _GOLDEN_GAMMA
        for r in range(replicates):
            z = start + r * _GOLDEN_GAMMA
            z = (z ^ shift_right(z, 30)) * _MIX_1
            z = (z ^ shift_right(z, 27)) * _MIX_2
            state[word, r] = z ^ shift_right(z, 31)
    return state


@inline
def _step(a: int, b: int, c: int, d: int) -> tuple[int, int, int, int, int]:
    """An output, and the next state."""
    total = a + d
    result = ((total << 23) | shift_right(total, 41)) + a
    c ^= a
    d ^= b
    return result, a ^ d, b ^ c, c ^ (b << 17), (d << 45) | shift_right(d, 19)


@inline
def _to_uniform(bits: int) -> float:
    return from_bits(shift_right(bits, 12) | 0x3FF0000000000000) - (1.0 - 2.0**-53)


@inline
def next_bits(state: State, r: int) -> int:
    """The next 64 bits of replicate r."""
    bits, a, b, c, d = _step(state[0, r], state[1, r], state[2, r], state[3, r])
    state[0, r], state[1, r], state[2, r], state[3, r] = a, b, c, d
    return bits


@inline
def next_uniform(state: State, r: int) -> float:
    """An odd multiple of 2^-53 in (0, 1). So it is never 0, 1/2 or 1, and 1 - u is exact."""
    return _to_uniform(next_bits(state, r))


@inline
def next_two_uniforms(state: State, r: int) -> tuple[float, float]:
    """Two of `next_uniform`, for one load and one store of the state, which cost more than the arithmetic."""
    first, a, b, c, d = _step(state[0, r], state[1, r], state[2, r], state[3, r])
    second, a, b, c, d = _step(a, b, c, d)
    state[0, r], state[1, r], state[2, r], state[3, r] = a, b, c, d
    return _to_uniform(first), _to_uniform(second)


@inline
def load_words(state: State, r: int) -> Words:
    """The states of the pack of replicates that starts at r."""
    return load(state, (0, r)), load(state, (1, r)), load(state, (2, r)), load(state, (3, r))


@inline
def store_words(state: State, r: int, words: Words) -> None:
    """Put back what `load_words` gave, once it has advanced."""
    store(state, (0, r), words[0])
    store(state, (1, r), words[1])
    store(state, (2, r), words[2])
    store(state, (3, r), words[3])


@inline
def pack_bits(words: Words) -> tuple[int, Words]:
    """`next_bits` for a pack, and its next states."""
    bits, a, b, c, d = _step(*words)
    return bits, (a, b, c, d)


@inline
def pack_uniform(words: Words) -> tuple[float, Words]:
    """`next_uniform` for a pack, and its next states."""
    bits, a, b, c, d = _step(*words)
    return _to_uniform(bits), (a, b, c, d)
