"""Elementwise operations as LLVM instructions on a vector of lanes."""

import functools
import math
import operator
from collections.abc import Callable
from types import FunctionType, SimpleNamespace
from typing import Any, NamedTuple

from llvmlite import ir
from numpy import euler_gamma
from numpy.polynomial import Polynomial

from .. import arctangent, gaussian, vmath

TILE = 16
"""Lanes in a vector. LLVM cuts it into several registers, whose chains of instructions then overlap."""

REALS, INTEGERS = ir.VectorType(ir.DoubleType(), TILE), ir.VectorType(ir.IntType(64), TILE)
_PI_PARTS = (math.pi, 1.2246467991473532e-16, -2.9947698097183397e-33)
_ROUNDER = 1.5 * 2.0**52
_ERF_SERIES = tuple((-1) ** k * 2 / math.sqrt(math.pi) / math.factorial(k) / (2 * k + 1) for k in range(6, -1, -1))


def _arithmetic(real: str, integer: str, swapped: bool = False) -> Callable[["Tile", Any], "Tile"]:
    def method(self: "Tile", other: Any) -> "Tile":
        name = real if self.value.type == REALS else integer
        a, b = self.value, self.like(other).value
        return Tile(self.builder, getattr(self.builder, name)(*((b, a) if swapped else (a, b))))

    return method


def _comparison(sign: str) -> Callable[["Tile", Any], Any]:
    def method(self: "Tile", other: Any) -> "Tile":
        compare = self.builder.fcmp_unordered if sign == "!=" else self.builder.fcmp_ordered
        return Tile(self.builder, compare(sign, self.value, self.like(other).value))

    return method


class Tile:
    """A vector whose operators emit instructions. Each rounds as NumPy's does: nothing is fused unasked."""

    def __init__(self, builder: ir.IRBuilder, value: ir.Value) -> None:
        self.builder, self.value = builder, value

    def like(self, other: Any, kind: ir.Type = None) -> "Tile":
        """A number as a vector of this one's type."""
        if isinstance(other, Tile):
            return other
        kind = kind or self.value.type
        return Tile(self.builder, ir.Constant(kind, [float(other) if kind == REALS else other] * TILE))

    def intrinsic(self, name: str, *others: Any) -> "Tile":
        """One of LLVM's own functions of reals."""
        module, full_name = self.builder.module, f"llvm.{name}.v{TILE}f64"
        function = module.globals.get(full_name) or ir.Function(
            module, ir.FunctionType(REALS, [REALS] * (1 + len(others))), full_name
        )
        return Tile(self.builder, self.builder.call(function, [self.value, *(self.like(x).value for x in others)]))

    def cast(self, kind: ir.Type) -> "Tile":
        """The same bits as another type."""
        return Tile(self.builder, self.builder.bitcast(self.value, kind))

    def real(self) -> "Tile":
        """Truth values as 0 and 1."""
        return self if self.value.type == REALS else select(self, 1.0, 0.0)

    def truth(self) -> "Tile":
        """Whether each is other than 0."""
        return self != 0.0 if self.value.type == REALS else self

    def __neg__(self) -> "Tile":
        return Tile(self.builder, self.builder.fneg(self.value))

    def __abs__(self) -> "Tile":
        return self.intrinsic("fabs")

    __add__ = __radd__ = _arithmetic("fadd", "add")
    __mul__ = __rmul__ = _arithmetic("fmul", "mul")
    __sub__, __rsub__ = _arithmetic("fsub", "sub"), _arithmetic("fsub", "sub", swapped=True)
    __truediv__, __rtruediv__ = _arithmetic("fdiv", ""), _arithmetic("fdiv", "", swapped=True)
    __and__, __or__, __xor__ = _arithmetic("", "and_"), _arithmetic("", "or_"), _arithmetic("", "xor")
    __lshift__, __rshift__ = _arithmetic("", "shl"), _arithmetic("", "lshr")
    __lt__, __le__, __gt__, __ge__ = _comparison("<"), _comparison("<="), _comparison(">"), _comparison(">=")
    __eq__, __ne__ = _comparison("=="), _comparison("!=")


def select(condition: Tile, a: Any, b: Any) -> Tile:
    """`a if condition else b` for reals."""
    values = (condition.like(x, REALS).value for x in (a, b))
    return Tile(condition.builder, condition.builder.select(condition.value, *values))


def _horner(x: Tile, coefficients: tuple[float, ...]) -> Tile:
    return functools.reduce(
        lambda total, c: total.intrinsic("fmuladd", x, c), coefficients[1:], x.like(coefficients[0])
    )


def _copy_sign(x: Tile, sign: Tile) -> Tile:
    return x.intrinsic("copysign", sign)


