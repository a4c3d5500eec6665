"""What a paper calls each test of a study: a symbol with its settings in it, and words for the key."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..catalog.labels import is_math, math_value, short_value
from ..catalog.statistic import Statistic, evaluator
from .citations import ascii_letters, citations
from .design import Naming

_GREEK = {"lam": "lambda", "lambda_": "lambda"} | {
    name: name
    for name in re.split(" ", "alpha beta gamma delta epsilon eta theta kappa mu nu xi rho sigma tau phi psi omega")
}
_TAILS = {"two-sided": "two-sided", "less": "lower", "greater": "upper"}
_TAIL_SIGNS = {"two-sided": r"\pm", "lower": "<", "upper": ">"}
_SURNAME = r"(?:(?:van|von|de|del) )?[^\W\d_a-z](?:'[A-Z])?[^\W\d_A-Z]+(?: de [A-Z]\w+| [A-Z]\w+(?=-))?"
_LONGEST_VALUE = 12


def _eponym(statistic: Statistic) -> str | None:
    """The names that open its summary, if its reference or its name bears them out. Otherwise its first citation."""
    definition, cited = evaluator(statistic).definition, citations(statistic.reference)
    opening = re.match(rf"{_SURNAME}(?:(?:-|, | and ){_SURNAME})*(?![\w-])", definition.doc)
    words = re.split("-|, | and ", opening[0]) if opening else []
    names = list(map(ascii_letters, words))
    authors = [[ascii_letters(name) for author in work.authors for name in author.split("-")] for work in cited]
    if names in authors:  # a test that is built on another's goes by its own authors
        return str(cited[0])
    # A lone word may be no name, as in "Energy test".
    is_name = len(names) > 1 or re.match(r"\w+('s| distance)", definition.doc)
    if is_name and set(definition.name.split("_")).union(*authors).intersection(names):
        return str(cited[0]) if cited and names == authors[0][:1] else "–".join(words)
    head = re.split(r"[.,:]\s|\.$", definition.doc)[0]
    return str(cited[0]) if cited else head if 0 < len(head) <= 40 else None


def _stem(statistic: Statistic) -> str:
    """Its plain name without its settings, and without the number that tells it from a namesake."""
    name, own = statistic.name, evaluator(statistic).definition.name
    if re.fullmatch(rf"{re.escape(own)}(\(.*\))?_\d+", name):
        return own
    return re.sub(r"(?<=.)\(\w+ ?=.*\)$", "", name) if evaluator(statistic).name else name


def _given(statistic: Statistic) -> dict[str, Any]:
    function = evaluator(statistic).definition.function
    return {**(function.keywords if isinstance(function, functools.partial) else {}), **statistic.params}


def _defaults(statistic: Statistic) -> dict[str, Any]:
    parameters = evaluator(statistic).definition.signature.parameters
    return {p.name: p.default for p in parameters if isinstance(p.default, int | float | str)}


def _text(value: Any) -> str:
    if callable(value):
        return str(getattr(value, "__name__", "function")).strip("<>")
    return "default" if value is None else value if isinstance(value, str) else short_value(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _math(value: Any) -> str:
    if _is_number(value):
        return math_value(value)
    words = re.sub(r"[^A-Za-z0-9.,()=+-]+", " ", _text(value)).strip()
    return _TAIL_SIGNS.get(words) or rf"\text{{{words}}}"


def _parameter(name: str) -> str:
    return "\\" + _GREEK[name] if name in _GREEK else name if len(name) == 1 and name.isascii() else _math(name)


def _place(name: str) -> re.Pattern[str]:
    """Where a label shows a parameter: as a letter of its own, within a script or brackets."""
    return re.compile(rf"(?<=[_^{{(,])(?<!text\{{)(?<!mathrm\{{){re.escape(_parameter(name))}(?![A-Za-z])")


def _filled(label: str, values: Mapping[str, Any]) -> str:
    """The label with these values in the places that it has for them."""
    for name, value in values.items():
        if _is_number(value):
            shown = math_value(value)
            for place in reversed(list(_place(name).finditer(label))):
                before = label[: place.start()]
                label = before + (f"{{{shown}}}" if before[-1] in "_^" else shown) + label[place.end() :]
    return label


def _with_hyphens(label: str) -> str:
    """A hyphen in a name, as in BM_{3-4}, would be set as a minus sign."""
    return re.sub(r"(?<=[A-Z}])-(?=[A-Z])|(?<=_\{\d)-(?=\d\})", r"\\text{-}", label)


def _bracketed(label: str, parts: Iterable[str]) -> str:
    listed, space = ",".join(parts), r"\," * label.endswith(")")
    return f"{label}{space}({listed})" if listed else label


def _rounded(values: Sequence[Any]) -> list[Any]:
    """Three significant figures, where the value has more than anyone would type and these keep the values apart."""
    short = [float(f"{v:.3g}") if isinstance(v, float) and float(f"{v:.6g}") != v else v for v in values]
    return short if len(set(map(_text, short))) == len(set(map(_text, values))) else list(values)


def _settings(twins: Sequence[Statistic]) -> list[dict[str, Any]]:
    """The value of each parameter for each of them, with the tail if that differs."""
    names = dict.fromkeys(name for twin in twins for name in _given(twin) if not evaluator(twin).label_shows(name))
    columns = {name: _rounded([_given(twin).get(name, _defaults(twin).get(name)) for twin in twins]) for name in names}
    if len(set(tails := [None if twin.alter is None else _TAILS[twin.alter.tail] for twin in twins])) > 1:
        columns["tail"] = tails
    return [{name: column[k] for name, column in columns.items()} for k in range(len(twins))]


def _meaning(statistic: Statistic, unseen: Mapping[str, Any], one_null: bool) -> str | None:
    definition = evaluator(statistic).definition
    words = (_eponym(statistic) if definition.builtin else None) or _stem(statistic)
    if words == "lambda":
        return None
    values = [f"{name} = {_text(value)}" for name, value in unseen.items() if len(_text(value)) <= 2 * _LONGEST_VALUE]
    if list(unseen) == ["family"] and definition.builtin:
        return words if one_null else f"{words} for the {_text(unseen['family']).replace('_', ' ')} family"
    return f"{words} with {', '.join(values)}" if values else words


def _one_setting(test: Naming, values: Mapping[str, Any], in_label: bool) -> Naming:
    """The values go into the label if it has a place for each, and in brackets after it if not."""
    symbol = form = test.symbol
    if symbol is not None:
        form = symbol if in_label else _bracketed(symbol, map(_parameter, values))
        symbol = _filled(symbol, values) if in_label else _bracketed(symbol, map(_math, values.values()))
    return replace(
        test,
        plain=f"{test.plain}({', '.join(f'{name}={_text(value)}' for name, value in values.items())})",
        symbol=symbol,
        plain_form=f"{test.plain}({', '.join(values)})",
        form=form,
        setting=", ".join(map(_text, values.values())),
    )


def _of_twins(twins: Sequence[Statistic], one_null: bool) -> list[Naming]:
    """Settings of one test, or a test alone. If all the tests have `one_null`, the key does not repeat it."""
    first, settings = evaluator(twins[0]), _settings(twins)
    varied = [name for name in settings[0] if len({_text(each[name]) for each in settings}) > 1]
    fixed = {name: value for name, value in settings[0].items() if name not in varied and value is not None}
    label = first.math if first.math and is_math(first.math) else None
    shown = label if first.label else label and _filled(_with_hyphens(label) if first.builtin else label, fixed)
    defaults = _defaults(twins[0]) if first.definition.registered else {}
    unseen = {
        name: value
        for name, value in fixed.items()
        if (isinstance(value, str) or _text(value) != _text(_rounded([defaults.get(name)])[0]))
        and not (label and not first.label and _is_number(value) and _place(name).search(label))
    }
    meaning, stem = _meaning(twins[0], unseen, one_null), first.math if first.math and not label else _stem(twins[0])
    shared = Naming(stem, shown, meaning=meaning, reference=twins[0].reference or None)
    lines = {tuple(_text(each[name]) for name in varied) for each in settings}
    if len(twins) == 1:
        own = first.inner if first.inner and not (label or first.name) else first  # a wrapper goes by its test's name
        return [shared if first.math and not label else replace(shared, plain=str(own))]
    if len(lines) < len(twins) or any(len(value) > _LONGEST_VALUE for line in lines for value in line):
        return [replace(shared, plain=str(twin)) for twin in twins]
    numeric = all(_is_number(each[name]) for each in settings for name in varied)
    places = {name: found.start() for name in varied if numeric and (found := _place(name).search(shown or ""))}
    in_label = len(places) == len(varied)
    order = sorted(varied, key=places.__getitem__) if in_label else varied
    namings = [_one_setting(shared, {name: each[name] for name in order}, in_label) for each in settings]
    # The text of the frame serves as the plain name, unless all that it has is a number to tell it from a namesake.
    return [replace(n, plain=str(t)) if str(t).endswith(")") else n for n, t in zip(namings, twins, strict=True)]


def _kin(statistic: Statistic) -> tuple[Any, ...]:
    """What settings of one test have in common."""
    found = evaluator(statistic)
    function = found.definition.function
    kind = id(function.func) if isinstance(function, functools.partial) and found.inner is None else found.kind
    return kind, found.math, _stem(statistic)


def _numbered(namings: dict[Statistic, Naming], statistics: Sequence[Statistic]) -> None:
    """Tell apart tests that papers have given one symbol."""
    nulls_differ = len({statistic.null for statistic in statistics} - {None}) == len(statistics)
    for place, statistic in enumerate(statistics, 1):
        naming, mark = namings[statistic], rf"\,[{place}]"
        meaning = naming.meaning and naming.meaning + f" under {statistic.null}" * nulls_differ
        form = naming.form and naming.form + mark
        namings[statistic] = replace(naming, symbol=f"{naming.symbol}{mark}", form=form, meaning=meaning)


def stat_namings(statistics: Iterable[Statistic]) -> dict[Statistic, Naming]:
    """Names that tell these statistics apart."""
    families, by_symbol = defaultdict(list), defaultdict(list)
    for statistic in statistics:
        families[_kin(statistic)].append(statistic)
    one_null = len(families) > 1 and len({str(each.null) for twins in families.values() for each in twins}) == 1
    namings = {
        s: naming for twins in families.values() for s, naming in zip(twins, _of_twins(twins, one_null), strict=True)
    }
    for statistic, naming in namings.items():
        by_symbol[naming.symbol and re.sub(r"[{} ]", "", naming.symbol)].append(statistic)
    for symbol, alike in by_symbol.items():
        if symbol and len(alike) > 1:
            _numbered(namings, alike)
    return namings
