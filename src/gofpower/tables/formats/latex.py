"""A table as LaTeX, through the package's template or a user's own."""

import functools
import os
import re
from collections.abc import Callable, Mapping, Sequence
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...common.checks import switch
from ...common.errors import warn
from ...common.messages import brief
from ..table import Symbol, Table, parts, plain
from . import escaping
from .latex_boxes import inline
from .latex_floats import fitted
from .latex_maths import is_understood, parse
from .latex_page import Paper, checked_label
from .latex_variables import whole_table

_LARGEST_TEMPLATE = 2**20


@functools.cache
def _environment() -> jinja2.Environment:
    folder = resources.files("gofpower.templates")
    sources = {name: (folder / name).read_text("utf-8") for name in ("table.tex.j2", "document.tex.j2")}
    environment = ImmutableSandboxedEnvironment(
        loader=jinja2.DictLoader(sources),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["latex"] = lambda value: escaping.latex(str(value))
    return environment


def _source(template: Any) -> str:
    """A template's text. A string with a Jinja2 tag or a line break is that text, and any other names a file."""
    if isinstance(template, str) and re.search(r"\{[{%]|\n", template):
        return template
    if not isinstance(template, str | os.PathLike):
        raise TypeError(f"template must be a path or the text of a Jinja2 template, not {brief(template)}")
    try:
        with Path(template).expanduser().open(encoding="utf-8-sig") as file:
            text = file.read(_LARGEST_TEMPLATE + 1)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "it is not UTF-8"
        raise ValueError(f"cannot read the template file {brief(os.fspath(template))}: {reason}") from None
    if len(text) > _LARGEST_TEMPLATE:
        raise ValueError(f"the template file {brief(os.fspath(template))} is larger than the limit of 1 MiB")
    return text


def _render_own(source: str, variables: Mapping[str, Any]) -> str:
    try:
        return _environment().from_string(source).render(variables)
    except jinja2.TemplateSyntaxError as error:
        raise ValueError(f"the template has a mistake on line {error.lineno}: {error.message}") from None
    except jinja2.UndefinedError as error:
        raise ValueError(f"in the template, {error}. The variables are {', '.join(sorted(variables))}") from None
    except Exception as error:  # its expressions can raise anything
        raise ValueError(f"the template failed: {type(error).__name__}: {error}") from error


def _texts(table: Table) -> list[str | Symbol]:
    texts = [*table.names(), *table.footnotes(), *(stub.heading for stub in table.stubs), table.across or ""]
    return [part for text in texts for part in parts(text)]


def _maths_packages(tables: Sequence[Table]) -> list[str]:
    labels = {part.math for table in tables for part in _texts(table) if isinstance(part, Symbol)}
    unusual = not all(is_understood(parse(label)) for label in labels)
    needs_amsmath = unusual or any(re.search(r"\\(text|operatorname|boldsymbol)", label) for label in labels)
    return [*["amsmath"] * needs_amsmath, *["amssymb"] * unusual]


def _warn_of_lost_characters(tables: Sequence[Table], raw_caption: str | None) -> None:
    texts = {part for table in tables for part in _texts(table) if isinstance(part, str)} - {raw_caption}
    if lost := sorted({character for text in texts for character in escaping.unsettable(text or "")}):
        shown = ", ".join(f"{ascii(c) if not c.isprintable() else c} (U+{ord(c):04X})" for c in lost[:5])
        warn(
            f"pdflatex cannot set {shown}{f' and {len(lost) - 5} more' * (len(lost) > 5)}, so the LaTeX shows each "
            "as its code point. Change the name with relabel, or write the caption as LaTeX with escape_caption=False"
        )


def _comments(tables: Sequence[Table]) -> list[str]:
    symbols = dict.fromkeys(symbol for table in tables for symbol in table.symbols())
    key = [f"{symbol.math}: {symbol.plain}" for symbol in symbols if symbol.math != symbol.plain.replace(" ", "")]
    return [escaping.latex_comment(line) for line in [tables[0].provenance, *key]]


def _shown(tables: Sequence[Table], paper: Paper, label: str, raw_caption: str | None) -> dict[str, Any]:
    """The variables of the built-in template. The first table has the label, and the others add their parts to it."""
    fits, written = fitted(tables, paper), list[dict[str, Any]]()
    for table, fit in zip(tables, fits, strict=True):
        ending = "-" + re.sub(r"[^\w.-]", "", plain(table.part).replace(",", "-")) if written else ""
        written.append(fit.variables() | {"label": label and label + ending})
        if raw_caption is not None:
            written[-1]["caption"] = raw_caption + inline(parts(table.caption)[1:]).source
    needs = ["booktabs", *_maths_packages(tables), *["graphicx"] * any(fit.style.turned for fit in fits)]
    needs += [*["rotating"] * paper.landscape, *["colortbl"] * any(table.is_shaded for table in tables)]
    return {"tables": written, "needs": needs, "preface": _comments(tables)}


def to_latex(
    tables: Sequence[Table],
    whole: Callable[[], Table],
    facts: Mapping[str, Any],
    paper: Paper,
    *,
    label: Any,
    raw_caption: str | None,
    standalone: Any,
    template: Any,
) -> str:
    """Tables to `\\input`, or a whole document.

    A user's template also gets the `whole` result as one table, and the `facts`. A `raw_caption` is LaTeX already.
    """
    switch("standalone", standalone)
    label, source = checked_label(label), None if template is None else _source(template)
    variables = _shown(tables, paper, label, raw_caption)
    packages = variables["needs"]
    if source is None:
        body = _environment().get_template("table.tex.j2").render(variables)
    else:
        table = whole()
        variables |= {**facts, **whole_table(table, float(paper.width)), "label": label, "comments": _comments([table])}
        variables |= {} if raw_caption is None else {"caption": raw_caption}
        variables["packages"] = ["booktabs", *["longtable"] * variables["long"], *_maths_packages([table])]
        body = _render_own(source, variables)
        # It may use any of these, whatever the built-in one would need.
        packages = list(dict.fromkeys(["booktabs", "longtable", "amsmath", "amssymb", *packages]))
    _warn_of_lost_characters(tables, raw_caption)
    if not standalone:
        return body
    document = _environment().get_template("document.tex.j2")
    return document.render(body=body.rstrip("\n"), packages=packages, width=paper.width, font_size=paper.font_size)
