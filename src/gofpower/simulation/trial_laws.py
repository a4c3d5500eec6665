"""The laws on which `checkstat` tries a statistic."""

import contextlib

import numpy as np

from ..catalog.block import Block
from ..catalog.family_names import FAMILIES
from ..catalog.fitted import FittedFamily, Null, fitted, fitter
from ..catalog.law import Law, law, sampler
from ..catalog.likeness import distance_from_fit
from ..catalog.registry import builtin_names
from ..catalog.stat_families import standard_alternatives
from ..common.errors import UserFunctionError
from ..engine.source import Source
from ..numerics.arrays import Vector

_PILOT_LAWS = (
    *("normal", "normal(50, 10)", "exponential", "gamma(6, 0.5)", "lognormal(0, 0.3)", "pareto(2.5)", "pareto(4)"),
    *("pareto(8)", "beta(2, 5)", "uniform", "poisson(1)", "poisson(8)", "geometric(0.3)"),
)
_TESTS_OF = {"normal": "normality", "exponential": "exponentiality", "uniform": "uniformity"}
_MOST_ALTERNATIVES = 6


def _sample(source_law: Law, n: int) -> Vector:
    return next(Source(source_law, max(n, sampler(source_law).min_n), 0, "null").rows(1))[0]


def _fitted_members(family: FittedFamily) -> list[Law]:
    """Nothing says which parameters a user's family takes, so it is fitted to many shapes, and the best fits kept."""
    with builtin_names():
        samples = [np.sort(_sample(law(key), 200)) for key in _PILOT_LAWS]
    found: dict[Law, float] = {}
    problem: Exception = ValueError(f"{family} could not be fitted to any trial sample: pass one of its laws as null")
    for sample in samples:
        try:
            found[fitter(family).fitted_law(Block(sample[:, None].copy()))] = distance_from_fit(sample, family)
        except UserFunctionError as error:
            problem = error
        except ValueError:
            continue
    if not found:
        raise problem
    return sorted(found, key=found.__getitem__)[:3]


def null_members(null: Null) -> list[Law]:
    """A few laws of the null's family. A null that is one law comes first."""
    if isinstance(null, FittedFamily):
        return fitter(null).members() or _fitted_members(null)
    with contextlib.suppress(ValueError):
        members = fitter(fitted(null.name)).members() if sampler(null).builtin else []
        return [null, *[member for member in members if member != null][-2:]]
    return [null]


def alternatives(null: Null, members: list[Law]) -> list[Law]:
    """A few of the standard alternatives of the null's family, or of a family with values like its own."""
    name = _TESTS_OF.get(null.name.casefold(), null.name.casefold())
    if name not in FAMILIES:
        x = np.concatenate([_sample(member, 500) for member in members])
        fits = {
            "poisson": x.min() >= 0 and (x == np.rint(x)).all(),
            "pareto": 1 <= x.min() < 1.1,
            "uniformity": x.min() >= 0 and x.max() <= 1,
            "gamma": x.min() >= 0,
        }
        name = next((key for key, suits in fits.items() if suits), "normality")
    laws = [each for group in standard_alternatives(name).values() for each in group if each.name != members[0].name]
    return laws[:: -(-len(laws) // _MOST_ALTERNATIVES)]
