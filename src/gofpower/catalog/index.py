"""The catalogue as two frames."""

from typing import TYPE_CHECKING, Any, NamedTuple

from .definition import STATS
from .law import law
from .law_definition import LAWS
from .parameters import Signature, format_value
from .registry import normalized
from .stat_families import family
from .statistic import evaluator, stat

if TYPE_CHECKING:
    import pandas as pd


class Index(NamedTuple):
    """The laws and the statistics, indexed by number. Entries that have none are in `named_laws` and `named_stats`."""

    laws: "pd.DataFrame"
    stats: "pd.DataFrame"
    named_laws: "pd.DataFrame"
    named_stats: "pd.DataFrame"


def title(doc: str) -> str:
    """The first sentence of a docstring."""
    return " ".join(doc.partition("\n\n")[0].split()).partition(". ")[0].removesuffix(".")


def _defaults(signature: Signature) -> str:
    return ", ".join(p.name if p.required else f"{p.name}={format_value(p.default)}" for p in signature.parameters)


def _complete(signature: Signature) -> bool:
    return not any(parameter.required for parameter in signature.parameters)


def law_rows() -> list[dict[str, Any]]:
    """A description of each law at its defaults."""
    return [
        {
            "index": entry.index,
            "name": entry.name,
            "title": title(entry.doc),
            "params": _defaults(entry.signature),
            "label": law(entry.name).label if _complete(entry.signature) else entry.name,
        }
        for entry in LAWS.entries()
    ]


def stat_rows() -> list[dict[str, Any]]:
    """A description of each statistic at its defaults."""
    rows = []
    for entry in STATS.entries():
        row: dict[str, Any] = {
            "index": entry.index,
            "name": entry.name,
            "title": title(entry.doc),
            "family": entry.family,
        }
        row["params"] = _defaults(entry.signature)
        if _complete(entry.signature):
            found = stat(entry.name)
            row |= {"label": found.label, "null": found.null and str(found.null), "min_n": found.min_n}
            row |= {"alter": None if found.alter is None else found.alter.value, "reference": found.reference}
            row["has_pvalue"] = found.has_pvalue if entry.takes_block or entry.pvalue else None
        rows.append(row)
    return rows


def family_rows(name: str) -> list[dict[str, Any]]:
    """A description of each member of a family of tests. One that wraps another test is named by its whole text."""
    return [
        {
            "index": member.index,
            "name": str(member) if evaluator(member).inner else member.name,
            "title": title(evaluator(member).definition.doc),
            "family": normalized(name),
            "params": ", ".join(f"{key}={format_value(value)}" for key, value in member.params.items()),
        }
        for member in family(name)
    ]


def getindex() -> Index:
    """List the laws and the statistics of the catalogue, with those that you have registered.

    Returns
    -------
    Index
        A named tuple of four frames. `laws` and `stats` are indexed by number, and `named_laws` and `named_stats` hold
        the entries that have none. All have the columns `name`, `title`, `params` and `label`. Those of statistics add
        `family`, `null`, `min_n`, `alter`, `reference` and `has_pvalue`.

    See Also
    --------
    help_law, help_stat : One entry in full.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.getindex().stats.loc[21, "name"]
    'shapiro_wilk'
    """
    import pandas as pd

    frames = [pd.DataFrame(rows) for rows in (law_rows(), stat_rows())]
    numbered = [frame[frame["index"].notna()].astype({"index": int}).set_index("index") for frame in frames]
    named = [frame[frame["index"].isna()].drop(columns="index").reset_index(drop=True) for frame in frames]
    return Index(*numbered, *named)
