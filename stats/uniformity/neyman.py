"""Neyman's smooth test of uniformity, of a fixed order and of one chosen from the data."""

from gofpower.catalog import Block, Positive
from gofpower.numerics.arrays import Matrix, Vector

from ..pvalues import chi_squared_pvalue
from ..smooth_selection import Order, basis_means, selected_sum
from .common import clamped, register_uniformity


def _pvalue(statistic: Vector, k: int) -> Vector:
    return chi_squared_pvalue(k)(statistic)


@register_uniformity(label=lambda k: f"N_{{{k}}}", min_n=5, pvalue=_pvalue, confirmed_by="ddst")
def uniform_neyman(block: Block, k: Order = 4) -> Vector:
    """Neyman's smooth test of order `k`.

        W_k = (1/n) Σ_{j ≤ k} (Σ b_j(u_i))²,  b_j(u) = √(2j + 1) P_j(2u - 1)

    P_j is the Legendre polynomial. The p-value is from χ² on k degrees of freedom.

    Reference: Neyman (1937), Skandinavisk Aktuarietidskrift 20, 149-199.
    """
    return _components(block, k).sum(axis=0)


@register_uniformity(label="N_{T}", min_n=5, confirmed_by="ddst")
def uniform_data_driven(block: Block, k: Order = 10, c: Positive = 2.4) -> Vector:
    """Neyman's smooth test, with its order chosen from the data.

        T = W_l at the least l ≤ min(k, n - 2) that maximises W_l - ρl

    W_l is `uniform_neyman` of order l. The penalty ρ is ln n if every W_l - W_(l-1) is below `c` ln n, and otherwise
    2. A huge `c` gives the Schwarz rule of Ledwina (1994).

    Reference: Inglot and Ledwina (2006), Linear Algebra and its Applications 417; Ledwina (1994), JASA 89, 1000-1005.
    """
    return selected_sum(_components(block, min(k, block.n - 2)), block.n, c)


def _components(block: Block, order: int) -> Matrix:
    return block.n * basis_means(block[clamped], order) ** 2
