"""How tests compare over the rows of a table of power."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..records.design import Design
from ..records.rows import Correlation, PowerRow
from .paired_errors import Pairing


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
    include_size: bool = False,
) -> dict[tuple[Any, ...], list[Standing]]:
    """Each statistic's standing, within each combination of `by`, which includes "level".

    A cell whose law satisfies the null holds a size, and counts only with `include_size`.
    """
    stats = [item.key for item in design.stats]
    groups = {item.key: item.group for item in design.laws}
    sizes = set(() if include_size else design.size_cells or ())
    position, pairing = {key: k for k, key in enumerate(stats)}, Pairing(stats, correlations)
    members: dict[tuple[Any, ...], list[PowerRow]] = defaultdict(list)
    for row in cells:
        members[tuple(groups[row.law] if name == "group" else getattr(row, name) for name in by)].append(row)
    found = {}
    for key, rows in members.items():
        powers = [row for row in rows if (row.law, row.stat) not in sizes]
        if not powers and {"law", "group"}.intersection(by):
            continue
        lines: dict[tuple[str, int], Any] = defaultdict(lambda: np.full(len(stats), np.nan))
        for row in powers:
            lines[row.law, row.n][position[row.stat]] = row.power
        power = np.array(list(lines.values())).reshape(-1, len(stats))
        counted = np.array([[(law, stat) not in sizes for stat in stats] for law, _ in lines], bool).reshape(
            power.shape
        )
        counts = np.where(counted.any(axis=0), counted.sum(axis=0), np.nan)
        gaps = np.where(counted, np.fmax.reduce(power, axis=1, keepdims=True) - power, 0)
        averages = np.where(counted, power, 0).sum(axis=0) / counts
        worst = np.where(np.isnan(counts), np.nan, gaps.max(axis=0, initial=0))
        unknown = np.full(len(stats), np.nan), np.zeros(len(stats), bool)
        errors, tied = pairing.against_best(powers, averages, counts) if compared else unknown
        columns = (column.tolist() for column in (averages, gaps.sum(axis=0) / counts, worst, errors, tied))
        present = {row.stat for row in rows}
        found[key] = [s for s in map(Standing, stats, *columns) if s.stat in present]
    return found


def ranked(found: Sequence[Standing]) -> list[tuple[int | None, Standing]]:
    """Standings from the highest average power down, with their ranks. One with no average has no rank."""
    ordered = sorted(found, key=lambda s: (np.isnan(s.average_power), -np.nan_to_num(s.average_power)))
    return [
        (None if np.isnan(s.average_power) else 1 + sum(o.average_power > s.average_power for o in found), s)
        for s in ordered
    ]
