"""Critical values and p-values from the samples of one null law."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalog.block import Block
from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..estimation.rules import Tails
from ..numerics.arrays import Matrix, Vector
from .base import Calibration


@dataclass(frozen=True)
class SimulatedNull(Calibration):
    """One simulation under `law` for each n serves every sample under test."""

    law: Law

    @property
    def null_law(self) -> Law:
        return self.law

    def require_enough(self, tests: Sequence[tuple[Statistic, float]], tails: Tails, M: int, M_null: int) -> None:
        tails.require_enough("M" if M_null == M else "M_null", M_null, tests)

    def pvalues(self, statistic: Statistic, values: Matrix, null_values: Matrix | None, N: int, M: int) -> Vector:
        assert null_values is not None
        return monte_carlo_pvalues(values[0], null_values[0], evaluator(statistic).rejecting)

    def law_for_data(self, block: Block) -> Law:
        return self.law
