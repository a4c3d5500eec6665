"""The null hypothesis of each test in a study, which tests share one, and which laws satisfy it."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..catalog.definition import Invariance
from ..catalog.fitted import FittedFamily, Null, fitter
from ..catalog.law import Law, sampler
from ..catalog.likeness import in_family, looks_in_family, looks_like, same_law, same_sampler
from ..catalog.statistic import Statistic, evaluator
from ..engine.transform import Transform
from ..records.rows import PowerRow
from .invariance_probe import InvarianceProbe

Nulls: TypeAlias = Mapping[Statistic, Null | None]
"""The null under which each test is calibrated, where that is known."""


@dataclass(frozen=True, eq=False)
class Claim:
    """A statistic, with the law or the fitted family under which it was calibrated."""

    statistic: Statistic
    null: Null
    n: int
    transform: Transform

    @functools.cached_property
    def at_home(self) -> bool:
        """Whether it is simulated under a law like the one that it was made for, so that it says what is tested."""
        own = evaluator(self.statistic).own_null
        return own is not None and own.name == self.null.name

    @property
    def family(self) -> FittedFamily | None:
        """The family under all of whose members it holds its level, if that is known."""
        test = evaluator(self.statistic)
        if isinstance(self.null, FittedFamily):
            return self.null
        return test.family if test.family and test.pivotal and test.family.name == self.null.name else None

    @functools.cached_property
    def probe(self) -> InvarianceProbe:
        assert isinstance(self.null, Law)
        return InvarianceProbe(self.statistic, self.null, self.n, self.transform)

    @property
    def group(self) -> Invariance:
        """The changes of its null law that are part of the hypothesis."""
        test = evaluator(self.statistic)
        if self.family:
            return fitter(self.family).traits.group
        return test.traits.invariance if test.definition.builtin and not self.transform.steps else self.probe.group


def _within(law: Law, claim: Claim) -> bool | None:
    if claim.family:
        return in_family(law, claim.family)
    assert isinstance(claim.null, Law)
    if law == claim.null:
        return True
    return same_law(law, claim.null, Invariance.LOCATION_SCALE) is not False and same_law(law, claim.null, claim.group)


def _seems_within(law: Law, claim: Claim) -> bool:
    if (known := _within(law, claim)) is not None:
        return known
    if claim.family:
        return looks_in_family(law, claim.family)
    assert isinstance(claim.null, Law)
    return looks_like(law, claim.null, claim.n, claim.group)


def _examples(claim: Claim) -> list[Law]:
    return fitter(claim.family).members() if claim.family else [claim.null] if isinstance(claim.null, Law) else []


def _contains(wide: Claim, narrow: Claim) -> bool:
    """Most of its laws are enough, since a fit need not reach all of a family: a moment may be infinite."""
    found = [_seems_within(law, wide) for law in _examples(narrow)]
    return 3 * sum(found) >= 2 * len(found)


def _same_hypothesis(first: Claim, second: Claim) -> bool:
    """A test that is calibrated at one of its rivals' laws shares their hypothesis if one law can stand for all."""
    if first.null == second.null or (first.family and first.family == second.family):
        return True
    if first.family and second.family:
        if not _examples(first) and not _examples(second):  # two families of the user's
            return first.family.name.casefold() == second.family.name.casefold()
        return first.family.name == second.family.name or (_contains(first, second) and _contains(second, first))
    if first.family or second.family:
        wide, narrow = (first, second) if first.family else (second, first)
        assert wide.family is not None
        if not _contains(wide, narrow):
            return False
        if narrow.at_home or not fitter(wide.family).traits.pivotal:
            return narrow.group.has_scale and _contains(narrow, wide)
        return True
    return _contains(first, second) or _contains(second, first)


def probing_sizes(tests: Iterable[tuple[Statistic, int]]) -> dict[Statistic, int]:
    """For each statistic, the one of its sample sizes that is nearest to 50."""
    return dict(sorted(tests, key=lambda test: -abs(math.log(test[1] / 50))))


def by_hypothesis(nulls: Nulls, sizes: Mapping[Statistic, int], transform: Transform) -> list[list[Claim]]:
    """The tests whose null is known, in groups that share one. `sizes` has an n at which each runs."""
    groups: list[list[Claim]] = []
    claims = [Claim(statistic, null, sizes[statistic], transform) for statistic, null in nulls.items() if null]
    # Those that say most about the hypothesis come first, and stand for their groups.
    for claim in sorted(claims, key=lambda claim: (not claim.at_home, claim.family is None)):
        known = (group for group in groups if any(claim.null == other.null for other in group))
        alike = (group for group in groups if _same_hypothesis(group[0], claim))
        if group := next(known, None) or next(alike, None):
            group.append(claim)
        else:
            groups.append([claim])
    return groups


def _rejects_little(rows: Sequence[PowerRow]) -> bool:
    """Whether most tests reject as seldom as under their null. Only then is a law worth a closer look."""
    rows = [row for row in rows if not math.isnan(row.power)]
    return 2 * sum(row.ci_low - 2 * row.se <= row.level for row in rows) >= len(rows) > 0


def size_cells(
    groups: Iterable[list[Claim]], laws: Iterable[Law], rows: Iterable[PowerRow]
) -> tuple[tuple[str, str], ...]:
    """The keys of each law and statistic such that the law satisfies the null of the statistic and its rivals."""
    found: dict[tuple[str, str], list[PowerRow]] = {}
    for row in rows:
        found.setdefault((row.law, row.stat), []).append(row)
    cells = []
    for group in groups:
        keys = [str(claim.statistic) for claim in group]
        speakers = [claim for claim in group if claim.at_home or claim.family] or group
        witnesses = {
            (claim.null, claim.family, evaluator(claim.statistic).traits.invariance): claim for claim in speakers
        }
        for law in laws:
            nulls = [null for null, _, _ in witnesses]
            likely = any(law.name == null.name or (isinstance(null, Law) and same_sampler(law, null)) for null in nulls)
            likely = likely or not sampler(law).builtin
            likely = likely or _rejects_little([row for key in keys for row in found.get((str(law), key), ())])
            if likely and any(_within(law, claim) for claim in witnesses.values()):
                cells += [(str(law), key) for key in keys]
    return tuple(cells)
