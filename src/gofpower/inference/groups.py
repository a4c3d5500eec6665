"""Observations in groups, and the scores of the groups."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.alignment import aligned, row_labels
from ..common.messages import brief
from ..numerics.arrays import Vector
from ..numerics.rounding import relative_noise, with_ties_restored
from ..simulation import data
from . import inputs


@dataclass(frozen=True)
class Groups:
    """Each of `samples` is sorted, shifted to have a central value at 0, and multiplied by `unit`.

    Two distances d from the centre of a group may differ through rounding by `precision` times (d + its `offsets`).
    """

    samples: list[Vector]
    offsets: Vector
    precision: float
    names: list[Any]
    scores: Vector
    unit: float
    dropped: int

    def first(self, count: int) -> "Groups":
        """The first few groups."""
        few = slice(count)
        return replace(
            self, samples=self.samples[few], offsets=self.offsets[few], names=self.names[few], scores=self.scores[few]
        )

    @property
    def fields(self) -> dict[str, Any]:
        """What a result says about them."""
        return {"n": sum(map(len, self.samples)), "dropped": self.dropped, "groups": tuple(self.names)}


def _default_scores(names: list[Any], numeric: bool) -> Vector:
    """Numeric labels, unless a categorical puts them in another order; otherwise 1 to k."""
    if numeric and names == sorted(names):
        return data.finite_values(names, "raise", name="group")
    return np.arange(1.0, len(names) + 1)


def _group_scores(score: Vector, codes: NDArray[np.intp], names: list[Any]) -> Vector:
    """One score for each group, from one for each observation."""
    scores = np.empty(len(names))
    scores[codes] = score
    if (varying := scores[codes] != score).any():
        raise ValueError(
            f"score must be constant within a group, and varies in {brief(names[codes[varying.argmax()]])}"
        )
    return scores


def _score_values(score: object, nan_policy: str) -> Vector:
    return with_ties_restored(data.finite_values(score, nan_policy, name="score"))


def _named_scores(score: Any, names: list[Any], labelled: list[Any]) -> list[Any]:
    """The scores of these groups, from a mapping or a pandas Series. `labelled` includes groups without data."""
    scores = dict(score.items())
    if len(scores) < len(score):
        raise ValueError("score must have one label for each group or each observation, but its labels repeat")
    if lacking := [name for name in names if name not in scores]:
        raise ValueError(
            f"the labels of score and the groups differ: score has no label {brief(lacking[0])}. "
            f"To give scores in the order {brief(names)}, pass a list"
        )
    # Spare whole numbers in an index may be row numbers, which would match numbered groups by accident.
    if row_labels(score) is not None and score.index.dtype.kind in "iu" and (spare := scores.keys() - set(labelled)):
        raise ValueError(f"the labels of score and the groups differ: no group is called {min(spare)}")
    return [scores[name] for name in names]


def read_groups(y: Any, group: Any, nan_policy: str, least: int, score: Any = None) -> Groups:
    """Two or more groups of at least `least` values. A missing value, label or score drops its observation."""
    by_group = isinstance(score, Mapping) or (row_labels(score) is not None and len(score) != np.size(y))
    y, group, each = aligned(y=y, group=group, score=None if by_group else score)
    values = with_ties_restored(data.finite_values(y, nan_policy, name="y"))
    codes, names, numeric = inputs.labels(group, nan_policy, "group")
    if codes.size != values.size:
        raise ValueError(f"group must have one label for each of the {values.size} values of y, not {codes.size}")
    given = None if each is None else _score_values(each, nan_policy)
    kept = ~np.isnan(values) & (codes >= 0)
    if given is not None and given.size == values.size:
        kept &= ~np.isnan(given)
    present, codes, sizes = np.unique(codes[kept], return_inverse=True, return_counts=True)
    values, labelled, names = values[kept], names, [names[code] for code in present.tolist()]
    if len(names) < 2:
        raise ValueError(f"at least 2 groups with data are needed, not {len(names)}")
    inputs.require_size(int(sizes.min()), least, f"the group {brief(names[sizes.argmin()])}")
    inputs.require_spread(values, "y")
    if by_group:
        given = _score_values(_named_scores(score, names, labelled), nan_policy)
    if given is None:
        scores = _default_scores(names, numeric)
    elif given.size == kept.size:
        scores = _group_scores(given[kept], codes, names)
    elif given.size in (len(labelled), len(names)):
        data.refuse_where(given, np.isnan(given), "each group needs a score", "score")
        scores = given if given.size == len(names) else given[present]
    else:
        raise ValueError(
            f"score must have one value for each of the {len(names)} groups or of the {kept.size} observations, "
            f"not {given.size}"
        )
    unit = inputs.unit_of(values)
    parts = list(map(np.sort, np.split(values[np.argsort(codes, kind="stable")] * unit, sizes.cumsum()[:-1])))
    samples = [part - part[part.size // 2] for part in parts]
    if not any(sample.any() for sample in samples):
        raise ValueError("y is constant within every group, so there are no variances to compare")
    offsets = np.abs([part[part.size // 2] for part in parts])
    return Groups(
        samples, offsets, relative_noise(np.sort(values)[:, None]).item(), names, scores, unit, int((~kept).sum())
    )
