"""Klar's test on the integrated survival function."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .common import ModerateDecay, decayed, ranks, register_exponentiality, time_remaining


@register_exponentiality(label="KL", confirmed_by="EWGoF")
def exponential_klar(block: Block, a: ModerateDecay = 1.0) -> Vector:
    """Klar's distance between integrated survival functions.

        K = n a³ ∫ (⟨max(y_i - t, 0)⟩ - exp(-t))² exp(-at) dt

    A large `a` stresses short lifetimes. Besides 1, 10 is common.

    Reference: Klar (2001), Annals of the Institute of Statistical Mathematics 53, 338-353.
    """
    n = block.n
    bracket = a * block[time_remaining] - a**3 / (1 + a) ** 2 * block[decayed, 1] - (2 * ranks(n)[::-1, None] - 1) / n
    return 2 * n * (3 * a + 2) / ((2 + a) * (1 + a) ** 2) + 2 * (block[decayed, a] * bracket).sum(axis=0)
