"""Compare a function's fast form with the function itself, on every sample."""

import numpy as np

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


def share_done(function, rows, rtol=1e-11, every=1):
    """The share of samples that the fast form takes on. It must be right on each, with no judge to catch it."""
    request = Request(function, (Each(rows),), {}, len(rows), lambda result, _: [result])
    with np.errstate(all="ignore"):
        found = run_passes(request, exact=False)
        done = np.flatnonzero(found.done)[::every]
        expected = np.array([np.ravel(function(rows[sample].copy())) for sample in done], float)
    if len(done):
        np.testing.assert_allclose(found.values[done], expected, rtol=rtol, atol=1e-12)
    share_done.obstacles = found.obstacles + found.looped
    return 0.0 if found.looped else found.done.mean()
