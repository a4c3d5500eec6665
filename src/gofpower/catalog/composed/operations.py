"""The ways to make a law from laws: their parameters, their help, and how the result is written."""

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Annotated, Literal, NamedTuple, SupportsIndex, TypeAlias

import numpy as np

from ...common.messages import brief
from ..distribution import Distribution
from ..labels import math_value, short_value
from ..law_definition import LawDefinition
from ..parameters import Extended, Params, Rule, Signature, between, format_value
from ..parsing import DEEPEST_TEXT, depth
from ..sampler import Sampler
from .base import has_independent_values
from .mixture import mixed
from .monotone import Linear, Logarithm
from .rounding import Rounded
from .truncation import truncated

MOST_PARTS = 100
"""The most laws that one law is made of, counted at all depths."""


def linear(law: Sampler, offset: float = 0, factor: Annotated[float, Rule("other than 0", bool)] = 1) -> Distribution:
    """A law shifted and scaled, written as in `1 + 2 * gamma(2)` or `-gumbel`.

    Y = offset + factor X
    """
    return Linear(law.distribution, offset, factor)


def log(law: Sampler) -> Distribution:
    """The law of the logarithm of a positive variable, written as in `-log(gamma(2))`.

    Y = ln X
    """
    return Logarithm(law.distribution)


def mixture(laws: Sequence[Sampler], weights: Sequence[float] | None = None) -> Distribution:
    """A mixture, written as in `mixture([normal, cauchy], [0.9, 0.1])`.

    Each value comes from one of the laws, chosen with these probabilities, which are equal by default.
    """
    return mixed([each.distribution for each in laws], weights or [1.0] * len(laws), all(map(_invertible, laws)))


def _invertible(law: Sampler) -> bool:
    return all(map(_invertible, law.parts)) if law.parts else law.builtin and has_independent_values(law.distribution)


def truncate(law: Sampler, lower: Extended = -math.inf, upper: Extended = math.inf) -> Distribution:
    """A law given that its value lies in an interval, written as in `truncate(normal, -1, 2)`.

    Both ends belong to the interval, and either may be infinite.
    """
    return truncated(law.distribution, lower, upper)


def rounded(law: Sampler, step: Annotated[float, between(1e-150, 1e150)] = 1) -> Distribution:
    """A law rounded to the nearest multiple of `step`, written as in `rounded(normal, 0.1)`.

    A value halfway between two multiples goes to the even one.
    """
    return Rounded(law.distribution, step)


