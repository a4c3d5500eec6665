"""A fitted family as the engine sees it."""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..numerics.arrays import Vector
from ..numerics.streams import Streams
from .block import NOT_FINITE, Block
from .definition import Bootstrap, Invariance
from .distribution import Draws
from .family import Family, FamilyDefinition, Tails
from .law import Law, law
from .parameters import format_value
from .registry import builtin_names
from .traits import at

Mask: TypeAlias = NDArray[np.bool_]


class Estimate(NamedTuple):
    """Each parameter for each sample of a block. `single` says that a user's code sees a number and not a tuple."""

    params: tuple[Vector, ...]
    single: bool

    @property
    def failed(self) -> Mask:
        return np.logical_or.reduce(np.isnan(self.params))

    def first(self) -> list[float]:
        """The parameters for the first sample."""
        return [float(each[0]) for each in self.params]


class FamilyTraits(NamedTuple):
    """`register_family` describes the fields."""

    members: tuple[Any, ...] = ()
    group: Invariance = Invariance.NONE
    pivotal: bool = False
    support: tuple[float, float] | None = None
    discrete: bool = False
    min_n: int = 2
    has_cdf: bool = True


class Fitter:
    """What is behind a `FittedFamily`, from `fitter(family)`. Subclasses are frozen dataclasses."""

    builtin = False
    """Whether it runs none of a user's code, so that its text says all there is to it."""

    @property
    def name(self) -> str:
        raise NotImplementedError

    @property
    def title(self) -> str:
        """Its name in a sentence, before the word "law"."""
        return self.name

    @property
    def options(self) -> dict[str, Any]:
        """Those that differ from their defaults."""
        return {}

    @property
    def traits(self) -> FamilyTraits:
        raise NotImplementedError

    @property
    def code(self) -> list[Any]:
        """The objects of a user's on which its numbers depend."""
        return []

    def __str__(self) -> str:
        return f"fitted({', '.join([self.name, *(f'{k}={format_value(v)}' for k, v in self.options.items())])})"

    def estimate(self, block: Block) -> Estimate:
        """The fit to each sample. Ask for it as `block[fitter.estimate]`, so that all tests share it."""
        raise NotImplementedError

    def redraw(self, block: Block, streams: Streams) -> Draws:
        """For each sample, one from the law fitted to it, or NaN where there is no fit."""
        raise NotImplementedError

    def tails(self, block: Block) -> Tails:
        """The sorted samples' probabilities under their fitted laws, NaN where there is no fit."""
        raise NotImplementedError

    def cdf(self, x: Vector, *params: float) -> Vector:
        """The distribution function of one member."""
        return np.asarray(self.member(*params).cdf(x))

    def member(self, *params: float) -> Law:
        raise NotImplementedError

    def members(self) -> list[Law]:
        """A few of its laws, if any are known. A pivotal statistic is simulated under the first."""
        with builtin_names():
            return list(map(law, self.traits.members))

    def fitted_law(self, block: Block) -> Law:
        """The law fitted to a block's only sample."""
        with np.errstate(all="ignore"):
            estimate = block[self.estimate]
        if estimate.failed[0]:
            raise ValueError(
                f"no {self.title} law can be fitted to x: a value is outside its support, or the fit fails"
            )
        return self.member(*estimate.first())

    def unfitted(self, block: Block) -> Mask:
        """The samples to which no law could be fitted."""
        return block[self.estimate].failed

    def outside(self, block: Block) -> Mask:
        """The samples with a value that no member can take, as far as that is known without a fit."""
        traits, outside = self.traits, np.zeros(block.replicates, bool)
        if traits.support:
            outside |= (block.sorted[0] < traits.support[0]) | (block.sorted[-1] > traits.support[1])
        if traits.discrete:
            outside |= (block.sorted != np.rint(block.sorted)).any(axis=0)
        return outside


def replaced_samples(block: Block) -> Mask:
    """The columns that stand in for samples with an infinite or missing value."""
    return np.zeros(block.replicates, bool) if block.faults is None else block.faults == NOT_FINITE


@dataclass(frozen=True)
class CatalogueFitter(Fitter):
    """A family with a compiled fit."""

    builtin = True

    definition: FamilyDefinition
    family: Family

    @property
    def name(self) -> str:
        return self.definition.name

    @property
    def title(self) -> str:
        return self.definition.title

    @property
    def options(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self.family).items() if value != getattr(type(self.family), name)}

    @functools.cached_property
    def traits(self) -> FamilyTraits:
        return FamilyTraits(
            *(at(getattr(self.definition, name), vars(self.family)) for name in FamilyTraits._fields[:-1]),
        )

    def estimate(self, block: Block) -> Estimate:
        params = block[self.family.estimate]
        failed = ~np.isfinite(params).all(axis=0) | replaced_samples(block)
        return Estimate(tuple(np.where(failed, math.nan, each) for each in params), len(params) == 1)

    def redraw(self, block: Block, streams: Streams) -> Draws:
        return self.family.redraw(block, streams)

    def tails(self, block: Block) -> Tails:
        return block[self.family.tails]

    def member(self, *params: float) -> Law:
        with builtin_names():
            return law(self.name, *params)


@dataclass(frozen=True)
class BootstrapFitter(Fitter):
    """The `Bootstrap` that a registered statistic declares. It has no estimate to show."""

    bootstrap: Bootstrap
    statistic: str

    @property
    def name(self) -> str:
        return self.statistic

    @property
    def traits(self) -> FamilyTraits:
        return FamilyTraits(has_cdf=False)

    def redraw(self, block: Block, streams: Streams) -> Draws:
        return self.bootstrap.redraw(block, streams)

    def fitted_law(self, block: Block) -> Law:
        return law(self.bootstrap.fitted_law(block))

    def unfitted(self, block: Block) -> Mask:
        return replaced_samples(block)
