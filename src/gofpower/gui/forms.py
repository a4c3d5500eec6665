"""From the fields of each tab to its plan. Each function raises `FormError` for a form that cannot run."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import gofpower as gp

from ..catalog.fitted import fitter, is_fitted
from ..catalog.stat_families import common_family, standard_alternatives
from ..catalog.statistic import evaluator
from ..common import checks
from ..engine.options import given_seed, replicates
from ..simulation import arguments
from . import catalogue
from .form_fields import FormError, Reader, count, number, numbers
from .plans import DataPlan, Plan, PublishedPlan, SamplePlan, SimulationPlan

State: TypeAlias = Mapping[str, Any]

LARGEST_SAMPLE = 1_000_000


def _seed(form: Reader) -> int | None:
    return form.value("seed", lambda text: given_seed(number(text)) if text.strip() else None)


def _replicates(form: Reader) -> int:
    return form.value("M", lambda text: replicates("M", count(text)))


def _test_lists(form: Reader, *fields: str) -> list[list[str]]:
    """If that is asked for, the tests of uniformity among them are made tests of the null law."""
    lists, null = [form.entries(field, "stat") for field in fields], form.entries("null", "null", required=False)
    if not form.state.get("pit") or form.problems:
        return lists
    with form.at("pit"):
        keys = [key for each in lists for key in each]
        uniform = [key for key in keys if evaluator(catalogue.statistics([key])[0]).traits.support == (0, 1)]
        if not (uniform and null):
            raise ValueError("This needs a null law, and a test of uniformity among the tests")
        lists = [[f"pit({key}, {null[0]})" if key in uniform else key for key in each] for each in lists]
        catalogue.statistics([key for each in lists for key in each])
    return lists


def _tests(form: Reader) -> list[str]:
    return _test_lists(form, "stats")[0]


def _laws(form: Reader) -> list[str] | dict[str, list[str]]:
    """Those chosen, or else the standard alternatives of the one family among the tests."""
    families = [entry.name for entry in form.state["stats"] if catalogue.is_family("stat", entry.name)]
    if form.state["laws"] or len(families) != 1 or form.state["null"]:
        return form.entries("laws", "law")
    return {heading: list(map(str, laws)) for heading, laws in standard_alternatives(families[0]).items()}


def _grid(form: Reader) -> dict[str, Any]:
    return {
        "n": form.value("n", lambda text: arguments.sample_sizes(numbers(text))),
        "levels": form.value("levels", lambda text: checks.probabilities("levels", numbers(text))),
        "M": _replicates(form),
    }


def _options(form: Reader) -> dict[str, Any]:
    """The null law and the switches, where they are not at their defaults."""
    switches = {name: True for name in ("center_sample", "scale_sample", "skip_invalid") if form.state.get(name)}
    null = form.entries("null", "null", required=False)
    return ({"null": null[0]} if null else {}) | switches


def _power_options(form: Reader) -> dict[str, Any]:
    options = _options(form) | ({"envelope": True} if form.state.get("envelope") else {})
    if form.state.get("bootstrap", "").strip():
        options["bootstrap"] = form.value("bootstrap", lambda text: replicates("bootstrap", count(text)))
    return options


def _sample_size(text: str) -> int:
    if (n := checks.whole_number("n", count(text))) > LARGEST_SAMPLE:
        raise ValueError(f"The page draws at most {LARGEST_SAMPLE:,} values: for more, run the script")
    return n


def _one_law(stats: list[str], null: str | None) -> str:
    """The law under which these tests have their critical values."""
    if null and not is_fitted(null):
        return null
    users = {}
    for statistic in catalogue.statistics(stats):
        test = evaluator(gp.stat(statistic, null=null))
        if test.family and not test.pivotal:
            problem = f"The critical values of {statistic} may differ between the members of {test.family}"
            raise FormError({"null": f"{problem}: choose one law here"})
        users[str(fitter(test.family).members()[0] if test.family else test.null)] = statistic.name
    if len(users) != 1:
        listed = " and ".join(f"{name} has {null}" for null, name in users.items())
        raise FormError({"null": f"The tests do not share a null law ({listed}): remove some, or choose a law here"})
    return next(iter(users))


def sample(state: State) -> Plan:
    form = Reader(state)
    laws, n, seed = form.entries("law", "law"), form.value("n", _sample_size), _seed(form)
    form.finish()
    return SamplePlan(laws[0], n, seed=seed)


def statistic(state: State) -> Plan:
    form = Reader(state)
    keywords, seed = {"stats": _tests(form), "M": _replicates(form)} | _options(form), _seed(form)
    if isinstance(data := state["data"], str):
        form.problems["data"] = data
    form.finish()
    return DataPlan(data, keywords, seed=seed)


def critical_values(state: State) -> Plan:
    form = Reader(state)
    keywords: dict[str, Any] = {"stats": _tests(form)} | _grid(form) | _options(form)
    seed = _seed(form)
    form.finish()
    law = _one_law(keywords["stats"], keywords.pop("null", None))
    return SimulationPlan("critical_values", "many_crit", {"law": law} | keywords, seed=seed)


def power(state: State) -> Plan:
    form = Reader(state)
    keywords, seed = {"laws": _laws(form), "stats": _tests(form)} | _grid(form) | _power_options(form), _seed(form)
    if state["method"] == "direct":
        keywords["method"] = "direct"
        if state.get("pit"):
            keywords.pop("null", None)  # the tests hold it
        elif state["null"]:
            form.problems["null"] = "A null law has no effect when tests decide by their own p-values: remove it"
    form.finish()
    return SimulationPlan("power", "powcomp_fast", keywords, seed=seed)


def compare(state: State) -> Plan:
    form = Reader(state)
    (own, rivals), laws = _test_lists(form, "stats", "against"), form.entries("laws", "law", required=False)
    keywords: dict[str, Any] = {"stat": own, "against": rivals[0] if len(rivals) == 1 else rivals}
    keywords, seed = keywords | ({"laws": laws} if laws else {}) | _grid(form) | _power_options(form), _seed(form)
    form.finish()
    whole_family = len(rivals) == 1 and catalogue.is_family("stat", rivals[0])
    if not (laws or whole_family or common_family(catalogue.statistics(rivals))):
        raise FormError({"laws": "Choose some laws: these rivals have no standard alternatives in common"})
    return SimulationPlan("compare", "compare", keywords, seed=seed)


def example(state: State) -> Plan:
    return PublishedPlan(state["example"])
