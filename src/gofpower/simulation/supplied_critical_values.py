"""Critical values that a user passes in: a `CriticalValues`, or a frame typed from a paper."""

import contextlib
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from ..catalog.statistic import Statistic, evaluator, stat
from ..common import checks
from ..common.errors import warn
from ..common.messages import brief, nearest
from ..estimation.rules import Rule, Tails
from ..records.design import Item
from ..records.rows import Bounded
from ..results.critical_values import CriticalValues
from .hypotheses import Nulls
from .identity import match, require_match, revived_law

SIDES = ("crit_left", "crit_right")


def records(name: str, frame: Any, required: Iterable[str], optional: Iterable[str] | None = None) -> list[Any]:
    """The rows of a frame, or of anything that pandas makes one from. With `optional`, near misses are refused."""
    import pandas as pd

    try:
        table = pd.DataFrame(frame, dtype=object)
    except (ValueError, TypeError):
        raise TypeError(f"{name} must be a pandas frame, not {brief(frame)}") from None
    columns = list(map(str, table.columns))
    if absent := [column for column in required if column not in columns]:
        raise ValueError(f"{name} lacks the column {', '.join(absent)}: it has {', '.join(columns) or 'none'}")
    for column in columns if optional else ():
        if column.lower().startswith("crit") and column not in (optional or ()):
            raise ValueError(f"{name} has an unknown column {column!r}. {nearest(column, optional or ())}")
    if table.empty:
        raise ValueError(f"{name} has no rows")
    return table.where(table.notna(), None).to_dict("records")  # type: ignore[no-any-return]


CRITICAL_COLUMNS: list[str] = [side + bound for side in SIDES for bound in ("", "_low", "_high")]


def _typed_side(row: Mapping[str, Any], side: str) -> Bounded:
    found = []
    for column in (side, f"{side}_low", f"{side}_high"):
        value = row.get(side) if row.get(column) is None else row[column]
        try:
            found.append(math.nan if value is None else float(value))
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{column} must be a number or empty, not {brief(value)}") from None
    return Bounded(*found)


def _typed_ties(row: Mapping[str, Any], column: str) -> Bounded:
    share = row.get(column) or 0
    if not (isinstance(share, numbers.Real) and 0 <= share <= 1):  # type: ignore[operator]
        raise ValueError(f"{column} must be a probability or empty, not {brief(share)}")
    return Bounded(*[float(share)] * 3)


def typed_rule(row: Mapping[str, Any]) -> Rule:
    """The critical values in a row of a frame. Without bounds they are taken as exact."""
    left, right = (_typed_side(row, side) for side in SIDES)
    if left.value > right.value:
        raise ValueError(f"crit_left = {left.value:g} is above crit_right = {right.value:g}")
    return Rule(left, right, _typed_ties(row, "reject_at_left"), _typed_ties(row, "reject_at_right"))


def wrong_sides(statistic: Statistic, rule: Rule) -> str | None:
    """What is amiss, if a rule does not have exactly the sides on which a statistic rejects."""
    needed = (evaluator(statistic).rejecting.rejects_left, evaluator(statistic).rejecting.rejects_right)
    if needed == (not math.isnan(rule.left.value), not math.isnan(rule.right.value)):
        return None
    return (
        "needs "
        + " and ".join(side for side, need in zip(SIDES, needed, strict=True) if need)
        + ("" if all(needed) else " alone")
    )


def _revived(item: Item) -> Statistic | None:
    """The statistic behind an item, if its code is to be had."""
    if item.live is not None:
        return item.live  # type: ignore[no-any-return]
    with contextlib.suppress(ValueError, TypeError):
        found = stat(item.identity)
        if evaluator(found).builtin == item.builtin:  # a user's function may have borne a built-in name
            return stat(found, alter=item.alter, name=None if item.key == item.identity else item.key)
    return None


