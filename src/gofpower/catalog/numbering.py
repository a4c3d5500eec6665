"""PoweR renumbered some statistics twice. This translates its numbers into ours."""

from ..common.messages import brief

LAST_NUMBER = {"1.0.5": 90, "1.0.7": 97, "1.1.4": 108}
MOVED: dict[str, dict[int, int | None]] = {
    "1.0.5": {84: 112},
    "1.0.7": {35: 40, 36: 39, 37: 112, 38: 109, 39: 110, 40: 111, 84: None},
    "1.1.4": {35: 109, 36: 55, 37: 56, 38: 112, 55: 110, 56: 111},
}


def our_number(number: int, version: str) -> int:
    """Our number for the statistic that this version of PoweR calls `number`."""
    if not isinstance(version, str) or version not in MOVED:
        raise ValueError(f"numbering must be one of {', '.join(map(repr, MOVED))}, not {brief(version)}")
    ours = MOVED[version].get(number, number)
    if ours is None or not 1 <= number <= LAST_NUMBER[version]:
        raise ValueError(f"PoweR {version} has no statistic number {brief(number)}")
    return ours
