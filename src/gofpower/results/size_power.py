"""P-values under an alternative, together with those under the null."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ..common.messages import brief
from ..figures.pvalues import size_power_plot
from ..tables.layouts.pvalues import size_power_layout
from ..tables.options import Options
from ..tables.table import Table
from .parameters import shared
from .pvalues import PValues

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@shared
@dataclass(frozen=True, eq=False, repr=False)
class SizePower(PValues, kind="size_power"):
    """The `PValues` of an alternative, with those of the null law. Its plot is power against true size.

    Attributes
    ----------
    {design}
    n, values
        Those of the alternative, as in `PValues`.
    null : PValues
        The p-values of the same tests on samples from the null law.

    See Also
    --------
    gofpower.run_study : With `size_power = true`, the call that returns one.

    Examples
    --------
    >>> import gofpower as gp
    >>> keys = {"law": "normal", "null": "laplace", "stats": 42, "n": 50, "N": 500, "size_power": True}
    >>> found = gp.Study({"format": 1, "kind": "pvalues", **keys}).run(seed=1)
    >>> found.null.values.shape
    (500, 1)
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

    @shared
    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: Literal["sizepower", "pvalue", "discrepancy"] = "sizepower",
        zoom: float | None = None,
        band: bool = True,
        title: str | None = None,
    ) -> "Figure":
        """Draw power against true size.

        Parameters
        ----------
        {ax}
        kind : {"sizepower", "pvalue", "discrepancy"}, default "sizepower"
            The last two show the p-values of the alternative alone, as `PValues.plot` does.
        {zoom}
        band : bool, default True
            Shade around each curve a band that holds the whole true curve 95% of the time.
        {title}

        Returns
        -------
        matplotlib.figure.Figure

        See Also
        --------
        gofpower.plot_sizepower : The same, from two results or frames.

        Examples
        --------
        >>> import gofpower as gp
        >>> keys = {"law": "normal", "null": "laplace", "stats": 42, "n": 50, "N": 500, "size_power": True}
        >>> found = gp.Study({"format": 1, "kind": "pvalues", **keys}).run(seed=1)
        >>> len(found.plot().axes)
        1
        """
        if kind not in ("sizepower", "pvalue", "discrepancy"):
            raise ValueError(f"kind must be 'sizepower', 'pvalue' or 'discrepancy', not {brief(kind)}")
        if kind != "sizepower":
            return super().plot(ax, kind=kind, zoom=zoom, band=band, title=title)
        return size_power_plot(self._pvalue_columns(), self.null._pvalue_columns(), ax, zoom, band, title)

    def _layout(self, options: Options) -> Table:

        power, size = super()._layout(options), self.null._layout(options)
        return size_power_layout(self.design, power, self.null.design, size, self.n)
