"""What the tests of the Pareto family have in common."""

import functools

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Matrix

from .family import log_excesses, pareto_support

register_pareto = functools.partial(
    register_stat,
    alter=Alter.LARGE,
    null=lambda scale: f"fitted(pareto, scale={scale!r})",
    min_n=lambda scale: 5 + (scale == 0),
    invariance=lambda scale: Invariance.NONE if scale else Invariance.SCALE,
    support=pareto_support,
    confirmed_by="the R program of Nombebe and others (2024)",
)


def log_residuals(block: Block, scale: float) -> Matrix:
    """The sorted ln y. The tests start from it, since y itself can overflow."""
    z, mean = block[log_excesses, scale]
    return z * (1 / mean)
