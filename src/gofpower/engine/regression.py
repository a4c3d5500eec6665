"""Least-squares residuals in place of the drawn errors."""

import hashlib
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..common.alignment import row_labels
from ..common.errors import warn
from ..common.floats import unmasked
from ..common.messages import brief
from ..numerics.arrays import Matrix, Vector, filled_vector
from ..numerics.jit import kernel

_ILL_CONDITIONED, _REDUNDANT = 1e-6, 1e-12  # singular values, as shares of the largest


@dataclass(frozen=True, repr=False)
class Regression:
    """A design matrix, for `model=`. Make one with `gofpower.regression`."""

    _basis: NDArray[np.float64] = field(compare=False)
    _digest: str
    _labels: object = field(default=None, compare=False)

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

    Parameters
    ----------
    X : array_like
        A row for each observation and a column for each regressor. No intercept is added: give a column of ones if
        the model has one. A redundant column is dropped, with a warning if rounding may have made it so. The labels
        of a DataFrame are matched with those of the response in `pvalue_mc`.

    Returns
    -------
    Regression
        The design, with its number of rows `.n` and its `.rank`.

    See Also
    --------
    pvalue_mc : Test the residuals of your own response.
    powcomp_fast : The power of tests on residuals.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.regression([[1, t] for t in range(20)]).rank
    2
    """
    try:
        design = np.array(unmasked(X), np.float64)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"X must be a matrix of numbers, not {brief(X)}") from None
    design = design[:, None] if design.ndim == 1 else design
    if design.ndim != 2 or design.size == 0:
        raise ValueError(
            f"X must have a row for each observation and a column for each regressor, not shape {design.shape}"
        )
    if not np.isfinite(design).all():
        row, column = np.argwhere(~np.isfinite(design))[0]
        raise ValueError(
            f"X has {design[row, column]} at row {row}, column {column}: no value may be missing or infinite"
        )
    basis = _column_space(design)
    rank = len(basis)
    if len(design) - rank < 2:
        raise ValueError(f"X has {len(design)} rows and rank {rank}: the residuals need 2 degrees of freedom or more")
    digest = hashlib.sha256(repr(design.shape).encode() + (design + 0.0).tobytes()).hexdigest()[:16]
    return Regression(basis, digest, row_labels(X))


def _spectrum(columns: Matrix) -> tuple[Matrix, Vector, int]:
    """The left singular vectors as rows, the singular values, and the rank."""
    largest = np.abs(columns).max(axis=0)
    # Columns are scaled first, or a regressor in small units would pass for a dependent one.
    vectors, sizes, _ = np.linalg.svd(columns / np.where(largest > 0, largest, 1), full_matrices=False)
    return vectors.T, sizes, int((sizes > sizes[0] * max(columns.shape) * np.finfo(float).eps).sum())


def _column_space(design: Matrix) -> Matrix:
    """An orthonormal basis in rows. A column that is lost to rounding, and not plainly redundant, gets a warning."""
    vectors, sizes, rank = _spectrum(design)
    if rank and sizes[-1] < _ILL_CONDITIONED * sizes[0]:
        ones = np.ones((len(design), 1))
        # Taking away the first row is exact for a regressor that is far from 0, and shows what its offset hides.
        shifted, shifted_sizes, shifted_rank = _spectrum(np.c_[ones, design / 2 - design[0] / 2])
        shares = shifted_sizes / shifted_sizes[0]
        hidden = (shares > _REDUNDANT).sum() > _spectrum(np.c_[ones, design])[2]
        if rank < design.shape[1] and (hidden or ((shares > _REDUNDANT) & (shares < _ILL_CONDITIONED)).any()):
            warn(
                f"X has {design.shape[1]} columns but is given rank {rank}: a column is dropped if it is a combination "
                "of the others to within rounding, as a regressor far from 0 or its powers can be. Centre such a "
                "regressor before taking powers"
            )
        elif shifted_rank == rank and ((design == design[0]).all(axis=0) & (design[0] != 0)).any():
            vectors = shifted if sizes[rank - 1] < _ILL_CONDITIONED * sizes[0] else vectors
    return np.ascontiguousarray(vectors[:rank])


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
