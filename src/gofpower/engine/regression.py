"""Least-squares residuals in place of the drawn errors."""

import hashlib
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..common.messages import brief
from ..numerics.arrays import Matrix, filled_vector
from ..numerics.jit import kernel


@dataclass(frozen=True, repr=False)
class Regression:
    """A design matrix, for `model=`. Make one with `gofpower.regression`."""

    _basis: NDArray[np.float64] = field(compare=False)
    _digest: str

    @property
    def n(self) -> int:
        """The number of observations."""
        return int(self._basis.shape[1])

    @property
    def rank(self) -> int:
        """The number of independent regressors."""
        return int(self._basis.shape[0])

    def __repr__(self) -> str:
        return f"regression(n={self.n}, rank={self.rank}, design={self._digest})"

    def _residuals(self, errors: Matrix) -> Matrix:
        """Overwrite each column with its residuals."""
        return _project_out(errors, self._basis)


def regression(X: ArrayLike) -> Regression:
    """A value for `model=`: statistics see the least-squares residuals of the drawn errors on the design X.

    X has a row for each observation. No intercept is added: give a column of ones if the model has one.

    Examples
    --------
    >>> regression([[1, t] for t in range(20)]).rank
    2
    """
    try:
        design = np.array(X, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"X must be a matrix of numbers, not {brief(X)}") from None
    design = design[:, None] if design.ndim == 1 else design
    if design.ndim != 2 or design.size == 0:
        raise ValueError(
            f"X must have a row for each observation and a column for each regressor, not shape {design.shape}"
        )
    if not np.isfinite(design).all():
        row, column = np.argwhere(~np.isfinite(design))[0]
        raise ValueError(f"X has {design[row, column]} at row {row}, column {column}")
    largest = np.abs(design).max(axis=0)
    # Columns are scaled first, or a regressor in small units would pass for a dependent one.
    vectors, sizes, _ = np.linalg.svd(design / np.where(largest > 0, largest, 1), full_matrices=False)
    rank = int((sizes > sizes[0] * max(design.shape) * np.finfo(float).eps).sum())
    if len(design) - rank < 2:
        raise ValueError(f"X has {len(design)} rows and rank {rank}: the residuals need 2 degrees of freedom or more")
    digest = hashlib.sha256(repr(design.shape).encode() + (design + 0.0).tobytes()).hexdigest()[:16]
    return Regression(np.ascontiguousarray(vectors[:, :rank].T), digest)


@kernel
def _project_out(x: Matrix, basis: NDArray[np.float64]) -> Matrix:
    n, replicates = x.shape
    for k in range(basis.shape[0]):
        coefficient = filled_vector(replicates, 0.0)
        for i in range(n):
            weight = basis[k, i]
            for r in range(replicates):
                coefficient[r] += weight * x[i, r]
        for i in range(n):
            weight = basis[k, i]
            for r in range(replicates):
                x[i, r] -= weight * coefficient[r]
    return x
