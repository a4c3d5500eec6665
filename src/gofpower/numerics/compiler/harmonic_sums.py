"""The inner loop of sums of sines and cosines, written as LLVM instructions."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .intrinsics import LANES, register_lanes

ROWS = 3  # observations that advance together: enough to hide the latency, and at five registers each, all AVX2 holds


CHUNK = 20 * ROWS * LANES  # values that are started together


@intrinsic
def add_harmonics(typing_context: Any, state: Any, at: Any, sums: Any, count: Any) -> Any:
    """Add an even `count` of nodes of `ROWS` observations to `sums`. A node has `LANES` cosines, then as many sines.

    The recurrences stay in vector registers. numba vectorises only an innermost loop, which would keep them in memory.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        width = register_lanes(context)
        vector, fused = ir.VectorType(ir.DoubleType(), width), ["contract"]
        source = builder.gep(context.make_array(state)(context, builder, args[0]).data, [args[1]])
        target = context.make_array(sums)(context, builder, args[2]).data

        def place(start: Any, offset: int) -> Any:
            return builder.bitcast(builder.gep(start, [args[1].type(offset)]), vector.as_pointer())

        def load(row: int, lane: int) -> list[Any]:
            return [builder.load(place(source, row * CHUNK + i * LANES + lane), align=8) for i in range(ROWS)]

        for lane in range(0, LANES, width):
            turns = load(0, lane)
            slots = [[cgutils.alloca_once_value(builder, value) for value in load(row, lane)] for row in range(1, 5)]
            with cgutils.for_range(builder, builder.lshr(args[3], args[3].type(1))) as loop:
                nodes = builder.gep(target, [builder.mul(loop.index, args[3].type(4 * LANES))])
                for entry in range(4):  # a value overwrites the one before last, so that no register is copied
                    address = place(nodes, entry * LANES + lane)
                    total = builder.load(address, align=8)
                    for turn, old, new in zip(turns, slots[entry], slots[entry ^ 2], strict=True):
                        value = builder.load(new)
                        total = builder.fadd(total, value)
                        product = builder.fmul(turn, value, flags=fused)
                        builder.store(builder.fsub(product, builder.load(old), flags=fused), old)
                    builder.store(total, address, align=8)
        return context.get_dummy_value()

    return types.void(state, types.int64, sums, types.int64), generate
