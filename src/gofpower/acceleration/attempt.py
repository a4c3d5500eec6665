"""Compute a user's function on many samples at once, and have the function itself check the result."""

from typing import Any

import numpy as np

from .lanes import Array, Obstacle
from .passes import LEAST_SAMPLES, LONGEST_SAMPLE, Each, Findings, Request, run_passes

_TOLERANCE = 1e-9
_SAMPLES_A_CHECK = 24
_MOST_CHECKS = 16


def _suspects(findings: Findings) -> list[int]:
    """The samples to check: those with the extreme values or NaN, and one for each way that a branch went."""
    samples = np.flatnonzero(findings.done)
    values = findings.values[samples]
    missing = np.isnan(values)
    low, high = np.where(missing, np.inf, values).min(axis=1), np.where(missing, -np.inf, values).max(axis=1)
    failed = samples[missing.any(axis=1)]
    chosen = [samples[low.argmin()], samples[high.argmax()], *failed[:: -(-len(failed) // 4) or 1]]
    others = [sample for sample in dict.fromkeys(findings.witnesses) if sample not in chosen]
    return [*dict.fromkeys(map(int, chosen)), *others[: min(_MOST_CHECKS, len(findings.done) // _SAMPLES_A_CHECK)]]


def _typical(values: Array) -> Array:
    """The size against which a rounding error in a value near 0 is measured."""
    sizes = np.abs(values[:33])
    return np.sort(np.where(np.isfinite(sizes), sizes, 0.0), axis=0)[len(sizes) // 2]


def _disagreement(request: Request, findings: Findings, tolerance: float) -> str | None:
    typical = _typical(findings.values[findings.done])
    for sample in _suspects(findings):
        try:
            parts = request.read(request.original(sample), getattr)
            expected = np.concatenate([np.ravel(part) for part in parts], dtype=float)
        except Exception as error:
            return f"the function raises {type(error).__name__} where its fast form does not"
        if [np.shape(part) for part in parts] != findings.shapes:
            return "the function's result has another shape than that of its fast form"
        found = findings.values[sample]
        close = np.isfinite(expected) & (np.abs(found - expected) <= tolerance * np.maximum(np.abs(expected), typical))
        if not (agree := close | (found == expected) | (np.isnan(found) & np.isnan(expected))).all():
            return f"the function gives {expected[~agree][0]:.15g} where its fast form gives {found[~agree][0]:.15g}"
    return None


def attempt(request: Request, *, same_bits: bool = False) -> Findings:
    """The results for those samples that can be done at once. The caller calls the function on the others.

    With `same_bits`, only operations that round as the original's do are used.
    """
    nothing: Any = np.zeros(request.count, bool)
    if request.count < LEAST_SAMPLES:
        return Findings(nothing)
    if any(isinstance(each, Each) and each.values[0].size > LONGEST_SAMPLE for each in request.args):
        return Findings(
            nothing, obstacles=[Obstacle(None, f"little is gained for n > {LONGEST_SAMPLE:,}")], futile=True
        )
    with np.errstate(all="ignore"):
        for exact in (True,) if same_bits else (False, True):
            findings = run_passes(request, exact)
            if not findings.done.any():
                return findings
            if same_bits and findings.rough:
                return Findings(nothing, obstacles=[Obstacle(None, "its fast form would round differently")])
            if (problem := _disagreement(request, findings, 0.0 if same_bits else _TOLERANCE)) is None:
                return findings
            if not findings.rough or findings.looped:
                break
    return Findings(nothing, obstacles=[Obstacle(None, str(problem), "look for terms that nearly cancel")])
