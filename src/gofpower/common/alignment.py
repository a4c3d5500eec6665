"""Match arguments by their pandas labels."""

import sys
from typing import Any

from .errors import ArgumentError
from .messages import brief


def row_labels(x: object) -> Any:
    """The index of a pandas Series or DataFrame, and None for anything else."""
    pandas = sys.modules.get("pandas")
    return x.index if pandas and isinstance(x, pandas.Series | pandas.DataFrame) else None  # type: ignore[attr-defined]


def in_order_of(labels: Any, x: Any, owner: str, name: str) -> Any:
    """x with its rows in the order of `labels`, which are those of `owner`. Without labels on both, x as it is."""
    own = row_labels(x)
    if labels is None or own is None or own.equals(labels):
        return x
    advice = f". To match them by position, pass {name}.to_numpy()"
    if not (own.is_unique and labels.is_unique):
        raise ArgumentError(f"the pandas labels of {owner} and {name} differ, and some repeat", name, advice)
    positions = {label: position for position, label in enumerate(own)}
    order = [positions.pop(label, -1) for label in labels]
    if -1 in order or positions:
        label, lacking = (labels.tolist()[order.index(-1)], name) if -1 in order else (next(iter(positions)), owner)
        problem = f"the pandas labels of {owner} and {name} differ: {lacking} has no label {brief(label)}"
        raise ArgumentError(problem, name, advice)
    return x.iloc[order]


def aligned(**arguments: Any) -> list[Any]:
    """The arguments, with all that have labels in the order of the first that has."""
    owner = next((name for name, x in arguments.items() if row_labels(x) is not None), "")
    return [in_order_of(row_labels(arguments.get(owner)), x, owner, name) for name, x in arguments.items()]
