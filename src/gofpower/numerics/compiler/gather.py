"""One element from each of several vectors, which numba cannot write for a tuple of any length."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def gather(typing_context: Any, sources: Any, index: Any) -> Any:
    """The tuple of `source[index]` for each contiguous vector of doubles. A plain double stands for itself."""
    result = types.Tuple([types.float64] * len(sources))

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def element(kind: Any, source: Any) -> Any:
            if not isinstance(kind, types.Array):
                return source
            return builder.load(builder.gep(context.make_array(kind)(context, builder, source).data, [args[1]]))

        unpacked = cgutils.unpack_tuple(builder, args[0], len(sources))
        return context.make_tuple(builder, result, list(map(element, sources, unpacked)))

    return result(sources, types.int64), generate
