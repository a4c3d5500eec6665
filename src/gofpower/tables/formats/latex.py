"""A table as LaTeX, through the package's template or a user's own."""

import functools
import os
import re
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...common.checks import check_range, switch
from ...common.messages import brief
from ..table import Symbol, Table, parts, plain
from . import escaping
from .latex_maths import is_understood, parse
from .latex_panels import Typeset, paragraph, whole_headings, whole_rows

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


def _packages(table: Table, long: bool) -> list[str]:
    texts = [table.caption, *table.notes, *table.symbols(), *(label for row in table.rows for label in row.labels)]
    labels = {part.math for text in texts for part in parts(text) if isinstance(part, Symbol)}
    unusual = not all(is_understood(parse(label)) for label in labels)
    needs_amsmath = unusual or any(re.search(r"\\(text|operatorname|boldsymbol)", label) for label in labels)
    return ["booktabs", *["longtable"] * long, *["amsmath"] * needs_amsmath, *["amssymb"] * unusual]


def to_latex(
    table: Table,
    facts: Mapping[str, Any],
    *,
    label: Any,
    escape_caption: bool,
    standalone: Any,
    template: Any,
    width: Any,
) -> str:
    """A table to `\\input`, or a whole document. `facts` are further variables for a template."""
    switch("standalone", standalone)
    check_range("width (in points)", width, 200, 2000)
    if not isinstance(label, str | None):
        raise TypeError(f"label must be text, not {brief(label)}")
    if label is not None and not re.fullmatch(r"[A-Za-z0-9:._/+ -]+", label):
        raise ValueError(f"label must be made of ASCII letters, digits, spaces and : . _ / + -, not {brief(label)}")
    source = None if template is None else _source(template)
    typeset = Typeset(table, float(width))
    panels, share = typeset.panels(), min(max(typeset.share, 0.7), 1)
    caption, notes = paragraph(table.caption, width), [paragraph(note, share * width) for note in table.footnotes()]
    long = typeset.is_long(panels, caption.lines + sum(note.lines for note in notes))
    key = [f"{symbol.math}: {symbol.plain}" for symbol in table.symbols() if symbol.math != symbol.plain]
    variables = {
        **facts,
        "caption": caption.source if escape_caption else plain(table.caption),
        "label": label or "",
        "notes": [note.source for note in notes],
        "comments": [escaping.latex_comment(line) for line in [table.provenance, *key]],
        "packages": _packages(table, long),
        "panels": panels,
        "long": long,
        "size": typeset.size.command,
        "padding": typeset.size.padding,
        "notes_width": round(share, 2),
        "bold": table.has_bold,
    }
    if source is None:
        body = _environment().get_template("table.tex.j2").render(variables)
    else:
        body = _render_own(source, variables | whole_headings(table) | {"rows": whole_rows(table)})
    if not standalone:
        return body
    # A user's template may use any of the packages, whatever the built-in one would need.
    packages = variables["packages"] if source is None else ["booktabs", "longtable", "amsmath", "amssymb"]
    return _environment().get_template("document.tex.j2").render(body=body.rstrip("\n"), packages=packages, width=width)
