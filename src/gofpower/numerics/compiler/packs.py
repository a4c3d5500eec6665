"""Packs: the values of neighbouring replicates, which a kernel computes with as if they were one number.

    for r in range(0, replicates, PACK):
        total = spread(0.0)
        for i in range(n):
            total += load(x, (i, r))
        store(totals, r, total)

LLVM vectorises only an innermost loop, so a plain kernel keeps its running sums in arrays as wide as the block.
With packs they stay in registers, and there is less to compile. The functions of `vmath` take packs as they are.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable


def _host_features() -> str:
    try:
        return str(binding.get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot tell on every platform
        return ""


_FEATURES = numba.config.CPU_FEATURES
PACK = 32 if "+avx512f" in (_host_features() if _FEATURES is None else _FEATURES) else 16
"""Replicates in a pack. It fills four registers, so that one step of a polynomial need not wait for the last."""

_INDEX = ir.IntType(64)


class Pack(types.Type):
    """numba's type for `PACK` doubles, integers or truth values."""

    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Pack{PACK}({element})")


@register_model(Pack)
class _PackModel(models.PrimitiveModel):
    def __init__(self, manager: Any, pack: Pack) -> None:
        super().__init__(manager, pack, ir.VectorType(manager.lookup(pack.element).get_value_type(), PACK))


def like(element: Any, *operands: Any) -> Any:
    """The type `element`, or a pack of it if any of the operands is a pack."""
    return Pack(element) if any(isinstance(operand, Pack) for operand in operands) else element


def widened(builder: Any, *values: Any) -> list[Any]:
    """LLVM values, with each number repeated across a pack if any of them is one."""
    if not any(isinstance(value.type, ir.VectorType) for value in values):
        return list(values)
    return [value if isinstance(value.type, ir.VectorType) else _repeated(builder, value) for value in values]


def call_llvm(builder: Any, name: str, *values: Any) -> Any:
    """Apply one of LLVM's functions, such as "sqrt", to numbers or packs."""
    arguments = widened(builder, *values)
    kind = arguments[0].type
    suffix = f"v{PACK}{kind.element.intrinsic_name}" if isinstance(kind, ir.VectorType) else kind.intrinsic_name
    return _call(builder, f"llvm.{name}.{suffix}", kind, *arguments)


def in_step(context: Any, builder: Any, value: Any) -> Any:
    """The same pack, once all its registers are ready. It is an empty instruction that claims to change them.

    LLVM would finish a polynomial for one register before it began the next, which fills the processor's queue with
    steps that wait for one another.
    """
    features, width = context.codegen().magic_tuple()[2], PACK // 4
    if not isinstance(value.type, ir.VectorType) or ("+avx2" if width == 4 else "+avx512f") not in features:
        return value

    def pick(first: Any, second: Any, start: int, count: int) -> Any:
        lanes = ir.Constant(ir.VectorType(ir.IntType(32), count), list(range(start, start + count)))
        return builder.shuffle_vector(first, second, lanes)

    parts = [pick(value, value, start, width) for start in range(0, PACK, width)]
    kinds = [part.type for part in parts]
    tied = builder.asm(ir.FunctionType(ir.LiteralStructType(kinds), kinds), "", "=v,=v,=v,=v,0,1,2,3", parts, False)
    tied.attributes.add("readnone")
    tied.attributes.add("nounwind")
    a, b, c, d = (builder.extract_value(tied, k) for k in range(4))
    return pick(pick(a, b, 0, 2 * width), pick(c, d, 0, 2 * width), 0, PACK)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _repeated(builder: Any, value: Any) -> Any:
    blank = ir.Constant(ir.VectorType(value.type, PACK), ir.Undefined)
    first = builder.insert_element(blank, value, _INDEX(0))
    return builder.shuffle_vector(first, blank, ir.Constant(ir.VectorType(ir.IntType(32), PACK), None))


@intrinsic
def spread(typing_context: Any, value: Any) -> Any:
    """A pack with the same number for each replicate."""
    kind = types.int64 if isinstance(value, types.Integer) else types.float64
    return Pack(kind)(kind), lambda context, builder, _, args: _repeated(builder, args[0])


@intrinsic
def lanes_where(typing_context: Any, condition: Any) -> Any:
    """An integer whose bit k says whether a condition holds for replicate k of a pack. So it is 0 if it never does."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(builder.bitcast(args[0], ir.IntType(PACK)), _INDEX)

    return types.int64(Pack(types.boolean)), generate


@intrinsic
def ones_where(typing_context: Any, condition: Any) -> Any:
    """A pack of integers: 1 where a condition holds, and else 0."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(args[0], ir.VectorType(_INDEX, PACK))

    return Pack(types.int64)(Pack(types.boolean)), generate


