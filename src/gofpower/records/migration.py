"""What older formats left unsaid. Fields that they lack and that have a default need nothing here."""

from typing import Any


def from_format_1(result: Any) -> None:
    """Complete an encoded result in place. One that is malformed is left for the decoder to refuse."""
    if not isinstance(result, dict):
        return
    from_format_1(result.get("null"))
    design = result.get("design")
    if isinstance(design, dict) and isinstance(design.get("stats"), list):
        # A built-in test that was simulated with no null law had one fitted.
        simulated = design.get("method") == "mc" and design.get("null") is None and design.get("M_null") is not None
        items = [item for item in design["stats"] if simulated and isinstance(item, dict)]
        design["bootstrapped"] = [item.get("key") for item in items if item.get("builtin") and not item.get("null")]
