"""The key to a table's symbols."""

from collections.abc import Iterable

from ..records.design import Design, Item
from .names import form, joined, listed, names
from .table import Symbol, Table, Text, plain

_LONGEST_ABBREVIATION = 8


def meaning(item: Item) -> str:
    """A few words that say what a symbol stands for, or none."""
    return (item.naming and item.naming.meaning) or ""


def _sentence(title: str, entries: Iterable[tuple[Text, str]]) -> list[Text]:
    """Neighbours with one meaning share it."""
    runs: list[tuple[list[Text], str]] = []
    for name, words in dict.fromkeys(entries):
        if runs and words and runs[-1][1] == words:
            runs[-1][0].append(name)
        else:
            runs.append(([name], words))
    texts = [joined(listed(shared), words) for shared, words in runs]
    return [(f"{title}: ", *joined(*texts, by="; "), ".")] if texts else []


def _needs_words(name: str | Symbol, item: Item) -> bool:
    if isinstance(name, Symbol):
        return bool(meaning(item))
    return item.builtin and bool(meaning(item)) and len(name) <= _LONGEST_ABBREVIATION


def _law_form(found: str | Symbol) -> Text:
    stem, bracket, parameters = plain(found).partition("(")
    return (Symbol(stem, found.math), bracket + parameters) if isinstance(found, Symbol) else found


def key_notes(table: Table, design: Design, symbols: bool) -> list[Text]:
    """A sentence for the tests that the table shows, if it shows them by their `symbols`, and one for the laws."""
    shown, stats, laws = table.names(), names(design.stats), names(design.laws)
    across = {heading: k for k, column in enumerate(table.columns) for heading in column}
    tests = [
        (form(item) or stats[item.key], meaning(item))
        for item in sorted(design.stats, key=lambda item: across.get(stats[item.key], across.get(form(item) or "", 0)))
        if symbols and _needs_words(stats[item.key], item) and (stats[item.key] in shown or form(item) in shown)
    ]
    forms = [
        (_law_form(found), meaning(item)) for item in design.laws if (found := form(item)) and laws[item.key] in shown
    ]
    return _sentence("Tests", tests) + _sentence("Laws", forms)
