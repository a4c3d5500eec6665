"""What the author of a family of laws writes: how to fit it, and how to draw from the fit."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar, dataclass_transform

import numpy as np

from ..numerics.arrays import Matrix, Vector
from ..numerics.streams import Streams
from .block import Block
from .definition import Invariance, Varying
from .distribution import Draws, Sorted
from .registry import Registry

Tails: TypeAlias = tuple[Matrix, Matrix, Matrix]
"""u = F(x) of the sorted sample, ln u and ln(1 - u)."""

C = TypeVar("C", bound="type[Family]")


class Reduction(NamedTuple):
    """The increasing `formula` makes a family's samples those of `target`, less their `dropped` least values."""

    target: str
    formula: str
    dropped: int = 0


@dataclass_transform(frozen_default=True)
class Family:
    """Base class of a family's definition. Annotated class attributes are options of its fit."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        """The parameters of the law fitted to each column, in the law's order. They are NaN where there is no fit."""
        raise NotImplementedError

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        """A fresh sample for each stream, from the law with that column's parameters. None of them is NaN."""
        raise NotImplementedError

    def tails(self, block: Block) -> Tails:
        """Under the fitted law, with NaN where there is no fit. A discrete family has none."""
        raise NotImplementedError

    def reduced(self, block: Block, literal: bool) -> Matrix:
        """The sorted sample under its `reduction`. Unless `literal`, at whatever origin or scale keeps most digits."""
        raise NotImplementedError

    def redraw(self, block: Block, streams: Streams) -> Draws:
        """For each column, one sample from the law fitted to it, or NaN where there is no fit."""
        estimate = block[self.estimate]
        fitted = np.isfinite(estimate).all(axis=0)
        if fitted.all():
            return self.draw(streams, block.n, *estimate)
        if not fitted.any():
            return np.full((block.n, block.replicates), np.nan)
        # A rejection sampler never ends on NaN, so these columns borrow another's parameters.
        draws = self.draw(streams, block.n, *(np.where(fitted, each, each[fitted.argmax()]) for each in estimate))
        (draws.values if isinstance(draws, Sorted) else draws)[:, ~fitted] = np.nan
        return draws


@dataclass(frozen=True)
class FamilyDefinition:
    """A family before its options are chosen. `register_family` describes the fields."""

    source: type[Family]
    name: str
    title: str
    members: Varying[tuple[str, ...]]
    group: Invariance = Invariance.NONE
    pivotal: bool = False
    support: Varying[tuple[float, float] | None] = None
    discrete: bool = False
    min_n: Varying[int] = 3
    reduction: Varying[Reduction | None] = None
    index: None = None
    builtin: bool = True

    def __reduce__(self) -> tuple[Any, ...]:
        return _builtin, (self.name,)


def _builtin(name: str) -> FamilyDefinition:
    return LAW_FAMILIES.find(name)


LAW_FAMILIES: Registry[FamilyDefinition] = Registry("family", "gofpower.stats")


def register_family(name: str, **traits: Any) -> Callable[[C], C]:
    """Add a `Family` subclass to those that `gofpower.fitted` knows by name.

    A trait marked * may be a function of the options.

    Parameters
    ----------
    name
        That of the catalogue's law whose parameters `estimate` gives.
    title
        As in a sentence: "gamma", "Weibull", "inverse Gaussian".
    members *
        Three laws of the family, far apart. A pivotal statistic is simulated under the first.
    group
        `Invariance.SCALE` or `LOCATION_SCALE`, if such changes carry one member to all the others.
    pivotal
        Whether the fitted probabilities, and the built-in tests whose `null` is this family, have the same law
        under all members. Those tests then get no bootstrap.
    support *
        `(low, high)`: a sample with a value outside it has no fit.
    discrete
        Whether its laws are on the whole numbers.
    min_n *
        The smallest sample that it is fitted to.
    reduction *
        A `Reduction`, if a fixed change makes its samples normal or exponential. `gofpower.reduced` then takes it.
    """

    def register(source: C) -> C:
        dataclasses.dataclass(frozen=True)(source)
        LAW_FAMILIES.add(FamilyDefinition(source, name, **traits))
        return source

    return register
