"""Pick the part of a result that a figure shows."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..common.messages import brief
from .design import Item

if TYPE_CHECKING:
    pass


def _listed(wanted: Any) -> list[Any]:
    return list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]


def _matches(items: Sequence[Item], wanted: Any, read: Callable[[Any], Any]) -> list[Item]:
    """By the text of the frame first, since a loaded result may name what is not in the catalogue."""
    if isinstance(wanted, str) and (found := [item for item in items if wanted in (item.key, item.group)]):
        return found
    try:
        key = str(read(wanted))
    except (ValueError, TypeError):
        return []
    return [item for item in items if key in (item.key, item.identity)]


def chosen_items(argument: str, items: Sequence[Item], wanted: Any, read: Callable[[Any], Any]) -> list[Item]:
    """The laws or statistics asked for, in that order, or all of them for None."""
    if wanted is None:
        return list(items)
    found = [(each, _matches(items, each, read)) for each in _listed(wanted)]
    if missing := [each for each, matches in found or [(wanted, [])] if not matches]:
        known = ", ".join(item.key for item in items[:12]) + ", ..." * (len(items) > 12)
        raise ValueError(f"{argument} must be among those of the result ({known}), not {brief(missing[0])}")
    return list({item.key: item for _, matches in found for item in matches}.values())


def chosen_numbers(argument: str, present: Iterable[Any], wanted: Any) -> list[Any]:
    """The sample sizes or levels asked for, or all of them for None, in increasing order."""
    known = sorted(set(present))
    asked = known if wanted is None else _listed(wanted)
    if not asked or any(each not in known for each in asked):
        raise ValueError(f"{argument} must be among those of the result, {brief(known)}, not {brief(wanted)}")
    return [each for each in known if each in asked]


def in_groups(laws: Sequence[Item]) -> list[Item]:
    """Laws with those of each group together."""
    groups = list(dict.fromkeys(law.group for law in laws))
    return sorted(laws, key=lambda law: groups.index(law.group))
