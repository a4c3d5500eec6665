"""Allocate an array in a few instructions. `np.empty`, a slice and `reshape` take tenths of a second to compile."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

_CACHE_LINE = 64


@intrinsic
def aligned_empty(typing_context: Any, shape: Any, dtype: Any) -> Any:
    """`np.empty(shape, dtype)` on a 64-byte boundary. `shape` is a tuple."""
    result = types.Array(dtype.instance_type, len(shape), "C")

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        element, sizes = context.get_data_type(result.dtype), cgutils.unpack_tuple(builder, args[0])
        item = context.get_constant(types.intp, context.get_abi_sizeof(element))
        strides, impossible = [item], cgutils.false_bit
        for size in reversed(sizes):
            product = builder.smul_with_overflow(strides[0], size)
            strides.insert(0, builder.extract_value(product, 0))
            wrong = builder.or_(builder.extract_value(product, 1), cgutils.is_neg_int(builder, size))
            impossible = builder.or_(impossible, wrong)
        # No allocator grants the largest size, so an impossible shape ends in the same MemoryError.
        length = builder.select(impossible, item.type(types.intp.maxval), strides.pop(0))
        memory = context.nrt.meminfo_alloc_aligned(builder, length, _CACHE_LINE)
        data = builder.bitcast(context.nrt.meminfo_data(builder, memory), element.as_pointer())
        array = context.make_array(result)(context, builder)
        return populate_array(array, data=data, shape=sizes, strides=strides, itemsize=item, meminfo=memory)._getvalue()

    return result(types.UniTuple(types.intp, len(shape)), dtype), generate
