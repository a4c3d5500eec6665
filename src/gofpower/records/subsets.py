"""Pick a part of a result, for `select` or for a figure."""

import dataclasses
import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..catalog.definition import is_family
from ..catalog.law import law
from ..catalog.stat_families import family
from ..catalog.statistic import stat
from ..common.messages import brief
from .design import Design, Item
from .rows import Correlation

R = TypeVar("R", bound=NamedTuple)


def _listed(wanted: Any) -> list[Any]:
    return list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]


def matches(items: Sequence[Item], wanted: Any, read: Callable[[Any], Any]) -> list[Item]:
    """The items that `wanted` names. Failing an exact match, a name or a function stands for all its settings.

    The text of the frame is tried first, since a loaded result may name what is not in the catalogue.
    """
    if isinstance(wanted, str) and (found := [item for item in items if wanted in (item.key, item.group)]):
        return found
    if read is stat and is_family(wanted):
        members = set(map(str, family(wanted)))
        return [item for item in items if item.identity in members]
    stem = wanted if isinstance(wanted, str) else getattr(wanted, "__name__", None)
    settings = [item for item in items if item.key.partition("(")[0] == stem]
    try:
        chosen = read(wanted)
    except (ValueError, TypeError):
        return settings
    found = [item for item in items if item.live == chosen]  # two lambdas have one text
    return found or [item for item in items if str(chosen) in (item.key, item.identity)] or settings


def chosen_items(argument: str, items: Sequence[Item], wanted: Any, read: Callable[[Any], Any]) -> list[Item]:
    """The laws or statistics asked for, in that order, or all of them for None."""
    if wanted is None:
        return list(items)
    found = [(each, matches(items, each, read)) for each in _listed(wanted)]
    if missing := [each for each, named in found or [(wanted, [])] if not named]:
        known = ", ".join(item.key for item in items[:12]) + ", ..." * (len(items) > 12)
        raise ValueError(f"{argument} must be among those of the result ({known}), not {brief(missing[0])}")
    return list({item.key: item for _, named in found for item in named}.values())


def _numbers_in_order(argument: str, present: Iterable[Any], wanted: Any) -> list[Any]:
    known = list(dict.fromkeys(present))
    if wanted is None:
        return known

    def nearest(asked: Any) -> Any:  # 1 - 0.95 must find 0.05
        close = [each for each in known if isinstance(asked, numbers.Real) and math.isclose(each, asked, rel_tol=2e-7)]
        return min(close, key=lambda each: abs(each - asked), default=None)

    found = [nearest(each) for each in _listed(wanted)]
    if not found or None in found:
        raise ValueError(f"{argument} must be among those of the result, {brief(sorted(known))}, not {brief(wanted)}")
    return list(dict.fromkeys(found))


def chosen_numbers(argument: str, present: Iterable[Any], wanted: Any) -> list[Any]:
    """The sample sizes or levels asked for, or all of them for None, in increasing order."""
    return sorted(_numbers_in_order(argument, present, wanted))


def in_groups(laws: Sequence[Item]) -> list[Item]:
    """Laws with those of each group together."""
    groups = list(dict.fromkeys(law.group for law in laws))
    return sorted(laws, key=lambda law: groups.index(law.group))


class Subset:
    """The laws, statistics, sample sizes and levels that were chosen, each in the order given."""

    def __init__(self, design: Design, rows: Sequence[Any], laws: Any, stats: Any, n: Any, levels: Any) -> None:
        self._design = design
        self._laws, self._stats = (
            chosen_items("laws", design.laws, laws, law),
            chosen_items("stats", design.stats, stats, stat),
        )
        axes = {
            "law": [item.key for item in self._laws],
            "stat": [item.key for item in self._stats],
            "n": _numbers_in_order("n", (row.n for row in rows), n),
            "level": _numbers_in_order("levels", (row.level for row in rows), levels),
        }
        self._places: Mapping[str, dict[Any, int]] = {
            axis: {value: k for k, value in enumerate(values)} for axis, values in axes.items()
        }

    def rows(self, rows: Iterable[R]) -> tuple[R, ...]:
        """Those that were chosen, nested in the order of their fields."""

        def place(row: R) -> list[int]:
            return [self._places[name].get(getattr(row, name), -1) for name in row._fields if name in self._places]

        return tuple(sorted((row for row in rows if -1 not in place(row)), key=place))

    def design(self, rows: Sequence[Any]) -> Design:
        """The design of the chosen rows."""
        if not rows:
            raise ValueError("the table has no cell for these laws, stats, n and levels together")
        design, stats = self._design, {row.stat for row in rows}
        laws = {getattr(row, "law", self._laws[0].key) for row in rows}
        sizes = design.size_cells and tuple(cell for cell in design.size_cells if cell[0] in laws and cell[1] in stats)
        return dataclasses.replace(
            design,
            laws=tuple(item for item in self._laws if item.key in laws),
            stats=tuple(item for item in self._stats if item.key in stats),
            M=max(row.replicates for row in rows) or design.M,
            size_cells=sizes,
            bootstrapped=tuple(key for key in design.bootstrapped if key in stats),
            proposed=tuple(key for key in design.proposed if key in stats),
        )

    def correlations(self, parts: Iterable[Correlation], design: Design) -> tuple[Correlation, ...]:
        """The correlations among the tests of the chosen `design`."""
        kept, places, keys = [], self._places, {item.key for item in design.stats}
        for part in parts:
            stats = [k for k, key in enumerate(part.stats) if key in keys]
            if stats and part.n in places["n"] and part.level in places["level"] and part.law in (None, *places["law"]):
                width = len(part.matrix) // len(part.stats)
                lines = [width * k + side for k in stats for side in range(width)]
                matrix = part.matrix[np.ix_(lines, lines)]
                kept.append(part._replace(stats=tuple(part.stats[k] for k in stats), matrix=matrix))
        return tuple(kept)
