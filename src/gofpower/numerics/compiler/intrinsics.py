"""Operations that numba cannot express, written as LLVM instructions. Those on numbers take packs too."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .packs import Pack, call_llvm, in_step, like, widened

LANES = 8
"""Doubles in a cache line, and in the vectors of the sorting network."""

_DOUBLE = ir.DoubleType()


def register_lanes(context: Any) -> int:
    """How many of the `LANES` to work on at a time. Without AVX-512, all at once would not fit the registers."""
    return LANES if "+avx512f" in context.codegen().magic_tuple()[2] else LANES // 2


def _reinterpret(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.bitcast(args[0], context.get_value_type(signature.return_type))


@intrinsic
def to_bits(typing_context: Any, x: Any) -> Any:
    """The bits of a double, as a signed integer."""
    return like(types.int64, x)(like(types.float64, x)), _reinterpret


@intrinsic
def from_bits(typing_context: Any, bits: Any) -> Any:
    """The double with the given bits."""
    return like(types.float64, bits)(like(types.int64, bits)), _reinterpret


@intrinsic
def count_to_float(typing_context: Any, count: Any) -> Any:
    """An integer from 0 to 2^52 as a double, by way of its bits. AVX2 has no instruction that converts a vector."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = builder.or_(*widened(builder, args[0], ir.IntType(64)(0x4330000000000000)))
        return builder.fsub(*widened(builder, _reinterpret(context, builder, signature, [bits]), _DOUBLE(2.0**52)))

    return like(types.float64, count)(like(types.int64, count)), generate


@intrinsic
def shift_right(typing_context: Any, bits: Any, count: Any) -> Any:
    """Logical shift of a signed integer. AVX2 has no arithmetic one for 64 bits."""
    kind = like(types.int64, bits)
    return kind(kind, types.int64), lambda context, builder, _, args: builder.lshr(*widened(builder, *args))


@intrinsic
def count_ones(typing_context: Any, bits: Any) -> Any:
    """How many bits are set."""
    kind = like(types.int64, bits)
    return kind(kind), lambda context, builder, _, args: call_llvm(builder, "ctpop", args[0])


@intrinsic
def select(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """`if_true if condition else if_false` for doubles, never as a branch.

    `freeze` costs nothing. It keeps LLVM from turning `a[r] = select(c, x, a[r])`, such as a running maximum, into
    a masked store, which is several times slower on AMD processors with AVX2.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = builder.select(*widened(builder, *args))
        if isinstance(signature.return_type, Pack):
            return chosen
        frozen = ir.Instruction(builder.block, _DOUBLE, "freeze", [chosen])
        builder._insert(frozen)  # llvmlite's builder has no method for it
        return frozen

    operands = like(types.boolean, condition), like(types.float64, if_true), like(types.float64, if_false)
    return like(types.float64, *operands)(*operands), generate


@intrinsic
def horner(typing_context: Any, x: Any, coefficients: Any) -> Any:
    """A polynomial at x, unrolled. `coefficients` is a tuple of floats, highest power first."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        total = builder.extract_value(args[1], 0)
        for k in range(1, coefficients.count):
            total = call_llvm(builder, "fmuladd", total, args[0], builder.extract_value(args[1], k))
            total = in_step(context, builder, total)
        return total

    kind = like(types.float64, x)
    return kind(kind, types.UniTuple(types.float64, coefficients.count)), generate


def network_step(pairs: str) -> Any:
    """Make `step(tile, schedule, at)`, which applies comparators to eight rows of a tile, in registers.

    A tile is a flat array of rows of `LANES` values, and `schedule[at : at + 8]` numbers the eight.
    `pairs` reads "01 23 ...": of each pair, the first row gets the smaller values.
    """

    @intrinsic
    def step(typing_context: Any, tile: Any, schedule: Any, at: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            whole, width, index = ir.VectorType(_DOUBLE, LANES), register_lanes(context), args[2].type
            start = builder.bitcast(context.make_array(tile)(context, builder, args[0]).data, whole.as_pointer())
            numbers = builder.gep(context.make_array(schedule)(context, builder, args[1]).data, [args[2]])
            starts = [builder.gep(start, [builder.load(builder.gep(numbers, [index(k)]))]) for k in range(8)]
            pointer = ir.VectorType(_DOUBLE, width).as_pointer()
            for part in range(LANES // width):
                places = [builder.gep(builder.bitcast(row, pointer), [index(part)]) for row in starts]
                rows = [builder.load(place, align=8) for place in places]
                for i, j in (map(int, pair) for pair in pairs.split()):
                    a, b = rows[i], rows[j]
                    rows[i] = builder.select(builder.fcmp_ordered("<", a, b), a, b)
                    rows[j] = builder.select(builder.fcmp_ordered(">", a, b), a, b)
                for row, place in zip(rows, places, strict=True):
                    builder.store(row, place, align=8)
            return context.get_dummy_value()

        return types.void(tile, schedule, types.int64), generate

    return step


@intrinsic
def copy_lanes(typing_context: Any, source: Any, source_at: Any, target: Any, target_at: Any) -> Any:
    """Copy `LANES` values between two contiguous arrays, at flat positions."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def place(array_type: Any, array: Any, at: Any) -> Any:
            data = context.make_array(array_type)(context, builder, array).data
            return builder.bitcast(builder.gep(data, [at]), ir.VectorType(_DOUBLE, LANES).as_pointer())

        builder.store(builder.load(place(source, *args[:2]), align=8), place(target, *args[2:]), align=8)
        return context.get_dummy_value()

    return types.void(source, types.int64, target, types.int64), generate
