"""Many p-values."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..common.messages import brief
from ..figures.pvalue_functions import Columns
from ..figures.pvalue_origins import ORIGINS, origins_of
from ..figures.pvalues import level_plot
from ..tables.layouts.pvalues import pvalues_layout
from ..tables.options import Options
from ..tables.table import Table
from .base import Result
from .parameters import shared

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@shared
@dataclass(frozen=True, eq=False, repr=False)
class PValues(Result, kind="pvalues"):
    """P-values of several tests on the same samples.

    Attributes
    ----------
    {design}
    n : int
        The sample size.
    values : numpy.ndarray
        Read-only, with a row for each sample and a column for each statistic. A failed replicate is NaN.

    See Also
    --------
    gofpower.many_pval : The call that returns one.
    gofpower.calc_fx : Their distribution functions.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1)
    >>> found.values.shape
    (500, 2)
    """

    n: int
    values: np.ndarray

    def __post_init__(self) -> None:
        if len(self.design.laws) != 1 or not self.values.size or self.values.shape[1:] != (len(self.design.stats),):
            raise ValueError("p-values need one law, and a column for each statistic")
        self.values.flags.writeable = False

    def _layout(self, options: Options) -> Table:
        return pvalues_layout(self.design, self.n, self.values, options)

    def to_frame(self) -> "pd.DataFrame":
        """The p-values, with a row for each sample.

        Returns
        -------
        pandas.DataFrame
            A column for each test, headed by its text.

        See Also
        --------
        gofpower.calc_fx : The share of them at or below each level.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1)
        >>> list(found.to_frame())
        ['laplace_anderson_darling', 'laplace_cramer_von_mises']
        """
        import pandas as pd

        values, keys, origins = self._pvalue_columns()
        frame = pd.DataFrame(values.copy(), columns=keys)
        frame.attrs[ORIGINS] = {key: origin._asdict() for key, origin in zip(keys, origins, strict=True)}
        return frame

    def _pvalue_columns(self) -> Columns:
        return Columns(self.values, [item.key for item in self.design.stats], origins_of(self.design, self.n))

    @shared
    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: Literal["pvalue", "discrepancy"] = "pvalue",
        zoom: float | None = None,
        band: bool = True,
        title: str | None = None,
    ) -> "Figure":
        """Draw the share of samples that each test rejects, against the nominal level.

        Parameters
        ----------
        {ax}
        kind : {"pvalue", "discrepancy"}, default "pvalue"
            "discrepancy" takes the level from each share, which shows small errors of size.
        {zoom}
        {band}
        {title}

        Returns
        -------
        matplotlib.figure.Figure

        See Also
        --------
        gofpower.plot_pvalue, gofpower.plot_discrepancy : The same, from a frame too.

        Examples
        --------
        >>> import gofpower as gp
        >>> found = gp.many_pval("laplace", [42, 43], n=50, N=500, seed=1)
        >>> found.plot(zoom=0.1).axes[0].get_xlabel()
        'Nominal level'
        """
        if kind not in ("pvalue", "discrepancy"):
            raise ValueError(f"kind must be 'pvalue' or 'discrepancy', not {brief(kind)}")
        return level_plot(self._pvalue_columns(), ax, zoom, band, title, discrepancy=kind == "discrepancy")