class Operation(LawDefinition):
    """It is pickled by name."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Callable[[str], "Operation"], tuple[str]]:
        return _operation, (self.name,)


def _operation(name: str) -> Operation:
    return OPERATIONS[name]


_BUILDERS: tuple[Callable[..., Distribution], ...] = (linear, log, mixture, truncate, rounded)
OPERATIONS = {f.__name__: Operation(f.__name__, f, f, Signature.of(f), registered=True) for f in _BUILDERS}


def checked_weights(weights: object, count: int) -> tuple[float, ...]:
    """The weights of a mixture of `count` laws."""
    if weights is None:
        return (1 / count,) * count
    listed = np.asarray(weights, object)
    if listed.ndim != 1 or not all(isinstance(each, numbers.Real) for each in listed):
        raise TypeError(f"mixture: weights must be a list of numbers, as in [0.9, 0.1], not {brief(weights)}")
    if len(listed) != count:
        raise ValueError(f"mixture: there must be one weight for each law, not {len(listed)} for {count}")
    if not all(0 <= each <= 1 for each in listed):
        raise ValueError(f"mixture: weights must lie in [0, 1] and sum to 1, unlike {brief(listed.tolist())}")
    if abs((total := math.fsum(listed)) - 1) > 1e-7:
        raise ValueError(f"mixture: the weights must sum to 1, not to {total:.9g}")
    return tuple(float(each) + 0.0 for each in listed)


Style: TypeAlias = Literal["text", "title", "math"]


class _Writer(NamedTuple):
    """Writes a composed law in one style. The text reads back, and the others are for tables."""

    style: Style
    part: Callable[[Sampler], str]

    def number(self, value: float) -> str:
        return {"text": format_value, "title": short_value, "math": math_value}[self.style](value)

    def call(self, name: str, short: str, laws: Sequence[Sampler], *values: float) -> str:
        groups = [list(map(self.part, laws)), list(map(self.number, values))]
        if self.style != "text":
            stem = rf"\text{{{short}}}" if self.style == "math" else short
            return f"{stem}({';'.join(','.join(group) for group in groups if group)})"
        pattern = "[{}]" if name == "mixture" else "{}"
        return f"{name}({', '.join(pattern.format(', '.join(group)) for group in groups if group)})"

    def linear(self, law: Sampler, offset: float, factor: float) -> str:
        times = {"text": " * ", "title": " ", "math": r"\,"}[self.style]
        term = (self.number(abs(factor)) + times) * (abs(factor) != 1) + self.part(law)
        sign = "-" if factor < 0 else "+"
        if not offset:
            return sign.strip("+") + term
        return (" " if self.style == "text" else "").join([self.number(offset), sign, term])

    def log(self, law: Sampler) -> str:
        return self.call("log", "ln", [law])

    def mixture(self, laws: Sequence[Sampler], weights: Sequence[float]) -> str:
        return self.call("mixture", "Mix", laws, *weights)

    def truncate(self, law: Sampler, lower: float, upper: float) -> str:
        return self.call("truncate", "Trunc", [law], lower, upper)

    def rounded(self, law: Sampler, step: float) -> str:
        return self.call("rounded", "Round", [law], step)


def _parts(params: Params) -> tuple[Sampler, ...]:
    return params["laws"] if "laws" in params else (params["law"],)


class ComposedSampler(Sampler):
    """Its parameter `law`, or `laws`, holds the samplers of its parts."""

    @property
    def parts(self) -> tuple[Sampler, ...]:
        return _parts(self.params)

    @property
    def builtin(self) -> bool:
        return all(part.builtin for part in self.parts)

    @property
    def interpreted(self) -> bool:
        return any(part.interpreted for part in self.parts)

    @property
    def identity(self) -> str:
        return self.written("text", lambda part: part.identity)

    @property
    def math(self) -> str | None:
        labels = {id(part): part.math for part in self.parts}
        if self.label or self.name or not all(labels.values()):
            return self.label
        return self.written("math", lambda part: str(labels[id(part)]))

    @property
    def title(self) -> str:
        return self.name or self.written("title", lambda part: part.title)

    def written(self, style: Style, part: Callable[[Sampler], str]) -> str:
        """Its text, title or label, given those of its parts."""
        return _written(self.definition, self.params, style, part)

    def __str__(self) -> str:
        return self.name or self.written("text", str)


def _written(definition: LawDefinition, params: Params, style: Style, part: Callable[[Sampler], str]) -> str:
    return getattr(_Writer(style, part), definition.name)(**params)


def _size(law: Sampler) -> int:
    return sum(map(_size, law.parts)) if law.parts else 1


def compose(definition: LawDefinition, bound: Params) -> Sampler:
    """Apply an operation to checked parameters, whose laws are samplers."""
    params = dict(bound)
    if definition.name == "mixture":
        params["weights"] = checked_weights(params["weights"], len(params["laws"]))
    if definition.name == "linear":
        if (inner := params["law"]).definition == definition:
            law, offset, factor = inner.params.values()
            both = (law, params["offset"] + params["factor"] * offset, params["factor"] * factor)
            return compose(definition, definition.signature.bind(definition.name, both, {}))
        if (params["offset"], params["factor"]) == (0, 1):
            return inner
    if sum(map(_size, _parts(params))) > MOST_PARTS:
        raise ValueError(f"{definition.name}: a law is made of at most {MOST_PARTS} others")
    text = _written(definition, params, "text", lambda part: part.identity)
    if depth(text) > DEEPEST_TEXT:
        raise ValueError(f"{brief(text)} is nested deeper than the limit of {DEEPEST_TEXT} brackets")
    try:
        with np.errstate(all="ignore"):
            distribution = definition.build(**params)
            distribution.check()
    except ValueError as error:
        raise ValueError(f"{_written(definition, params, 'text', str)}: {error}") from None
    return ComposedSampler(definition, params, distribution)
