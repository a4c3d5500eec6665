"""Moments that have no closed form, by sums over atoms and by quadrature of the quantile function."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Matrix, Vector
from ...numerics.legendre import legendre_rule
from ..distribution import Distribution
from ..probabilities import evaluate, quantile_table, quantiles, upper_quantiles

_OCTAVES = 50
_BODY = 2.0**-10  # the mass that is left to each tail
_REACH = 20_000  # steps from the median beyond which a lattice is as good as continuous


class Nodes(NamedTuple):
    """Values and their weights. A tail has a row for each halving of its mass, so that it can be extrapolated."""

    values: Vector
    weights: Vector
    tails: list[tuple[Matrix, Matrix]]

    def mapped(self, function: Callable[[Vector], Vector], share: float = 1.0) -> "Nodes":
        tails = [(function(values), share * weights) for values, weights in self.tails]
        return Nodes(function(self.values), share * self.weights, tails)


def _rule(edges: Vector) -> tuple[Matrix, Matrix]:
    nodes, weights = legendre_rule(8)
    widths = np.diff(edges)[:, None]
    return edges[:-1, None] + widths * (nodes + 1) / 2, abs(widths) * weights / 2


def _tails(law: Distribution, below: float, above: float) -> list[tuple[Matrix, Matrix]]:
    orders, weights = _rule(np.exp2(-np.arange(_OCTAVES + 1.0)))
    sides = ((quantiles, below), (upper_quantiles, above))
    return [(inverse(law, mass * orders), mass * weights) for inverse, mass in sides if mass > 1e-200]


def lattice_nodes(law: Distribution, step: float, smooth: Distribution) -> Nodes:
    """For a law on the multiples of `step`, whose far tails are those of `smooth`."""
    least, median = np.rint(quantiles(smooth, [1e-30, 0.5]) / step)
    most = np.rint(upper_quantiles(smooth, 1e-30) / step)
    if not abs(median) < 2.0**52:
        return plain_nodes(smooth, summing=False)
    values = step * np.arange(max(least - 1, median - _REACH), min(most + 1, median + _REACH) + 1)
    below, above = evaluate(law, "cdf", values[0] - step / 2), evaluate(law, "sf", values[-1])
    return Nodes(values, evaluate(law, "pmf", values), _tails(smooth, float(below), float(above)))


def plain_nodes(law: Distribution, summing: bool = True) -> Nodes:
    """For a law with no parts. The panels of its table follow any kinks and jumps."""
    if summing and law.on_integers():
        return lattice_nodes(law, 1.0, law)
    table = quantile_table(law)
    orders, weights = _rule(np.unique(table.panels[:, 0].clip(_BODY, 1 - _BODY)))
    values = table.invert(orders.reshape(-1, 1).copy(), np.ones(1))
    return Nodes(values.ravel(), weights.ravel(), _tails(law, _BODY, _BODY))


def _expectation(nodes: Nodes, center: float, power: int, support: tuple[float, float]) -> float:
    terms = np.where(nodes.weights > 0, nodes.weights * (nodes.values - center) ** power, 0)
    total, size = terms.sum(), abs(terms).sum()
    for values, weights in nodes.tails:
        octaves = (weights * (values - center) ** power).sum(axis=1)
        total += octaves.sum()
        if abs(octaves[-1]) <= 1e-11 * (size + abs(octaves).sum()) < math.inf:
            continue
        # Only a tail that has all but settled to a power can be carried on to its end.
        ratio, before = octaves[-1] / octaves[-2], octaves[-2] / octaves[-3]
        rest = octaves[-1] * (ratio / (1 - ratio) if ratio < 1 - 1e-7 else math.inf)
        doubt = 1 if math.isfinite(support[int(values[-1, 0] > center)]) else abs(ratio / before - 1)
        if not (doubt < 1e-5 or abs(rest) * doubt < 1e-9 * size):
            raise NotImplementedError
        total += rest
    return float(total)


def moments_of(nodes: Nodes, support: tuple[float, float]) -> tuple[float, float]:
    """The mean and the variance. NotImplementedError if they are decided too far out in a tail."""
    center = float(nodes.values[nodes.weights.argmax()])
    mean = center + _expectation(nodes, center, 1, support)
    return mean, _expectation(nodes, mean, 2, support) if math.isfinite(mean) else abs(mean)
