"""Whether two laws are one up to location and scale, and whether a law is in a family. None means unknown."""

import warnings

import numpy as np

from ..common.errors import UserFunctionError
from ..numerics.arrays import Vector
from ..numerics.streams import Streams, stream_key
from .block import Block
from .definition import Invariance
from .distribution import Draws, Sorted
from .fitted import FittedFamily, fitter
from .fitter import CatalogueFitter, Fitter
from .law import Law, sampler

_ORDERS = np.array([0.0005, 0.004, 0.02, 0.07, 0.15, 0.27, 0.4, 0.5, 0.62, 0.75, 0.86, 0.94, 0.985, 0.997, 0.9996])
_EXACT = 1e-7
_KOLMOGOROV_BOUND = 3.3
"""Two samples of n from one law are further apart than this over √n about once in 30,000 times."""


def _ordered(draws: Draws) -> Vector:
    return np.sort(draws.values if isinstance(draws, Sorted) else draws, axis=None)


def _sample(law: Law, n: int, replicates: int = 1, stream: int = 0) -> Vector:
    with np.errstate(all="ignore"):
        return _ordered(sampler(law).draw(Streams(stream_key(0, "likeness", stream), 0, replicates), n))


def _standard(ordered: Vector, group: Invariance) -> Vector:
    """Increasing values, with what the group can change taken out."""
    low, high = ordered[len(ordered) // 5], ordered[-1 - len(ordered) // 5]
    with np.errstate(all="ignore"):
        if group.has_location:
            return (ordered - low) / (high - low)
        return ordered / (abs(low) + abs(high)) if group.has_scale else ordered


def _equal(first: Vector, second: Vector, group: Invariance) -> bool:
    first, second = _standard(first, group), _standard(second, group)
    return bool(np.allclose(first, second, _EXACT, _EXACT * np.abs(first[len(first) // 5 :][:1] - np.median(first))))


def _distance(first: Vector, second: Vector) -> float:
    """Kolmogorov's, between two sorted samples of one size, times the square root of that size."""
    both = np.concatenate([first, second])
    gaps = np.searchsorted(first, both, "right") - np.searchsorted(second, both, "right")
    return float(np.abs(gaps).max() / np.sqrt(len(first)))


def same_sampler(first: Law, second: Law) -> bool:
    """Whether they are one entry of the catalogue, whatever their parameters. Then `same_law` is quick."""
    return sampler(first).builtin and sampler(first).definition is sampler(second).definition


def same_law(first: Law, second: Law, group: Invariance = Invariance.NONE) -> bool | None:
    """Whether a change in the group carries one to the other."""
    if (sampler(first).definition, first.params) == (sampler(second).definition, second.params):
        return True
    if same_sampler(first, second) and not sampler(first).discrete and set(first.params) == set(second.params):
        # From one stream, a change of location or scale gives the same draws, moved.
        n = max(200, sampler(first).min_n, sampler(second).min_n)
        return _equal(_sample(first, n), _sample(second, n), group)
    if sampler(first).independent != sampler(second).independent:
        return False
    try:
        quantiles = sampler(first).ppf(_ORDERS), sampler(second).ppf(_ORDERS)
        if sampler(first).discrete or sampler(second).discrete:
            points = np.concatenate(quantiles)
            return bool(np.allclose(sampler(first).cdf(points), sampler(second).cdf(points), 0, _EXACT))
    except ValueError:
        return None
    return _equal(*quantiles, group)


def looks_like(first: Law, second: Law, n: int, group: Invariance) -> bool:
    """`same_law` for laws that can only be drawn from, as far as 50,000 values in samples of n can tell."""
    samples = (_sample(law, n, -(-50_000 // n), stream) for stream, law in enumerate((first, second)))
    return _distance(*(_standard(sample, group) for sample in samples)) <= _KOLMOGOROV_BOUND


def in_family(law: Law, family: FittedFamily) -> bool | None:
    """Whether a law is one of the family's."""
    fits = fitter(family)
    if isinstance(fits, CatalogueFitter) and not vars(fits.family) and sampler(law).builtin and law.name == fits.name:
        return True
    if not sampler(law).independent:
        return False
    try:
        grid = sampler(law).ppf((np.arange(300) + 0.5) / 300)
        points = np.unique(sampler(law).ppf(_ORDERS))
    except ValueError:
        return None
    if not fits.traits.has_cdf:
        return None
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        try:
            return _has_member_through(fits, grid, points, sampler(law).cdf(points))
        except (ValueError, ArithmeticError, UserFunctionError):
            return False


def _has_member_through(fits: Fitter, grid: Vector, points: Vector, levels: Vector) -> bool:
    """Start from the fit to a grid of quantiles, and move the parameters that are estimated."""
    from scipy.optimize import least_squares

    estimate = Block(np.column_stack([grid, np.repeat(grid[10:-20:2], 3)[: len(grid)]]))[fits.estimate]
    start, other = np.array(estimate.params).T
    if np.isnan(start).any():
        return False
    free = start != other

    def gaps(values: Vector) -> Vector:
        params = start.copy()
        params[free] = values
        return fits.cdf(points, *params.tolist()) - levels

    left = gaps(start[free])
    if free.any() and _EXACT < np.abs(left).max() < 0.1:
        left = least_squares(gaps, start[free], x_scale="jac", xtol=1e-13, ftol=1e-13, gtol=1e-14, max_nfev=30).fun
    return bool(np.abs(left).max() <= _EXACT)


def distance_from_fit(ordered: Vector, family: FittedFamily) -> float:
    """How far a sorted sample is from one that is drawn from its fit. It is infinite if there is no fit."""
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        try:
            draws = fitter(family).redraw(Block(ordered[:, None].copy()), Streams(stream_key(0, "likeness", 1), 0, 1))
        except (ValueError, UserFunctionError):
            return np.inf
    return _distance(ordered, _ordered(draws))


def looks_in_family(law: Law, family: FittedFamily) -> bool:
    """`in_family` where there is no distribution function, as far as one sample of 4,000 can tell."""
    return distance_from_fit(_sample(law, 4000), family) <= _KOLMOGOROV_BOUND
