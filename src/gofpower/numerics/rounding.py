"""The rounding noise in data that were recorded to a few digits, and the ties that it would break."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Matrix, Vector

CANCELLED_NOISE = 1e-10
"""Differences that agree to this share are equal: data that were centred keep the noise of their old size."""

_DOUBLE, _SINGLE = 2.0**-52, 2.0**-23
_UNITS = 3.0  # between two differences, of four values that have each been rounded once or twice
_CANCELLED = 1e-12  # the noise in a difference such as 105.3 - 105.1, as a share of it
_SEPARATION = 1000.0


def _is_coarse(x: Matrix, noise: float) -> NDArray[np.bool_]:
    gaps = np.diff(x, axis=0)
    return ((gaps == 0) | (gaps > 2 * noise * np.abs(x[1:]))).all(axis=0)


def _is_whole(x: Matrix, limit: float) -> NDArray[np.bool_]:
    return ((x == np.rint(x)) & (np.abs(x) <= limit)).all(axis=0)


def _is_single(x: Matrix) -> NDArray[np.bool_]:
    """Whether the values fit in float32 and reach its last two bits, as decimals do and halves or quarters do not."""
    single = x.astype(np.float32)
    return (single == x).all(axis=0) & (single.view(np.uint32) & 3).any(axis=0) & ~_is_whole(x, 2.0**24)


def relative_noise(ordered: Matrix) -> Vector:
    """For each sorted column, how far rounding can part two equal differences, as a share of the values' size.

    The precision is read from the values, so float32 data are known after a conversion too. Whole numbers have no
    noise. Nor have data whose own gaps are as small as it would be, since ties cannot be told from those.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        noise: Vector = np.where(_is_coarse(ordered, _UNITS * _DOUBLE), _UNITS * _DOUBLE, 0.0)
        first = ordered[0]
        suspects = np.flatnonzero((first == first.astype(np.float32)) | (first == np.rint(first)))
        x = ordered[:, suspects]
        single = _is_single(x) & _is_coarse(x, _UNITS * _SINGLE)
        noise[suspects] = np.where(single, _UNITS * _SINGLE, noise[suspects] * ~_is_whole(x, 2.0**53))
    return noise


def with_ties_restored(values: Matrix, noise: float = 0.0) -> Matrix:
    """A sample, or one in each row, in which values that differ by rounding alone (0.1 + 0.2 and 0.3) are equal.

    That needs clear evidence: every other gap must be a thousand times as wide. `noise` is an error that the values
    are known to carry. NaN stays, and the argument is not changed.
    """
    rows = np.atleast_2d(values)
    ordered = np.sort(rows, axis=1)
    with np.errstate(over="ignore", invalid="ignore"):
        gaps = np.diff(ordered, axis=1)
        suspects = np.flatnonzero(((gaps > 0) & (gaps <= noise + 2 * _SINGLE * np.abs(ordered[:, 1:]))).any(axis=1))
        if not suspects.size:
            return values
        rows = rows.copy()
        for row in suspects:
            present = ~np.isnan(rows[row])
            rows[row, present] = _merged(rows[row, present], noise)
    return rows.reshape(values.shape)


def _merged(sample: Vector, noise: float) -> Vector:
    x = np.unique(sample)
    gaps, sizes = np.diff(x), np.abs(x[1:])
    if _is_single(x):
        reach = 2 * _SINGLE * sizes
    elif _is_whole(x, 2.0**53):
        return sample
    else:
        spread = x[3 * x.size // 4] - x[x.size // 4]
        reach = np.maximum(2 * _DOUBLE * sizes, _CANCELLED * np.minimum(sizes, spread))
    close = gaps <= noise + reach
    if not close.any() or (gaps[~close] < _SEPARATION * gaps[close].max()).any():
        return sample
    first = np.maximum.accumulate(np.arange(x.size) * np.r_[False, ~close])
    if ((x - x[first])[1:] > 2 * (noise + reach)).any():  # a chain of small steps is not one value
        return sample
    return x[first][np.searchsorted(x, sample)]
