"""Which simulated sizes are too far from their level."""

import math
import statistics
from collections.abc import Sequence

from ..records.rows import PowerRow

TOLERANCE = 0.1
"""A size within this share of the level is near enough (Bradley, 1978)."""

_FALSE_ALARMS = 0.002
"""The chance that a table of exact tests has a size flagged."""


def _divergence(share: float, expected: float) -> float:
    return sum(p * math.log(p / q) for p, q in ((share, expected), (1 - share, 1 - expected)) if p > 0)


def _deviance(row: PowerRow) -> float:
    """The likelihood ratio for "the size is the level". A simulated critical value makes it one of two samples."""
    count, null = row.replicates - row.failed, row.null_replicates
    if not null:
        return 2 * count * _divergence(row.power, row.level)
    pooled = (count * row.power + null * row.level) / (count + null)
    return 2 * (count * _divergence(row.power, pooled) + null * _divergence(row.level, pooled))


def off_level(sizes: Sequence[PowerRow]) -> list[PowerRow]:
    """Those that differ from the level by more than the tolerance, and by more than Monte Carlo error explains."""
    known = [row for row in sizes if 0 < row.level < 1 and not math.isnan(row.power) and row.replicates > row.failed]
    z = statistics.NormalDist().inv_cdf(_FALSE_ALARMS / 2 / max(len(known), 1))
    return [row for row in known if abs(row.power - row.level) > TOLERANCE * row.level and _deviance(row) > z * z]
