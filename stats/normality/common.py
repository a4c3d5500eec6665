"""What the unnumbered tests of normality share."""

from typing import Any

from gofpower.catalog import Alter, Invariance, register_stat

_TRAITS: dict[str, Any] = {"null": "normal", "alter": Alter.LARGE, "min_n": 5, "invariance": Invariance.AFFINE}


def register_normality(**traits: Any) -> Any:
    """`register_stat`, with the family's traits for those that are not given."""
    return register_stat(**(_TRAITS | traits))
