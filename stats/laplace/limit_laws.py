"""The limit laws of A², W² and U² under a Laplace law fitted by maximum likelihood.

Each is the law of Q = Σ λ_j χ²_1, the λ_j being the eigenvalues of the covariance of the empirical process.
Those of its part that is even about the median are explicit. Its odd part is a diagonal operator less one of
rank one, whose determinant has a closed form, so that no eigenvalue but the largest is needed.
"""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from gofpower.numerics.arrays import Vector
from gofpower.numerics.roots import invert_increasing

_TERMS = 500
_FREQUENCIES = 1000
_TABLE_STEPS = 2**16
_TABLE_END = 40.0  # in units of the largest weight; the p-value there is about 1e-9


class Spectrum(NamedTuple):
    """The weights are `even` and the eigenvalues of diag(odd) - vvᵀ, with v² = `removed`. `mean` is E Q."""

    even: Vector
    odd: Vector
    removed: Vector
    mean: float

    def largest(self) -> float:
        """The largest weight. The largest odd one solves Σ v²/(odd - λ) = 1 between the first two poles."""
        inside = np.nextafter(self.odd[1], 1), np.nextafter(self.odd[0], 0)
        root = invert_increasing(lambda x: (self.removed / (self.odd - x[:, None])).sum(axis=1), np.ones(1), *inside)
        return float(max(root[0], self.even[0]))

    def characteristic_function(self, t: Vector) -> Vector:
        """E exp(itQ), with the weights that are left out replaced by their mean."""
        rest = self.mean - self.even.sum() - self.odd.sum() + self.removed.sum()
        even, odd = np.outer(2 * t, self.even), np.outer(2 * t, self.odd)
        modulus = np.log((1 + even * even) * (1 + odd * odd)).sum(axis=1) / 2
        angle = np.arctan2(even + odd, 1 - even * odd).sum(axis=1)
        # The weights interlace with the diagonal, so this factor never crosses the cut of the square root.
        rank_one = 1 + 2j * t * (self.removed / (1 - 1j * odd)).sum(axis=1)
        return np.exp(1j * t * rest - (modulus - 1j * angle) / 2) / np.sqrt(rank_one)


def anderson_darling_spectrum() -> Spectrum:
    """In the basis of Legendre functions."""
    k = np.arange(1, _TERMS + 1)
    bridge = 1 / (2 * k * (2 * k + 1))
    legendre_at_zero = np.cumprod((1 - 2 * k) / (2 * k))
    mean = 4 - 2 * math.log(2) - 4 * float(np.sum(0.5**k / k**3))
    return Spectrum(bridge, bridge, (4 * k + 1) * (2 - legendre_at_zero) ** 2 * bridge**3, mean)


def cramer_von_mises_spectrum() -> Spectrum:
    """In the basis of sines."""
    angle = np.pi * np.arange(1, _TERMS + 1)
    bridge = 1 / (2 * angle) ** 2
    return Spectrum(bridge, bridge, 2 * (scipy.special.sici(angle)[0] / angle) ** 2 * bridge, 7 / 108)


def watson_spectrum() -> Spectrum:
    """Centring the process changes its even part alone."""
    uncentered = cramer_von_mises_spectrum()
    return uncentered._replace(even=np.repeat(uncentered.even[1::2], 2), mean=19 / 432)


def limit_pvalue(spectrum: Callable[[], Spectrum]) -> Callable[[Vector], Vector]:
    """P(Q > statistic), within 1e-7. Below 1e-9 it follows the tail of the leading term, which is within 8%."""

    def pvalue(statistic: Vector) -> Vector:
        largest, table = _tail_table(spectrum)
        q = np.maximum(statistic / largest, 0)
        position = np.fmin(q / _TABLE_END, 1) * _TABLE_STEPS
        cell = np.minimum(position.astype(np.intp), _TABLE_STEPS - 1)
        near = table[cell] + (position - cell) * (table[cell + 1] - table[cell])
        far = table[-1] / math.erfc(math.sqrt(_TABLE_END / 2)) * scipy.special.erfc(np.sqrt(q / 2))
        return np.where(q <= _TABLE_END, near, far)

    return pvalue


@functools.cache
def _tail_table(spectrum: Callable[[], Spectrum]) -> tuple[float, Vector]:
    """The largest weight, and P(Q > q) at equal steps of q.

    Imhof's (1961) integral on Davies's (1973) grid is a Fourier series in q, so one FFT gives every entry.
    """
    law = spectrum()
    largest = law.largest()
    order = np.arange(_FREQUENCIES) + 0.5
    terms = law.characteristic_function(order * np.pi / (_TABLE_END * largest)) / (np.pi * order)
    half_step = np.exp(np.linspace(0, -0.5j * np.pi, _TABLE_STEPS + 1))
    tail = 0.5 + (np.fft.fft(terms, 2 * _TABLE_STEPS)[: _TABLE_STEPS + 1] * half_step).imag
    return largest, np.minimum.accumulate(np.minimum(tail, 1))
