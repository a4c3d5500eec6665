"""A figure of one panel, made without pyplot, for the plots of a user's own data."""

from typing import TYPE_CHECKING, Any

from ...common.messages import brief

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, RED, GREY = "#0072b2", "#c1272d", "#666666"


def new_figure(width: float, height: float) -> "Figure":
    """An empty figure, of this size in inches."""
    from .notebook_figure import NotebookFigure

    return NotebookFigure(figsize=(width, height), layout="constrained")


def check_axes(ax: Any) -> None:
    """Refuse an `ax` that cannot be drawn on."""
    from matplotlib.axes import Axes

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be Matplotlib axes, or None, not {brief(ax)}")


def panel(ax: Any, title: str, xlabel: str, ylabel: str, square: bool = False) -> tuple["Figure", "Axes"]:
    """The user's axes or new ones, with their figure. The title and labels are plain text."""
    check_axes(ax)
    if ax is None:
        ax = (new_figure(5, 5) if square else new_figure(6.4, 4)).subplots()
    for write, text in ((ax.set_title, title), (ax.set_xlabel, xlabel), (ax.set_ylabel, ylabel)):
        write(text, parse_math=False, usetex=False)
    return ax.figure.figure, ax
