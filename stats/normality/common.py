"""What the unnumbered tests of normality share."""

from typing import Any

from gofpower.catalog import Alter, Invariance

TRAITS: dict[str, Any] = {"null": "normal", "alter": Alter.LARGE, "min_n": 5, "invariance": Invariance.AFFINE}
