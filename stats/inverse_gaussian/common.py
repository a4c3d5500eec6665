"""What the tests of the inverse Gaussian family have in common."""

import functools

from gofpower.catalog import Alter, Invariance, register_stat
from gofpower.catalog.definition import POSITIVE_VALUES

register_inverse_gaussian = functools.partial(
    register_stat,
    alter=Alter.LARGE,
    null="fitted(inverse_gaussian)",
    confirmed_by="gofIG",
    min_n=5,
    invariance=Invariance.SCALE,
    support=POSITIVE_VALUES,
)
