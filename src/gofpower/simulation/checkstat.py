"""A quick look at a statistic, before a long study."""

import dataclasses
import math
import time
from typing import NamedTuple

import numpy as np

from ..calibration.redraw import redrawn
from ..catalog.alter import Alter
from ..catalog.definition import Invariance
from ..catalog.evaluator import Evaluator
from ..catalog.fitted import FittedFamily, NullKey, fitter
from ..catalog.function_route import route
from ..catalog.law import Law, law, sampler
from ..catalog.statistic import Statistic, StatKey, evaluator
from ..catalog.statistic import stat as as_stat
from ..common.errors import blaming
from ..engine.measure import Place
from ..engine.options import given_seed, replicates
from ..engine.source import Source, block_width
from ..engine.transform import Transform
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band
from ..results.stat_report import LEVEL, Size, StatReport, TailPower
from . import arguments
from .invariance_probe import InvarianceProbe
from .trial_laws import alternatives, null_members

_SECONDS = 1.0
_ROUTE_SAMPLES = 512
_COUNTS = (100, 200, 500, 1000, 2000, 4000)


class _Values(NamedTuple):
    """On the samples of one law. `again` is on their bootstrap samples. What does not apply is NaN."""

    values: Vector
    pvalues: Vector
    again: Vector


def _simulate(test: Evaluator, source: Source, count: int, family: FittedFamily | None) -> _Values:
    out, first = np.full((3, count), math.nan), 0
    with np.errstate(all="ignore"):
        for block in source.blocks(0, count):
            place, columns = Place(source, first), slice(first, first + block.replicates)
            values, pvalues = place.outcome(test, block, fitter(family).unfitted(block) if family else None)
            out[0, columns] = values
            out[1, columns] = math.nan if pvalues is None else pvalues
            if family:
                out[2, columns] = place.outcome(test, redrawn(family, block, place)).values
            first += block.replicates
    return _Values(*out)


def _share_at_most_level(pvalues: Vector) -> float:
    known = pvalues[~np.isnan(pvalues)]
    return float(np.mean(known <= LEVEL)) if known.size else math.nan


def _rejected(values: Vector, null_values: Vector, alter: Alter) -> float:
    return _share_at_most_level(monte_carlo_pvalues(values, null_values, alter))


def _tie_share(values: Vector) -> float:
    ordered = np.sort(values[~np.isnan(values)])
    low, high = tie_band(ordered)
    tied = np.searchsorted(ordered, high, "right") - np.searchsorted(ordered, low, "left") > 1
    return float(tied.mean()) if tied.size else 0.0


def _cost(test: Evaluator, source: Source, family: FittedFamily | None, at_once: bool) -> float:
    """Seconds for a sample, on batches that grow until they take long enough to time. The first may compile."""
    _simulate(test, source, 2, family)
    for count in (
        (min(256, width := block_width(source.n)), width) if at_once and family is None else (4, 32, 256, 2048)
    ):
        began = time.perf_counter()
        _simulate(test, source, count, family)
        if (seconds := time.perf_counter() - began) > (0.1 if at_once else 0.01):
            break
    return seconds / count


def _probe(statistic: Statistic, null: Law, n: int) -> InvarianceProbe:
    """It takes no claim on trust, and ranks by the value even where there is a p-value."""
    test = evaluator(statistic)
    traits = dataclasses.replace(test.traits, invariance=Invariance.NONE)
    unclaimed = dataclasses.replace(test, traits=traits, alter=test.alter or Alter.TWO_SIDED)
    return InvarianceProbe(Statistic(unclaimed), null, n, Transform())


def checkstat(
    stat: StatKey, *, n: int = 50, null: NullKey | None = None, M: int | None = None, seed: int | None = 0
) -> StatReport:
    """Try a statistic for a second or two, and report whether it is what you think.

    Parameters
    ----------
    stat : statistic
        The statistic, such as a function of one sample.
    n : int, default 50
        The sample size.
    null : law or FittedFamily, optional
        A law or a result of `fitted`. By default the statistic's own, and else the normal law.
    M : int, optional
        Samples from each null law. By default as many as its cost allows, from 100 to 4,000.
    seed : int, default 0
        The seed of the samples.

    Returns
    -------
    StatReport
        What leaves it unchanged, its size at several laws of the null family, the tail that has the power, its
        shares of NaN and ties, and its cost. Lines that start with "!" deserve a second look.

    See Also
    --------
    checklaw : The same for a law.
    compare : The study that usually follows.

    Examples
    --------
    >>> import gofpower as gp
    >>> report = gp.checkstat(lambda x: x.max() - x.min())
    >>> report.unchanged
    {'shift': True, 'scale': False, 'order': True}
    """
    statistic, size, seed = as_stat(stat, null=null), arguments.one_size(n), given_seed(seed) or 0
    test = evaluator(statistic)
    test.check_size(size)
    test.require_family()
    hypothesis = (test.family if null is None else None) or test.null or law("normal")
    members = null_members(hypothesis)
    for member in members:
        sampler(member).check_size(size)
    family = hypothesis if isinstance(hypothesis, FittedFamily) and not test.pivotal else None
    first = Source(members[0], size, seed, "null")
    with np.errstate(all="ignore"), blaming(f"the statistic {test} failed on a sample from {first.law}, n = {size}"):
        way = route(test, next(first.blocks(0, min(block_width(size), _ROUTE_SAMPLES))))
    seconds = _cost(test, first, None, way.at_once)
    others = [each for each in alternatives(hypothesis, members) if sampler(each).min_n <= size]
    if M is None:
        affordable = (
            _SECONDS
            / (_cost(test, first, family, way.at_once) if family else seconds)
            / (2 + len(members) + len(others) / 4)
        )
        M = max(count for count in _COUNTS if count <= max(affordable, _COUNTS[0]))
    M, tail = replicates("M", M), test.alter or Alter.TWO_SIDED
    reference = _simulate(test, first, 2 * M, None).values
    sizes, powers = [], []
    for member in members:
        values, pvalues, again = _simulate(test, Source(member, size, seed, "alternative"), M, family)
        own = test.formula_pvalues(values, size) if test.traits.has_pvalue else pvalues
        shares = _rejected(values, reference, tail), _rejected(values, again, tail), _share_at_most_level(own)
        sizes.append(Size(sampler(member).title, *shares))
    for other in others:
        values, _, again = _simulate(test, Source(other, size, seed, "alternative"), max(M // 4, 60), family)
        less, greater = (
            _rejected(values, again if family else reference, side) for side in (Alter.LESS, Alter.GREATER)
        )
        powers += [TailPower(sampler(other).title, less, greater)] * (not math.isnan(less))
    probe = _probe(statistic, members[0], size)
    return StatReport(
        str(statistic),
        str(hypothesis),
        size,
        M,
        test.alter,
        {
            "shift": probe.shift,
            "scale": probe.scale,
            "order": probe.unchanged_by(lambda x: np.roll(x[::-1], 3, axis=0)),
        },
        probe.random,
        tuple(sizes),
        tuple(powers),
        float(np.isnan(reference).mean()),
        _tie_share(reference),
        seconds,
        f"It is {way.text}.",
    )
