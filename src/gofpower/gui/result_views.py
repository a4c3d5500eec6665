"""What a run leaves for the page: a table, a figure and files."""

import html
import io
import tempfile
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import gofpower as gp

from ..numerics.arrays import Vector
from ..tables.formats.html import to_html
from ..tables.names import names
from ..tables.table import Cell, Row, Section, Stub, Table
from . import catalogue

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURE_DPI = 192
_SHOWN_VALUES = 20
_OPEN_KEY = 8
_drawing = threading.Lock()  # Matplotlib's parser of mathematics is shared by all threads


@dataclass(frozen=True)
class Outcome:
    """`files` makes the content of each download but the figure's, by extension."""

    html: str
    figure: Callable[[], "Figure"]
    files: Mapping[str, Callable[[], str]]

    def picture(self, extension: str) -> bytes:
        """The figure, as "png" or "pdf"."""
        content = io.BytesIO()
        with _drawing:
            self.figure().savefig(content, format=extension, dpi=PICTURE_DPI)
        return content.getvalue()

    def file(self, extension: str) -> str | bytes:
        return self.picture(extension) if extension == "pdf" else self.files[extension]()


def _paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def _saved(result: Any) -> str:
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := Path(folder, "result.json"))
        return path.read_text("utf-8")


def _key(result: Any) -> str:
    """What the symbols of the tests stand for."""
    symbols = names(result.design.stats)
    rows = [Row((symbols[item.key],), (Cell(catalogue.describe(item.identity)),)) for item in result.design.stats]
    table = to_html(Table("", [Stub("Symbol")], [("Test",)], [Section(rows)]))
    return f'<details class="key"{" open" * (len(rows) <= _OPEN_KEY)}><summary>The tests</summary>{table}</details>'


def of_result(result: Any, heading: str = "", appendix: str = "") -> Outcome:
    files = {"tex": result.to_latex, "csv": result.to_csv, "json": lambda: _saved(result)}
    return Outcome(_paragraph(heading) + result.to_html() + _key(result) + appendix, result.plot, files)


def of_reproduction(found: gp.Reproduction) -> Outcome:
    if not found.compared:
        return of_result(found.result, appendix=_paragraph(found.verdict))
    beside = f"<details><summary>The paper's values beside ours</summary>{found._side_by_side.to_html()}</details>"
    return of_result(found.result, found.verdict, beside)


def of_sample(values: Vector, caption: str, figure: Callable[[], "Figure"]) -> Outcome:
    first = "".join(f"<span>{value:.6g}</span> " for value in values[:_SHOWN_VALUES])
    lead = f". The first {_SHOWN_VALUES}:" if len(values) > _SHOWN_VALUES else ":"
    files = {"csv": lambda: "\n".join(["x", *map(repr, values.tolist()), ""])}
    return Outcome(f'{_paragraph(caption + lead)}<div class="values">{first}</div>', figure, files)
