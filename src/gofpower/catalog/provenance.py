"""How far a statistic has been checked against its source."""

from enum import Enum


class Evidence(Enum):
    """What confirms a statistic's value where no other program computes it."""

    INTEGRAL = "numerical evaluation of its defining integral"
    FORMULA = "direct evaluation of its defining formula"
