"""Tests of randomness by the number of runs. Where NaN are dropped, the series closes up."""

import dataclasses
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..common import checks
from ..common.messages import brief
from ..engine.options import Seed
from ..figures.drawing import single_panel
from ..numerics.arrays import Vector
from ..numerics.runs import runs_moments
from ..results.test_result import TestResult
from . import inputs
from .parameters import Categories, documented
from .resampling import Resampling, simulated_pvalue
from .result_types import verdict
from .run_counts import exact_tails
from .serial import DEPENDENCE
from .tails import normal_tails

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_METHODS = ("asymptotic", "exact", "simulation")
_MOST_LETTERS = 200


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CategoricalRunsResult(TestResult):
    """The number of `runs`, with its `expected` value and `variance` under randomness."""

    runs: int
    expected: float
    variance: float


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RunsResult(CategoricalRunsResult):
    """Runs of `n_low` low and `n_high` high values. `n` is their sum, and leaves out the `n_at_median` dropped."""

    n_low: int
    n_high: int
    n_at_median: int | None
    _high: NDArray[np.bool_] = field(repr=False)

    @documented
    def plot(self, ax: "Axes | None" = None, *, title: str | None = None) -> "Figure":
        """A red A above the line for each high value and a blue B below it for each low one; past 200, ticks.

        Parameters
        ----------
        {ax}
        {title}

        Returns
        -------
        matplotlib.figure.Figure
            The figure, which `.savefig` writes to a file.

        See Also
        --------
        runs_test : Randomness by runs about the median.

        Examples
        --------
        >>> from gofpower.inference import runs_test
        >>> figure = runs_test(list("HHHTTHTTTT")).plot(title="Trial 1")
        >>> figure.axes[0].get_title()
        'Trial 1'
        """
        fresh = ax is None
        figure, ax = single_panel.panel(
            ax, title or f"{self.runs} runs, where {self.expected:.1f} are expected", "Position", ""
        )
        if fresh:
            figure.set_size_inches(min(max(6.4, self.n / 10), 14), 2.2)
        size = min(12.0, 72 * ax.bbox.width / figure.dpi / self.n * 1.4)
        for chosen, letter, height, color in (
            (self._high, "A", 0.3, single_panel.RED),
            (~self._high, "B", -0.3, single_panel.BLUE),
        ):
            positions = np.flatnonzero(chosen) + 1
            if self.n > _MOST_LETTERS:
                ax.plot(positions, np.full(positions.size, height), "|", color=color, mew=0.6, rasterized=True)
                continue
            for position in positions.tolist():
                ax.text(position, height, letter, color=color, size=size, ha="center", va="center", in_layout=False)
        ax.axhline(0, color=single_panel.GREY, linewidth=1)
        ax.set(xlim=(0, self.n + 1), ylim=(-1, 1), yticks=[-0.3, 0.3], yticklabels=["Low", "High"])
        ax.locator_params(axis="x", integer=True)
        return figure


def _count(codes: NDArray[Any]) -> Any:
    return 1 + np.count_nonzero(codes[..., 1:] != codes[..., :-1], axis=-1)


def _tested(
    codes: NDArray[Any], moments: tuple[float, float], tail: Alter, method: str, plan: Resampling, half: float = 0
) -> dict[str, Any]:
    """The fields that both tests share. `half` is the continuity correction."""
    runs, (expected, variance) = int(_count(codes)), moments
    excess = runs - expected
    if tail is Alter.TWO_SIDED:
        excess = math.copysign(max(abs(excess) - half, 0), excess)
    else:
        excess += half if tail.rejects_left else -half
    score, found = excess / math.sqrt(variance), {"n": codes.size, "runs": runs}
    if method == "simulation":

        def shuffled(rng: np.random.Generator, count: int) -> Vector:
            return _count(rng.permuted(np.tile(codes.astype(np.intp), (count, 1)), axis=1)).astype(np.float64)

        pvalue = simulated_pvalue(runs, plan.simulate(shuffled, codes.size), tail)
        found |= dataclasses.asdict(plan)
    elif method == "exact":
        pvalue = exact_tails(runs, np.bincount(codes).tolist()).pvalue(tail)
    else:
        pvalue = normal_tails(score).pvalue(tail)
    return found | {"expected": expected, "variance": variance} | verdict(score, pvalue)


def _sequence(x: Any, nan_policy: str, least: int) -> tuple[inputs.Labels, int]:
    """The labels that are present, of two kinds or more, and how many were missing."""
    codes, names, numeric = inputs.labels(x, nan_policy, "x")
    if numeric and (math.inf in names or -math.inf in names):
        inputs.sample(x, nan_policy, least)  # raises, with the position
    kept = codes[codes >= 0]
    inputs.require_size(kept.size, least)
    if len(names) == 1:
        raise ValueError(
            f"x is constant: all {kept.size} values equal {brief(names[0])}, so it is a single run in any order"
        )
    return inputs.Labels(kept, names, numeric), codes.size - kept.size


