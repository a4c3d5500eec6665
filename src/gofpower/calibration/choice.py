"""Which calibration a statistic gets."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

from ..catalog.fitted import FittedFamily, Null, as_null, fitter
from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..common.errors import ArgumentError
from ..engine.options import replicates
from ..estimation.rules import Tails
from .base import Calibration
from .nested_bootstrap import NestedBootstrap
from .own_pvalue import OwnPValue
from .simulated_null import SimulatedNull
from .warp_speed import WarpSpeed

MOST_BOOTSTRAP_SAMPLES = 10**6


@dataclass(frozen=True)
class Request:
    """What a call asks for: each test's own p-value, or a simulation under `null`, by default each test's own.

    `bootstrap` is the number of bootstrap samples for each sample, or None for warp speed.
    """

    null: Null | None = None
    direct: bool = False
    bootstrap: int | None = None
    tails: Tails = field(default_factory=Tails)

    @classmethod
    def checked(cls, null: Any, direct: bool = False, bootstrap: Any = None, tails: Tails | None = None) -> Self:
        if bootstrap is not None:
            if direct:
                raise ArgumentError('bootstrap has no effect with method="direct": pass method="mc"', "bootstrap")
            if (bootstrap := replicates("bootstrap", bootstrap)) > MOST_BOOTSTRAP_SAMPLES:
                problem = f"bootstrap = {bootstrap:,} is past the limit of {MOST_BOOTSTRAP_SAMPLES:,}"
                raise ArgumentError(problem, "bootstrap")
        return cls(None if null is None else as_null(null), direct, bootstrap, tails or Tails())

    @property
    def family(self) -> FittedFamily | None:
        """The fitted family named for all tests. It is bound to each of them before they get here."""
        return self.null if isinstance(self.null, FittedFamily) else None

    def null_of(self, statistic: Statistic) -> Null | None:
        """The law or the family under which a test is meant to hold its level."""
        test = evaluator(statistic)
        return (test.own_null if self.direct else self.null) or test.null or test.family

    def calibration(self, statistic: Statistic) -> Calibration:
        test = evaluator(statistic)
        null = self.null_of(statistic)
        if self.direct:
            return OwnPValue()
        if isinstance(null, Law):
            return SimulatedNull(null)
        if null is None:
            advice = ': pass one, as in null="normal", here or to gofpower.stat'
            raise ArgumentError(f"{statistic} has no null law", "stats", advice, "null")
        if test.pivotal:
            return SimulatedNull(fitter(null).members()[0])
        return WarpSpeed(null) if self.bootstrap is None else NestedBootstrap(null, self.bootstrap, self.tails)

    def calibrations(self, statistics: Iterable[Statistic]) -> dict[Statistic, Calibration]:
        """That of each statistic. Raises if `bootstrap` was given and there is nothing to fit."""
        found = {statistic: self.calibration(statistic) for statistic in statistics}
        fits = any(evaluator(statistic).family for statistic in found) and not isinstance(self.null, Law)
        if self.bootstrap is not None and found and not fits:
            advice = ': pass a family, as in null=gofpower.fitted("gamma")'
            raise ArgumentError("bootstrap has no effect, since no null law is fitted", "bootstrap", advice, "null")
        return found

    def recorded(self, calibrations: Iterable[tuple[Statistic, Calibration]]) -> dict[str, Any]:
        """The fields of a `Design` that state it."""
        keys = tuple(dict.fromkeys(str(statistic) for statistic, each in calibrations if each.bootstrapped))
        null = None if self.null is None else str(self.null)
        return {"null": null, "bootstrapped": keys, "bootstrap": self.bootstrap if keys else None}
