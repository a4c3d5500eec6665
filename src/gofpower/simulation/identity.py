"""Whether stored critical values or null values belong to the statistic in hand."""

import contextlib
import dataclasses
import math
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from ..catalog.block import Block
from ..catalog.law import Law, law
from ..catalog.registry import builtin_names
from ..catalog.statistic import Statistic, evaluator
from ..engine.context_digest import context_digest
from ..engine.fingerprint import code_digest
from ..engine.source import Source
from ..records.design import Item, Probe
from .notes import reported

_LONGEST_SAMPLE = 1000
_TOLERANCE = 1e-8


def value_on(statistic: Statistic, sample: ArrayLike) -> float:
    """What a statistic ranks a sample by, or NaN if it fails there."""
    block = Block(np.array(sample, np.float64)[:, None])
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        try:
            return float(evaluator(statistic).ranked(block)[0])
        except Exception:
            return math.nan


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_TOLERANCE, abs_tol=1e-300) or (math.isnan(first) and math.isnan(second))


def _probes(statistic: Statistic, source: Source, M: int) -> Iterator[Probe]:
    """A few null samples, and the two most extreme of a pilot, which are the likeliest to take a rare branch."""
    rows = np.vstack(list(source.rows(min(max(M // 200, 3), 200))))
    rows = rows[np.isfinite(rows).all(axis=1), :_LONGEST_SAMPLE]
    values = np.array([value_on(statistic, row) for row in rows])
    order = np.argsort(values)[: (~np.isnan(values)).sum()]
    for k in dict.fromkeys([*range(min(3, len(rows))), *order[:1], *order[-1:]]):
        yield Probe(tuple(rows[k].tolist()), float(values[k]))


def with_probes(items: Iterable[Item], sources: Sequence[Source], M: int) -> tuple[Item, ...]:
    """Statistics' items, with what each of a user's returned on a few samples of each source."""

    def probed(item: Item) -> Item:
        if item.builtin:
            return item
        usable = [source for source in sources if not evaluator(item.live).refusal(source.n)]
        probes = tuple(probe for source in usable for probe in _probes(item.live, source, M))
        # A function with randomness of its own is known by its code alone.
        steady = all(_agree(probe.value, value_on(item.live, probe.sample)) for probe in probes)
        return dataclasses.replace(item, probes=probes if steady else (), context=context_digest(item.live))

    return tuple(map(probed, items))


def revived_law(item: Item) -> Law | None:
    """The law behind an item, if its code is to be had."""
    if item.live is None and item.builtin:
        with contextlib.suppress(ValueError, TypeError), builtin_names():
            return law(item.identity)
    return item.live


class Match(IntEnum):
    SAME = 0
    DOUBTFUL = 1
    OTHER_CODE = 2
    OTHER_VALUES = 3


def _other_digest(stored: str | None, present: str | None) -> bool:
    """Hashes of code can be compared only within one version of Python."""
    return stored != present and (stored or "").startswith(f"{sys.implementation.cache_tag} ")


def match(item: Item, statistic: Statistic) -> Match:
    """How a statistic compares with the stored one of its name."""
    if not all(_agree(probe.value, value_on(statistic, probe.sample)) for probe in item.probes):
        return Match.OTHER_VALUES
    same_object = item.live is not None and evaluator(item.live).definition == evaluator(statistic).definition
    if not same_object and _other_digest(item.code, code_digest(statistic)):
        return Match.OTHER_CODE
    return Match.DOUBTFUL if _other_digest(item.context, context_digest(statistic)) else Match.SAME


def require_match(found: Match, item: Item, argument: str, maker: str) -> tuple[str, ...]:
    """Refuse the values of another statistic. Warn, and return a note, if they may be another's."""
    if found is Match.OTHER_VALUES:
        raise ValueError(
            f"{argument} was made with other code under the name {item.key}, and so belongs to another statistic: "
            f"on the same sample it gave another value than yours does now. Run {maker} again"
        )
    if found is Match.OTHER_CODE:
        raise ValueError(f"{argument} was made with other code under the name {item.key}: run {maker} again")
    if found is Match.DOUBTFUL:
        note = f"A function or a constant that {item.key} uses has changed since its null values were simulated."
        return reported(note, f"Its values on a few samples are as they were; unless all are, run {maker} again.")
    return ()