def _high_values(sequence: inputs.Labels, ties: str) -> NDArray[np.bool_]:
    """Whether each value that has a class is high."""
    codes, names, numeric = sequence
    if len(names) == 2:
        return codes == 1
    if not numeric:
        raise ValueError(f"x has {len(names)} distinct labels that are not numbers: use categorical_runs_test")
    ranks = np.argsort(np.argsort(names))[codes]  # a categorical's numbers need not be in order
    side = np.sign(ranks - np.median(ranks))
    classed = np.flatnonzero(side)
    if ties == "previous":
        classed = np.maximum.accumulate(np.where(side != 0, np.arange(side.size), classed[0]))
    high = side[classed] > 0
    if high.all() or not high.any():
        raise ValueError(
            f"x has no value {'below' if high.all() else 'above'} its median, so it is a single run in any order. "
            "Too many values are tied: try categorical_runs_test"
        )
    inputs.require_size(high.size, 3, "x, without the values that equal its median,")
    return high


@documented
def runs_test(
    x: Categories,
    alternative: str = "two-sided",
    method: str = "asymptotic",
    continuity: bool = False,
    ties: str = "drop",
    n_sim: int = 10_000,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> RunsResult:
    """Test randomness by the runs below and above the median, or by the runs of two labels.

    Reference: Wald and Wolfowitz (1940); Swed and Eisenhart (1943).

    Parameters
    ----------
    x : array_like
        Numbers or two labels, in order of time. Where a value is missing, the series closes up.
    {alternative}
    method : {"asymptotic", "exact", "simulation"}
        The p-value comes from the normal law, from the exact law of the number of runs, or from `n_sim` permutations.
    continuity : bool
        For "asymptotic": correct the number of runs by 1/2.
    ties : {"drop", "previous"}
        "drop" leaves out the values that equal the median. "previous" gives each the class before it, as lawstat does;
        that lengthens runs, and rejects far too often on discrete data.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    RunsResult
        `.statistic`, `.pvalue` and `.decision`, with the number of `.runs`, and its `.expected` value and `.variance`
        under randomness. `.n_low`, `.n_high` and `.n_at_median` count the values, and `.plot()` draws the runs.

    See Also
    --------
    categorical_runs_test : Randomness of a sequence of labels.
    bartels_test : Dependence at lag 1, by ranks.

    Examples
    --------
    >>> from gofpower.inference import runs_test
    >>> round(runs_test(list("HHHHHTTTTT"), method="exact").pvalue, 4)
    0.0159
    """
    tail = inputs.tail_option("alternative", alternative, *DEPENDENCE.values())
    method, ties = inputs.option("method", method, *_METHODS), inputs.option("ties", ties, "drop", "previous")
    corrected = checks.switch("continuity", continuity) and method == "asymptotic"
    plan = Resampling.checked("n_sim", n_sim, seed)
    sequence, dropped = _sequence(x, nan_policy, 3)
    high = _high_values(sequence, ties)
    n_low, n_high = int((~high).sum()), int(high.sum())
    return RunsResult(
        method=f"Runs test ({DEPENDENCE[tail]}, {method}{', continuity correction' * corrected})",
        dropped=dropped,
        n_low=n_low,
        n_high=n_high,
        n_at_median=sequence.codes.size - high.size or None,
        _high=high,
        **_tested(high, runs_moments(n_low, n_high), tail, method, plan, 0.5 * corrected),
    )


@documented
def categorical_runs_test(
    x: Categories,
    alternative: str = "two-sided",
    method: str = "asymptotic",
    n_sim: int = 10_000,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> CategoricalRunsResult:
    """Test randomness by the runs among any number of labels.

    The variance is the large-sample one, so with two labels the statistic differs a little from that of `runs_test`.
    With three or more, "exact" is limited to n = 1000.

    Reference: Barton and David (1957); Schuster and Gu (1997); Smeeton and Cox (2003).

    Parameters
    ----------
    x : array_like
        The labels, in order of time. Where one is missing, the series closes up.
    {alternative}
    method : {"asymptotic", "exact", "simulation"}
        The p-value comes from the normal law, from the exact law of the number of runs, or from `n_sim` permutations.
    {n_sim}
    {seed}
    {nan_policy}

    Returns
    -------
    CategoricalRunsResult
        `.statistic`, `.pvalue` and `.decision`, with the number of `.runs`, and its `.expected` value and `.variance`
        under randomness.

    See Also
    --------
    runs_test : Randomness by runs about the median.

    Examples
    --------
    >>> from gofpower.inference import categorical_runs_test
    >>> round(categorical_runs_test(list("aabbcc"), "positive_correlated", "exact").pvalue, 4)
    0.0667
    """
    tail = inputs.tail_option("alternative", alternative, *DEPENDENCE.values())
    method, plan = inputs.option("method", method, *_METHODS), Resampling.checked("n_sim", n_sim, seed)
    (codes, names, _), dropped = _sequence(x, nan_policy, 3)
    n, counts = codes.size, np.bincount(codes).tolist()
    if len(names) == n:
        raise ValueError(f"no label of x repeats, so there are {n} runs in any order. For measurements use runs_test")
    squares, cubes = (sum(count**power for count in counts) for power in (2, 3))  # whole, as the variance cancels
    moments = 1 + n - squares / n, (squares * n * n - 2 * cubes * n + squares**2) / n**3
    return CategoricalRunsResult(
        method=f"Runs test for {len(names)} categories ({DEPENDENCE[tail]}, {method})",
        dropped=dropped,
        **_tested(codes, moments, tail, method, plan),
    )
