"""Warnings about tests that do not hold their level, or hold it for another hypothesis than their rivals do."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from ..catalog.definition import Invariance
from ..catalog.fitted import Null, fitter
from ..catalog.law import Law, sampler
from ..catalog.likeness import looks_like, same_law
from ..catalog.statistic import Statistic, evaluator
from ..engine.standardization import Standardization
from ..engine.transform import Transform
from ..records.design import Design
from .hypotheses import Claim, Nulls
from .identity import revived_law
from .invariance_probe import InvarianceProbe
from .notes import reported

_MOST_NAMED = 6


def _named(statistics: Iterable[object]) -> str:
    *others, last = map(str, statistics)
    if len(others) >= _MOST_NAMED:
        others, last = others[: _MOST_NAMED - 1], f"{len(others) + 2 - _MOST_NAMED} more"
    return f"{', '.join(others)} and {last}" if others else last


def _untransformed(statistic: Statistic, null: Null) -> bool:
    own = evaluator(statistic).own_null
    if evaluator(statistic).inner or not isinstance(own, Law) or evaluator(statistic).traits.support != (0, 1):
        return False
    if own.name != "uniform" or not isinstance(null, Law):
        return own.name == "uniform"
    same = same_law(own, null)
    return not (looks_like(own, null, max(100, sampler(null).min_n), Invariance.NONE) if same is None else same)


def _by_null(nulls: Nulls, wanted: Callable[[Statistic, Null], bool]) -> dict[Null, list[Statistic]]:
    found: dict[Null, list[Statistic]] = {}
    for statistic, null in nulls.items():
        if null and wanted(statistic, null):
            found.setdefault(null, []).append(statistic)
    return found


def report_untransformed(nulls: Nulls) -> tuple[str, ...]:
    """Warn about tests of uniformity that are simulated under another law, as if that made them tests of it."""
    notes: tuple[str, ...] = ()
    for null, tests in _by_null(nulls, _untransformed).items():
        notes += reported(
            f"The data are not transformed for {_named(tests)}: they are compared with the uniform law on [0, 1], "
            f"although the null is {null}.",
            f"To test that null, use gp.pit({str(tests[0])!r}, {str(null)!r}).",
        )
    return notes


def _at_one_member(statistic: Statistic, null: Null) -> bool:
    return isinstance(null, Law) and evaluator(statistic).family is not None and not evaluator(statistic).pivotal


def report_unsuited_nulls(nulls: Nulls) -> tuple[str, ...]:
    """`report_untransformed`, and a warning about tests that need a bootstrap and are simulated under one law."""
    notes = report_untransformed(nulls)
    for null, tests in _by_null(nulls, _at_one_member).items():
        notes += reported(
            f"The level of {_named(tests)} holds only at {null}, since the null distribution can depend on the "
            "parameters that are fitted.",
            f"For a bootstrap, simulate under null={evaluator(tests[0]).family} instead.",
        )
    return notes


def report_fits_to_residuals(nulls: Nulls, n: int, transform: Transform) -> tuple[str, ...]:
    """Warn about bootstraps under a model. Residuals are less spread, and more nearly normal, than the errors."""

    def misled(statistic: Statistic, null: Null) -> bool:
        if isinstance(null, Law) or evaluator(statistic).pivotal:
            return False
        fits = fitter(null)
        return not (fits.traits.group.has_scale and InvarianceProbe(statistic, fits.members()[0], n, transform).scale)

    if not transform.recorded()["model"]:
        return ()
    return tuple(
        note
        for null, tests in _by_null(nulls, misled).items()
        for note in reported(
            f"The level may not hold for {_named(tests)}, since {null} is fitted to the residuals, not the errors.",
            "A statistic that does not change with the scale needs no such fit.",
        )
    )


def _demand(group: Sequence[Claim]) -> tuple[Claim | None, Invariance]:
    """The rival that ignores most about the data, and what it ignores."""
    speakers = [claim for claim in group if claim.at_home or claim.family]
    if not speakers:  # among functions of the user's, the hypothesis shows only if it is plainly normality
        normal = [claim for claim in group if claim.null.name in ("normal", "scipy.norm()")]
        return next(((c, c.group) for c in normal if c.group.has_location), (None, Invariance.NONE))
    declared = {c: c.group if c.family else evaluator(c.statistic).traits.invariance for c in speakers}
    rival = max(speakers, key=lambda c: (declared[c].has_location, declared[c].has_scale, c.family is not None))
    return rival, declared[rival]


def _what_changes(claim: Claim, rival: Claim, demand: Invariance) -> str | None:
    shifts = demand.has_location and not claim.transform.recorded()["model"] and claim.probe.shift is False
    scales = demand.has_scale and claim.probe.scale is False
    if shifts or scales:
        return f"the {'location and the scale' if shifts and scales else 'location' if shifts else 'scale'} of the data"
    if rival.family and not demand.has_scale and (fits := fitter(rival.family)).traits.pivotal:
        assert isinstance(claim.null, Law)
        own, others = sampler(claim.null), map(sampler, fits.members())
        try:
            if any(claim.probe.unchanged_by(lambda x, law=law: law.ppf(own.cdf(x))) is False for law in others):  # type: ignore[misc]
                return f"the parameters of the {fits.title} law"
        except ValueError:  # the null has no distribution function
            return None
    return None


def report_levels(groups: Sequence[Sequence[Claim]]) -> tuple[str, ...]:
    """Warn about tests that are ranked together, and should not be."""
    notes: tuple[str, ...] = ()
    if len(groups) > 1:
        listed = "; ".join(f"{g[0].family or g[0].null} for {_named(claim.statistic for claim in g)}" for g in groups)
        notes += reported(
            f"The tests have different null hypotheses, so their powers cannot be compared. The null is {listed}.",
            "Make a table for each, or give them all one null=.",
        )
    for group in groups:
        rival, demand = _demand(group) if len(group) > 1 else (None, Invariance.NONE)
        changing: dict[tuple[str, Null], list[Statistic]] = {}
        for claim in group if rival else ():
            if rival and claim is not rival and not claim.family and (what := _what_changes(claim, rival, demand)):
                changing.setdefault((what, claim.null), []).append(claim.statistic)
        for (what, null), tests in changing.items():
            assert rival is not None
            s, it, its = ("s", "it does", "its") if len(tests) == 1 else ("", "they do", "their")
            notes += reported(
                f"Unlike {rival.statistic}, {_named(tests)} change{s} with {what}, so {it} not hold {its} level "
                f"beyond {null}, and {its} power cannot be compared with the rivals'.",
                "Standardise the sample in the statistic, or give it a fitted family as null=, for a bootstrap.",
            )
    return notes


def _described(fields: Mapping[str, object]) -> str:
    given = [f"model={value}" if name == "model" else name for name, value in fields.items() if value]
    return f"with {' and '.join(given)}" if given else "with no centring, scaling or model"


def report_other_transform(
    made: Design, sizes: Mapping[Statistic, int], transform: Transform, what: str
) -> tuple[str, ...]:
    """Warn if null values were simulated with another transform, for the statistics to which that matters."""
    used = transform.recorded()
    stored = {name: getattr(made, name) for name in used}
    if stored == used:
        return ()
    # A result keeps only the text of its model, so a model that the study lacks cannot be tried.
    law = revived_law(made.laws[0]) if stored["model"] in (None, used["model"]) else None
    steps = [Standardization(made.center_sample, made.scale_sample)] * (made.center_sample or made.scale_sample)
    theirs = Transform((*steps, *(step for step in transform.steps if stored["model"] and "model" in step.recorded())))

    def matters(statistic: Statistic, n: int) -> bool:
        return not (law and InvarianceProbe(statistic, law, n, transform).unchanged_under(theirs))

    if not (tests := [statistic for statistic, n in sizes.items() if matters(statistic, n)]):
        return ()
    return reported(
        f"The {what} were made {_described(stored)} and are used {_described(used)}, "
        f"so the level may not hold for {_named(tests)}.",
        "Give both calls the same center_sample, scale_sample and model.",
    )
