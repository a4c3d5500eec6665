"""Parameters of laws and statistics: read from a signature, checked, and written as text."""

import inspect
import math
import numbers
import re
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from ..common.messages import brief, nearest
from ..common.plain_printing import default_print_options

Params: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Rule:
    """A condition on one parameter, for use in `Annotated[float, ...]` or `Annotated[int, ...]`."""

    text: str
    holds: Callable[[float], bool]
    allows_infinity: bool = False


def above(low: float, *, allows_infinity: bool = False) -> Rule:
    """The parameter exceeds `low`."""
    return Rule(f"> {low:g}", lambda x: x > low, allows_infinity)


def at_least(low: float) -> Rule:
    """The parameter is `low` or more."""
    return Rule(f">= {low:g}", lambda x: x >= low)


def between(low: float, high: float, ends: str = "[]") -> Rule:
    """The parameter lies in an interval; `ends` is "[]", "()", "(]" or "[)"."""
    return Rule(
        f"in {ends[0]}{low:g}, {high:g}{ends[1]}",
        lambda x: low < x < high or (x == low and ends[0] == "[") or (x == high and ends[1] == "]"),
    )


def one_of(*choices: float) -> Rule:
    """The parameter takes one of a few values."""
    return Rule("among " + ", ".join(map(format_value, choices)), lambda x: x in choices)


Positive: TypeAlias = Annotated[float, above(0)]
Probability: TypeAlias = Annotated[float, between(0, 1)]
Fraction: TypeAlias = Annotated[float, between(0, 1, "()")]
Extended: TypeAlias = Annotated[float, Rule("or infinite", lambda x: True, allows_infinity=True)]


@dataclass(frozen=True)
class Parameter:
    """One parameter. `kind` is float, int, or None where a user's function left it open."""

    name: str
    default: Any
    kind: type | None
    rule: Rule | None = None

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def requirement(self) -> str:
        """The valid values, in words."""
        if self.kind is None:
            return "any value"
        infinite = self.rule is not None and self.rule.allows_infinity
        noun = "a whole number" if self.kind is int else "a number" if infinite else "a finite number"
        return f"{noun} {self.rule.text}" if self.rule else noun

    def checked(self, owner: str, value: Any) -> Any:
        """The value as this parameter's type, or an error that says what is valid."""
        if self.kind is None or (value is None and self.default is None):
            return value.item() if isinstance(value, numbers.Real) and hasattr(value, "item") else value
        problem = f"{owner}: {self.name} must be {self.requirement}, not {brief(value)}"
        if not isinstance(value, numbers.Real):
            raise TypeError(problem)
        try:
            number = float(value) + 0.0  # adding 0 turns -0.0 into 0.0
        except OverflowError:
            raise ValueError(problem) from None
        if (
            math.isnan(number)
            or (math.isinf(number) and not (self.rule and self.rule.allows_infinity))
            or (self.kind is int and (number % 1 or abs(number) > 2**53))
            or (self.rule and not self.rule.holds(number))
        ):
            raise ValueError(problem)
        return self.kind(number)


def _parameter(source: inspect.Parameter) -> Parameter:
    annotation, rule = source.annotation, None
    if typing.get_origin(annotation) is Annotated:
        annotation, *notes = typing.get_args(annotation)
        rule = next((note for note in notes if isinstance(note, Rule)), None)
    kind = next((kind for kind in (float, int) if annotation in (kind, kind | None)), None)
    return Parameter(source.name, source.default, kind, rule)


@dataclass(frozen=True)
class Signature:
    """The parameters of a function or class. `open_ended` ones also take keywords that they do not list."""

    parameters: tuple[Parameter, ...]
    open_ended: bool = False

    @classmethod
    def of(cls, function: Callable[..., Any], skip: int = 0) -> "Signature":
        """Read a signature, less its first `skip` arguments."""
        try:
            try:
                listed = list(inspect.signature(function, eval_str=True).parameters.values())
            except (NameError, AttributeError, TypeError):  # annotations that name what is not imported
                listed = list(inspect.signature(function).parameters.values())
        except ValueError:  # a built-in without a signature
            return cls((), open_ended=True)
        named = [p for p in listed[skip:] if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
        return cls(tuple(map(_parameter, named)), any(p.kind is p.VAR_KEYWORD for p in listed))

    def bind(self, owner: str, args: Sequence[Any], keywords: Params, *, defaults: bool = True) -> dict[str, Any]:
        """Checked values by name, in the signature's order."""
        names = [parameter.name for parameter in self.parameters]
        takes = f"its parameters are {', '.join(names)}" if names else "it has no parameters"
        if len(args) > len(names):
            raise ValueError(f"{owner} was given {len(args)} parameter{'s' * (len(args) > 1)}, but {takes}")
        given = dict(zip(names, args, strict=False))
        for name, value in keywords.items():
            if name in given:
                raise ValueError(f"{owner} was given {name} twice")
            if name not in names and not self.open_ended:
                raise ValueError(f"{owner} has no parameter {brief(name)}: {takes}. {nearest(name, names)}".strip())
            given[name] = value
        bound = {}
        for parameter in self.parameters:
            if parameter.required and parameter.name not in given:
                raise ValueError(f"{owner} needs a value for {parameter.name}")
            if defaults or parameter.name in given:
                bound[parameter.name] = parameter.checked(owner, given.pop(parameter.name, parameter.default))
        return bound | given


def call_by_name(function: Callable[..., Any], *args: Any, **available: Any) -> Any:
    """Call a function with those of the available keywords that it names."""
    wanted = inspect.signature(function).parameters
    if any(p.kind is p.VAR_KEYWORD for p in wanted.values()):
        return function(*args, **available)
    return function(*args, **{name: value for name, value in available.items() if name in wanted})


def format_value(value: Any) -> str:
    """The shortest text that reads back as the same value."""
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if callable(value):
        return str(getattr(value, "__name__", type(value).__name__))  # a repr would hold its address
    if value is None or type(value) in (int, bool, str):
        return repr(value)
    with default_print_options(value):
        return re.sub(r" at 0x[0-9A-Fa-f]+(?=>)", "", repr(value))


def format_call(name: str, params: Params) -> str:
    """`name(a=1, b=2)`, or the bare name."""
    inside = ", ".join(f"{key}={format_value(value)}" for key, value in params.items())
    return f"{name}({inside})" if inside else name
