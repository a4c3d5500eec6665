"""Many p-values, and their empirical distribution functions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..catalog.alter import Alter
from ..catalog.errors import brief
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band
from ..report.options import Options
from ..report.table import Symbol, Table
from .base import Result
from .layouts import pvalues_layout
from .wording import names

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


ORIGINS = "gofpower"
"""The key of a frame's `attrs` under which it keeps each column's `Origin`."""


class Origin(NamedTuple):
    """What a figure needs to know of one test's p-values, as plain data. None is unknown, or does not apply.

    `rule` says how a statistic became a p-value, `M` and `null_seed` identify the null sample that it was looked up
    in, and `N` counts the p-values that are not NaN.
    """

    plain: str
    latex: str | None = None
    law: str | None = None
    law_latex: str | None = None
    n: int | None = None
    rule: str | None = None
    two_sided: bool = False
    M: int | None = None
    null_seed: int | None = None
    N: int | None = None
    failed: int = 0

    @property
    def name(self) -> str | Symbol:
        return self.plain if self.latex is None else Symbol(self.plain, self.latex)

    @property
    def law_name(self) -> str | Symbol:
        return str(self.law) if self.law_latex is None else Symbol(str(self.law), self.law_latex)


@dataclass(frozen=True, eq=False, repr=False)
class PValues(Result, kind="pvalues"):
    """P-values of several tests on the same samples, from `many_pval`.

    Attributes
    ----------
    values
        Read-only, with a row for each sample and a column for each statistic. A failed replicate is NaN.
    """

    n: int
    values: np.ndarray

    def __post_init__(self) -> None:
        if len(self.design.laws) != 1 or not self.values.size or self.values.shape[1:] != (len(self.design.stats),):
            raise ValueError("p-values need one law, and a column for each statistic")
        self.values.flags.writeable = False

    def _layout(self, options: Options) -> Table:
        return pvalues_layout(self, options)

    def to_frame(self) -> "pd.DataFrame":
        """A column for each statistic and a row for each sample."""
        import pandas as pd

        frame = pd.DataFrame(self.values.copy(), columns=[item.key for item in self.design.stats])
        frame.attrs[ORIGINS] = {key: origin._asdict() for key, origin in zip(frame, self._origins(), strict=True)}
        return frame

    def _origins(self) -> list[Origin]:
        design, (law,), origins = self.design, self.design.laws, []
        for item, name in zip(design.stats, names(design.stats).values(), strict=True):
            null = design.null or item.null
            rule = "its formula" if design.M_null is None else f"samples of {null or 'the fitted law'}"
            rule += "" if design.model is None else f" with the model {design.model}"
            plain, latex = (name, None) if isinstance(name, str) else (name.plain, name.math)
            seed = design.seed if null and design.M_null else None
            origins.append(
                Origin(plain, latex, law.title, law.label, self.n, rule, item.alter == 0, design.M_null, seed)
            )
        return origins

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        kind: str = "pvalue",
        zoom: float | None = None,
        band: bool = True,
        title: str | None = None,
    ) -> "Figure":
        """`gofpower.plot_pvalue`, or `gofpower.plot_discrepancy` with `kind="discrepancy"`."""
        from .pvalue_plots import plot_discrepancy, plot_pvalue  # that module imports this one

        if kind not in ("pvalue", "discrepancy"):
            raise ValueError(f"kind must be 'pvalue' or 'discrepancy', not {brief(kind)}")
        return (plot_pvalue if kind == "pvalue" else plot_discrepancy)(self, ax, zoom=zoom, band=band, title=title)


def monte_carlo_pvalues(observed: Any, null_values: Vector, alter: Alter) -> Vector:
    """(1 + the null values at least as extreme)/(M + 1), ties included. A two-sided one doubles the smaller tail."""
    ordered = np.sort(null_values)
    ordered = ordered[: np.searchsorted(ordered, np.nan)]
    if not ordered.size:
        return np.full(np.shape(observed), np.nan)
    quartiles = np.abs(ordered[[ordered.size // 4, 3 * ordered.size // 4]])
    # The smaller quartile: a statistic that spans many orders of magnitude must not tie with all its small values.
    low, high = tie_band(observed, min(quartiles[np.isfinite(quartiles) & (quartiles > 1e-12)], default=0.0))
    left = np.searchsorted(ordered, high, "right") if alter.rejects_left else ordered.size
    right = ordered.size - np.searchsorted(ordered, low, "left") if alter.rejects_right else ordered.size
    tail = (1 + np.minimum(left, right)) / (ordered.size + 1)
    return np.where(np.isnan(observed), np.nan, np.minimum(2 * tail, 1) if alter is Alter.TWO_SIDED else tail)
