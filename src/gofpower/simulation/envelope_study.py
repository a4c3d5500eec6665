"""The cells of a power envelope: which hypothesis it is for, which laws have one, and their simulation."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..calibration.base import Calibration
from ..calibration.simulated_null import SimulatedNull
from ..catalog.definition import Invariance
from ..catalog.fitted import FittedFamily, Null, fitter
from ..catalog.law import Law, sampler
from ..catalog.likeness import same_law
from ..catalog.statistic import evaluator
from ..engine.measure import Measure
from ..engine.run import Run
from ..engine.transform import Transform
from ..estimation.rules import Tails
from ..likelihood.ratio import Likelihood, NoLikelihood, likelihood_ratio
from ..records.rows import PowerRow
from .hypotheses import Claim
from .invariance_probe import InvarianceProbe
from .notes import reported
from .power_study import Cell, Effort, PowerStudy
from .precision import run_to_precision

Place = tuple[Law, int, float]

_INTEGRAL_COST = 16
"""About how many samples of an ordinary study one integral is worth, for the size of tasks and the progress bar."""

_HARMLESS_BLUR = 0.005


class Hypothesis(NamedTuple):
    """A law, and the changes of it that are part of the null hypothesis."""

    law: Law
    group: Invariance

    @classmethod
    def of(cls, null: Null) -> Self | str:
        """That of a law alone or of a family, or else why it has no envelope."""
        if isinstance(null, Law):
            return cls(null, Invariance.NONE)
        fits = fitter(null)
        if not (fits.traits.group.has_scale and fits.members()):
            return f"{null} is not known to be one law up to scale, or up to location and scale"
        return cls(fits.members()[0], _weakest([fits.traits.group]))

    @property
    def words(self) -> str:
        return "location and scale" if self.group.has_location else "scale"


def _weakest(groups: Sequence[Invariance]) -> Invariance:
    if all(group.has_location for group in groups):
        return Invariance.LOCATION_SCALE
    return Invariance.SCALE if all(group.has_scale for group in groups) else Invariance.NONE


def _hypothesis_of(claims: Sequence[Claim]) -> Hypothesis | str:
    """A family that is named settles it. Else the built-in tests do, so that a faulty newcomer cannot change it."""
    if families := [claim.family for claim in claims if claim.family]:
        return Hypothesis.of(families[0])
    known = [claim for claim in claims if claim.at_home and evaluator(claim.statistic).definition.builtin] or claims
    assert not isinstance(known[0].null, FittedFamily)
    return Hypothesis(known[0].null, _weakest([claim.group for claim in known]))


def _is_bounded(claim: Claim, hypothesis: Hypothesis) -> bool:
    if not hypothesis.group.has_scale or evaluator(claim.statistic).traits.invariance.covers(hypothesis.group):
        return True
    return InvarianceProbe(claim.statistic, hypothesis.law, claim.n, claim.transform).group.covers(hypothesis.group)


class _Integrals(Measure):
    @property
    def samples_each(self) -> int:
        return _INTEGRAL_COST


class _ByIntegrals(SimulatedNull):
    @property
    def measure(self) -> Measure:
        return _Integrals()


@dataclass(frozen=True)
class EnvelopeStudy:
    """`study` has a cell for each place that needs a simulation. At the `sizes`, no test has more than its level.

    It sees the samples before they are centred or scaled: a test of the changed sample is a test of that one too.
    """

    places: Sequence[Place]
    study: PowerStudy
    sizes: frozenset[Place] = frozenset()
    notes: tuple[str, ...] = ()

    @classmethod
    def beside(cls, places: Sequence[Place], groups: Sequence[Sequence[Claim]], transform: Transform) -> Self:
        """For the tests of a table, grouped by hypothesis."""
        if transform.recorded()["model"] is not None:
            return cls.of(places, "it is worked out for independent values, which residuals are not")
        if len(groups) != 1:
            return cls.of(places, "the tests do not share a null hypothesis" if groups else "the null law is not known")
        if isinstance(hypothesis := _hypothesis_of(groups[0]), str):
            return cls.of(places, hypothesis)
        free = [str(claim.statistic) for claim in groups[0] if not _is_bounded(claim, hypothesis)]
        note = f"The envelope is for tests that do not depend on {hypothesis.words}, so it does not bound"
        return cls.of(places, hypothesis, [f"{note} {', '.join(free)}."] if free else [])

    @classmethod
    def of(cls, places: Sequence[Place], hypothesis: Hypothesis | str, notes: Iterable[str] = ()) -> Self:
        """For a hypothesis, or empty for the reason given."""
        if isinstance(hypothesis, str):
            return cls(places, PowerStudy({}), notes=(f"There is no envelope: {hypothesis}.",))
        try:
            null = Likelihood.of(*hypothesis)
        except NoLikelihood as lack:
            return cls.of(places, f"the null law {hypothesis.law} has {lack}")
        group, laws = hypothesis.group, dict.fromkeys(place[0] for place in places)
        within = {law for law in laws if law == null.law or same_law(law, *hypothesis)}
        likelihoods, lacking = _likelihoods([law for law in laws if law not in within], null)
        # Up to location and scale, all samples of two values are alike.
        blind = {place for place in places if place[0] in likelihoods and group.has_location and place[1] <= 2}
        sizes = frozenset(place for place in places if place[0] in within or place in blind)
        ratios = {law: likelihood_ratio(each, null) for law, each in likelihoods.items()}
        calibration: Calibration = (_ByIntegrals if group.has_scale else SimulatedNull)(null.law)
        cells = {Cell(*p, ratios[p[0]]): calibration for p in places if p[0] in ratios and p not in sizes}
        notes = [
            *notes,
            *(f"There is no envelope against {', '.join(names)}: {why}." for why, names in lacking.items()),
        ]
        if blurred := [str(each.law) for each in (null, *likelihoods.values()) if each.blur > _HARMLESS_BLUR]:
            notes += reported(
                f"The envelope may be too low: the density of {', '.join(blurred)} is too fine to tabulate."
            )
        return cls(places, PowerStudy(cells, tails=Tails(randomize=True)), sizes, tuple(notes))

    def work(self, M: int, M_null: int) -> int:
        """Its size, as a `Job` counts it."""
        sources = {(cell.law, cell.n): each.measure.samples_each for cell, each in self.study.cells.items()}
        nulls = {n: cost for (_, n), cost in sources.items()}
        return M * sum(n * cost for (_, n), cost in sources.items()) + M_null * sum(n * c for n, c in nulls.items())

    def run(self, run: Run, M: int, M_null: int, precision: float | None) -> dict[Place, PowerRow]:
        """A row for each place, with NaN where there is no envelope."""
        if not self.study.cells:
            rows: Mapping[Cell, PowerRow] = {}
        elif precision is None:
            rows = self.study.run(run, Effort.uniform(self.study.cells, M, M_null)).rows
        else:
            rows = run_to_precision(self.study, run, precision).rows
        found = {cell[:3]: row._replace(stat="envelope") for cell, row in rows.items()}
        return {place: found.get(place) or self._unsimulated(place) for place in self.places}

    def _unsimulated(self, place: Place) -> PowerRow:
        law, n, level = place
        power, se = (level, 0.0) if place in self.sizes else (math.nan, math.nan)
        return PowerRow(str(law), n, level, "envelope", power, se, power, power, se, se, 0, 0, 0)


def _likelihoods(laws: Iterable[Law], null: Likelihood) -> tuple[dict[Law, Likelihood], dict[str, list[str]]]:
    """Those of the laws that have one, and the names of the others under the reason why."""
    found: dict[Law, Likelihood] = {}
    lacking: dict[str, list[str]] = {}
    for law in laws:
        try:
            if sampler(law).discrete != sampler(null.law).discrete:
                raise NoLikelihood(
                    "no density" if sampler(law).discrete else "no mass function, and the null is discrete"
                )
            found[law] = Likelihood.of(law, null.group)
        except NoLikelihood as lack:
            lacking.setdefault(f"such a law has {lack}", []).append(str(law))
    return found, lacking
