"""Names for the types of the arguments that many public calls share."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from .fitted import NullKey
from .law import LawKey
from .statistic import StatKey

__all__ = ["LawKey", "Laws", "Levels", "NullKey", "Sizes", "StatKey", "Stats"]

Laws: TypeAlias = LawKey | Iterable[LawKey] | Mapping[str, LawKey | Iterable[LawKey]]
"""One law, several, or several under headings."""

Stats: TypeAlias = StatKey | Iterable[StatKey]
"""One statistic or several. The name of a family of tests stands for its members."""

Sizes: TypeAlias = float | Iterable[float]
"""One sample size or several, each a whole number."""

Levels: TypeAlias = float | Iterable[float]
"""One significance level or several, each in (0, 1)."""
