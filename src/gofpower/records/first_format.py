"""Work out, from the catalogue, what results saved in format 1 do not record."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ..catalog.definition import Invariance
from ..catalog.law import Law, law
from ..catalog.registry import builtin_names
from ..catalog.statistic import Statistic, evaluator, stat
from .design import Design, Item
from .items import law_item, stat_item, with_distinct_labels
from .law_names import scipy_naming

T = TypeVar("T", Law, Statistic)

_SCALES = {"scale", "rate", "log_mean"}
_FREE = {
    Invariance.SCALE: _SCALES,
    Invariance.LOCATION_SCALE: _SCALES | {"loc"},
    Invariance.AFFINE: _SCALES | {"loc"},
}
"""The parameters of a null law that leave the size of such a test as it is."""


def _found(read: Callable[[str], T], text: str | None, builtin: bool = True) -> T | None:
    with contextlib.suppress(ValueError, TypeError), builtin_names():
        return read(text) if text and builtin else None
    return None


def _named_law(item: Item) -> Item:
    if item.key == item.identity and item.label is None and item.identity.startswith("scipy."):
        return replace(item, naming=scipy_naming(item.identity))
    found = _found(law, item.identity, item.builtin and item.key == item.identity)
    known = None if found is None else law_item(found)
    return replace(item, naming=known.naming) if known and known.label == item.label else item


def _named_stats(items: tuple[Item, ...]) -> tuple[Item, ...]:
    found = (_found(stat, item.identity, item.builtin and item.key == item.identity) for item in items)
    known = {item.key: item for item in with_distinct_labels(stat_item(each) for each in found if each is not None)}
    return tuple(
        replace(item, naming=known[item.key].naming)
        if item.key in known and known[item.key].label == item.label
        else item
        for item in items
    )


def _satisfies_null(sampled: Item, test: Item, design: Design) -> bool:
    text = design.null or test.null
    if text in (sampled.key, sampled.identity):
        return True
    member, null = _found(law, sampled.identity, sampled.builtin), _found(law, text)
    statistic = _found(stat, test.identity, test.builtin)
    if member is None:
        return False
    if statistic is not None and design.null is None and statistic.params.get("family") == member.name:
        return True
    if null is None or null.name != member.name:
        return False
    free = set() if statistic is None else set(_FREE.get(evaluator(statistic).traits.invariance, ()))
    free |= {"loc"} if design.center_sample else set()
    free |= _SCALES if design.scale_sample else set()
    return all(name in free or value == null.params[name] for name, value in member.params.items())


def with_names(design: Design) -> Design:
    """A design with short names for those of its laws and statistics that the user did not name."""
    return replace(design, laws=tuple(map(_named_law, design.laws)), stats=_named_stats(design.stats))


def with_size_cells(design: Design) -> Design:
    """A design that says which laws satisfy which nulls. A user's test is taken to share that of a built-in one."""
    cells = []
    for sampled in design.laws:
        tests = [test for test in design.stats if _satisfies_null(sampled, test, design)]
        nulls = {design.null or test.null for test in tests} - {None}
        tests += [t for t in design.stats if not t.builtin and t not in tests and (design.null or t.null) in nulls]
        cells += [(sampled.key, test.key) for test in tests]
    return replace(design, size_cells=tuple(cells))
