"""What the tests of the gamma family have in common."""

import functools

from gofpower.catalog import Alter, Invariance, register_stat
from gofpower.catalog.definition import POSITIVE_VALUES

register_gamma = functools.partial(
    register_stat,
    alter=Alter.LARGE,
    null="fitted(gamma)",
    min_n=5,
    invariance=Invariance.SCALE,
    support=POSITIVE_VALUES,
)
