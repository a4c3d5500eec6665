"""A family of SciPy's, fitted by its own `fit`."""

import contextlib
import functools
import math
import numbers
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.messages import brief, nearest
from ..numerics.arrays import Matrix, Vector
from ..numerics.streams import Streams
from .block import Block
from .definition import Invariance
from .family import Tails
from .fitter import Estimate, FamilyTraits, Fitter, replaced_samples
from .law import Law, law


def by_name(name: str) -> Any:
    """The family that text such as "scipy.genpareto" stands for."""
    from scipy import stats

    families = {key: each for key, each in vars(stats).items() if isinstance(each, stats.rv_continuous)}
    if (key := name.removeprefix("scipy.").removeprefix("stats.")) not in families:
        raise ValueError(f"SciPy has no continuous family {brief(key)}. {nearest(key, families)}".strip())
    return families[key]


@dataclass(frozen=True)
class ScipyFitter(Fitter):
    """`keywords` are those of its `fit`: the parameters that are held, starting values, and the method."""

    family: Any
    keywords: tuple[tuple[str, Any], ...]

    def __post_init__(self) -> None:
        if hasattr(self.family, "dist"):
            raise TypeError(
                f"give the family, scipy.stats.{self.family.dist.name}, and not one of its laws. "
                "To hold a parameter, pass it as SciPy spells it, as in floc=0"
            )
        if not (hasattr(self.family, "fit") and hasattr(self.family, "numargs")):
            raise TypeError(
                f"SciPy has no fit for {getattr(self.family, 'name', brief(self.family))}: give fit= and draw="
            )
        known = [*(spelling for names in self._spellings for spelling in names), "loc", "scale", "method", "optimizer"]
        for key, value in self.keywords:
            if key not in known:
                raise ValueError(f"the fit of {self.name} has no keyword {brief(key)}: it has {', '.join(known)}")
            if key not in ("method", "optimizer") and not (isinstance(value, numbers.Real) and math.isfinite(value)):
                raise ValueError(f"{key} must be a finite number, not {brief(value)}")
            if key == "method" and str(value).lower() not in ("mle", "mm"):
                raise ValueError(f'method must be "MLE" or "MM", not {brief(value)}')
        if None not in self._held:
            raise ValueError(f"every parameter of {self.name} is held, so nothing is fitted: give the law itself")
        if self._held[-1] is not None and self._held[-1] <= 0:
            raise ValueError(f"fscale must be above 0, not {self._held[-1]}")

    @property
    def _spellings(self) -> list[tuple[str, ...]]:
        shapes = (self.family.shapes or "").replace(",", " ").split()
        return [*((f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(shapes)), ("floc",), ("fscale",)]

    @property
    def _held(self) -> list[float | None]:
        """The value of each parameter, or None if it is fitted."""
        return [next((value for key, value in self.keywords if key in names), None) for names in self._spellings]

    @property
    def name(self) -> str:
        return f"scipy.{self.family.name}"

    @property
    def title(self) -> str:
        return str(self.family.name)

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.keywords)

    @functools.cached_property
    def traits(self) -> FamilyTraits:
        *shapes, loc, scale = self._held
        if None in shapes or scale is not None or loc not in (None, 0):
            return FamilyTraits()
        places = [(0, 1), (0, 0.1), (0, 20)] if loc == 0 else [(0, 1), (-3, 0.1), (50, 20)]
        members = tuple(self.family(*shapes, *place) for place in places)
        return FamilyTraits(members, Invariance.SCALE if loc == 0 else Invariance.LOCATION_SCALE)

    @property
    def code(self) -> list[Any]:
        return [type(self.family), self.keywords]

    def estimate(self, block: Block) -> Estimate:
        params, rows = np.full((self.family.numargs + 2, block.replicates), math.nan), block.rows()
        with warnings.catch_warnings(action="ignore"):
            for column in np.flatnonzero(~replaced_samples(block)):
                with contextlib.suppress(ValueError, RuntimeError, ArithmeticError):
                    params[:, column] = self.family.fit(rows[column], **self.options)
            low, high = self.family.support(*params)
        slack = 1e-9 * (block.sorted[-1] - block.sorted[0])  # a fitted end may be an observation, up to rounding
        inside = (block.sorted[0] >= low - slack) & (block.sorted[-1] <= high + slack)
        params[:, ~(inside & np.isfinite(params).all(axis=0))] = math.nan
        return Estimate(tuple(params), single=False)

    def redraw(self, block: Block, streams: Streams) -> Matrix:
        estimate, out = block[self.estimate], np.full((block.n, block.replicates), math.nan)
        if (fitted := ~estimate.failed).any():
            params, rng = [each[fitted, None] for each in estimate.params], streams.numpy_generator()
            out[:, fitted] = self.family.rvs(*params, size=(fitted.sum(), block.n), random_state=rng).T
        return out

    def tails(self, block: Block) -> Tails:
        u = np.maximum.accumulate(self.family.cdf(block.sorted, *block[self.estimate].params), axis=0)
        return u, np.log(u), np.log1p(-u)

    def cdf(self, x: Vector, *params: float) -> Vector:
        return self.family.cdf(x, *params)

    def member(self, *params: float) -> Law:
        return law(self.family(*params))
