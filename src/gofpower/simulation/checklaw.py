"""See that a law's draws follow its density."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..catalog.keys import LawKey
from ..catalog.law import law as as_law
from ..common import checks
from ..engine.options import Seed
from ..figures.drawing.histogram import Histogram
from ..figures.drawing.multi_panel import Sheet, chosen_title
from ..records.items import law_item
from ..tables.names import names
from ..tables.table import Symbol
from .one_sample import gensample
from .parameters import shared

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_DRAWS = 10_000_000


@shared
def checklaw(
    law: LawKey, *, size: int = 100_000, seed: Seed = None, ax: Axes | None = None, title: str | None = None
) -> Figure:
    """Draw a histogram of one sample from a law, with its density if it has one.

    Values that have a probability of their own stand as stems. Far tails are left out, and the legend says how much.

    Parameters
    ----------
    {law}
    size : int, default 100,000
        The number of draws, from 10 to ten million.
    seed : int or numpy.random.Generator, optional
        Fixes the draws. By default each call makes new ones.
    ax : matplotlib.axes.Axes, optional
        Axes to draw on. By default a new figure is made.
    title : str, optional
        Plain text. By default, the name of the law.

    Returns
    -------
    matplotlib.figure.Figure
        Write it to a file with `savefig`.

    See Also
    --------
    checkstat : A report on a statistic.
    gensample : The draws themselves.

    Examples
    --------
    >>> import gofpower as gp
    >>> len(gp.checklaw("gamma(2)", size=1000, seed=1).axes)
    1
    """
    chosen, size = as_law(law), checks.whole_number("size", size, 10)
    if size > _MOST_DRAWS:
        raise ValueError(f"size must be at most {_MOST_DRAWS:,}, not {size:,}")
    sheet, heading = Sheet(ax), chosen_title(title, *names([law_item(chosen)]).values())
    histogram = Histogram(gensample(chosen, size, seed=seed), Symbol("x", "x"), chosen.support())
    histogram.draw(sheet, f"{size:,} draws", chosen.pdf, chosen.cdf)
    return sheet.finish(heading)
