"""A test of uniformity applied to F(x), as the engine sees it."""

import dataclasses
from dataclasses import dataclass, field

import numpy as np

from ..common.errors import blaming
from ..numerics.arrays import Vector
from .alter import Alter
from .block import Block
from .definition import Invariance
from .evaluator import Evaluator
from .fitted import FittedFamily, Null, fitter
from .fitter import Mask, replaced_samples
from .function_stats import Outcome
from .law import Law, sampler


def _probabilities(block: Block, reference: Null) -> Block:
    """The block of F(x). A sample that has no fit is flagged in it as one that is not finite."""
    if isinstance(reference, FittedFamily):
        u = fitter(reference).tails(block)[0].copy()
    else:
        with blaming(f"the distribution function of {reference} failed"):
            u = np.maximum.accumulate(reference.cdf(block.sorted), axis=0)
    u[:, replaced_samples(block)] = np.nan
    return block.mapped(u)


@dataclass(frozen=True)
class PitEvaluator(Evaluator):
    """`test` on the probabilities under `reference`. The fields of `Evaluator` are those of the test as a whole."""

    test: Evaluator = field(kw_only=True)
    reference: Null = field(kw_only=True)

    @classmethod
    def of(cls, inner: Evaluator, reference: Null) -> "PitEvaluator":
        """Raise unless `reference` is continuous and has a distribution function."""
        if inner.definition.builtin and inner.traits.support != (0, 1):
            raise ValueError(f"pit takes tests of uniformity, and {inner} is not one")
        if isinstance(reference, Law):
            discrete, family, least = sampler(reference).discrete, None, 1
            changes = {"support": reference.support(), "invariance": Invariance.NONE}
        else:
            family, known = reference, fitter(reference).traits
            discrete, least = known.discrete, known.min_n
            invariance = known.group if known.pivotal else Invariance.NONE
            changes = {"support": known.support, "invariance": invariance, "has_pvalue": False}
            if not known.has_cdf:
                raise ValueError(f"pit needs the distribution function of {reference}: pass cdf= to gofpower.fitted")
        if discrete:
            raise ValueError(f"pit needs a continuous law, and {reference} is discrete: its F(x) is not uniform")
        if isinstance(reference, Law):
            reference.cdf(np.clip(0.5, *reference.support()))  # raises if it has none
        return cls(
            inner.definition,
            inner.params,
            dataclasses.replace(inner.traits, **changes),  # type: ignore[arg-type]
            # After a fit a function's p-value is no p-value, but it still ranks the samples.
            Alter.SMALL if family and inner.alter is None else inner.alter,
            reference,
            max(inner.min_n, least),
            inner.max_n,
            label=inner.label,
            family=family,
            varied=inner.varied,
            own_family=family,
            own_null=reference,
            test=inner,
            reference=reference,
        )

    @property
    def builtin(self) -> bool:
        side = sampler(self.reference) if isinstance(self.reference, Law) else fitter(self.reference)
        return super().builtin and side.builtin

    @property
    def interpreted(self) -> bool:
        return super().interpreted or self.inner.interpreted or not self.builtin

    @property
    def identity(self) -> str:
        reference = sampler(self.reference).identity if isinstance(self.reference, Law) else self.reference
        return f"pit({self.inner.identity}, {reference})"

    def __str__(self) -> str:
        return super().__str__() if self.name else f"pit({self.inner}, {self.reference})"

    @property
    def math(self) -> str | None:
        return super().math if self.label or self.name else self.inner.math

    @property
    def kind(self) -> object:
        return self.definition, self.reference

    @property
    def inner(self) -> Evaluator:
        return self.test

    def around(self, inner: Evaluator) -> Evaluator:
        return self.of(inner, self.reference)

    @property
    def parts(self) -> list[Null]:
        return [self.reference, *super().parts]

    def outcome(self, block: Block, skipped: Mask | None = None) -> Outcome:
        probabilities = block[_probabilities, self.reference]
        self.inner.check_size(probabilities.n)  # a fit may use up an observation
        found = self.inner.outcome(probabilities, self._skipped(block, skipped))
        if isinstance(self.reference, Law):
            return found
        if self.inner.alter is None and found.pvalues is None and not np.isnan(found.values).all():
            raise TypeError("it gives no p-value, so say which of its values reject, with alter=, before pit")
        return Outcome(self.inner.rank_by(found))

    def formula_pvalues(self, values: Vector, n: int) -> Vector:
        return self.inner.formula_pvalues(values, n) if self.traits.has_pvalue else np.full(values.shape, np.nan)

    def pvalue_caveat(self, n: int) -> str | None:
        return super().pvalue_caveat(n) if self.traits.has_pvalue else None