_INTRINSICS = {
    "select": select,
    "math": SimpleNamespace(**vars(math) | {"sqrt": lambda x: x.intrinsic("sqrt"), "copysign": _copy_sign}),
    "horner": _horner,
    "shift_right": operator.rshift,
    "to_bits": lambda x: x.cast(INTEGERS),
    "from_bits": lambda x: x.cast(REALS),
}


@functools.cache
def _emitter(inlined: Any) -> Callable[..., Any]:
    """One of the package's branch-free functions, made to work on tiles."""
    function = inlined.py_func
    scope = {name: function.__globals__[name] for name in function.__code__.co_names if name in function.__globals__}
    scope = {name: _emitter(value) if hasattr(value, "py_func") else value for name, value in scope.items()}
    return FunctionType(function.__code__, scope | _INTRINSICS)


def _borrowed(inlined: Any) -> Callable[[Tile], Tile]:
    return lambda x: _emitter(inlined)(x)


_exp, _log, _normal_cdf = _borrowed(vmath.exp), _borrowed(vmath.log), _borrowed(gaussian.normal_cdf)


def _sine(x: Tile, shift: float) -> Tile:
    """sin(x + π shift). It is NaN where x is too large to be reduced."""
    rounded = (x * (1 / math.pi) + shift) + _ROUNDER
    turns, rest = shift - (rounded - _ROUNDER), x
    for part in _PI_PARTS:
        rest = turns.intrinsic("fma", part, rest)
    sine = _emitter(vmath.sinpi_small)(rest * (1 / math.pi)).cast(INTEGERS) ^ (rounded.cast(INTEGERS) << 63)
    return select(abs(x) < 2.0**45, sine.cast(REALS), math.nan)


def _erf(x: Tile) -> Tile:
    far = (1.0 - 2.0 * _normal_cdf(abs(x) * -math.sqrt(2))).intrinsic("copysign", x)
    return select(abs(x) < 0.1, x * _horner(x * x, _ERF_SERIES), far)


def _tanh(x: Tile) -> Tile:
    excess = _emitter(vmath.expm1)(-2.0 * abs(x))
    return (excess / (excess + 2.0)).intrinsic("copysign", x)


def _log_normal_cdf(z: Tile) -> Tile:
    return select(abs(z) < 1e25, _emitter(gaussian.normal_tails)(z)[1], select(z > 0.0, 0.0, -0.5 * z * z))


def _normal_quantile(u: Tile) -> Tile:
    """Below 1e-300 it is minus infinity."""
    ends = select(u == 1.0, math.inf, select((u >= 0.0) & (u < 1.0), -math.inf, math.nan))
    return select((u > 1e-300) & (u < 1.0), _emitter(gaussian.normal_quantile)(u, 1.0 - u), ends)


def _angle(rise: Tile, run: Tile) -> Tile:
    return _emitter(arctangent.angle)(rise, run)


def _other_side(x: Tile) -> Tile:
    return ((1.0 - x) * (1.0 + x)).intrinsic("sqrt")


def _arccos(x: Tile) -> Tile:
    angle = _angle(_other_side(x), abs(x))
    return select(x < 0.0, math.pi - angle, angle)


@functools.cache
def _exp1_coefficients() -> tuple[tuple[float, ...], ...]:
    """Those of the series about 0, and of the 45th convergent of the continued fraction as a function of 1/x."""
    series = tuple((-1) ** (k + 1) / (k * math.factorial(k)) for k in range(24, 0, -1))
    older, newer = (Polynomial([0.0]), Polynomial([1.0])), (Polynomial([0.0, 1.0]), Polynomial([1.0, 1.0]))
    for k in range(1, 45):
        factors = Polynomial([1.0, 2 * k + 1]), Polynomial([0.0, 0.0, k * k])
        top, bottom = (factors[0] * new - factors[1] * old for new, old in zip(newer, older, strict=True))
        older, newer = newer, (top, bottom)
    return series, *(tuple(part.coef[::-1].tolist()) for part in newer)


def _exp1(x: Tile) -> Tile:
    series, top, bottom = _exp1_coefficients()
    near, inverse = x * _horner(x, series) - _log(x) - euler_gamma, 1.0 / x
    return select(x < 2.0, near, _exp(-x) * (_horner(inverse, top) / _horner(inverse, bottom)))


def _cosh(x: Tile) -> Tile:
    root = _exp(0.5 * abs(x))
    return 0.5 * root * root + 0.5 / (root * root)


