"""Which calibration a statistic gets."""

from dataclasses import dataclass

from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..common.errors import ArgumentError
from .base import Calibration
from .own_pvalue import OwnPValue
from .simulated_null import SimulatedNull
from .warp_speed import WarpSpeed


@dataclass(frozen=True)
class Request:
    """What a call asks for: each test's own p-value, or a simulation under `null`, by default each test's own."""

    null: Law | None = None
    direct: bool = False

    def calibration(self, statistic: Statistic) -> Calibration:
        if self.direct:
            return OwnPValue()
        if null := self.null or statistic.null:
            return SimulatedNull(null)
        if bootstrap := evaluator(statistic).traits.bootstrap:
            return WarpSpeed(bootstrap)
        advice = ': pass one, as in null="normal", here or to gofpower.stat'
        raise ArgumentError(f"{statistic} has no null law", "stats", advice, "null")

    @property
    def null_text(self) -> str | None:
        """The `null` of a `Design`."""
        return None if self.null is None else str(self.null)