@intrinsic
def greatest(typing_context: Any, pack: Any) -> Any:
    """The greatest of a pack of integers."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, f"llvm.vector.reduce.smax.v{PACK}i64", _INDEX, args[0])

    return types.int64(Pack(types.int64)), generate


def _place(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any, Callable[[], Any]]:
    """The address of a pack, whether its row has room for all of it, and a maker of the mask of those that fit."""
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, args[0])
    indices = cgutils.unpack_tuple(builder, args[1]) if kind.ndim > 1 else [args[1]]
    first = cgutils.get_item_pointer(context, builder, kind, array, indices)
    room = builder.sub(builder.extract_value(array.shape, kind.ndim - 1), indices[-1])
    lanes = ir.Constant(ir.VectorType(_INDEX, PACK), list(range(PACK)))
    return (
        builder.bitcast(first, context.get_value_type(Pack(kind.dtype)).as_pointer()),
        builder.icmp_signed(">=", room, _INDEX(PACK)),
        lambda: builder.icmp_signed("<", lanes, _repeated(builder, room)),
    )


def _index_type(array: Any) -> Any:
    if array.layout != "C":
        raise numba.TypingError("packs need an array in C order")
    return types.int64 if array.ndim == 1 else types.UniTuple(types.int64, array.ndim)


def _masked(operation: str, array: Any) -> str:
    return f"llvm.masked.{operation}.v{PACK}{'f' if array.dtype == types.float64 else 'i'}64.p0"


@intrinsic
def load(typing_context: Any, array: Any, index: Any) -> Any:
    """The pack that starts at `array[index]`. Past the end of the row it has zeros."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address, whole, mask = _place(context, builder, signature, args)
        kind = context.get_value_type(signature.return_type)
        result = cgutils.alloca_once(builder, kind)
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(builder.load(address, align=8), result)
            with at_the_end:
                arguments = address, ir.IntType(32)(8), mask(), ir.Constant(kind, None)
                builder.store(_call(builder, _masked("load", array), kind, *arguments), result)
        return builder.load(result)

    return Pack(array.dtype)(array, _index_type(array)), generate


@intrinsic
def store(typing_context: Any, array: Any, index: Any, pack: Any) -> Any:
    """Write a pack from `array[index]` on, as far as the end of the row."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address, whole, mask = _place(context, builder, signature, args)
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(args[2], address, align=8)
            with at_the_end:
                _call(builder, _masked("store", array), ir.VoidType(), args[2], address, ir.IntType(32)(8), mask())
        return context.get_dummy_value()

    return types.void(array, _index_type(array), Pack(array.dtype)), generate


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to bring the pack after the one at `array[index]` into the cache. There need not be one."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        start, flag = builder.bitcast(_place(context, builder, signature, args)[0], cgutils.voidptr_t), ir.IntType(32)
        for offset in range(8 * PACK, 16 * PACK, 64):
            _call(
                builder, "llvm.prefetch.p0", ir.VoidType(), builder.gep(start, [_INDEX(offset)]), *map(flag, (0, 3, 1))
            )
        return context.get_dummy_value()

    return types.void(array, _index_type(array)), generate


def _define(functions: list[Any], arity: int, emit: Callable[..., Any], result: Any = None) -> None:
    """Let functions take packs, or a pack and a number. `emit(builder, real, *values)` writes the instruction."""

    def element(*operands: Any) -> Any:
        return next((operand.element for operand in operands if isinstance(operand, Pack)), None)

    def typed(*operands: Any) -> Any:
        found = element(*operands)
        if found is None or (found != types.float64 and types.float64 in operands):
            return None
        return Pack(result or found)(*(like(found, operand) for operand in operands))

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, element(*signature.args) == types.float64, *widened(builder, *args))

    typer = (lambda a: typed(a)) if arity == 1 else (lambda a, b: typed(a, b))  # numba reads the arity
    forms = [(Pack,)] if arity == 1 else [(Pack, Pack), (Pack, types.Number), (types.Number, Pack)]
    for function in functions:
        type_callable(function)(lambda context: typer)
        for form in forms:
            lower_builtin(function, *form)(generate)


def _arithmetic(name: str, on_doubles: str | None, on_integers: str | None) -> None:
    def emit(builder: Any, real: bool, a: Any, b: Any) -> Any:
        instruction = on_doubles if real else on_integers
        if instruction is None:
            raise numba.TypingError(f"{name} does not apply to this kind of pack")
        return getattr(builder, instruction)(a, b)

    _define([getattr(operator, f"__{name}__"), getattr(operator, f"__i{name}__")], 2, emit)


def _comparison(function: Any, symbol: str) -> None:
    def emit(builder: Any, real: bool, a: Any, b: Any) -> Any:
        return (builder.fcmp_ordered if real else builder.icmp_signed)(symbol, a, b)

    _define([function], 2, emit, types.boolean)


def _function(function: Any, arity: int, name: str) -> None:
    _define([function], arity, lambda builder, real, *values: call_llvm(builder, name, *values))


_arithmetic("add", "fadd", "add")
_arithmetic("sub", "fsub", "sub")
_arithmetic("mul", "fmul", "mul")
_arithmetic("truediv", "fdiv", None)
_arithmetic("and", None, "and_")
_arithmetic("or", None, "or_")
_arithmetic("xor", None, "xor")
_arithmetic("lshift", None, "shl")
_comparison(operator.lt, "<")
_comparison(operator.le, "<=")
_comparison(operator.gt, ">")
_comparison(operator.ge, ">=")
_comparison(operator.eq, "==")
_define([operator.neg], 1, lambda builder, real, a: builder.fneg(a) if real else builder.neg(a))
_function(abs, 1, "fabs")
_function(np.floor, 1, "floor")
_function(math.sqrt, 1, "sqrt")
_function(math.copysign, 2, "copysign")
