"""A catalogue entry described for a reader, from its docstring and its traits."""

import math
import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..catalog.alter import Alter
from ..catalog.definition import POSITIVE_VALUES, STATS, Invariance, StatDefinition
from ..catalog.keys import LawKey, StatKey
from ..catalog.law import Law, find_definition, law, sampler
from ..catalog.law_definition import LAWS, LawDefinition
from ..catalog.parameters import Parameter, Params, format_value
from ..catalog.provenance import Evidence
from ..catalog.reduced_evaluator import ReducedEvaluator
from ..catalog.registry import Registry
from ..catalog.statistic import Statistic, evaluator, stat
from ..common.printable import printable
from ..tables.formats.escaping import html_text, markdown, one_line

_WIDTH = 88
_FORMULA_STYLE = "margin:.6em 0 .6em 1.5em;overflow-x:auto;white-space:pre"
_CELL_STYLE = "text-align:left;vertical-align:top;padding:.15em 1em .15em 0"


class Paragraph(NamedTuple):
    """Running text on one line, or a formula whose lines and spaces are kept."""

    text: str
    is_formula: bool = False


Fact = tuple[str, tuple[str, ...]]
"""A heading, and the lines beside it."""


@dataclass(frozen=True, repr=False)
class Help:
    """The description of a law or a statistic. It prints as text, and shows as HTML in a notebook."""

    _heading: str
    _description: tuple[Paragraph, ...]
    _facts: tuple[Fact, ...]
    _remarks: tuple[Paragraph, ...]
    _notation: tuple[Paragraph, ...]

    def __str__(self) -> str:
        margin = max(len(name) for name, _ in self._facts) + 2
        facts = "\n".join(
            _wrapped(line, (name * (k == 0)).ljust(margin))
            for name, lines in self._facts
            for k, line in enumerate(lines)
        )
        before, after = (map(_as_text, part) for part in (self._description, self._remarks + self._notation))
        return printable("\n\n".join([one_line(self._heading), *before, facts, *after]))

    __repr__ = __str__

    def _to_markdown(self, notation: bool = True) -> str:
        facts = "\n".join(f"- **{name}:** {' · '.join(map(inline_markdown, lines))}" for name, lines in self._facts)
        after = self._remarks + self._notation * notation
        return "\n\n".join(
            [f"## {markdown(self._heading)}", *map(as_markdown, self._description), facts, *map(as_markdown, after)]
        )

    def _repr_html_(self) -> str:
        rows = (
            f'<tr><th scope="row" style="{_CELL_STYLE}">{name}</th>'
            f'<td style="{_CELL_STYLE}">{"<br>".join(map(_inline_html, lines))}</td></tr>'
            for name, lines in self._facts
        )
        return "\n".join(
            [
                '<div class="gofpower-help tex2jax_ignore mathjax_ignore" style="max-width:50em">',
                f"<h3>{html_text(self._heading)}</h3>",
                *map(_as_html, self._description),
                f'<table style="margin:.6em 0;table-layout:auto">{"".join(rows)}</table>',
                *map(_as_html, self._remarks + self._notation),
                "</div>",
            ]
        )


def _wrapped(text: str, opening: str = "") -> str:
    wrapper = textwrap.TextWrapper(_WIDTH, opening, " " * len(opening), break_long_words=False, break_on_hyphens=False)
    return wrapper.fill(one_line(text))


def _as_text(paragraph: Paragraph) -> str:
    if paragraph.is_formula:
        return "\n".join(f"    {one_line(line)}" for line in paragraph.text.splitlines())
    return _wrapped(paragraph.text)


def _inline_html(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html_text(text))


def _as_html(paragraph: Paragraph) -> str:
    if paragraph.is_formula:
        lines = "\n".join(map(html_text, paragraph.text.splitlines()))
        return f'<pre style="{_FORMULA_STYLE}">{lines}</pre>'
    return f"<p>{_inline_html(paragraph.text)}</p>"


def inline_markdown(text: str) -> str:
    """Running text, in which only what stands between backticks is markup."""
    first, *rest = re.split(r"( ?`[^`]+` ?)", one_line(text))
    # The bracket keeps a later piece from being escaped as the start of a paragraph.
    return markdown(first) + "".join(markdown("(" + piece)[1:] if k % 2 else piece for k, piece in enumerate(rest))


