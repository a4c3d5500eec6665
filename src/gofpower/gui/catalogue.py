"""The laws and tests as the page lists them."""

import contextlib
import functools
import html
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import gofpower as gp

from ..catalog.composed.operations import OPERATIONS

Kind: TypeAlias = Literal["law", "stat"]

FAMILIES = {
    "normality": "Tests of normality",
    "laplace": "Tests of the Laplace law",
    "uniformity": "Tests of uniformity",
}
TAIL = "alter"
TYPED = "text"
"""The name of the row in which a law is typed whole, and of its one box."""


@dataclass(frozen=True)
class Entry:
    """A row of a picker: a law, a test or a family, with its parameters as they were typed."""

    name: str
    typed: Mapping[str, str] = field(default_factory=dict)
    key: str = ""


def make(kind: Kind, name: str, /, **params: Any) -> gp.Law | gp.Statistic:
    return gp.law(name, **params) if kind == "law" else gp.stat(name, **params)


def is_typed(kind: Kind, name: str) -> bool:
    return (kind, name) == ("law", TYPED)


def is_family(kind: Kind, name: str) -> bool:
    return kind == "stat" and name in FAMILIES


@functools.cache
def _rows() -> dict[Kind, dict[str, dict[str, Any]]]:
    index = gp.getindex()

    def by_name(numbered: Any, named: Any) -> dict[str, dict[str, Any]]:
        return {row["name"]: row for frame in (numbered.reset_index(), named) for row in frame.to_dict("records")}

    return {"law": by_name(index.laws, index.named_laws), "stat": by_name(index.stats, index.named_stats)}


def members(family: str) -> list[str]:
    return [name for name, row in _rows()["stat"].items() if row["family"] == family]


def title(kind: Kind, name: str) -> str:
    """Its number, if it has one, and what it is."""
    if is_typed(kind, name):
        return "A shifted, mixed, truncated or rounded law, as text"
    if is_family(kind, name):
        return f"All {len(members(name))} t{FAMILIES[name][1:]}"
    row = _rows()[kind][name]
    return (f"{row['index']}. " if "index" in row else "") + row["title"].replace("`", "")


def describe(test: str) -> str:
    """The title of a test that is given as a call, with the arguments."""
    name, bracket, arguments = test.partition("(")
    return f"{title('stat', name)} {bracket}{arguments}".strip() if name in _rows()["stat"] else test


def choices(kind: Kind) -> dict[str, dict[str, str]]:
    """Labels by name, under headings. A label holds the number and the name, so that a search finds either."""
    groups = {"Whole families": {name: title(kind, name) for name in FAMILIES}} if kind == "stat" else {}
    for name, row in _rows()[kind].items():
        heading = "Laws" if kind == "law" else FAMILIES.get(row["family"], "Other tests")
        groups.setdefault(heading, {})[name] = f"{title(kind, name)} ({name})"
    if kind == "law":
        groups["Laws from laws"] = {TYPED: f"{title(kind, TYPED)} (mixture, truncate, rounded)"}
    return groups


def defaults(kind: Kind, name: str) -> dict[str, str]:
    """Its parameters as text. One that is chosen from the sample size is blank."""
    if is_typed(kind, name):
        return {TYPED: "1 + 2 * gamma(2)"}
    params = {} if is_family(kind, name) else make(kind, name).params
    return {key: "" if value is None else str(value).removesuffix(".0") for key, value in params.items()}


def tails(kind: Kind, name: str) -> list[str]:
    """The tails among which a test lets the user choose, its own first."""
    if kind == "law" or is_family(kind, name) or (own := gp.stat(name).alter) is None:
        return []
    allowed = [own.tail]
    for tail in ("two-sided", "less", "greater"):
        with contextlib.suppress(ValueError):
            gp.stat(name, alter=tail)
            allowed += [tail] * (tail != own.tail)
    return allowed if len(allowed) > 1 else []


def statistics(keys: list[str]) -> list[gp.Statistic]:
    """The tests that these names, calls and families stand for."""
    return [gp.stat(name) for key in keys for name in (members(key) if key in FAMILIES else [key])]


def help_html(kind: Kind, name: str) -> str:
    if is_typed(kind, name):
        return "".join(gp.help_law(operation)._repr_html_() for operation in OPERATIONS)
    if is_family(kind, name):
        return "<br>".join(html.escape(title(kind, member)) for member in members(name))
    return (gp.help_law if kind == "law" else gp.help_stat)(name)._repr_html_()
