"""The variables of a user's template that describe one whole table, in the order of the frame."""

from typing import Any

from ..table import Table
from .latex_boxes import error, inline, paragraph, value
from .latex_page import Page, Style
from .latex_panels import Typeset, cell_widths

_PAGE_HEIGHT = 520  # the 550 points of `article`, less a margin for error
_STYLES = (Style(0, 0, 6, grouped=False), Style(0, 1, 4, grouped=False), Style(0, 2, 3, grouped=False))
"""Users' templates were written for these, and load no package for any other."""


def _rows(table: Table) -> list[dict[str, Any]]:
    return [
        {
            "group": inline(section.heading or "").source,
            "summary": section.summary,
            "labels": [inline(label).source for label in row.labels],
            "cells": [f"{value(cell).source} {error(cell).source}".rstrip() for cell in row.cells],
        }
        for section in table.sections
        for row in section.rows
    ]


def whole_table(table: Table, width: float) -> dict[str, Any]:
    """Its rows and columns unsplit, and its panels in the largest type that gives the fewest."""
    page, cells = Page(width, _PAGE_HEIGHT), cell_widths(table)
    typesets = (Typeset(table, cells, page, style) for style in _STYLES)
    typeset = min(typesets, key=lambda each: (each.points(page) > width, len(each.panels)))
    panels = [typeset.panel(panel, table.sections) for panel in typeset.panels]
    share = min(max(typeset.points(page) / width, 0.7), 1)
    caption, notes = paragraph(table.caption, width), [paragraph(note, share * width) for note in table.footnotes()]
    height = page.font(typeset.style.size).line * sum(panel["lines"] for panel in panels)
    return {
        "stubs": [inline(stub.heading).source for stub in table.stubs],
        "columns": [" ".join(inline(heading).source for heading in column) for column in table.columns],
        "rows": _rows(table),
        "caption": caption.source,
        "notes": [note.source for note in notes],
        "panels": panels,
        "long": height + 11 * (caption.lines + sum(note.lines for note in notes) + 1) > _PAGE_HEIGHT,
        "size": typeset.style.command,
        "padding": typeset.style.padding,
        "notes_width": round(share, 2),
        "bold": table.has_bold,
    }
