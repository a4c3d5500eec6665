"""A figure of one panel or many, with a title and a legend that covers no data."""

import math
from typing import TYPE_CHECKING, Any

from ...common.messages import brief
from ...tables.table import Text
from . import single_panel
from .text_labels import inches, lettered, write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 6.4
"""Inches: the text width of an ordinary page."""

SMALL, NORMAL = 8, 9
"""Sizes of type, in points."""

MOST_PANELS = 150
_LONGEST_TITLE = 110


def chosen_title(title: Any, default: Text) -> Text:
    """The user's title, or the default one."""
    if title is not None and not isinstance(title, str):
        raise TypeError(f"title must be text, or None, not {brief(title)}")
    return default if title is None else title


def _twins(ax: Any) -> list[Any]:
    """These axes, and those of a second y scale."""
    return [each for each in ax.get_shared_x_axes().get_siblings(ax) if each.bbox.bounds == ax.bbox.bounds]


def _covers_data(ax: Any, legend: Any) -> bool:
    box = legend.get_window_extent()
    if not (ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max)):
        return True
    box = box.padded(0.03 * ax.bbox.height)  # the user's layout may yet shrink the axes
    for each in _twins(ax):
        paths = [(artist, artist.get_path()) for artist in (*each.lines, *each.patches)]
        paths += [(artist, path) for artist in each.collections for path in artist.get_paths()]
        if any(a.get_transform().transform_path(path).intersects_bbox(box, a not in each.lines) for a, path in paths):
            return True
        if any(box.count_contains(a.get_offset_transform().transform(a.get_offsets())) for a in each.collections):
            return True
    return False


class Sheet:
    """Panels to draw on: the user's axes, or new ones in rows."""

    def __init__(
        self,
        ax: Any,
        count: int = 1,
        *,
        columns: int | None = None,
        size: tuple[float, float] | None = None,
        sharex: bool = True,
        sharey: bool = True,
        advice: str = "",
    ) -> None:
        single_panel.check_axes(ax)
        if ax is not None and count > 1:
            raise ValueError(f"ax holds one panel, and this figure has {count}: {advice}")
        if count > MOST_PANELS:
            raise ValueError(f"a figure holds {MOST_PANELS} panels at most, and this one has {count}: {advice}")
        self.own, self._sharex, self._sharey = ax is None, sharex, sharey
        self.columns = columns or (count if count < 4 else 2 if count == 4 else 3 if count < 10 else 4 + (count > 16))
        self._keys: list[tuple[Any, Text]] = []
        self.figure: Any = None if ax is None else ax.figure.figure
        self.axes: list[Any] = [ax]
        if ax is None:
            rows, width = math.ceil(count / self.columns), max(WIDTH, (1.5 if sharey else 1.9) * self.columns)
            height = 3.9 if count == 1 else 0.7 + rows * max(0.78 * width / self.columns, 1.3)
            self.figure = single_panel.new_figure(*(size or (width, height)))
            self.axes = [self.figure.add_subplot(rows, self.columns, k + 1) for k in range(count)]
            for each in self.axes:
                each.spines[["top", "right"]].set_visible(False)
                each.tick_params(which="both", labelsize=SMALL)

    def heading(self, ax: Any, text: Text) -> None:
        """Name one panel of several, in type that fits its width."""
        room = (self.figure.get_figwidth() - 0.6) / self.columns - 0.2
        longest = max(int(16 * room), 12)
        string, properties = lettered(text, longest)
        ax.set_title(string, fontsize=NORMAL * min(1, room / max(inches(text, NORMAL, longest), 0.1)), **properties)

    def label_axes(self, across: Text, up: Text) -> None:
        """Label the outer panels. Those that share a scale show its numbers once."""
        for k, ax in enumerate(self.axes):
            lowest, first = k + self.columns >= len(self.axes), k % self.columns == 0
            for axis, text, outer in ((ax.xaxis, across, lowest), (ax.yaxis, up, first)):
                if outer:
                    write(axis.label, text)
                if self.own:
                    axis.label.set_fontsize(NORMAL)
            if self._sharex and not lowest:
                ax.tick_params(which="both", labelbottom=False)
            if self._sharey and not first:
                ax.tick_params(which="both", labelleft=False)

    def key(self, handle: Any, text: Text) -> None:
        """Add to the legend, once for each text."""
        if all(text != known for _, known in self._keys):
            self._keys.append((handle, text))

    def _legend(self, parent: Any, **place: Any) -> Any:
        handles = [handle for handle, _ in self._keys]
        legend = parent.legend(handles, ["-"] * len(handles), frameon=False, fontsize=SMALL, handlelength=3.2, **place)
        for artist, (_, text) in zip(legend.get_texts(), self._keys, strict=True):
            write(artist, text)
        return legend

    def _legend_below(self) -> None:
        widths, (width, height) = [inches(text, SMALL) + 0.62 for _, text in self._keys], self.figure.get_size_inches()

        def needed(columns: int) -> float:
            rows, longer = divmod(len(widths), columns)
            starts = [k * rows + min(k, longer) for k in range(columns + 1)]
            return sum(max(widths[starts[k] : starts[k + 1]]) for k in range(columns))

        fitting = max((k for k in range(1, len(widths) + 1) if needed(k) < width - 0.1), default=1)
        rows = math.ceil(len(widths) / fitting)
        columns = min(
            k for k in range(1, fitting + 1) if k * rows >= len(widths) and (k == fitting or needed(k) < width)
        )
        self._legend(self.figure, loc="outside lower center", ncols=columns, columnspacing=1.4)
        self.figure.set_size_inches(width, height + 0.1 + 0.2 * rows)

    def _legend_on_axes(self) -> None:
        ax = self.axes[0]
        ax.get_xlim(), ax.get_ylim()  # settles the limits, which the test of each corner needs
        for corner in ("upper left", "lower right", "upper right", "lower left"):
            if not _covers_data(ax, self._legend(ax, loc=corner)):
                return
        limits = {each: each.get_ylim() for each in _twins(ax)}
        for columns in (2, 1):  # no corner is free, so make room above the data
            legend = self._legend(ax, loc="upper center", ncols=columns)
            taken = (ax.bbox.y1 - legend.get_window_extent().y0) / ax.bbox.height + 0.04
            for each, (bottom, top) in limits.items():
                each.set_ylim(bottom, bottom + (top - bottom) / (1 - min(taken, 0.4)))
            if not _covers_data(ax, legend):
                return
        for each, before in limits.items():
            each.set_ylim(before)
        beside = (1.01 if len(limits) == 1 else 1.25, 1)
        self._legend(ax, loc="upper left", bbox_to_anchor=beside, ncols=math.ceil(len(self._keys) / 16))

    def finish(self, title: Text) -> "Figure":
        """Add the title and the legend."""
        string, properties = lettered(title, _LONGEST_TITLE)
        if string and self.own:
            fit = (self.figure.get_figwidth() - 0.2) / max(inches(title, 10, _LONGEST_TITLE), 0.1)
            self.figure.suptitle(string, fontsize=10 * min(fit, 1), **properties)
        elif string:
            self.axes[0].set_title(string, fontsize=NORMAL, **properties)
        if self._keys:
            self._legend_below() if self.own else self._legend_on_axes()
        return self.figure
