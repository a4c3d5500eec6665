"""Lines that differ in colour, dashes and marker at once, so that any one of the three tells them apart."""

from typing import Any

from .single_panel import BLUE

# Okabe and Ito's colours for colour-blind readers, with a dark grey for the yellow that white paper swallows.
_COLOURS = (BLUE, "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.3, 1, 1.3), (8, 2), (4, 1.2, 1, 1.2, 1, 1.2), (2, 2), (7, 1.3, 2.5, 1.3))
_MARKERS = "os^Dv<P>X"

DISTINCT = len(_COLOURS)
"""How many lines one panel can hold before colours repeat."""

RIVAL: dict[str, Any] = {"color": "#b0b0b0", "linewidth": 0.7, "marker": "o", "markersize": 2.5, "zorder": 1.8}
"""For the tests that a highlighted one is seen against."""

ENVELOPE: dict[str, Any] = {
    "color": "#333333",
    "linewidth": 3.5,
    "alpha": 0.35,
    "marker": "_",
    "markersize": 9,
    "zorder": 1.5,
}
"""For the highest power that any test can have: a band, in no test's colour."""


def style(number: int, bold: bool = False) -> dict[str, Any]:
    """Properties of a line. No two of the first 72 share both dashes and marker."""
    dashes = _DASHES[number % DISTINCT]
    return {
        "color": _COLOURS[number % DISTINCT],
        "linestyle": (0, dashes) if dashes else "-",
        "marker": _MARKERS[number % len(_MARKERS)],
        "linewidth": 2.2 if bold else 1.2,
        "markersize": 6 if bold else 4,
        "markeredgewidth": 0.9,
        "markerfacecolor": _COLOURS[number % DISTINCT] if bold else "none",
        "zorder": 3 if bold else 2,
    }
