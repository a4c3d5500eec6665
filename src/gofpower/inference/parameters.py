"""The types and the help text of the parameters that many procedures share."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike

from ..common.docstrings import SharedParameters
from ..common.floats import Numbers
from ..simulation.data_parameters import data_parameters

Categories: TypeAlias = ArrayLike | Sequence[Hashable]
"""A label of any kind for each observation."""

Scores: TypeAlias = Numbers | Mapping[Any, float]
"""A number for each group, in order or by label, or for each observation."""


class HasCdf(Protocol):
    """A law of gofpower, of SciPy or of another library."""

    @property
    def cdf(self) -> Callable[..., ArrayLike]: ...


Cdf: TypeAlias = str | HasCdf | Callable[..., ArrayLike]
"""The name of a law in `scipy.stats`, a law, or its distribution function."""

documented = SharedParameters(
    """
    y : array_like
        The observations of all the groups.
    group : array_like
        A label for each observation. Groups are in sorted order, or in that of a pandas categorical. Two pandas
        columns are matched by their index, and refused if their indexes hold different labels.
    tail : {"right", "left", "both"}
        The alternative: the variance rises from group to group, falls, or does either.
    correlation_method : {"pearson", "spearman", "kendall"}
        The correlation between distances and scores. The last two reject too often on skewed data.
    combine : {"fisher", "tippett", "liptak", "mudholkar_george"}
        The rule that merges the k - 1 p-values.
    location : {"median", "mean", "trim_mean"}
        The centre of a group. With "mean" the test rejects far too often on skewed data.
    trim_alpha : float
        The share that "trim_mean" cuts from each end, from 0 to 0.5.
    correction_method : {"none", "correction_factor", "zero_removal", "zero_correction"}
        "correction_factor" multiplies a group's distances by √(n/(n - 1)). The last two, which need the median as
        the centre, take out the distance that the median itself fixes.
    bootstrap : bool
        Take the p-value from resamples of the pooled residuals.
    num_bootstrap : int
        The number of resamples.
    n_sim : int
        The number of samples behind a simulated p-value.
    alternative : {"two-sided", "positive_correlated", "negative_correlated"}
        Neighbours are alike if they are positively correlated, and alternate if negatively.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    title : str, optional
        The title, in place of the one that describes the result.
    """,
    data_parameters,
)
