"""A law as the engine sees it."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..common.errors import ArgumentError, blaming
from ..numerics.arrays import Vector
from ..numerics.streams import Streams
from .distribution import Distribution, Draws
from .foreign_laws import FunctionDistribution, checked_draws
from .labels import math_value, short_value
from .law_definition import LawDefinition
from .parameters import format_call
from .probabilities import FunctionName, evaluate, quantiles, upper_quantiles
from .sameness import same


@dataclass(frozen=True, eq=False)
class Sampler:
    """What is behind a `Law`, from `sampler(law)`. `name` and `label` are those that the user gave it.

    Its functions of x and q take arrays of any shape, and raise ValueError where the law has no such function.
    """

    definition: LawDefinition
    params: dict[str, Any]
    distribution: Distribution
    name: str | None = None
    label: str | None = None
    stream_mark: str = ""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sampler) or (self.name, self.label) != (other.name, other.label):
            return False
        return self.definition == other.definition and same(self.params, other.params)

    def __hash__(self) -> int:
        return hash((self.definition, self.name, self.label))

    @property
    def parts(self) -> tuple["Sampler", ...]:
        """The laws that it is made from."""
        return ()

    @property
    def builtin(self) -> bool:
        """Whether it runs none of a user's code, so that its text says all there is to it."""
        return self.definition.builtin

    @property
    def interpreted(self) -> bool:
        """Whether drawing spends its time in Python, holding the GIL."""
        return isinstance(self.distribution, FunctionDistribution)

    @property
    def discrete(self) -> bool:
        """Whether it has an atom. A function that only draws is not known to."""
        return self.distribution.has_atoms()

    @property
    def independent(self) -> bool:
        """Whether its functions describe a whole sample. A law that sets a least n builds each sample as a whole."""
        if self.parts:
            return all(part.independent for part in self.parts)
        return type(self.distribution).min_n is Distribution.min_n

    @property
    def identity(self) -> str:
        """Its text, whatever name it has been given."""
        return format_call(self.definition.name, self.params)

    @property
    def stream_name(self) -> str:
        """What its random streams are keyed on: renaming a law does not change its samples."""
        return self.identity + self.stream_mark

    @property
    def math(self) -> str | None:
        """Its label as LaTeX mathematics, if it has one."""
        stem = self.definition.label
        if self.label or self.name or stem is None:
            return self.label
        values = ",".join(map(math_value, self.params.values()))
        stem = rf"\text{{{stem}}}" if re.fullmatch(r"[A-Za-z][A-Za-z -]+", stem) else stem
        return f"{stem}({values})" if values else stem

    @property
    def title(self) -> str:
        """Short plain text for tables, such as "Gamma(2,1)"."""
        if self.name or not self.builtin:
            return str(self)
        return f"{self.definition.label}({','.join(map(short_value, self.params.values()))})"

    @property
    def min_n(self) -> int:
        """The smallest sample that can be drawn."""
        return self.distribution.min_n()

    def __str__(self) -> str:
        return self.name or self.identity

    def check_size(self, n: int) -> None:
        """Refuse a sample too small for the law."""
        if n < self.min_n:
            raise ArgumentError(f"the law {self} needs n >= {self.min_n}, not n = {n}", "n")

    def draw(self, streams: Streams, n: int) -> Draws:
        """A sample of size n from each stream. What a user's code returns is checked and copied."""
        if self.builtin:
            return self.distribution.draw(streams, n)
        with blaming(f"the law {self} failed at n = {n}"):
            return checked_draws(self.distribution.draw(streams, n), n, streams.replicates)

    @contextlib.contextmanager
    def _asking(self, what: str) -> Iterator[None]:
        try:
            with np.errstate(all="ignore"):
                yield
        except NotImplementedError:
            raise ValueError(f"the law {self} has no {what}") from None

    def _density(self, name: FunctionName, x: ArrayLike) -> Vector:
        with self._asking("density" + self.discrete * ": it is discrete, so use pmf"):
            return evaluate(self.distribution, name, x)

    def _tail(self, name: FunctionName, x: ArrayLike) -> Vector:
        with self._asking("distribution function"):
            return evaluate(self.distribution, name, x)

    def pdf(self, x: ArrayLike) -> Vector:
        return self._density("pdf", x)

    def logpdf(self, x: ArrayLike) -> Vector:
        return self._density("logpdf", x)

    def pmf(self, x: ArrayLike) -> Vector:
        if not self.discrete:
            raise ValueError(f"the law {self} has no probability mass function: it is not known to be discrete")
        with self._asking("probability mass function"):
            return evaluate(self.distribution, "pmf", x)

    def cdf(self, x: ArrayLike) -> Vector:
        return self._tail("cdf", x)

    def sf(self, x: ArrayLike) -> Vector:
        return self._tail("sf", x)

    def logcdf(self, x: ArrayLike) -> Vector:
        return self._tail("logcdf", x)

    def logsf(self, x: ArrayLike) -> Vector:
        return self._tail("logsf", x)

    def ppf(self, q: ArrayLike) -> Vector:
        with self._asking("quantile function"):
            return quantiles(self.distribution, q)

    def isf(self, q: ArrayLike) -> Vector:
        with self._asking("quantile function"):
            return upper_quantiles(self.distribution, q)

    def moment(self, which: Literal["mean", "variance"]) -> float:
        with self._asking(f"known {which}"):
            return float(self.distribution.moments()[which == "variance"])
