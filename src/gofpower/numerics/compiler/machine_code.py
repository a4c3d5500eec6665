"""Compile a formula, and the sum or extreme over it, into one loop. LLVM alone does that in milliseconds.

A loop is given each array by its `id`. Arrays are contiguous, and have at least `TILE` lanes.
"""

import contextlib
import ctypes
import functools
import math
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from llvmlite import binding, ir

from .vector_ir import EXACT, INTEGERS, REALS, TILE, Tile, emit, select

Program: TypeAlias = tuple[tuple[str | float, tuple[int, ...]], ...]
"""Steps, each an operation on earlier steps. The inputs are "lanes", "shared" (by all lanes) and "number"."""

_WORD, _DOUBLE = ir.IntType(64), ir.DoubleType()
_NEUTRAL = {"add": 0.0, "minimum": math.inf, "maximum": -math.inf}
_RUN = 128  # terms that are added up before they join the total, to keep the rounding error small
_LOCK = threading.Lock()


@contextlib.contextmanager
def _loop(builder: ir.IRBuilder, start: Any, stop: Any, step: int = 1) -> Iterator[Any]:
    """A loop that runs at least once."""
    before, body = builder.block, builder.append_basic_block()
    builder.branch(body)
    builder.position_at_end(body)
    counter = builder.phi(_WORD)
    counter.add_incoming(start, before)
    yield counter
    following, after = builder.add(counter, _WORD(step)), builder.append_basic_block()
    counter.add_incoming(following, builder.block)
    builder.cbranch(builder.icmp_signed("<", following, stop), body, after)
    builder.position_at_end(after)


@contextlib.contextmanager
def _reducing(builder: ir.IRBuilder, reduction: str, start: Any, stop: Any, step: int) -> Iterator[tuple[Any, Any]]:
    """A loop that gives its counter and a list. The body puts a term in the list, which then holds the result."""
    before, term = builder.block, list[Tile]()
    with _loop(builder, start, stop, step) as counter:
        total = builder.phi(REALS)
        total.add_incoming(ir.Constant(REALS, [_NEUTRAL[reduction]] * TILE), before)
        yield counter, term
        term[0] = EXACT[reduction](Tile(builder, total), term[0])
        total.add_incoming(term[0].value, builder.block)


def _smaller(builder: ir.IRBuilder, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_signed("<", a, b), a, b)


def _pointer(builder: ir.IRBuilder, address: Any, at: Any, kind: ir.Type, size: int = 8) -> Any:
    return builder.inttoptr(builder.add(address, builder.mul(at, _WORD(size))), kind.as_pointer())


def _row_number(builder: ir.IRBuilder, table: Any, at: Any) -> Any:
    return builder.zext(builder.load(_pointer(builder, table, at, ir.IntType(32), 4)), _WORD)


def _spread(builder: ir.IRBuilder, number: Any) -> Tile:
    first = builder.insert_element(ir.Constant(REALS, ir.Undefined), number, ir.IntType(32)(0))
    return Tile(builder, builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), TILE), None)))


@contextlib.contextmanager
def _tiles(builder: ir.IRBuilder, lanes: Any) -> Iterator[Any]:
    """The first lane of each tile. The last tile may overlap the one before."""
    with _loop(builder, _WORD(0), lanes, TILE) as start:
        yield _smaller(builder, start, builder.sub(lanes, _WORD(TILE)))


def _function(arguments: list[ir.Type]) -> tuple[ir.IRBuilder, tuple[Any, ...]]:
    function = ir.Function(ir.Module(), ir.FunctionType(ir.VoidType(), arguments), "loop")
    return ir.IRBuilder(function.append_basic_block()), function.args


def _memory(builder: ir.IRBuilder, arguments: list[Any]) -> list[Any]:
    """The address of each array's data, which NumPy keeps first after the object's header. Numbers stay as they are."""
    header = _WORD(object.__basicsize__)
    return [builder.load(_pointer(builder, x, header, _WORD, 1)) if x.type == _WORD else x for x in arguments]


def _compiled(builder: ir.IRBuilder) -> Callable[..., None]:
    builder.ret_void()
    with _LOCK:
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
            binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten(), opt=2, jit=True
        )
        engine = binding.create_mcjit_compiler(binding.parse_assembly(str(builder.module)), machine)
        engine.finalize_object()
    kinds = (ctypes.c_double if argument.type == _DOUBLE else ctypes.c_int64 for argument in builder.function.args)
    function: Any = ctypes.CFUNCTYPE(None, *kinds)(engine.get_function_address("loop"))
    function.engine = engine  # which owns the code
    return function


