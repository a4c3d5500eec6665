"""A law before its parameters are chosen, and the registry of them."""

import functools
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .distribution import Distribution
from .foreign_laws import FunctionDistribution, ScipyDistribution, is_scipy_distribution, scipy_name
from .labels import function_name
from .parameters import Signature
from .registry import Registry
from .sameness import same


@dataclass(frozen=True)
class LawDefinition:
    """A law before its parameters are chosen. `source` is the class, function or SciPy object behind it."""

    name: str
    source: Any = field(hash=False)
    build: Callable[..., Distribution] = field(compare=False)
    signature: Signature = field(compare=False)
    index: int | None = None
    label: str | None = None
    builtin: bool = False
    registered: bool = False

    @property
    def doc(self) -> str:
        return inspect.cleandoc(self.source.__doc__ or "") if self.registered else ""

    def __reduce_ex__(self, protocol: Any) -> Any:
        return (_builtin, (self.name,)) if self.builtin else super().__reduce_ex__(protocol)


class ScipyDefinition(LawDefinition):
    """Two SciPy objects that were made alike are one law."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ScipyDefinition) and self._shown == other._shown and same(self.source, other.source)

    def __hash__(self) -> int:
        return hash(self._shown)

    @property
    def _shown(self) -> tuple[object, ...]:
        return self.name, self.index, self.label, self.registered


def _builtin(name: str) -> LawDefinition:
    return LAWS.builtin(name)


LAWS: Registry[LawDefinition] = Registry("law", "gofpower.laws", reserved=["half_generalized_error"])


def define_law(
    source: Any, name: str | None = None, vectorized: bool | None = None, accelerate: bool = True
) -> LawDefinition:
    """The definition behind a `Distribution` subclass, a SciPy distribution or a function `draw(rng, size)`."""
    if isinstance(source, type) and issubclass(source, Distribution):
        if "__dataclass_fields__" not in vars(source):
            dataclass(frozen=True)(source)
        snake_case = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", source.__name__).lower()
        return LawDefinition(name or snake_case, source, source, Signature.of(source))
    if is_scipy_distribution(source):
        build = functools.partial(ScipyDistribution, source)
        return ScipyDefinition(name or scipy_name(source), source, build, Signature(()))
    draw = functools.partial(FunctionDistribution, source, vectorized, accelerate)
    return LawDefinition(name or function_name(source), source, draw, Signature.of(source, skip=2))
