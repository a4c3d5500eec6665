"""How tests compare over the rows of a table of power."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..records.design import Design
from ..records.rows import Correlation, PowerRow
from .paired_errors import Pairing

if TYPE_CHECKING:
    pass


class Standing(NamedTuple):
    """How one statistic does over a set of rows. It is NaN if the statistic lacks a cell there."""

    stat: str
    average_power: float
    average_gap: float
    worst_gap: float
    se_difference: float
    tied_with_best: bool


def standings(
    design: Design,
    cells: Sequence[PowerRow],
    correlations: Sequence[Correlation],
    by: Sequence[str],
    compared: bool = True,
) -> dict[tuple[Any, ...], list[Standing]]:
    """Each statistic's standing, within each combination of `by`, which includes "level"."""
    stats = [item.key for item in design.stats]
    groups = {item.key: item.group for item in design.laws}
    position, pairing = {key: k for k, key in enumerate(stats)}, Pairing(stats, correlations)
    members: dict[tuple[Any, ...], list[PowerRow]] = defaultdict(list)
    for row in cells:
        members[tuple(groups[row.law] if name == "group" else getattr(row, name) for name in by)].append(row)
    found = {}
    for key, rows in members.items():
        lines: dict[tuple[str, int], Any] = defaultdict(lambda: np.full(len(stats), np.nan))
        for row in rows:
            lines[row.law, row.n][position[row.stat]] = row.power
        power = np.array(list(lines.values()))
        gaps = np.fmax.reduce(power, axis=1, keepdims=True) - power
        averages, unknown = power.mean(axis=0), (np.full(len(stats), np.nan), np.zeros(len(stats), bool))
        errors, tied = pairing.against_best(rows, averages, len(lines)) if compared else unknown
        columns = (column.tolist() for column in (averages, gaps.mean(axis=0), gaps.max(axis=0), errors, tied))
        present = {row.stat for row in rows}
        found[key] = [s for s in map(Standing, stats, *columns) if s.stat in present]
    return found