def raised(x: Any, exponent: float) -> Any:
    """x to a whole or half power, by multiplying."""
    if exponent < 0:
        return 1.0 / raised(x, -exponent)
    if exponent % 1:
        return x.intrinsic("sqrt") if exponent < 1 else x.intrinsic("sqrt") * raised(x, exponent - 0.5)
    if exponent == 1:
        return x
    half = raised(x, exponent // 2)
    return half * half * x if exponent % 2 else half * half


class Pair(NamedTuple):
    """A complex tile. A part that is known to be 0 is None."""

    re: Tile | None
    im: Tile | None

    def part(self, k: int) -> Tile:
        return self[k] or _known(self[1 - k]).like(0.0)


def _known(x: Tile | None) -> Tile:
    assert x is not None
    return x


def _sum(a: Tile | None, b: Tile | None) -> Tile | None:
    return a + b if a and b else a or b


def _product(a: Tile | None, b: Tile | None) -> Tile | None:
    return a * b if a and b else None


def _negative(z: Pair) -> Pair:
    return Pair(z.re and -z.re, z.im and -z.im)


def _plus(a: Pair, b: Pair) -> Pair:
    return Pair(_sum(a.re, b.re), _sum(a.im, b.im))


def _times(a: Pair, b: Pair) -> Pair:
    real = _sum(_product(a.re, b.re), _product(a.im and -a.im, b.im))
    return Pair(real, _sum(_product(a.re, b.im), _product(a.im, b.re)))


def _complex_exp(z: Pair) -> Pair:
    turn = Pair(_sine(z.part(1), 0.5), _sine(z.part(1), 0.0))
    return _times(Pair(_exp(z.re), None), turn) if z.re else turn


EXACT: dict[str, Callable[..., Tile]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negative": operator.neg,
    "positive": lambda x: x,
    "absolute": abs,
    "fabs": abs,
    "square": lambda x: x * x,
    "sqrt": lambda x: x.intrinsic("sqrt"),
    "floor": lambda x: x.intrinsic("floor"),
    "math.exp": lambda x: x.intrinsic("exp"),
    "math.log": lambda x: x.intrinsic("log"),
    "ceil": lambda x: x.intrinsic("ceil"),
    "sign": lambda x: select(x > 0.0, 1.0, select(x < 0.0, -1.0, abs(x))),
    "minimum": lambda a, b: select(a != a, a, select(a < b, a, b)),
    "maximum": lambda a, b: select(a != a, a, select(a > b, a, b)),
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
}
"""Operations on reals that give NumPy's bits, by the names of its ufuncs, and two that give those of `math`."""

LOGICAL: dict[str, Callable[..., Tile]] = {
    "logical_and": operator.and_,
    "logical_or": operator.or_,
    "logical_xor": operator.xor,
    "logical_not": lambda x: x ^ 1,
}

ROUGH: dict[str, Callable[..., Tile]] = {
    "exp": _exp,
    "expm1": _borrowed(vmath.expm1),
    "log": _log,
    "log1p": _borrowed(vmath.log1p),
    "sin": lambda x: _sine(x, 0.0),
    "cos": lambda x: _sine(x, 0.5),
    "tanh": _tanh,
    "expit": lambda x: 1.0 / (1.0 + _exp(-x)),
    "ndtr": _normal_cdf,
    "log_ndtr": _log_normal_cdf,
    "ndtri": _normal_quantile,
    "arctan": lambda x: _copy_sign(_angle(abs(x), x.like(1.0)), x),
    "arcsin": lambda x: _copy_sign(_angle(abs(x), _other_side(x)), x),
    "arccos": _arccos,
    "cosh": _cosh,
    "log2": lambda x: _log(x) * (1 / math.log(2)),
    "log10": lambda x: _log(x) * (1 / math.log(10)),
    "exp1": _exp1,
    "erf": _erf,
    "erfc": lambda x: 2.0 * _normal_cdf(x * -math.sqrt(2)),
    "fractional_power": lambda x, exponent: _exp(exponent * _log(x)),
}
"""Operations on reals that agree with NumPy's and SciPy's to rounding."""

COMPLEX: dict[str, Callable[..., Pair | Tile]] = {
    "add": _plus,
    "subtract": lambda a, b: _plus(a, _negative(b)),
    "multiply": _times,
    "square": lambda z: _times(z, z),
    "negative": _negative,
    "conjugate": lambda z: Pair(z.re, _negative(z).im),
    "exp": _complex_exp,
    "real": lambda z: z.part(0),
    "imag": lambda z: z.part(1),
}


def emit(operation: str | float, operands: list[Any]) -> Tile | Pair:
    """Apply an operation of the tables above, "where", "complex", "imaginary", or a number that is an exponent."""
    if operation in ("complex", "imaginary"):
        return Pair(*[None, *operands][-2:])
    if isinstance(operation, float):
        return raised(operands[0].real(), operation)
    if any(isinstance(x, Pair) for x in operands):
        pairs = (x if isinstance(x, Pair) else Pair(x.real(), None) for x in operands)
        return COMPLEX[operation](*pairs)
    if operation == "where":
        return select(operands[0].truth(), operands[1].real(), operands[2].real())
    if operation in LOGICAL:
        return LOGICAL[operation](*(x.truth() for x in operands))
    return (EXACT.get(operation) or ROUGH[operation])(*(x.real() for x in operands))
