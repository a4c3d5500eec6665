"""Products of stand-ins. BLAS is not given whole blocks, since its rounding may depend on its number of threads."""

import numpy as np

from .elementwise import aligned, elementwise, times
from .indexing import get_item, rearranged
from .lanes import NoRule, Value, current
from .reductions import reduce
from .values import BOOL, FLOAT, Batch, Ragged, formula_of, is_rough, lift, plain_array, varies


def array_of(value: Value) -> Value:
    """A `Batch`, or a plain array if it is the same in all lanes."""
    return lift(value) if varies(value) else plain_array(value)


def flattened(value: Value) -> Value:
    a = array_of(value)
    return a if a.ndim == 1 else rearranged(a, np.ravel) if isinstance(a, Batch) else a.ravel()


def outer(ufunc: np.ufunc, a: Value, b: Value) -> Value:
    """`ufunc.outer`."""
    a, b = array_of(a), array_of(b)
    return elementwise(ufunc, get_item(a, (..., *[None] * b.ndim)) if a.ndim else a, b)


def matmul(a: Value, b: Value) -> Batch:
    """`a @ b` for vectors and matrices."""
    if type(a) is type(b) is Ragged:
        return reduce(np.add, times(a, b))
    a, b = array_of(a), array_of(b)
    if not (0 < a.ndim <= 2 and 0 < b.ndim <= 2) or a.shape[-1] != b.shape[0] or a.dtype == b.dtype == BOOL:
        raise NoRule
    if a.ndim == b.ndim == 1 and a.dtype == b.dtype == FLOAT and not (formula_of(a) or formula_of(b)):
        if not current().settings.exact:
            return Batch(np.einsum("i...,i...->...", aligned(a), aligned(b)), True)
        return Batch(np.vecdot(*(x.rows() if isinstance(x, Batch) else x for x in (a, b))), is_rough((a, b)))
    total = reduce(np.add, times(get_item(a, (..., None)) if b.ndim == 2 else a, b), a.ndim - 1)
    return Batch(total.data, total.dtype.kind in "fc")


def dot(a: Value, b: Value) -> Batch:
    if type(a) is not Ragged and type(b) is not Ragged and not (array_of(a).ndim and array_of(b).ndim):
        return times(a, b)
    return matmul(a, b)
