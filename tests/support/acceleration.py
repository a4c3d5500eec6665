"""Compare a function's fast form with the function itself, on every sample."""

from unittest import mock

import numpy as np

from gofpower.acceleration import passes
from gofpower.acceleration.passes import Each, Request, run_passes


def samples(count=96, n=12, seed=0):
    """Blocks of positive, signed and tied samples."""
    rng = np.random.default_rng(seed)
    shape = count, n
    return {
        "positive": rng.exponential(size=shape),
        "signed": rng.normal(size=shape),
        "tied": rng.poisson(2, shape) + 0.0,
    }


def patient_passes(request):
    """Long loops are followed even on the small blocks of a test, where that does not pay."""
    with mock.patch.object(passes, "_STARTING_CREDIT", 1e6):
        return run_passes(request, exact=False)


def share_done(function, rows, rtol=1e-11, every=1):
    """The share of samples that the fast form takes on. It must be right on each, with no judge to catch it."""
    request = Request(function, (Each(rows),), {}, len(rows), lambda result, _: [result])
    with np.errstate(all="ignore"):
        found = patient_passes(request)
        done = np.flatnonzero(found.done)[::every]
        expected = np.array([np.ravel(function(rows[sample].copy())) for sample in done], float)
    if len(done):
        np.testing.assert_allclose(found.values[done], expected, rtol=rtol, atol=1e-12)
    share_done.obstacles = found.obstacles + found.looped
    return 0.0 if found.looped else found.done.mean()
