"""The number of runs in a random arrangement of two kinds of item."""

from typing import Any


def runs_moments(low: Any, high: Any) -> tuple[Any, Any]:
    """Its mean and variance, given how many there are of each kind."""
    n, pairs = low + high, 2.0 * low * high
    return 1 + pairs / n, pairs * (pairs - n) / (n * n * (n - 1.0))
