"""P-values under an alternative, together with those under the null."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..common.messages import brief
from ..figures.pvalues import size_power_plot
from ..tables.layouts.pvalues import size_power_layout
from ..tables.options import Options
from ..tables.table import Table
from .pvalues import PValues

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class SizePower(PValues, kind="size_power"):
    """The `PValues` of an alternative, from a study with `size_power = true`. Its plot is power against true size.

    Attributes
    ----------
    null
        The p-values of the same tests on samples from the null law.
    """

    null: PValues

    def __post_init__(self) -> None:
        super().__post_init__()
        if [item.key for item in self.null.design.stats] != [item.key for item in self.design.stats]:
            raise ValueError("the null's p-values are not of the same statistics")

    @property
    def alternative(self) -> PValues:
        """Its own p-values alone."""
        return PValues(self.design, self.n, self.values)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: str = "sizepower",
        zoom: float | None = None,
        band: bool = True,
        title: str | None = None,
    ) -> "Figure":
        """`gofpower.plot_sizepower`. The kinds "pvalue" and "discrepancy" show the alternative's p-values alone."""
        if kind not in ("sizepower", "pvalue", "discrepancy"):
            raise ValueError(f"kind must be 'sizepower', 'pvalue' or 'discrepancy', not {brief(kind)}")
        if kind != "sizepower":
            return super().plot(ax, kind=kind, zoom=zoom, band=band, title=title)
        return size_power_plot(self._pvalue_columns(), self.null._pvalue_columns(), ax, zoom, band, title)

    def _layout(self, options: Options) -> Table:

        power, size = super()._layout(options), self.null._layout(options)
        return size_power_layout(self.design, power, self.null.design, size, self.n)
