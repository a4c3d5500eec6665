"""The names, captions and notes that the tables of all results share."""

import contextlib
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ..catalog.fitted import fitted, fitter
from ..catalog.labels import math_value
from ..catalog.law import law, sampler
from ..records.design import Design, Item
from ..records.items import law_item
from .options import Options
from .table import Column, Row, Section, Symbol, Text, parts

N = Symbol("n", "n")


def names(items: Sequence[Item]) -> dict[str, str | Symbol]:
    """What to call each law or statistic, by its key. Those that would look alike go by their keys."""
    found = {item.key: _name(item) for item in items}
    uses = Counter(map(_look, found.values()))
    return {key: key if uses[_look(name)] > 1 else name for key, name in found.items()}


def _look(name: str | Symbol) -> str:
    return name if isinstance(name, str) else name.math


def _either(plain: str, math: str | None) -> str | Symbol:
    return plain if math is None else Symbol(plain, math)


def _name(item: Item) -> str | Symbol:
    return _either(item.title, item.label) if item.naming is None else _either(item.naming.plain, item.naming.symbol)


def form(item: Item) -> str | Symbol | None:
    """Its name with the names of its parameters in it, if it has one."""
    return _either(item.naming.plain_form, item.naming.form) if item.naming and item.naming.plain_form else None


def stat_headings(items: Sequence[Item], flat: Mapping[str, str | Symbol] | None = None) -> dict[str, Column]:
    """Two headings for each test, with the settings of one test together: their values under their shared form."""
    flat = names(items) if flat is None else flat
    families: dict[object, list[Item]] = {}
    for item in items:
        spanned = item.naming is not None and item.naming.setting is not None and flat[item.key] == _name(item)
        families.setdefault((form(item),) if spanned else item.key, []).append(item)
    return {
        item.key: (form(item) or "", _setting(item)) if len(family) > 1 else ("", flat[item.key])
        for family in families.values()
        for item in family
    }


def _setting(item: Item) -> str | Symbol:
    text = (item.naming and item.naming.setting) or ""
    return Symbol(text, text) if re.fullmatch(r"[\d., -]+", text) and "-" in text else text


def without_blank_tiers(columns: Sequence[Column]) -> list[Column]:
    """The columns without the rows of headings that are blank for all of them."""
    kept = [tier for tier, headings in enumerate(zip(*columns, strict=True)) if any(headings)]
    return [tuple(column[tier] for tier in kept or [-1]) for column in columns]


def joined(*texts: Text, by: str = ", ") -> tuple[str | Symbol, ...]:
    """Those that are not blank, one after another."""
    return tuple(part for text in texts if text for part in (by, *parts(text)))[1:]


def null_name(design: Design) -> str | Symbol:
    """What to call the law of the null samples."""
    return "the null law" if design.null is None else law_name(design.null)


def law_name(text: str) -> str | Symbol:
    """What to call a law of which only the text is known. A built-in one is looked up."""
    if family := re.fullmatch(r"fitted\((.*?)(, \w+=.*)?\)", text):
        with contextlib.suppress(ValueError, TypeError):
            return f"the {fitter(fitted(text)).title} law"
        return f"the {family[1]} law"
    with contextlib.suppress(ValueError, TypeError):
        found = law(text)
        if sampler(found).builtin and str(found) == text:
            return _name(law_item(found))
    return text


def equation(name: str, value: int) -> Symbol:
    """Such as "n = 50"."""
    return Symbol(f"{name} = {value}", f"{name}={value}")


def probability(value: float, among: Iterable[float] = ()) -> str | Symbol:
    """A level in full, with as many decimals as the others of its column."""
    texts = [f"{each:.13g}" for each in (value, *among)]
    if any("e" in text for text in texts):
        return Symbol(texts[0], math_value(value)) if "e" in texts[0] else texts[0]
    return texts[0].ljust(max(map(len, texts)), "0")


def listed(things: Iterable[Text]) -> tuple[str | Symbol, ...]:
    """Such as "A, B and C"."""
    *others, last = things
    return joined(joined(*others), last, by=" and ")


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