def _evaluate(program: Program, read: Callable[[str], Tile]) -> Tile:
    steps: list[Any] = []
    for operation, operands in program:
        steps.append(emit(operation, [steps[k] for k in operands]) if operands else read(str(operation)))
    return steps[-1].real()


def _inputs(program: Program) -> list[ir.Type]:
    return [_DOUBLE if operation == "number" else _WORD for operation, operands in program if not operands]


@functools.lru_cache(maxsize=256)
def flat_loop(program: Program) -> Callable[..., None]:
    """`loop(size, out, *inputs)`, for arrays that all have that size."""
    builder, (size, *arguments) = _function([_WORD, _WORD, *_inputs(program)])
    out, *inputs = _memory(builder, arguments)
    unread = iter(inputs)
    with _tiles(builder, size) as lane:

        def read(kind: str) -> Tile:
            if kind == "number":
                return _spread(builder, next(unread))
            return Tile(builder, builder.load(_pointer(builder, next(unread), lane, REALS), align=8))

        builder.store(_evaluate(program, read).value, _pointer(builder, out, lane, REALS), align=8)
    return _compiled(builder)


@functools.lru_cache(maxsize=256)
def gathering_loop(program: Program, reduction: str | None) -> Callable[..., None]:
    """`loop(lanes, results, terms, table, out, *inputs)`, which reduces `terms` values to each of `results`.

    For each term of each result, `table` has the row to read of each input that is an array.
    """
    kinds = _inputs(program)
    builder, (lanes, results, terms, *arguments) = _function([_WORD] * 5 + kinds)
    table, out, *inputs = _memory(builder, arguments)
    unread, columns = iter(inputs), iter(range(len(kinds)))

    def term_at(position: Any) -> Tile:
        line = builder.mul(position, _WORD(kinds.count(_WORD)))

        def read(kind: str) -> Tile:
            if kind == "number":
                return _spread(builder, next(unread))
            row = _row_number(builder, table, builder.add(line, _WORD(next(columns))))
            if kind == "shared":
                return _spread(builder, builder.load(_pointer(builder, next(unread), row, _DOUBLE)))
            at = builder.add(builder.mul(row, lanes), lane)
            return Tile(builder, builder.load(_pointer(builder, next(unread), at, REALS), align=8))

        return _evaluate(program, read)

    with _tiles(builder, lanes) as lane, _loop(builder, _WORD(0), results) as result:
        if reduction is None:
            total = [term_at(result)]
        else:
            first = builder.mul(result, terms)
            last = builder.add(first, terms)
            with _reducing(builder, reduction, first, last, _RUN) as (start, total):
                stop = _smaller(builder, builder.add(start, _WORD(_RUN)), last)
                with _reducing(builder, reduction, start, stop, 1) as (position, part):
                    part.append(term_at(position))
                total.append(part[0])
        place = _pointer(builder, out, builder.add(builder.mul(result, lanes), lane), REALS)
        builder.store(total[0].value, place, align=8)
    return _compiled(builder)


@functools.cache
def selecting_loop() -> Callable[..., None]:
    """`loop(size, out, flags, a, b)`, which is `np.where` for values of 8 bytes."""
    builder, (size, *arguments) = _function([_WORD] * 5)
    out, flags, a, b = _memory(builder, arguments)
    flag_bytes = ir.VectorType(ir.IntType(8), TILE)
    with _tiles(builder, size) as lane:
        chosen = builder.load(_pointer(builder, flags, lane, flag_bytes, 1), align=1)
        values = (builder.load(_pointer(builder, x, lane, INTEGERS), align=8) for x in (a, b))
        picked = builder.select(builder.icmp_unsigned("!=", chosen, ir.Constant(flag_bytes, None)), *values)
        builder.store(picked, _pointer(builder, out, lane, INTEGERS), align=8)
    return _compiled(builder)


@functools.cache
def exchanging_loop() -> Callable[..., None]:
    """`loop(lanes, count, pairs, values)`, which puts each of `count` pairs of rows in order. There must be no NaN."""
    builder, (lanes, count, *arguments) = _function([_WORD] * 4)
    pairs, values = _memory(builder, arguments)
    with _tiles(builder, lanes) as lane, _loop(builder, _WORD(0), builder.add(count, count), 2) as at:
        rows = (_row_number(builder, pairs, builder.add(at, _WORD(k))) for k in (0, 1))
        places = [_pointer(builder, values, builder.add(builder.mul(row, lanes), lane), REALS) for row in rows]
        a, b = (Tile(builder, builder.load(place, align=8)) for place in places)
        for place, value in zip(places, (select(a < b, a, b), select(b > a, b, a)), strict=True):
            builder.store(value.value, place, align=8)
    return _compiled(builder)
