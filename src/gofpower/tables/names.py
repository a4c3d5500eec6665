"""The names, captions and notes that the tables of all results share."""

import contextlib
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ..catalog.fitted import fitted, fitter
from ..catalog.labels import math_value
from ..catalog.law import law, sampler
from ..records.design import Design, Item
from ..records.items import law_item
from .options import Options
from .table import Row, Section, Symbol

N = Symbol("n", "n")


def names(items: Sequence[Item]) -> dict[str, str | Symbol]:
    """What to call each law or statistic, by its key. Those that would look alike go by their keys."""
    uses = Counter(item.label or item.title for item in items)
    return {item.key: item.key if uses[item.label or item.title] > 1 else _name(item) for item in items}


def _name(item: Item) -> str | Symbol:
    return item.title if item.label is None else Symbol(item.title, item.label)


def null_name(design: Design) -> str | Symbol:
    """What to call the law of the null samples. A design holds only its text, so a built-in one is looked up."""
    if design.null is None:
        return "the null law"
    if family := re.fullmatch(r"fitted\((.*?)(, \w+=.*)?\)", design.null):
        with contextlib.suppress(ValueError, TypeError):
            return f"the {fitter(fitted(design.null)).title} law"
        return f"the {family[1]} law"
    with contextlib.suppress(ValueError, TypeError):
        found = law(design.null)
        if sampler(found).builtin and str(found) == design.null:
            return _name(law_item(found))
    return design.null


def equation(name: str, value: int) -> Symbol:
    """Such as "n = 50"."""
    return Symbol(f"{name} = {value}", f"{name}={value}")


def probability(value: float, among: Iterable[float] = ()) -> str | Symbol:
    """A level in full, with as many decimals as the others of its column."""
    texts = [f"{each:.13g}" for each in (value, *among)]
    if any("e" in text for text in texts):
        return Symbol(texts[0], math_value(value)) if "e" in texts[0] else texts[0]
    return texts[0].ljust(max(map(len, texts)), "0")


def listed(things: Iterable[str | Symbol]) -> tuple[str | Symbol, ...]:
    """Such as "A, B and C"."""
    *others, last = things
    return (*[part for thing in others for part in (", ", thing)][1:], *[" and "] * bool(others), last)


def by_group(design: Design, rows: Iterable[tuple[str, Row]]) -> list[Section]:
    """Rows, each given with its law's key, in the order of the laws and under the headings of their groups."""
    groups = list(dict.fromkeys(item.group for item in design.laws))
    place = {item.key: (groups.index(item.group), k) for k, item in enumerate(design.laws)}
    runs = itertools.groupby(sorted(rows, key=lambda pair: place[pair[0]]), lambda pair: place[pair[0]][0])
    return [Section([row for _, row in run], groups[group]) for group, run in runs]


def refuse_bold(options: Options, what: str) -> None:
    """Refuse `bold_best` for a table in which no test is the best."""
    if options.bold_best:
        raise ValueError(f"bold_best does not apply to {what}, where no test is the best")
