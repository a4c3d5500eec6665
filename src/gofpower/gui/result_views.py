"""What a run leaves for the page: a table, a figure and files."""

import html
import io
import tempfile
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import gofpower as gp

from ..numerics.arrays import Vector

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Looks: TypeAlias = Mapping[str, str]
"""The options of `to_html` and `to_latex` that were chosen on the page."""

PICTURE_DPI = 192
_SHOWN_VALUES = 20
_drawing = threading.Lock()  # Matplotlib's parser of mathematics is shared by all threads


@dataclass(frozen=True)
class Outcome:
    """`picture` gives the figure as "png" or "pdf", and `files` each other download, by extension.

    `options` names those of `Looks` that apply to it.
    """

    html: Callable[[Looks], str]
    picture: Callable[[str], bytes]
    files: Mapping[str, Callable[[Looks], str]]
    options: tuple[str, ...] = ()

    def file(self, extension: str, looks: Looks | None = None) -> str | bytes:
        return self.picture(extension) if extension == "pdf" else self.files[extension](looks or {})


def picture_of(figure: Callable[[], "Figure"], extension: str) -> bytes:
    content = io.BytesIO()
    with _drawing:
        figure().savefig(content, format=extension, dpi=PICTURE_DPI)
    return content.getvalue()


def _paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def _saved(result: Any) -> str:
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := Path(folder, "result.json"))
        return path.read_text("utf-8")


def of_result(result: Any, heading: str = "", appendix: str = "") -> Outcome:
    has_layouts = isinstance(result, gp.PowerTable | gp.CriticalValues)
    return Outcome(
        lambda looks: _paragraph(heading) + result.to_html(**looks) + appendix,
        partial(picture_of, result.plot),
        {
            "tex": lambda looks: result.to_latex(**looks),
            "csv": lambda _: result.to_csv(),
            "json": lambda _: _saved(result),
        },
        ("layout",) * has_layouts + ("rivals",) * bool(result.design.proposed),
    )


def of_reproduction(found: gp.Reproduction) -> Outcome:
    if not found.compared:
        return of_result(found.result, appendix=_paragraph(found.verdict))
    beside = f"<details><summary>The paper's values beside ours</summary>{found._side_by_side.to_html()}</details>"
    return of_result(found.result, found.verdict, beside)


def of_sample(values: Vector, caption: str, pictures: Mapping[str, bytes] | str) -> Outcome:
    """`pictures` are by extension, or say why there are none."""

    def picture(extension: str) -> bytes:
        if isinstance(pictures, str):
            raise ValueError(pictures)
        return pictures[extension]

    first = "".join(f"<span>{value:.6g}</span> " for value in values[:_SHOWN_VALUES])
    lead = f". The first {_SHOWN_VALUES}:" if len(values) > _SHOWN_VALUES else ":"
    shown = f'{_paragraph(caption + lead)}<div class="values">{first}</div>'
    return Outcome(lambda _: shown, picture, {"csv": lambda _: "\n".join(["x", *map(repr, values.tolist()), ""])})