def as_markdown(paragraph: Paragraph) -> str:
    """A formula becomes an indented block."""
    return _as_text(paragraph) if paragraph.is_formula else inline_markdown(paragraph.text)


def paragraphs(doc: str) -> tuple[Paragraph, ...]:
    """The paragraphs of a docstring. A formula is indented, unless it is all that follows the first line."""
    found = [text for text in re.split(r"\n\s*\n", doc) if text.strip()]
    bare = len(found) == 2 and re.match(r"\S+ = ", found[1]) is not None
    return tuple(
        Paragraph(textwrap.dedent(text), True)
        if k and (bare or text.startswith("  ") or re.search(r"^ *(---|>>>)", text, re.MULTILINE))
        else Paragraph(" ".join(text.split()))
        for k, text in enumerate(found)
    )


def _notation(module: str) -> tuple[Paragraph, ...]:
    """What follows the first paragraph of the docstring of a built-in entry's package."""
    return paragraphs(sys.modules[module.rpartition(".")[0]].__doc__ or "")[1:]


def _help(noun: str, definition: LawDefinition | StatDefinition, facts: list[Fact], source: Any) -> Help:
    text = paragraphs(definition.doc)
    remarks = tuple(p for p in text if re.match(r"(Differs from PoweR|References?):", p.text))
    number = "" if definition.index is None else f" {definition.index}"
    return Help(
        f"{definition.name} ({noun}{number})",
        tuple(p for p in text if p not in remarks),
        tuple(facts),
        remarks,
        _notation(source.__module__) if definition.builtin else (),
    )


def _value(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_value, value))})"
    return str(value) if isinstance(value, Law) else format_value(value)


def _parameter(parameter: Parameter, chosen: Params) -> str:
    default = "required" if parameter.required else f"default {format_value(parameter.default)}"
    value = _value(chosen.get(parameter.name, parameter.default))
    here = "" if value == format_value(parameter.default) else f", here {value}"
    valid = "" if parameter.kind is None else f"{parameter.requirement}; "
    return f"`{parameter.name}`: {valid}{default}{here}"


def _parameters(definition: LawDefinition | StatDefinition, chosen: Params) -> Fact:
    return "Parameters", tuple(_parameter(p, chosen) for p in definition.signature.parameters) or ("none",)


def _incomplete(registry: Registry[Any], key: Any) -> Any:
    """The entry that a bare name or number stands for, if it has a parameter with no default."""
    if not isinstance(key, str | int):
        return None
    try:
        call = registry.read(key)
        entry = find_definition(call.key) if registry is LAWS else registry.find(call.key)
    except ValueError:
        return None  # `law` or `stat` has the better message
    bare = not (call.args or call.keywords)
    return entry if bare and any(parameter.required for parameter in entry.signature.parameters) else None


def _number(value: float) -> str:
    return "undefined" if math.isnan(value) else f"{value + 0.0:.6g}".replace("inf", "∞")


def _law_facts(found: Law) -> Iterator[Fact]:
    low, high = map(_number, found.support())
    values = [f"support from {low} to {high}"]
    try:
        values += [f"mean {_number(found.mean())}", f"variance {_number(found.var())}"]
    except ValueError:
        if not sampler(found).builtin and (low, high) == ("-∞", "∞"):
            return  # nothing is known of a function that only draws
    yield "At these values" if found.params else "Properties", (", ".join(values),)


def help_law(key: LawKey) -> Help:
    """Describe a law: its formula, parameters, support, moments and citation.

    Parameters
    ----------
    key : law
        Anything that `law` takes. The support and moments are those at the parameters given, or the defaults.

    Returns
    -------
    Help
        It prints as text, and shows as HTML in a notebook.

    See Also
    --------
    getindex : The whole catalogue.
    checklaw : A picture of the law.

    Examples
    --------
    >>> import gofpower as gp
    >>> str(gp.help_law(5)).splitlines()[0]
    'gamma (law 5)'
    """
    if entry := _incomplete(LAWS, key):
        return _help("law", entry, [_parameters(entry, {})], entry.source)
    found = law(key)
    definition = sampler(found).definition
    return _help("law", definition, [_parameters(definition, found.params), *_law_facts(found)], definition.source)


