"""Simultaneous 95% bands for the distribution function of p-values, and for a size-power curve.

Both bound a binomial likelihood ratio at every level (the Berk-Jones statistic), so they narrow towards small levels
as the noise does. The bound is found by simulation, from a seed of its own: the same input gives the same figure.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..numerics.arrays import Vector

ROUNDING = 1 + 1e-12
"""A p-value within this factor of a level is equal to it."""

_CURVES = 4000
_ORDER = 0.95 + 1.645 * (0.95 * 0.05 / _CURVES) ** 0.5  # so that the error of this simulation falls on the safe side
_MOST_LEVELS = 500


def _deviance(share: Any, chance: Any, size: float) -> Any:
    """Twice the log likelihood ratio of a binomial share against its supposed chance."""
    tiny = 1e-300
    return (2 * size) * (
        share * np.log((share + tiny) / (chance + tiny))
        + (1 - share) * np.log((1 - share + tiny) / (1 - chance + tiny))
    )


def _distance(share: Any, expected: Any, N: int, M: int | None) -> Any:
    """With a null sample, the expected share is itself an observed one, and the ratio is that of a 2 x 2 table."""
    if M is None:
        return _deviance(share, expected, N)
    pooled = np.minimum((N * share + (M + 1) * expected) / (N + M + 1), 1)
    return _deviance(share, pooled, N) + _deviance(expected, pooled, M + 1)


def _farthest(distance: Callable[[Any], Any], start: Any, end: float, bound: Any) -> Any:
    """The point nearest to `end` whose distance is within the bound."""
    near, far = start + np.zeros_like(bound), np.full_like(start, end)
    for _ in range(44):
        middle = (near + far) / 2
        within = distance(middle) <= bound
        near, far = np.where(within, middle, near), np.where(within, far, middle)
    return far


@functools.lru_cache(64)
def _bound(expected: tuple[float, ...], N: int, M: int | None) -> float:
    """The distance that 95% of curves keep within at all of these levels.

    The true chances of the gaps between levels are spacings of the M null values, and so Dirichlet.
    """
    levels = np.unique([level for level in expected if 0 < level < 1])
    if not levels.size:
        return 0.0
    rng, gaps = np.random.default_rng(0), np.diff(levels, prepend=0, append=1)
    worst = []
    for _ in range(batches := 1 + levels.size // _MOST_LEVELS):  # keeps the memory small on a fine grid
        count = -(-_CURVES // batches)
        chances = np.tile(gaps, (count, 1)) if M is None else rng.dirichlet(gaps * (M + 1), count)
        shares = rng.multinomial(N, chances).cumsum(axis=1)[:, :-1] / N
        worst.append(_distance(shares, levels, N, M).max(axis=1))
    return float(np.quantile(np.concatenate(worst), _ORDER, method="higher")) * (1 + 1e-9)


def null_band(grid: Vector, N: int, M: int | None, two_sided: bool = False) -> tuple[Vector, Vector]:
    """Where the distribution function of N exact p-values stays, at all the levels of the grid, 95% of the time.

    M is the size of the null sample if they are Monte Carlo p-values. Those are multiples of 1/(M + 1), and of twice
    that for a two-sided test, so the band steps where they do.
    """
    upper = lower = grid
    if M is not None:
        ranks = np.floor(grid * (M + 1) * ROUNDING)
        upper, lower = ranks / (M + 1), np.where(grid < 1, ranks - two_sided * (ranks % 2), ranks) / (M + 1)
    bound = _bound(tuple(upper), N, M)
    low = _farthest(lambda share: _distance(share, lower, N, M), lower, 0.0, bound)
    high = _farthest(lambda share: _distance(share, upper, N, M), upper, 1.0, bound)
    return np.where(lower == 1, 1.0, low), np.where(upper == 0, 0.0, high)


def size_power_band(size: Vector, power: Vector, N_null: float, N: int, grid: Vector) -> tuple[Vector, Vector]:
    """Bounds on the true power at each of these sizes: the envelope of the points' joint likelihood regions.

    The error across the curve is of one dimension, however the two samples share it. So the bound is that of one
    distribution function over the whole `grid`.
    """
    bound = _bound(tuple(grid), 10**6, None)
    split = np.sin(np.linspace(0, np.pi / 2, 13))[:, None] ** 2

    def edge(towards: float) -> Any:
        across = _farthest(lambda chance: _deviance(size, chance, N_null), size, 1 - towards, bound * split)
        up = _farthest(lambda chance: _deviance(power, chance, N), power, towards, bound * (1 - split))
        return np.array([np.interp(size, np.r_[0, x, 1], np.r_[0, y, 1]) for x, y in zip(across, up, strict=True)])

    return np.minimum(edge(0.0).min(axis=0), power), np.maximum(edge(1.0).max(axis=0), power)
