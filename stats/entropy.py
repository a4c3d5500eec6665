"""Vasicek's entropy estimate of a sample on any scale."""

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector

from .entropy_windows import window
from .spacings import vasicek_entropy, window_spacings


def entropy(y: Matrix, m: int) -> Vector:
    """H = ⟨ln(n (y[i + m] - y[i - m])/(2m))⟩ of sorted columns, with the default window if m is 0.

    It is -∞ if ties fill a window.
    """
    m, width = window(len(y), m), y[-1] - y[0]
    spacings = window_spacings(y, m)
    spacings /= width
    return vasicek_entropy(spacings, m) + np.log(width)


def entropy_min_n(m: int) -> int:
    """The smallest sample for a test on the entropy estimate."""
    return max(5, 2 * m + 1)
