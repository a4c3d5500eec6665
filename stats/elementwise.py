"""Elementary functions of a whole matrix. Without AVX-512, NumPy's own take one value at a time."""

from collections.abc import Callable

import numpy as np

from gofpower.numerics import vmath
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import specialized


def _on_matrices(scalar: Callable[[float], float]) -> Callable[..., Matrix]:
    def apply(x: Vector, factor: float) -> Vector:
        out = empty_vector(x.size)
        for k in range(x.size):
            out[k] = scalar(factor * x[k])
        return out

    loop = specialized(apply, scalar)

    def of_multiple(x: Matrix, factor: float = 1.0) -> Matrix:
        """The function at factor · x."""
        return loop(np.ravel(x), float(factor)).reshape(x.shape)

    return of_multiple


exp = _on_matrices(vmath.exp)
expm1 = _on_matrices(vmath.expm1)
log = _on_matrices(vmath.log)
