"""Keep different laws off one another's random streams.

Streams are keyed on a law's text. Closures, partials, lambdas, callable objects and long arrays can give different laws
one text. Within a study, each of those then adds a mark of what it draws, which its place in the list does not change.
"""

import dataclasses
import hashlib
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ..catalog.distribution import Sorted
from ..catalog.law import Law, sampler
from ..numerics.streams import Streams, stream_key
from .fingerprint import fingerprint

_TRIAL_SIZE, _TRIAL_SAMPLES = 20, 50


def _marked(law: Law, mark: str) -> Law:
    return Law(dataclasses.replace(sampler(law), stream_mark=mark))


def _trial(law: Law) -> str:
    """A hash of a few draws, in single precision so that it is the same on any processor."""
    streams = Streams(stream_key(0, "namesakes"), 0, _TRIAL_SAMPLES)
    try:
        with np.errstate(all="ignore"):
            draws = sampler(law).draw(streams, max(_TRIAL_SIZE, sampler(law).min_n))
            values = np.nan_to_num((draws.values if isinstance(draws, Sorted) else draws).astype("<f4"))
    except Exception:  # the study will say so, if it fails at the study's n too
        return "no trial"
    return hashlib.sha256(values.tobytes()).hexdigest()[:16]


def with_own_streams(laws: Iterable[Law]) -> dict[Law, Law]:
    """Each law, mapped to itself or to a copy whose streams differ from those of its namesakes."""
    result = {law: law for law in laws}
    by_text = defaultdict(list)
    for law in result:
        by_text[sampler(law).identity].append(law)
    for namesakes in by_text.values():
        if len(namesakes) == 1 or all(sampler(law).builtin for law in namesakes):
            continue
        kinds = {law: (_trial(law), fingerprint(_marked(law, ""))) for law in namesakes}
        different = list(dict.fromkeys(kinds.values()))
        for law, kind in kinds.items():
            if len(different) > 1 and not sampler(law).builtin:
                # Only laws that the trial cannot tell apart are numbered by their places.
                place = [other for other in different if other[0] == kind[0]].index(kind)
                result[law] = _marked(law, f" {kind[0]} {place}")
    return result