class GivenCriticalValues:
    """Rules by statistic, n and level. `source` is the result that they came from, if they came from one."""

    def __init__(self, critval: Any) -> None:
        self.source = critval if isinstance(critval, CriticalValues) else None
        self.notes: tuple[str, ...] = ()
        self._rules: dict[tuple[Any, int, float], Rule] = {}
        if self.source is not None:
            for row in self.source._rows:
                self._rules[row.stat, row.n, row.level] = Rule.of_row(row)
            self._known = {item.key: _revived(item) for item in self.source.design.stats}
            return
        if not (hasattr(critval, "columns") or isinstance(critval, list | dict)):
            raise TypeError(f"critval must be a result of many_crit or a pandas frame, not {type(critval).__name__}")
        self._known = {}
        for record in records("critval", critval, ("stat", "n", "level"), CRITICAL_COLUMNS):
            key, rule = record["stat"], typed_rule(record)
            cell = key, checks.whole_number("n", record["n"]), checks.probability("level", record["level"])
            if repr(self._rules.setdefault(cell, rule)) != repr(rule):
                raise ValueError(f"critval has two different rows for {key} at n = {cell[1]}, level {cell[2]:g}")
            if key not in self._known:
                self._known[key] = None
                with contextlib.suppress(ValueError):  # it may name a user's function that `stats` supplies
                    self._known[key] = stat(key)

    @property
    def sizes(self) -> list[int]:
        return list(dict.fromkeys(n for _, n, _ in self._rules))

    @property
    def levels(self) -> list[float]:
        return list(dict.fromkeys(level for _, _, level in self._rules))

    def statistics(self) -> list[Statistic]:
        """Those of its statistics whose code is at hand."""
        found = [statistic for statistic in self._known.values() if statistic is not None]
        if absent := ", ".join(str(key) for key, statistic in self._known.items() if statistic is None):
            problem = f"critval has {absent}, which is not in the catalogue: to study it, pass its function in stats"
            if not found or self.source is None:
                raise ValueError(problem)
            warn(problem)
        return found

    def tails(self, asked: Tails) -> Tails:
        """How its levels were spent. Asking for something else is an error."""
        made = Tails(self.source.design.lower_share, self.source.design.randomize) if self.source else Tails()
        if asked not in (Tails(), made):
            raise ValueError("lower_share and randomize shape the critical values: pass them to many_crit")
        return made

    def _keys(self, statistic: Statistic) -> list[Any]:
        """The keys whose rows may belong to a statistic."""
        if self.source is None:
            return [
                key
                for key, known in self._known.items()
                if key == str(statistic)
                or (known and (evaluator(known).kind, known.params) == (evaluator(statistic).kind, statistic.params))
            ]
        same_kind = [
            item
            for item in self.source.design.stats
            if (item.builtin, item.alter) == (evaluator(statistic).builtin, statistic.alter)
        ]
        alike = [item for item in same_kind if item.identity == evaluator(statistic).identity]
        if evaluator(statistic).builtin:
            return [item.key for item in alike]
        if not alike:
            return []
        found, _, position = min(
            (match(item, statistic), item.key != str(statistic), k) for k, item in enumerate(alike)
        )
        self.notes += require_match(found, alike[position], "critval", "many_crit")
        return [alike[position].key]

    def nulls(self, statistics: Iterable[Statistic]) -> Nulls:
        """The null behind each statistic's values. Typed ones are taken to be for its own."""
        if self.source is None:
            return {statistic: statistic.null for statistic in statistics}
        return dict.fromkeys(statistics, revived_law(self.source.design.laws[0]))

    def rules(self, wanted: Iterable[tuple[Statistic, int, float]]) -> dict[tuple[Statistic, int, float], Rule]:
        """The rule for each cell, or an error that lists what is missing."""
        found, missing = {}, []
        keys: dict[Statistic, list[Any]] = {}
        for statistic, n, level in wanted:
            if statistic not in keys:
                keys[statistic] = self._keys(statistic)
            rules = [self._rules[key, n, level] for key in keys[statistic] if (key, n, level) in self._rules]
            if fitting := [rule for rule in rules if not wrong_sides(statistic, rule)]:
                found[statistic, n, level] = fitting[0]
            else:
                hint = f" (it {wrong_sides(statistic, rules[0])})" if rules else ""
                missing.append(f"{statistic} at n = {n}, level {level:g}{hint}")
        if missing:
            more = f"; and {len(missing) - 12} more" if len(missing) > 12 else ""
            raise ValueError(
                f"critval lacks the critical values of {'; '.join(missing[:12])}{more}. "
                f"It has {', '.join(map(str, self._known))} at n = {self.sizes} and levels {self.levels}"
            )
        return found
