"""What the tests of the Weibull family have in common."""

import functools

from gofpower.catalog import Alter, Invariance, register_stat
from gofpower.catalog.definition import POSITIVE_VALUES

register_weibull = functools.partial(
    register_stat,
    alter=Alter.LARGE,
    null="fitted(weibull)",
    confirmed_by="EWGoF",
    min_n=5,
    invariance=Invariance.SCALE,
    support=POSITIVE_VALUES,
)
