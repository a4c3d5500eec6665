"""Baratpour and Habibi Rad's test by the cumulative residual entropy."""

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality, squared_variation
from .fortiana_grane import residual_entropy


@register_exponentiality(label="T_{BR}", confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True)
def exponential_baratpour_rad(block: Block) -> Vector:
    """A Kullback-Leibler distance between the empirical and an exponential survival function.

        T = 1 - 2Q/⟨y_i²⟩,  Q = -⟨e_i ln((n - i + 1)/n)⟩

    Reference: Baratpour and Habibi Rad (2012), Communications in Statistics - Theory and Methods 41, 1387-1396.
    """
    return 1 - 2 * block[residual_entropy] / (1 + block[squared_variation])
