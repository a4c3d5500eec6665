"""The flags that say how a table is laid out."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from typer import Option

from . import lists


def _flag(name: str, text: str, metavar: str | None = None) -> Any:
    return Option(name, metavar=metavar, help=text, show_default=False)


_WORDS = {"none": False}


def _word_or_number(flag: str, text: str) -> object:
    return _WORDS.get(text, text) if text.isalpha() else lists.number(flag, text)


def _renaming(text: str) -> tuple[str, str]:
    """The sign that counts is the first outside brackets, since a key may be `gamma(shape=2)`."""
    for sign in re.finditer("=", text):
        key = text[: sign.start()]
        if key.count("(") == key.count(")"):
            return key.strip(), text[sign.end() :]
    raise ValueError(f"--rename must be a law or a test and its name, as in shapiro_wilk=SW, not {text[:80]!r}")


def table_options(
    *,
    digits: Annotated[
        int | None, Option("--digits", min=0, max=15, metavar="COUNT", help="Decimals in a table.")
    ] = None,
    layout: Annotated[
        str | None, _flag("--layout", "n_down, n_across, by_n or tests_down.  [default: what fits best]", "NAME")
    ] = None,
    bold_best: Annotated[
        str | None, _flag("--bold-best", "Mark the highest powers: how many, tied, or none.", "COUNT|tied|none")
    ] = None,
    rivals: Annotated[
        str | None, _flag("--rivals", "After compare: how many of the best rivals to show.", "COUNT|all")
    ] = None,
    se: Annotated[bool | None, _flag("--se/--no-se", "Show each standard error.")] = None,
    summary: Annotated[bool | None, _flag("--summary/--no-summary", "Show the averages and gaps.")] = None,
    include_size: Annotated[bool | None, _flag("--include-size", "Count the null law in the averages.")] = None,
    key: Annotated[bool | None, _flag("--key/--no-key", "Explain the symbols in the notes.")] = None,
    rename: Annotated[
        list[str] | None, _flag("--rename", "Another name for a law or a test. It may be repeated.", "KEY=NAME")
    ] = None,
    caption: Annotated[str | None, _flag("--caption", "The caption, as plain text.", "TEXT")] = None,
    label: Annotated[str | None, _flag("--label", "LaTeX: the key for \\ref.", "KEY")] = None,
    width: Annotated[
        str | None, _flag("--width", "LaTeX: the width to fit, or one or both of two columns.", "POINTS|column|page")
    ] = None,
    font_size: Annotated[str | None, _flag("--font-size", "LaTeX: the size of the paper's text.", "10|11|12")] = None,
    landscape: Annotated[bool | None, _flag("--landscape/--no-landscape", "LaTeX: turn it on its side.")] = None,
    shade: Annotated[bool | None, _flag("--shade/--no-shade", "LaTeX: shade each power by its gap.")] = None,
    standalone: Annotated[bool | None, _flag("--standalone", "LaTeX: make a whole document.")] = None,
) -> Mapping[str, Any]:
    """The options that were given, as `check_table_options` takes them."""
    given: dict[str, Any] = {name: value for name, value in locals().items() if value not in (None, [])}
    for name in {"bold_best", "rivals", "width", "font_size"}.intersection(given):
        given[name] = _word_or_number("--" + name.replace("_", "-"), given[name])
    if "rename" in given:
        given["names"] = dict(map(_renaming, given.pop("rename")))
    return given
