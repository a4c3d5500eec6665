"""Laws, statistics, blocks and the registry. The names here are what a catalogue entry is written with."""

from .alter import SIGNED, Alter
from .block import Block
from .definition import Bootstrap, Invariance, register_stat
from .distribution import Distribution, Draws, Sorted, by_inversion, elementwise, from_exponential, rescale
from .family import Family, register_family
from .law import register_law
from .parameters import Extended, Fraction, Positive, Probability, above, at_least, between, one_of
from .probabilities import by_table
from .provenance import Evidence

__all__ = [
    "SIGNED",
    "Alter",
    "Block",
    "Bootstrap",
    "Distribution",
    "Draws",
    "Evidence",
    "Extended",
    "Family",
    "Fraction",
    "Invariance",
    "Positive",
    "Probability",
    "Sorted",
    "above",
    "at_least",
    "between",
    "by_inversion",
    "by_table",
    "elementwise",
    "from_exponential",
    "one_of",
    "register_family",
    "register_law",
    "register_stat",
    "rescale",
]
