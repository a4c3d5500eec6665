"""One call of a study, and how the results of several are joined."""

import contextlib
import itertools
import math
import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..catalog.fitted import as_null
from ..common import checks
from ..common.errors import ArgumentError
from ..common.messages import brief
from ..engine.options import replicates
from ..engine.regression import Regression, regression
from ..results.size_power import SizePower
from ..simulation import arguments
from ..simulation.pvalues import many_pval
from ..simulation.selection import Selection, select_laws
from .schema import AXES, KINDS

MOST_CELLS = 10**6

_UNSTATED = {"center_sample": False, "scale_sample": False, "model": None, "lower_share": 0.5}
"""The values at which a design makes no claim about all its cells."""


@contextlib.contextmanager
def located(place: str) -> Iterator[None]:
    """Start the message of an input error with where the input is."""
    try:
        yield
    except (ValueError, TypeError) as error:
        if type(error) not in (ValueError, TypeError, ArgumentError):
            raise
        raise type(error)(f"{place}: {error}") from error.__cause__


def overridden(keys: Mapping[str, Any], overrides: Mapping[str, Any], scale: bool) -> dict[str, Any]:
    """Keys with others in their place, less those that the others rule out. With `scale`, M_null shrinks with M."""
    ruled_out = {"M": ["precision"], "precision": ["M", "M_null"], "critval": ["null", "M_null", "bootstrap"]}
    dropped = [key for name in overrides for key in ruled_out.get(name, ())]
    if overrides.get("method") == "direct" and ("laws" in keys or "law" in keys) and not keys.get("size_power"):
        dropped += ["null", "M_null", "critval", "bootstrap"]
    kept = {key: value for key, value in keys.items() if key not in dropped}
    if scale and "M" in overrides and "M_null" in kept:
        new, old = replicates("M", overrides["M"]), replicates("M", keys.get("M", 100_000))
        null = replicates("M_null", kept["M_null"])
        kept["M_null"] = min(null, max(new, null * new // old))
    return kept | dict(overrides)


def _axis(key: str, value: Any) -> list[Any]:
    """The distinct values that a key lists."""
    match key:
        case "laws":
            return list(select_laws(value))
        case "law" | "null":
            return [as_null(value)]
        case "stat" | "stats" | "against":
            return Selection(value).statistics
        case "n":
            return arguments.sample_sizes(value)
        case "levels":
            return checks.probabilities(key, value)
        case "over" if isinstance(value, Mapping):
            return [item for name, listed in value.items() for item in checks.as_list(str(name), listed)]
    return [value]


def share_of(progress: Any, position: int, count: int) -> Any:
    """`progress` for one of several calls, so that a function sees the share of them all."""
    report: Callable[[float], object] = progress
    return (lambda share: report((position + share) / count)) if callable(progress) else progress


def _simulates_null(keys: Mapping[str, Any]) -> bool:
    """Whether `many_pval` would use a null law."""
    return str(keys.get("method")).lower() == "mc"


def _size_power(law: Any, null: Any, progress: Any = None, **keys: Any) -> SizePower:
    keys |= {"null": null} if _simulates_null(keys) else {}
    found = many_pval(law, progress=share_of(progress, 0, 2), **keys)
    keys["seed"] = found.seed
    under_null = many_pval(null, progress=share_of(progress, 1, 2), **keys)
    return SizePower(found.design, found.n, found.values, under_null)


class _Checked(Exception):
    """Ends a trial run."""


def _stop(share: float) -> None:
    raise _Checked


class Part:
    """The arguments of one call. `place` names it in messages."""

    def __init__(self, kind: str, keys: Mapping[str, Any], place: str) -> None:
        self.kind, self.keys, self.place = kind, dict(keys), place
        self._axes: dict[str, list[Any]] = {}
        with located(place):
            for key, value in keys.items():
                with located(f"the key {key!r}"):
                    self._axes[key] = _axis(key, value)
                    if key == "model" and not isinstance(value, Regression):
                        self.keys[key] = regression(value)
            self._require_keys()
            if (cells := math.prod(map(len, self._axes.values()))) > MOST_CELLS:
                raise ValueError(f"it has {cells:,} cells, and the limit is {MOST_CELLS:,}")

    def _require_keys(self) -> None:
        for key in KINDS[self.kind].required:
            if key not in self.keys:
                raise ValueError(f"the key {key!r} is missing, and a study of kind {self.kind!r} needs it")
        given = {"law", "null"} & set(self.keys)
        if self.kind in ("critical_values", "pvalues") and not given:
            key = "law" if self.kind == "pvalues" else "null"
            raise ValueError(f"the key {key!r} is missing: it names the law that samples are drawn from")
        if self.kind == "critical_values" and len(given) == 2:
            raise ValueError("the keys 'null' and 'law' both name the law of the critical values: give only one")
        if self.keys.get("size_power") and len(given) < 2:
            raise ValueError("the key 'size_power' needs both 'law' (the alternative) and 'null'")

    def run(self, **options: Any) -> Any:
        """Make the call."""
        keys, call = self.keys | options, KINDS[self.kind].call
        with located(self.place):
            if checks.switch("size_power", keys.pop("size_power", False)):
                return _size_power(**keys)
            if self.kind in ("critical_values", "pvalues") and "law" not in keys:
                simulated = self.kind == "pvalues" and _simulates_null(keys)
                keys["law"] = keys["null"] if simulated else keys.pop("null")
            return call(**keys)

    def check(self) -> None:
        """Raise what the call would. It checks its arguments before it simulates, so it is stopped at once."""
        with contextlib.suppress(_Checked):
            self.run(progress=_stop, n_jobs=1, checkpoint=None)

    @property
    def settings(self) -> dict[str, Any]:
        """What decides the number in a cell, as opposed to which cells there are."""
        return {key: value for key, value in self.keys.items() if key not in (*AXES, "skip_invalid")}

    def shares_cells(self, other: "Part") -> bool:
        """Whether a cell is in both. An axis that either leaves to its critical values is taken to be shared."""
        mine, theirs = ({} if "critval" in part.keys else {"levels": [0.05]} for part in (self, other))
        mine, theirs = mine | self._axes, theirs | other._axes
        return all(set(mine[key]) & set(theirs[key]) for key in AXES if key in mine and key in theirs)

    def describe(self, keys: Sequence[str]) -> str:
        """Its values of these keys."""
        shown = []
        for key in keys:
            value = self.keys.get(key)
            if key in AXES and key in self._axes:
                shown.append(f"{key} = {', '.join(map(str, self._axes[key]))}")
            elif key == "critval" and value is not None:
                shown.append("given critical values")
            else:
                shown.append(f"the default {key}" if value is None else f"{key} = {brief(value)}")
        return "; ".join(shown)


def _same(first: Any, second: Any) -> bool:
    plain = isinstance(first, numbers.Real | str | list | dict | Regression)
    return first is second or (plain and first == second)


def _differing(tables: Sequence[Mapping[str, Any]]) -> list[str]:
    keys = dict.fromkeys(key for table in tables for key in table)
    return [key for key in keys if not all(_same(table.get(key), tables[0].get(key)) for table in tables)]


def refuse_rivals(parts: Sequence[Part]) -> None:
    """A table has one number in a cell, so two parts cannot work it out in different ways."""
    for (number, first), (_, second) in itertools.combinations(enumerate(parts, 1), 2):
        if (keys := _differing([first.settings, second.settings])) and first.shares_cells(second):
            raise ValueError(
                f"{second.place}: it shares cells with part {number} but differs in {keys[0]!r}, "
                "and a table has one number in a cell. Write a file for each"
            )


def joined(parts: Sequence[Part], results: Sequence[Any]) -> Any:
    """One result. Its design can state only one method, M or null law, so notes say where the parts differ."""
    if len(results) == 1:
        return results[0]
    result, designs = results[0]._joined(results), [each.design for each in results]
    notes = []
    if settings := _differing([part.settings for part in parts]):
        axes = _differing([{key: part.keys.get(key) for key in AXES} for part in parts])
        notes = [f"Part {number} has {part.describe(axes + settings)}." for number, part in enumerate(parts, 1)]
    ways = {design.bootstrap for design in designs if design.bootstrapped}
    nulls = {design.null for design in designs if design.M_null}
    return result._with_design(
        notes=(*notes, *result.notes),
        null=nulls.pop() if len(nulls) == 1 else None,
        bootstrapped=tuple(dict.fromkeys(key for design in designs for key in design.bootstrapped if len(ways) == 1)),
        bootstrap=next(iter(ways)) if len(ways) == 1 else None,
        randomize=any(design.randomize for design in designs),
        **{name: default for name, default in _UNSTATED.items() if name in settings},
    )