def _tail(alter: Alter | None) -> str:
    if alter is None:
        return "small p-values, if the function gives them"
    side = {"two-sided": "both tails", "less": "small values", "greater": "large values"}[alter.tail]
    return f'{side} (`alter={alter.value}` or "{alter.tail}")'


def _tails(found: Statistic) -> tuple[str, ...]:
    allowed = evaluator(found).traits.tails
    if None in allowed or len(allowed) == 1:
        return (_tail(found.alter),)
    marks = {found.alter: ", chosen here", allowed[0]: ", the default"}
    return tuple(_tail(alter) + marks.get(alter, "") for alter in allowed)


def _sizes(least: int, greatest: int | None) -> str:
    return f"n ≥ {least}" if greatest is None else f"{least} ≤ n ≤ {greatest:,}"


def _pvalue(found: Statistic) -> str:
    definition = evaluator(found).definition
    if definition.pvalue is None and not definition.takes_block:
        return "the function's own, if it gives one; `pvalue_mc` simulates one"
    if not found.has_pvalue:
        return "no formula; `pvalue_mc` simulates one"
    return "by formula" + (f", meant for {_sizes(*definition.pvalue_n)}" if definition.pvalue_n else "")


def _provenance(definition: StatDefinition) -> Iterator[str]:
    if isinstance(evidence := definition.confirmed_by, Evidence):
        yield f"value confirmed by {evidence.value} alone, and by no other program"
    elif evidence:
        yield f"value confirmed by another program ({evidence})"
    if definition.definition_unconfirmed:
        yield "definition unconfirmed: it was not compared with the paper, whose scaling or indexing may differ"
    if definition.citation_unverified:
        yield "citation unverified"


def _stat_facts(found: Statistic) -> Iterator[Fact]:
    definition = evaluator(found).definition
    if isinstance(test := evaluator(found), ReducedEvaluator):
        yield "Family", (test.reference.name,)
        yield "Applied to", (f"{test.reduction.formula}, which is {test.reduction.target} under `{test.reference}`",)
    elif definition.family:
        yield "Family", (definition.family,)
    yield "Rejects for", _tails(found)
    yield "Sample size", (_sizes(found.min_n, found.max_n),)
    if found.null is not None:
        yield "Null law", (f"`{found.null}`",)
    else:
        yield (
            "Null law",
            ("fitted to each sample" if evaluator(found).traits.bootstrap else "none of its own: give `null`",),
        )
    yield "P-value", (_pvalue(found),)
    if (invariance := evaluator(found).traits.invariance) is not Invariance.NONE:
        yield "Unchanged by", (invariance.value.replace("->", "→").replace("!=", "≠"),)
    if isinstance(definition.support, tuple) and not test.inner:
        span = "from {} to {}".format(*map(_number, definition.support))
        whole = "whole numbers " * definition.whole_numbers
        yield "Data", ("positive values" if definition.support == POSITIVE_VALUES else whole + span,)
    if evaluator(found).traits.discrete:
        yield "Discrete", ("its size can fall short of the level, unless `randomize=True`",)
    if provenance := tuple(_provenance(definition)):
        yield "Provenance", provenance


def help_stat(key: StatKey) -> Help:
    """Describe a statistic: its formula, parameters, tails, sample sizes, null law, p-value and citation.

    Parameters
    ----------
    key : statistic
        Anything that `stat` takes. What depends on a parameter is shown at the value given, or the default.

    Returns
    -------
    Help
        It prints as text, and shows as HTML in a notebook.

    See Also
    --------
    getindex : The whole catalogue.
    checkstat : A report on a statistic of your own.

    Examples
    --------
    >>> import gofpower as gp
    >>> str(gp.help_stat(21)).splitlines()[0]
    'shapiro_wilk (statistic 21)'
    """
    if entry := _incomplete(STATS, key):
        return _help("statistic", entry, [_parameters(entry, {})], entry.function)
    found = stat(key)
    definition = evaluator(found).definition
    facts = [_parameters(definition, found.params), *_stat_facts(found)]
    return _help("statistic", definition, facts, definition.function)
