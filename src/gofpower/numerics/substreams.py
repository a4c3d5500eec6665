"""Streams for the parts of a law."""

import hashlib

import numpy as np

from .streams import Streams


def substream(streams: Streams, number: int) -> Streams:
    """Streams of the same replicates that are independent of `streams`, and of those under any other number."""
    key, first = streams._origin
    digest = hashlib.sha256(key.astype("<i8").tobytes() + number.to_bytes(8, "little")).digest()
    return Streams(np.frombuffer(digest, "<i8").astype(np.int64), first, streams.replicates)
