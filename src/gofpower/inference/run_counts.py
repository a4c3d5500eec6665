"""The exact law of the number of runs, when every arrangement is equally likely."""

import math

import numpy as np
import scipy

from ..numerics.arrays import Vector
from .tails import Tails, log

LARGEST_EXACT = 1000
"""With three or more categories, the whole numbers grow so long that the cost is about n⁴."""


def exact_tails(runs: int, counts: list[int]) -> Tails:
    """The tails at this number of runs, given how often each category occurs."""
    if len(counts) == 2:
        return _two_categories(runs, *counts)
    if (n := sum(counts)) > LARGEST_EXACT:
        raise ValueError(
            f'with {len(counts)} categories, method="exact" is limited to n <= {LARGEST_EXACT}, not n = {n}: '
            'use "simulation" or "asymptotic"'
        )
    cuts = _cut_arrangements(counts)
    total = cuts[n]

    def at_most(r: int) -> int:
        if r == n:
            return total
        return sum((-1) ** (r - t) * math.comb(n - t - 1, r - t) * cuts[t] for t in range(r + 1))

    return Tails(log(at_most(runs) / total), log((total - at_most(runs - 1)) / total))


def _log_splits(items: int, parts: Vector) -> Vector:
    """ln C(items - 1, parts - 1), which is -∞ with more parts than items."""
    gammaln = scipy.special.gammaln
    return gammaln(items) - gammaln(parts) - gammaln(np.maximum(items - parts + 1, 0))


def _two_categories(runs: int, a: int, b: int) -> Tails:
    possible = np.arange(2, 2 * min(a, b) + 2)
    fewer, more = np.floor(possible / 2), np.ceil(possible / 2)
    ways = np.logaddexp(_log_splits(a, fewer) + _log_splits(b, more), _log_splits(a, more) + _log_splits(b, fewer))
    total = scipy.special.logsumexp(ways)
    return Tails(*(float(scipy.special.logsumexp(ways[side]) - total) for side in (possible <= runs, possible >= runs)))


def _cut_arrangements(counts: list[int]) -> list[int]:
    """For each t, the ways to cut the categories into t blocks in all and to put the blocks in a row."""
    product, divisor = np.ones(1, object), 1
    for count in counts:
        terms = [math.comb(count - 1, j - 1) * math.perm(count, count - j) for j in range(1, count + 1)]
        product, divisor = np.convolve(product, np.array(terms, object)), divisor * math.factorial(count)
    return [0] * len(counts) + [math.factorial(t) * c // divisor for t, c in enumerate(product, len(counts))]
