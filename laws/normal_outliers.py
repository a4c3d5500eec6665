"""Normal samples with fixed outliers."""

from typing import Annotated

from gofpower.catalog import Draws, Sorted, one_of, register_law
from gofpower.numerics.arrays import Matrix, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import larger, smaller

from .normal import Normal
from .special_case import SpecialCase

_QUARTILE = 0.6744897501960817
_OUTLIERS = {1: (5,), 2: (7,), 3: (5, 7), 4: (5, -5), 5: (5, -5, 7, -7)}


@register_law(33, label="Nout")
class NormalOutliers(SpecialCase):
    """A standard normal sample in which one, two or four values are fixed outliers, at random places.

        case       1     2     3         4      5
        outliers   5q    7q    5q, 7q    ±5q    ±5q, ±7q        q = Φ⁻¹(3/4) = 0.6745

    They lie two or three interquartile ranges past a quartile, and n must be at least their number.

    The values are not independent draws from one law. `pdf`, `cdf`, `ppf`, `mean` and `var` leave the outliers
    out: they describe the random part, the standard normal law, which a long sample approaches.

    Differs from PoweR: it puts the outliers first, which matters only to a statistic or a model that depends on the
    order of the values.

    Reference: Romão, Delgado and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """

    case: Annotated[int, one_of(*_OUTLIERS)] = 1

    def general(self) -> Normal:
        return Normal(0.0, 1.0)

    def min_n(self) -> int:
        return len(_OUTLIERS[self.case])

    def draw(self, streams: Streams, n: int) -> Draws:
        if n < self.min_n():
            raise ValueError(f"normal_outliers(case={self.case}) needs n >= {self.min_n()}, not {n}")
        values = self.general().sorted_draws(streams, n - self.min_n()).values
        for multiple in _OUTLIERS[self.case]:
            values = _insert(values, multiple * _QUARTILE)
        return Sorted(values)


@kernel
def _insert(x: Matrix, value: float) -> Matrix:
    """Sorted columns with one more value in each."""
    n, replicates = x.shape
    out = empty_matrix(n + 1, replicates)
    carried = filled_vector(replicates, value)
    for i in range(n):
        for r in range(replicates):
            out[i, r] = smaller(carried[r], x[i, r])
            carried[r] = larger(carried[r], x[i, r])
    for r in range(replicates):
        out[n, r] = carried[r]
    return out
