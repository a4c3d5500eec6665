"""What a tab is about to run. A plan is both run and written as a script, so the two cannot drift apart."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self, TypeAlias

import gofpower as gp

from ..engine.options import fresh_seed
from ..numerics.arrays import Vector
from ..studies.study import published_path
from . import result_views
from .data import Data
from .result_views import Outcome
from .scripts import call, literal, long_text, script
from .stoppable import in_own_process

Report: TypeAlias = Callable[[float], object]

_LEAST_FOR_HISTOGRAM = 10


@dataclass(frozen=True)
class Plan:
    seed: int | None = field(default=None, kw_only=True)

    def seeded(self) -> Self:
        """Itself with a seed, which is drawn before the run so that the script can state it."""
        return dataclasses.replace(self, seed=fresh_seed()) if self.seed is None else self

    def run(self, progress: Report) -> Outcome:
        raise NotImplementedError

    def script(self) -> str:
        raise NotImplementedError

    def study_text(self) -> str:
        """Its study file, for the plans that have one."""
        raise NotImplementedError


@dataclass(frozen=True)
class SamplePlan(Plan):
    law: str
    n: int

    def run(self, progress: Report) -> Outcome:
        values, pictures = in_own_process(self._drawn, progress)
        return result_views.of_sample(values, f"{self.n:,} values from {self.law}, with seed {self.seed}", pictures)

    def _drawn(self) -> tuple[Vector, dict[str, bytes] | str]:
        """The sample, and its histogram or why it has none."""
        values = gp.gensample(self.law, self.n, seed=self.seed)
        if self.n < _LEAST_FOR_HISTOGRAM:
            return values, f"a histogram needs at least {_LEAST_FOR_HISTOGRAM} values"
        try:
            figure = gp.checklaw(self.law, size=self.n, seed=self.seed)
            return values, {kind: result_views.picture_of(lambda: figure, kind) for kind in ("png", "pdf")}
        except (ValueError, ArithmeticError) as error:
            return values, str(error)

    def script(self) -> str:
        histogram = call("figure = gp.checklaw", "law", {"size": self.n, "seed": self.seed})
        return script(
            f"law = {literal(self.law)}",
            call("x = gp.gensample", "law", {"n": self.n, "seed": self.seed}),
            *[histogram] * (self.n >= _LEAST_FOR_HISTOGRAM),
            "print(x)",
        )


@dataclass(frozen=True)
class DataPlan(Plan):
    data: Data
    keywords: dict[str, Any]

    def run(self, progress: Report) -> Outcome:
        result = gp.battery(self.data.values, **self.keywords, seed=self.seed, progress=progress)
        return result_views.of_result(result, heading=self.data.description)

    def script(self) -> str:
        test = call("result = gp.battery", "x", self.keywords | {"seed": self.seed})
        return script(self.data.statement, test, "print(result)")


@dataclass(frozen=True)
class SimulationPlan(Plan):
    """A call whose keywords are also the keys of a study file. The first of them is passed by position."""

    kind: str
    function: str
    keywords: dict[str, Any]

    def run(self, progress: Report) -> Outcome:
        return result_views.of_result(getattr(gp, self.function)(**self.keywords, seed=self.seed, progress=progress))

    def script(self) -> str:
        (_, first), *others = self.keywords.items()
        keywords = dict(others) | {"seed": self.seed}
        return script(call(f"result = gp.{self.function}", literal(first, "    "), keywords), "print(result)")

    def study_text(self) -> str:
        seed = {} if self.seed is None else {"seed": self.seed}
        return gp.Study({"format": 1, "kind": self.kind} | self.keywords | seed).to_toml()


@dataclass(frozen=True)
class FilePlan(Plan):
    """A study file that was typed or loaded."""

    study: gp.Study

    @classmethod
    def read(cls, text: str) -> Self:
        study = gp.Study.from_toml(text, "The study file")
        return cls(study, seed=study.to_dict().get("seed"))

    def run(self, progress: Report) -> Outcome:
        return result_views.of_result(self.study.run(seed=self.seed, progress=progress))

    def script(self) -> str:
        seed = "" if self.seed is None or "seed" in self.study.to_dict() else f"seed={self.seed}"
        study = f"study = gp.Study.from_toml({long_text(self.study.to_toml())})"
        return script(study, f"result = study.run({seed})", "print(result)")


@dataclass(frozen=True)
class PublishedPlan(Plan):
    name: str

    def seeded(self) -> Self:
        return self  # its file has a seed

    def run(self, progress: Report) -> Outcome:
        return result_views.of_reproduction(gp.reproduce(self.name, progress=progress))

    def script(self) -> str:
        return script(f"found = gp.reproduce({literal(self.name)})", "result = found.result", "print(found)")

    def study_text(self) -> str:
        return published_path(self.name).read_text("utf-8")
