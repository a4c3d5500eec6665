"""Henze and Meintanis's test by the modulus of the characteristic function."""

from typing import Annotated

from gofpower.catalog import Block, one_of
from gofpower.numerics.arrays import Vector

from ..pair_sums import QUADRATIC_MAX_N
from .characteristic_function import weighted_integrals
from .common import ModerateDecay, register_exponentiality


@register_exponentiality(label="T_{HM}", max_n=QUADRATIC_MAX_N, confirmed_by="EWGoF")
def exponential_henze_meintanis_t(
    block: Block, a: ModerateDecay = 2.5, power: Annotated[int, one_of(1, 2)] = 2
) -> Vector:
    """How far the characteristic function C + iS is from C² + S² = C, which holds for the exponential law alone.

        T = 2n ∫ (C(t)² + S(t)² - C(t))² exp(-a t^power) dt,  C(t) = ⟨cos t y_i⟩,  S(t) = ⟨sin t y_i⟩

    The number of quadrature nodes grows with y_n, so the cost is quadratic in n under a very heavy tail.

    The R package EWGoF calls it W1 and W2, for the two powers.

    Reference: Henze and Meintanis (2005), Metrika 61, 29-45; Meintanis and Iliopoulos (2003), Kybernetika 39.
    """
    return 2 * block.n * block[weighted_integrals, a, power][1]
