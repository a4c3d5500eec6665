"""A table of simulated power."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..common.messages import brief
from ..estimation.standings import Standing, standings
from ..figures.power import PowerPlot
from ..records.rows import Correlation, PowerRow
from ..tables.layouts.power import power_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import RowResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class PowerTable(RowResult[PowerRow], kind="power"):
    """Power, with errors that count both the samples of each law and the simulated critical values."""

    _columns = ("law", "n", "level", "stat", "power", "se", "ci_low", "ci_high", "failed")

    _rows: tuple[PowerRow, ...]
    _correlations: tuple[Correlation, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        keys = {item.key for item in self.design.stats}
        for part in self._correlations:
            size = len(part.stats) * (2 if part.law is None or part.bootstrap else 1)
            if not keys.issuperset(part.stats) or part.matrix.shape != (size, size) or np.isinf(part.matrix).any():
                raise ValueError("the correlations do not match the statistics")

    def _layout(self, options: Options) -> Table:
        return power_layout(self.design, self._rows, self._correlations, options)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each law, n, level and statistic. `power` is a proportion.

        Grouped laws add `group`, a power curve adds its parameter, and `precision=` adds `M` and `M_null`.
        """
        frame, laws = super().to_frame(), {item.key: item for item in self.design.laws}
        if any(item.group for item in laws.values()):
            frame["group"] = [laws[row.law].group for row in self._rows]
        if varied := self.design.varied:
            frame[f"law_{varied}" if varied in frame else varied] = [laws[row.law].position for row in self._rows]
        if self.design.precision is not None:
            frame["M"] = [row.replicates for row in self._rows]
            frame["M_null"] = [row.null_replicates for row in self._rows]
        return frame

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: str = "auto",
        laws: Any = None,
        stats: Any = None,
        n: Any = None,
        levels: Any = None,
        highlight: Any = None,
        title: str | None = None,
    ) -> "Figure":
        """Draw the power, with its 95% intervals.

        Parameters
        ----------
        ax
            Axes to draw on, if the figure has one panel.
        kind
            "lines" is power against n with a panel for each law, or against the parameter of a power curve.
            "dots" and "heatmap" list the laws, with a panel for each n and level. "auto" suits the size of the study.
        laws, stats, n, levels
            One or a list, to show a part of the table. `laws` may name a group.
        highlight
            Tests to set off from the rest. By default those that are the user's own; False for none.
        title
            Plain text. "" leaves it out.
        """
        return PowerPlot(self.design, self._rows, laws, stats, n, levels, highlight).draw(ax, kind, title)

    def summary(self) -> "pd.DataFrame":
        """Average power, average gap and worst gap over the laws. A gap is the best power in a row less this test's."""
        import pandas as pd

        found = standings(self.design, self._rows, self._correlations, ["n", "level"], compared=False)
        rows = [(*key, s.stat, s.average_power, s.average_gap, s.worst_gap) for key in found for s in found[key]]
        return pd.DataFrame(rows, columns=["n", "level", "stat", "average_power", "average_gap", "worst_gap"])

    def ranking(self, by: str | Iterable[str] = ()) -> "pd.DataFrame":
        """The tests in order of average power: overall, or within each "group", "n" or "law" that `by` names.

        `se_difference` is the standard error of a test's distance from the first, and `tied_with_best` says that
        this distance is within Monte Carlo noise. They use the pairing of the samples if the table was made by
        `compare` or with `paired=True`; otherwise they treat the tests as independent, and mark more ties.
        """
        import pandas as pd

        names = [by] if isinstance(by, str) else list(dict.fromkeys(by))
        if unknown := [name for name in names if name not in ("group", "n", "law")]:
            raise ValueError(f"by must name 'group', 'n' or 'law', not {brief(unknown[0])}")
        rows = []
        for key, found in standings(self.design, self._rows, self._correlations, [*names, "level"]).items():
            for standing in sorted(found, key=lambda s: (np.isnan(s.average_power), -np.nan_to_num(s.average_power))):
                ahead = sum(other.average_power > standing.average_power for other in found)
                rows.append((*key, None if np.isnan(standing.average_power) else ahead + 1, *standing))
        return pd.DataFrame(rows, columns=[*names, "level", "rank", *Standing._fields]).astype({"rank": "Int64"})
