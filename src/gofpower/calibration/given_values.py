"""Critical values that the user supplies."""

from dataclasses import dataclass

from ..estimation.rules import Rule
from .base import Calibration


@dataclass(frozen=True)
class GivenValues(Calibration):
    """The rule of one statistic at one n and level."""

    method = "given"

    given: Rule

    def rule(self, level: float) -> Rule:
        return self.given
