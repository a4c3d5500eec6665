"""Try a user's fitted family on a few samples, so that a mistake in it shows before the long work starts."""

from collections.abc import Iterable

import numpy as np

from ..calibration.redraw import redrawn
from ..catalog.fitted import fitter
from ..catalog.statistic import Statistic, evaluator
from ..engine.measure import Place
from ..engine.source import Source

_SAMPLES = 4


def rehearse(statistics: Iterable[Statistic], source: Source) -> None:
    """Raise what the study would: a draw of the wrong shape, a cdf outside [0, 1], `fit` with nothing to fit."""
    tests = [evaluator(statistic) for statistic in statistics]
    for test in tests:
        test.require_family()
    if tests := [test for test in tests if test.family and fitter(test.family).code]:
        with np.errstate(all="ignore"):
            block, place = next(source.blocks(0, _SAMPLES)), Place(source, 0)
            for family in dict.fromkeys(test.family for test in tests if test.family and not test.pivotal):
                redrawn(family, block, place)
            for test in tests:
                if test.inner:
                    place.outcome(test, block)
