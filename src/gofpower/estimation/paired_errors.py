"""Errors of differences in power. Tests that share samples err together, so a difference is sharper than its terms."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..records.rows import Correlation, PowerRow


def correlations(joint: NDArray[Any], size: int) -> NDArray[np.float64]:
    """The correlation matrix of events, from how often each two occurred together in `size` trials."""
    shares = joint.diagonal() / size
    covariance = joint / size - np.outer(shares, shares)
    spread = np.sqrt(np.maximum(covariance.diagonal(), 1e-300))
    matrix = np.clip(covariance / np.outer(spread, spread), -1, 1)
    # As if two more trials had told the tests apart: a handful of disagreements is no evidence of a difference.
    np.fill_diagonal(matrix, 1 + 2 / np.maximum(size * covariance.diagonal(), 1))
    return matrix


def _placed(found: Sequence[Correlation], position: dict[str, int], width: int) -> NDArray[np.float64]:
    """The correlations among all the statistics. Those that were not counted together are taken as independent."""
    matrix = np.eye(width * len(position))
    for part in found:
        rows = [width * position[key] + side for key in part.stats for side in range(width)]
        matrix[np.ix_(rows, rows)] = part.matrix
    return matrix


class Pairing:
    """The covariances of a table's cells."""

    def __init__(self, stats: Sequence[str], found: Sequence[Correlation]) -> None:
        self._position = {key: k for k, key in enumerate(stats)}
        self._found: dict[tuple[str | None, int, float, bool], list[Correlation]] = defaultdict(list)
        for part in found:
            self._found[part.law, part.n, part.level, part.bootstrap].append(part)

    def _null_samples(self, row: PowerRow) -> tuple[str | None, int, float, bool]:
        """Where its critical values come from: all laws share a simulated null, but each has its own bootstrap."""
        own = row.law, row.n, row.level, True
        bootstrapped = any(row.stat in part.stats for part in self._found.get(own, ()))
        return own if bootstrapped else (None, row.n, row.level, False)

    def covariance_of_sums(self, rows: Sequence[PowerRow]) -> NDArray[np.float64]:
        """The covariance matrix, by statistic, of the sum of its power over rows of one level."""
        count = len(self._position)
        own: dict[Any, Any] = defaultdict(lambda: np.zeros(count))
        shared: dict[Any, Any] = defaultdict(lambda: np.zeros((count, 2)))
        for row in rows:
            if not np.isnan(row.power):
                own[row.law, row.n, row.level, False][self._position[row.stat]] = row.se_samples
                shared[self._null_samples(row)][self._position[row.stat]] += (row.se_left, row.se_right)
        total = np.zeros((count, count))
        for key, errors in (own | shared).items():
            width = errors.size // count
            covariance = np.outer(errors, errors) * _placed(self._found.get(key, ()), self._position, width)
            total += covariance.reshape(count, width, count, width).sum(axis=(1, 3))
        return total

    def against_best(
        self, rows: Sequence[PowerRow], averages: NDArray[np.float64], cells: NDArray[np.float64]
    ) -> tuple[Any, Any]:
        """The standard error of each statistic's distance from the best average power, and whether it is within noise.

        The comparisons are Bonferroni-adjusted, so that the truly best test is left out at most 5% of the time.
        """
        known = ~np.isnan(averages)
        best = int(np.where(known, averages, -1).argmax())
        covariance = self.covariance_of_sums(rows) / np.outer(cells, cells)
        errors = np.sqrt(np.maximum(covariance.diagonal() + covariance[best, best] - 2 * covariance[best], 0))
        z = statistics.NormalDist().inv_cdf(1 - 0.025 / max(int(known.sum()) - 1, 1))
        return np.where(known, errors, np.nan), known & (averages[best] - averages <= z * errors + 1e-15)
