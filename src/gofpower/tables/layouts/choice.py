"""Choose among the layouts of a table."""

import math
from collections.abc import Callable, Sequence

from ..table import Judge, Table

MOST_ACROSS = 15
"""On a screen, which has no pages, more tests than this go down the side."""


def best_fit(judge: Judge, layouts: Sequence[tuple[float, Callable[[], list[Table]]]]) -> list[Table]:
    """The layout that fits best. Each comes with a handicap, on the scale of `judge`, and the least goes first."""
    best: list[Table] = []
    least = math.inf
    for handicap, layout in layouts:
        if handicap < least and (cost := handicap + judge(tables := layout())) < least:
            best, least = tables, cost
    return best
