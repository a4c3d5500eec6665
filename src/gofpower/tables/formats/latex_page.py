"""The page that a table must fit, and the styles in which it can be set."""

import re
from typing import Any, NamedTuple

from ...common.checks import check_range, switch
from ...common.messages import brief

NARROWEST_COLUMN = 222
"""Points: a column of elsarticle's `3p`. Those of `article` and IEEEtran are wider."""

_WIDTHS = {"column": NARROWEST_COLUMN, "page": 468}
_WIDEST_COLUMN = 300
_HEIGHT = 540  # of the 550 points of `article`, and less than in the journals' classes
_ARTICLE = {10: 345, 11: 360, 12: 390}

_COMMANDS = ("", r"\small", r"\footnotesize", r"\scriptsize")
NOTES = _COMMANDS.index(r"\footnotesize")


class Font(NamedTuple):
    """Its widths relative to 10-point type, and its line height in points."""

    scale: float
    line: float


_7, _8, _9, _10, _11, _12 = map(Font, (0.81, 0.855, 0.93, 1, 1.095, 1.18), (8, 9.5, 11, 12, 13.6, 14.5))
_FONTS = {10: (_10, _9, _8, _7), 11: (_11, _10, _9, _8), 12: (_12, _11, _10, _8)}


class Style(NamedTuple):
    """A way to set a table, and what it costs in legibility, on the scale of a `Judge`.

    `size` counts down from the size of the text, `padding` is `\\tabcolsep`, and `heading` is the width at which
    headings wrap. `turned` sets the lowest headings on end, and `grouped` puts space between groups of columns.
    """

    cost: float
    size: int
    padding: float
    heading: float = 85
    turned: bool = False
    grouped: bool = True

    @property
    def command(self) -> str:
        return _COMMANDS[self.size]


STYLES = (
    Style(0, 0, 6),
    Style(0.05, 1, 4),
    Style(0.15, 2, 3),
    Style(0.25, 2, 2, 40),
    Style(0.6, 3, 3),
    Style(0.65, 3, 2, 40),
    Style(0.7, 3, 1.5, 20),
    Style(0.75, 2, 3, turned=True),
    Style(0.9, 3, 2, turned=True),
    Style(0.95, 3, 1.5, turned=True),
)

LONG_RUN_STYLES = tuple(style for style in STYLES if (style.size, style.padding) == (2, 3))
"""For a table of many pages, which no style would bring onto one."""


class Page(NamedTuple):
    """The room for a float, in points, and the size of the document's type."""

    width: float
    height: float
    points: int = 10

    def font(self, size: int) -> Font:
        return _FONTS[self.points][size]


class Paper(NamedTuple):
    """What the user asked for. A table is made to fit the first of `pages`, and the others too where it can."""

    width: float
    font_size: int
    landscape: bool
    pages: tuple[Page, ...]

    @classmethod
    def checked(cls, width: Any, font_size: Any, landscape: Any) -> "Paper":
        if isinstance(width, str) and width not in _WIDTHS:
            raise ValueError(f"width must be a number of points, 'column' or 'page', not {brief(width)}")
        width = _WIDTHS[width] if isinstance(width, str) else width
        check_range("width (in points)", width, 200, 2000)
        if font_size is not None:
            check_range("font_size", font_size, 10, 12, whole=True)
        widths = _ARTICLE if width == _ARTICLE[10] and font_size is None else {int(font_size or 10): float(width)}
        turned = switch("landscape", landscape)
        pages = tuple(Page(_HEIGHT, w - 5, size) if turned else Page(w, _HEIGHT, size) for size, w in widths.items())
        return cls(width, pages[0].points, turned, pages)

    def environment(self, table_width: float) -> str:
        """The starred float spans two columns, and is the plain one in a document that has one."""
        spans = self.width > _WIDEST_COLUMN and (self.landscape or table_width > NARROWEST_COLUMN)
        return "sideways" * self.landscape + "table" + "*" * spans


def checked_label(label: object) -> str:
    """The key of a float, or "" for none."""
    if not isinstance(label, str | None):
        raise TypeError(f"label must be text, not {brief(label)}")
    if label is not None and not re.fullmatch(r"[A-Za-z0-9:._/+ -]+", label):
        raise ValueError(f"label must be made of ASCII letters, digits, spaces and : . _ / + -, not {brief(label)}")
    return label or ""
