"""What the tests of the Cauchy family have in common."""

import functools

from gofpower.catalog import Alter, Invariance, register_stat

register_cauchy = functools.partial(
    register_stat, alter=Alter.LARGE, null="fitted(cauchy)", min_n=5, invariance=Invariance.AFFINE
)
