"""Give laws, tests and groups the names that a user chooses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..catalog.labels import checked_text, is_math, without_dollars
from ..catalog.law import law
from ..catalog.statistic import stat
from ..common.messages import brief, nearest
from .design import Design, Item, Naming
from .subsets import matches


def _mathematics(name: str) -> str | None:
    if (inside := without_dollars(name)) == name:
        return None
    if not is_math(inside):
        raise ValueError(f"{brief(name)} is not LaTeX mathematics that a table can hold: use plain ASCII commands")
    return inside


def _renamed(item: Item, name: str, among_settings: bool) -> Item:
    """Mathematics leaves the plain name as it is, for the formats that cannot show any."""
    old, math = item.naming or Naming(item.title), _mathematics(name)
    new = Naming(old.plain if math else name, math, meaning=old.meaning, reference=old.reference)
    if among_settings and old.plain_form and old.setting:
        values, parameters = f"({old.setting})", "(" + old.plain_form.rpartition("(")[2]
        new = replace(
            new,
            plain=old.plain if math else name + values,
            symbol=math and f"{math}({old.setting})",
            plain_form=old.plain_form if math else name + parameters,
            form=math,
            setting=old.setting,
        )
    return replace(item, title=new.plain, label=new.symbol, naming=new)


def _tests(items: Sequence[Item], key: Any) -> list[Item]:
    """A bare name stands for all the settings of its test."""
    stem = key if isinstance(key, str) else getattr(key, "__name__", None)
    settings = [i for i in items if i.naming and (i.naming.plain_form or "").rpartition("(")[0] == stem]
    return settings or matches(items, key, stat)


def relabelled(design: Design, names: Mapping[Any, str]) -> Design:
    """The design with these names. A key is a law, a test or the heading of a group."""
    if not isinstance(names, Mapping):
        raise TypeError(f"names must map laws or tests to their names, as in {{21: 'SW'}}, not {brief(names)}")
    laws, stats = ({item.key: item for item in items} for items in (design.laws, design.stats))
    for key, name in names.items():
        checked_text(f"the name for {brief(key)}", name)
        if isinstance(key, str) and (group := [item.key for item in design.laws if item.group == key]):
            laws |= {each: replace(laws[each], group=name) for each in group}
            continue
        found_laws, found_stats = matches(design.laws, key, law), _tests(design.stats, key)
        if found_laws and found_stats:
            raise ValueError(
                f"{brief(key)} is both the law {found_laws[0].key} and the test {found_stats[0].key}: give its name"
            )
        if not (found := found_laws or found_stats):
            known = [item.key for item in (*design.laws, *design.stats)]
            raise ValueError(f"{brief(key)} is no law, test or group of this result. {nearest(str(key), known)}")
        if len(found) > 1 and not all(item.naming and item.naming.setting for item in found):
            raise ValueError(f"{brief(key)} stands for both {found[0].key} and {found[1].key}: name each of them")
        changed = laws if found_laws else stats
        changed |= {item.key: _renamed(changed[item.key], name, len(found) > 1) for item in found}
    for items in (laws, stats):
        shown = [item.naming.symbol or item.naming.plain for item in items.values() if item.naming]
        if twice := [name for name in names.values() if shown.count(without_dollars(name)) > 1]:
            raise ValueError(f"two laws or two tests would both be called {brief(twice[0])}")
    return replace(design, laws=tuple(laws.values()), stats=tuple(stats.values()))


def without_short_names(design: Design) -> Design:
    """The design as a user's template shows it, with each item's `title` and `label`."""
    laws, stats = (tuple(replace(item, naming=None) for item in items) for items in (design.laws, design.stats))
    return replace(design, laws=laws, stats=stats)
