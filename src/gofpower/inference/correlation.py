"""Correlations between deviations and the scores of their groups, for many resamples at once."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from ..numerics.arrays import Vector
from ..numerics.jit import kernel
from .deviations import NO_SPREAD, Grouped, Rows
from .tails import Tails, normal_tails, student_tails

METHODS = ("pearson", "spearman", "kendall")


def ranks(d: Grouped) -> Rows:
    """The mean ranks of each row's deviations."""
    return scipy.stats.rankdata(d.tie_classes(), axis=1)


def pearson(d: Grouped, w: Vector) -> Vector:
    """The correlation of each row with w. It is NaN for a row that is constant up to rounding."""
    centred, w = d.values - d.values.mean(axis=1, keepdims=True), w - w.mean()
    squares = np.square(centred).sum(axis=1)
    constant = (d.values - d.noise).max(axis=1) <= (d.values + d.noise).min(axis=1)
    squares[constant | (squares <= 1e-24 * np.square(d.values).sum(axis=1))] = np.nan
    return np.clip((centred * w).sum(axis=1) / np.sqrt(squares) / math.sqrt(np.square(w).sum()), -1, 1)


def t_value(r: float, n: int) -> float:
    """Student's t of a correlation. It is infinite for a perfect one."""
    return math.copysign(math.inf, r) if 1 - r * r < 1e-14 else r * math.sqrt((n - 2) / (1 - r * r))


@kernel
def _concordance(classes: NDArray[np.intp], ends: NDArray[np.intp]) -> tuple[Vector, Vector]:
    """For each row, the concordant less the discordant pairs, and the pairs of tied classes.

    The columns are in order of score, and each score stops at one of `ends`. A Fenwick tree counts the classes
    seen under lower scores.
    """
    rows, n = classes.shape
    excess, tied = np.zeros(rows), np.zeros(rows)
    for r in range(rows):
        tree, seen, start = np.zeros(n + 1, np.intp), np.zeros(n, np.intp), 0
        for end in ends:
            for j in range(start, end):
                node, below = classes[r, j], 0
                while node > 0:
                    below += tree[node]
                    node -= node & -node
                excess[r] += 2 * below + seen[classes[r, j]] - start
            for j in range(start, end):
                tied[r] += seen[classes[r, j]]
                seen[classes[r, j]] += 1
                node = classes[r, j] + 1
                while node <= n:
                    tree[node] += 1
                    node += node & -node
            start = end
    return excess, tied


def _tie_sums(sizes: NDArray[np.intp]) -> tuple[float, float, float]:
    t = sizes.astype(np.float64)
    pairs = t * (t - 1)
    return float(pairs.sum()), float((pairs * (t - 2)).sum()), float((pairs * (2 * t + 5)).sum())


@dataclass(frozen=True)
class Correlation:
    """One of `METHODS`, between deviations and the `scores` of their groups."""

    method: str
    scores: Vector

    def __call__(self, d: Grouped) -> Vector:
        """The correlation in each row."""
        if self.method == "kendall":
            return self._kendall(d)[0]
        w = np.repeat(self.scores, d.sizes)
        if self.method == "pearson":
            return pearson(d, w)
        return pearson(Grouped(ranks(d), d.sizes), scipy.stats.rankdata(w))

    def test(self, d: Grouped) -> tuple[float, Tails]:
        """The correlation of one data set, and its tails."""
        r, n = self(d).item(), d.values.size
        if math.isnan(r):
            raise ValueError(
                "the deviations from the group centres are all equal, so they have no correlation: they are constant "
                "within every group, and the groups have equal spreads"
            )
        d.require_spread()
        if self.method != "kendall":
            if math.isinf(t := t_value(r, n)):
                raise ValueError(NO_SPREAD)
            return r, student_tails(t, n - 2)
        _, excess, classes, tied_scores = self._kendall(d)
        (t2, t3, t5), (u2, u3, u5) = _tie_sums(tied_scores), _tie_sums(np.bincount(classes[0]))
        pairs = n * (n - 1)
        variance = (pairs * (2 * n + 5) - t5 - u5) / 18 + t3 * u3 / (9 * pairs * (n - 2)) + t2 * u2 / (2 * pairs)
        return r, normal_tails((excess - np.sign(excess)).item() / math.sqrt(variance))

    def _kendall(self, d: Grouped) -> tuple[Vector, Vector, NDArray[np.intp], NDArray[np.intp]]:
        w = np.repeat(self.scores, d.sizes)
        classes = np.ascontiguousarray(d.tie_classes()[:, np.argsort(w, kind="stable")])
        tied_scores, pairs = np.unique(w, return_counts=True)[1], w.size * (w.size - 1) / 2
        excess, tied = _concordance(classes, tied_scores.cumsum())
        untied = np.where(tied < pairs, pairs - tied, np.nan) * (pairs - _tie_sums(tied_scores)[0] / 2)
        return excess / np.sqrt(untied), excess, classes, tied_scores
