"""Count values against thresholds, so that a power study's memory does not grow with M."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numerics.jit import kernel
from ..numerics.ties import tie_band


class Counts(NamedTuple):
    """`valid` is by statistic; `below` and `above` are by threshold, and leave ties out."""

    valid: NDArray[np.int64]
    below: NDArray[np.int64]
    above: NDArray[np.int64]
    joint: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Tally:
    """Thresholds of shape (statistics, levels, 2, 3): left and right, each a critical value and its bounds.

    NaN stands for none. If `paired`, it also counts how often each two statistics reject together.
    """

    thresholds: NDArray[np.float64]
    paired: bool = False

    def count(self, values: NDArray[np.float64]) -> NDArray[np.int64]:
        """Counts for a (statistics, replicates) array, as one flat array that adds up across tasks."""
        low, high = tie_band(self.thresholds)
        counts = _count(values, low.reshape(len(values), -1), high.reshape(len(values), -1))
        if not self.paired:
            return counts.ravel()
        left, right = low[:, :, 0, 0].T[:, :, None], high[:, :, 1, 0].T[:, :, None]
        joint = [joint_counts((values < a) | (values > b)) for a, b in zip(left, right, strict=True)]
        return np.concatenate([counts, *joint], axis=None)

    def unpack(self, flat: NDArray[Any]) -> Counts:
        """Give the sum of `count`s its shapes. `joint` is (levels, statistics, statistics), or empty."""
        shape = self.thresholds.shape
        size = shape[0] + 2 * self.thresholds.size
        counts = flat[:size].reshape(shape[0], -1)
        joint = flat[size:].reshape(-1, shape[0], shape[0])
        return Counts(counts[:, 0], counts[:, 1::2].reshape(shape), counts[:, 2::2].reshape(shape), joint)


def joint_counts(events: NDArray[np.bool_]) -> NDArray[np.int64]:
    """In how many columns each two rows are both true."""
    bits = np.packbits(events, axis=1)
    return np.array([np.bitwise_count(bits & row).sum(axis=1, dtype=np.int64) for row in bits])


@kernel
def _count(values: NDArray[np.float64], low: NDArray[np.float64], high: NDArray[np.float64]) -> NDArray[np.int64]:
    statistics, replicates = values.shape
    out = np.zeros((statistics, 1 + 2 * low.shape[1]), np.int64)
    for s in range(statistics):
        valid = 0
        for r in range(replicates):
            valid += values[s, r] == values[s, r]
        out[s, 0] = valid
        for k in range(low.shape[1]):
            least, greatest = low[s, k], high[s, k]
            if least == least:
                below = above = 0
                for r in range(replicates):
                    below += values[s, r] < least
                    above += values[s, r] > greatest
                out[s, 1 + 2 * k], out[s, 2 + 2 * k] = below, above
    return out
