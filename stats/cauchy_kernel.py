"""The double sum of a distance between characteristic functions under the weight exp(-a|t|)."""

from gofpower.numerics.jit import inline

from .pair_sums import Values, pair_sum


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (a_squared,) = first, second, parameters
    return 1.0 / (a_squared + (y_j - y_k) ** 2)


cauchy_kernel_sum = pair_sum(_term)
"""ΣΣ 1/(a² + (y_j - y_k)²), given y and a²."""
