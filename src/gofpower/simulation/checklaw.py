"""See that a law's draws follow its density."""

from typing import TYPE_CHECKING, Any

from ..catalog.law import law as as_law
from ..common import checks
from ..figures.drawing.histogram import Histogram
from ..figures.drawing.multi_panel import Sheet, chosen_title
from ..records.items import law_item
from ..tables.names import names
from ..tables.table import Symbol
from .one_sample import gensample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_DRAWS = 10_000_000


def checklaw(
    law: Any, *, size: int = 100_000, seed: Any = None, ax: "Axes | None" = None, title: str | None = None
) -> "Figure":
    """A histogram of one sample of `size` draws, from 10 to ten million, with the law's density if it has one.

    Values that have a probability of their own stand as stems. Far tails are left out, and the legend says how much.

    Examples
    --------
    >>> len(checklaw("gamma(2)", size=1000, seed=1).axes)
    1
    """
    chosen, size = as_law(law), checks.whole_number("size", size, 10)
    if size > _MOST_DRAWS:
        raise ValueError(f"size must be at most {_MOST_DRAWS:,}, not {size:,}")
    sheet, heading = Sheet(ax), chosen_title(title, *names([law_item(chosen)]).values())
    histogram = Histogram(gensample(chosen, size, seed=seed), Symbol("x", "x"), chosen.support())
    histogram.draw(sheet, f"{size:,} draws", chosen.pdf, chosen.cdf)
    return sheet.finish(heading)
