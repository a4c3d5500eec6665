"""Table options as plain data, for the study file and the command line."""

from collections.abc import Mapping
from typing import Any

from ..common.checks import switch
from ..common.messages import brief, nearest
from ..tables.formats.latex_page import Paper, checked_label
from ..tables.options import Options

EVERY_FORMAT = ("digits", "caption", "se", "bold_best", "summary", "layout", "rivals", "include_size", "key")
_IN_LATEX = ("shade", "label", "standalone", "width", "font_size", "landscape", "escape_caption")


def check_table_options(options: Mapping[str, Any]) -> None:
    """Raise for what no table could take. `names` is the argument of `relabel`, and the rest are of `to_latex`."""
    known = (*EVERY_FORMAT, *_IN_LATEX, "names")
    if unknown := [key for key in options if key not in known]:
        raise ValueError(f"unknown table option {brief(unknown[0])}. {nearest(str(unknown[0]), known)}".strip())
    Options(**{key: options[key] for key in (*EVERY_FORMAT, "shade") if key in options})
    Paper.checked(options.get("width", 345), options.get("font_size"), options.get("landscape", False))
    checked_label(options.get("label"))
    for key in ("standalone", "escape_caption"):
        switch(key, options.get(key, True))
    names = options.get("names", {})
    if not isinstance(names, Mapping) or not all(isinstance(name, str) for name in names.values()):
        raise TypeError(f'names must give text for laws or tests, as in {{ shapiro_wilk = "SW" }}, not {brief(names)}')
