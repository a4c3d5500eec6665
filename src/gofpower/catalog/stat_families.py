"""The members of each family of tests, and its standard alternatives."""

from collections.abc import Iterable

from .alternatives import STANDARD_ALTERNATIVES
from .definition import STATS
from .edf_stat import KINDS, edf_stat
from .fitted import fitted
from .law import Law, law
from .pit_evaluator import PitEvaluator
from .reduced_evaluator import TESTS_OF, ReducedEvaluator, reduction_of
from .registry import builtin_names, normalized
from .statistic import Statistic, evaluator, stat, wrapped

_WITHOUT_EDF_STAT = ("normality", "laplace", "uniformity", "poisson", "geometric")
"""Their folders hold their own EDF tests."""


def _base(name: str) -> str:
    return name.removesuffix("_extended")


def _law_name(name: str) -> str:
    return "exponential" if name == "exponentiality" else name


def _edf_tests(name: str) -> list[Statistic]:
    return [] if name in _WITHOUT_EDF_STAT else [edf_stat(kind, _law_name(name)) for kind in KINDS]


def _own_tests(name: str) -> list[Statistic]:
    return [stat(entry.name) for entry in STATS.builtins_after(_base(name)) if entry.family in (name, _base(name))]


def _reduced_tests(name: str) -> list[Statistic]:
    """Those of the family that it reduces to, less the one that would repeat its own Kolmogorov distance."""
    reduction = None if name in _WITHOUT_EDF_STAT else reduction_of(fitted(_law_name(name)))
    tests = _own_tests(f"{TESTS_OF[reduction.target]}_extended") if reduction else []
    return [wrapped("reduced", test, name) for test in tests if test.name != "lilliefors_exponential"]


def family(name: str) -> list[Statistic]:
    """The statistics of a family of tests, at their defaults. They have one null, and so share its samples."""
    name = normalized(name)
    with builtin_names():
        members = _edf_tests(_base(name)) + _own_tests(name) + _reduced_tests(_base(name))
        if not isinstance(null := members[0].null, Law):
            return members
        return [member if member.null == null else stat(member, null=null) for member in members]


def common_family(statistics: Iterable[Statistic]) -> str | None:
    """The family of those statistics that have one, if it is the same for all."""
    found = set(map(_family_of, statistics)) - {None}
    return found.pop() if len(found) == 1 and found <= set(STANDARD_ALTERNATIVES) else None


def _family_of(statistic: Statistic) -> str | None:
    test = evaluator(statistic)
    if isinstance(test, PitEvaluator | ReducedEvaluator):
        # It is a test of its reference, and no family of tests is for one law or for a user's family.
        name = test.reference.name if test.builtin and not isinstance(test.reference, Law) else "other"
    elif test.builtin and test.definition.name.startswith("edf_"):
        name = statistic.params["family"]
    else:
        return test.definition.family and _base(test.definition.family)
    return {"normal": "normality", "exponential": "exponentiality"}.get(name, name)


def standard_alternatives(name: str) -> dict[str, list[Law]]:
    """The laws against which a family's tests are compared unless others are given, under headings."""
    with builtin_names():
        return {heading: list(map(law, laws)) for heading, laws in STANDARD_ALTERNATIVES[_base(name)].items()}
