"""The statistic of the most powerful test of a null law against one other law."""

from dataclasses import dataclass, field

import numpy as np

from ..catalog.alter import Alter
from ..catalog.block import NOT_FINITE, Block
from ..catalog.definition import Invariance, StatDefinition
from ..catalog.distribution import Sorted
from ..catalog.evaluator import Evaluator
from ..catalog.fitted import Null
from ..catalog.fitter import Mask
from ..catalog.function_stats import Outcome
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic
from ..catalog.traits import Traits
from ..numerics.arrays import Vector
from ..numerics.streams import Streams, stream_key
from .density_table import DensityTable, tabulated
from .invariant import log_integrals, normal_log_integrals

_DRAWS = 2**15
_REVISION = 0
"""Raise it when the values change, so that checkpoints are not reused."""


class NoLikelihood(ValueError):
    """Says why a law has none, in words that follow its name."""


@dataclass(frozen=True, eq=False)
class Likelihood:
    """ln I(h) for a law's density or mass function h, where I integrates over `group`."""

    law: Law
    group: Invariance
    table: DensityTable | None = None

    @classmethod
    def of(cls, law: Law, group: Invariance) -> "Likelihood":
        """Raises `NoLikelihood`."""
        source = sampler(law)
        if not source.independent:
            raise NoLikelihood("values that are not independent")
        if source.discrete and group.has_scale:
            raise NoLikelihood("no density")
        if group.has_location and source.builtin and source.definition.name == "normal":
            return cls(law, group)
        with np.errstate(all="ignore"):
            drawn = source.draw(Streams(stream_key(0, "likelihood"), 0, 64), _DRAWS // 64)
            draws = np.sort(drawn.values if isinstance(drawn, Sorted) else drawn, axis=None)
            draws = draws[np.isfinite(draws)]
            try:
                heights = np.log(source.pmf(draws[::64])) if source.discrete else source.logpdf(draws[::64])
            except ValueError:
                raise NoLikelihood("no density") from None
            if not len(draws) or not (heights > -np.inf).mean() > 0.99:
                raise NoLikelihood("no density")
            if source.discrete:
                return cls(law, group)
            if not 0 < np.diff(np.quantile(draws, [0.25, 0.75]))[0] < np.inf:
                raise NoLikelihood("a density too narrow or too wide for double precision")
            table = tabulated(source.logpdf, draws, law.support())
        return cls(law, group, table if group.has_scale or table.faithful else None)

    @property
    def blur(self) -> float:
        """The mean error of ln h at one value."""
        return 0.0 if self.table is None else self.table.error

    def __call__(self, block: Block) -> Vector:
        """A feature, so that the null law's is shared by all the ratios."""
        x, source = block.sorted, sampler(self.law)
        if self.group.has_scale:
            return (
                normal_log_integrals(x) if self.table is None else log_integrals(self.table, x, self.group.has_location)
            )
        if self.table is not None:
            return self.table.log_likelihoods(x)
        if not source.discrete:
            return np.asarray(source.logpdf(x).sum(axis=0))
        atoms, places = np.unique(x, return_inverse=True)
        return np.asarray(np.log(source.pmf(atoms))[places].sum(axis=0))


def _log_ratio(block: Block, law: Likelihood, null: Likelihood) -> Vector:
    return np.asarray(block[law] - block[null])


@dataclass(frozen=True)
class _Ratio(Evaluator):
    """It runs a user's density as the engine runs a user's law, which checkpoints know through `parts`."""

    likelihoods: tuple[Likelihood, Likelihood] = field(kw_only=True)

    @property
    def builtin(self) -> bool:
        return True

    @property
    def parts(self) -> list[Null]:
        return [each.law for each in self.likelihoods]

    @property
    def identity(self) -> str:
        law, null = self.likelihoods
        return f"likelihood_ratio({law.law}, {null.law}, {null.group.name})"

    def outcome(self, block: Block, skipped: Mask | None = None) -> Outcome:
        values = _log_ratio(block, *self.likelihoods)
        return Outcome(values if block.faults is None else np.where(block.faults == NOT_FINITE, np.nan, values))


_DEFINITION = StatDefinition(_log_ratio, "envelope", alter=Alter.LARGE, revision=_REVISION)


def likelihood_ratio(law: Likelihood, null: Likelihood) -> Statistic:
    """ln I(g) - ln I(f), large values of which reject."""
    traits = Traits.of(_DEFINITION, {})
    return Statistic(_Ratio(_DEFINITION, {}, traits, Alter.LARGE, null.law, 1, None, likelihoods=(law, null)))
