"""The laws and tests as the page lists them."""

import contextlib
import functools
import html
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import gofpower as gp

from ..catalog import definition
from ..catalog.composed.operations import OPERATIONS
from ..catalog.family import LAW_FAMILIES
from ..catalog.family_names import FAMILIES
from ..catalog.fitted import is_fitted
from ..catalog.index import title as first_sentence
from ..catalog.parameters import Signature
from ..catalog.stat_families import family
from ..catalog.stat_lists import expanded
from ..catalog.statistic import evaluator

Kind: TypeAlias = Literal["law", "null", "stat"]
"""A null is a law or a fitted family."""

TAIL = "alter"
TYPED = "text"
"""The name of the row in which a law is typed whole, and of its one box."""


@dataclass(frozen=True)
class Entry:
    """A row of a picker: a law, a test or a family, with its parameters as they were typed."""

    name: str
    typed: Mapping[str, str] = field(default_factory=dict)
    key: str = ""


def make(kind: Kind, name: str, /, **params: Any) -> gp.Law | gp.Statistic | gp.FittedFamily:
    if kind == "stat":
        return gp.stat(name, **params)
    return gp.fitted(name, **params) if is_fitted(name) else gp.law(name, **params)


def parameters(kind: Kind, name: str) -> Mapping[str, Any]:
    """At their defaults. Those of a fitted family are the options of its fit."""
    if is_family(kind, name):
        return {}
    if isinstance(found := make(kind, name), gp.FittedFamily):
        return {option.name: option.default for option in Signature.of(LAW_FAMILIES.find(found.name).source).parameters}
    return found.params


def is_typed(kind: Kind, name: str) -> bool:
    return kind != "stat" and name == TYPED


def is_family(kind: Kind, name: str) -> bool:
    return kind == "stat" and definition.is_family(name)


@functools.cache
def _rows() -> dict[Kind, dict[str, dict[str, Any]]]:
    index = gp.getindex()

    def by_name(numbered: Any, named: Any) -> dict[str, dict[str, Any]]:
        return {row["name"]: row for frame in (numbered.reset_index(), named) for row in frame.to_dict("records")}

    laws = by_name(index.laws, index.named_laws)
    fitted = {f"fitted({each.name})": {"title": f"Any {each.title} law, fitted"} for each in LAW_FAMILIES.entries()}
    return {"law": laws, "null": laws | fitted, "stat": by_name(index.stats, index.named_stats)}


@functools.cache
def members(name: str) -> list[Entry]:
    """A family's tests as rows. One that wraps another test goes by its whole text."""
    return [
        Entry(str(member)) if evaluator(member).inner else Entry(member.name, _as_text(member.params))
        for member in family(name)
    ]


def title(kind: Kind, name: str) -> str:
    """Its number, if it has one, and what it is."""
    if is_typed(kind, name):
        return "A shifted, mixed, truncated or rounded law, as text"
    if is_family(kind, name):
        return f"All {len(members(name))} tests of {FAMILIES[name]}"
    if name not in _rows()[kind]:
        return f"{first_sentence(evaluator(gp.stat(name)).definition.doc)}: {name}".replace("`", "")
    row = _rows()[kind][name]
    return (f"{row['index']}. " if "index" in row else "") + row["title"].replace("`", "")


def _heading(kind: Kind, name: str) -> str:
    if kind != "stat":
        return "Families with estimated parameters" if is_fitted(name) else "Laws"
    found = _rows()[kind][name]["family"]
    return f"Tests of {FAMILIES[found.removesuffix('_extended')]}" if found in FAMILIES else "Other tests"


def choices(kind: Kind) -> dict[str, dict[str, str]]:
    """Labels by name, under headings. A label holds the number and the name, so that a search finds either."""
    families = {name: title(kind, name) for name in FAMILIES if is_family(kind, name)}
    groups = {"Whole families": families} if families else {}
    for name in _rows()[kind]:
        groups.setdefault(_heading(kind, name), {})[name] = f"{title(kind, name)} ({name})"
    if kind != "stat":
        groups["Laws from laws"] = {TYPED: f"{title(kind, TYPED)} (mixture, truncate, rounded)"}
    return groups


def _as_text(params: Mapping[str, Any]) -> dict[str, str]:
    return {key: "" if value is None else str(value).removesuffix(".0") for key, value in params.items()}


def defaults(kind: Kind, name: str) -> dict[str, str]:
    """Its parameters as text. One that is chosen from the sample size is blank."""
    if is_typed(kind, name):
        return {TYPED: "1 + 2 * gamma(2)"}
    return _as_text(parameters(kind, name))


def tails(kind: Kind, name: str) -> list[str]:
    """The tails among which a test lets the user choose, its own first."""
    if kind != "stat" or is_family(kind, name) or (own := gp.stat(name).alter) is None:
        return []
    allowed = [own.tail]
    for tail in ("two-sided", "less", "greater"):
        with contextlib.suppress(ValueError):
            gp.stat(name, alter=tail)
            allowed += [tail] * (tail != own.tail)
    return allowed if len(allowed) > 1 else []


def statistics(keys: list[str]) -> list[gp.Statistic]:
    """The tests that these names, calls and families stand for."""
    return [statistic for key in keys for statistic, _ in expanded(key)]


def help_html(kind: Kind, name: str) -> str:
    if is_typed(kind, name):
        return "".join(gp.help_law(operation)._repr_html_() for operation in OPERATIONS)
    if is_family(kind, name):
        return "<br>".join(html.escape(title(kind, member.name)) for member in members(name))
    if isinstance(found := make(kind, name), gp.FittedFamily):
        fit = html.escape(LAW_FAMILIES.find(found.name).source.__doc__ or "").replace("`", "")
        return f"<p>The parameters are estimated from each sample, and the tests allow for that.</p><p>{fit}</p>"
    return (gp.help_stat if kind == "stat" else gp.help_law)(name)._repr_html_()
