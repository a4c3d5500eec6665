"""A family that a user gives as the functions `fit`, `draw` and `cdf`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..acceleration.attempt import attempt
from ..acceleration.draws import attempt_draws
from ..acceleration.passes import Each, Findings, Request
from ..common.errors import UserFunctionError, blaming
from ..common.messages import brief
from ..numerics.arrays import Matrix, Vector
from ..numerics.streams import Streams
from .block import Block
from .family import Tails
from .fitter import Estimate, FamilyTraits, Fitter, Mask, replaced_samples
from .labels import short_value
from .law import Law, law

_BUGS = (NameError, AttributeError, TypeError, ImportError)
"""Raised by a fit that is wrongly written. Any other exception means that this sample has no fit."""

_ROUNDING = 1e-9


def _real(result: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    values = np.asanyarray(result)
    if values.shape != shape or values.dtype.kind not in "biuf":
        raise ValueError(f"it must return real numbers of shape {shape}, not {values.dtype} of shape {values.shape}")
    return np.array(np.ma.filled(values.astype(np.float64), np.nan))


def _improper(u: Matrix) -> Mask:
    """The columns that are not increasing probabilities."""
    proper = (u[0] >= -_ROUNDING) & (u[-1] <= 1 + _ROUNDING) & (np.diff(u, axis=0) >= -_ROUNDING).all(axis=0)
    return ~proper


@dataclass(frozen=True)
class _Member:
    """One law of a user's family, as a function `draw(rng, size)`."""

    draw: Callable[..., Any]
    params: tuple[float, ...]

    def __call__(self, rng: np.random.Generator, size: int) -> Any:
        return self.draw(rng, size, *self.params)


@dataclass(frozen=True)
class OwnFitter(Fitter):
    """Calls the user's functions, on many samples at once where that is safe."""

    fit: Callable[..., Any]
    draw: Callable[..., Any]
    distribution_function: Callable[..., Any] | None
    given_name: str
    accelerate: bool = True

    def __hash__(self) -> int:
        return hash(self.given_name)

    @property
    def name(self) -> str:
        return self.given_name

    @property
    def traits(self) -> FamilyTraits:
        return FamilyTraits(has_cdf=self.distribution_function is not None)

    @property
    def code(self) -> list[Any]:
        return [self.fit, self.draw, self.distribution_function]

    def estimate(self, block: Block) -> Estimate:
        usable = ~replaced_samples(block)
        with blaming(f"the fit of {self} failed at n = {block.n}"):
            found, single = self._fit_rows(block.rows()[usable])
        params = np.full((len(found), block.replicates), math.nan)
        params[:, usable] = found
        params[:, ~np.isfinite(params).all(axis=0)] = math.nan
        if self.distribution_function is not None:
            # Outside the support, a formula for the distribution function leaves [0, 1].
            improper = _improper(self._cdf_columns(block.sorted[[0, -1]], params)) & ~np.isnan(params[0])
            self._check_cdf(params[:, improper], block.n)
            params[:, improper] = math.nan
        return Estimate(tuple(params), single)

    def _attempt(self, function: Callable[..., Any], args: tuple[Each, ...], count: int) -> Findings:
        request = Request(function, args, {}, count, lambda result, _: [result])
        return attempt(request) if self.accelerate else Findings(np.zeros(count, bool))

    def _fit_rows(self, rows: NDArray[np.float64]) -> tuple[Matrix, bool]:
        """A row for each parameter, and whether the fit returns a bare number."""
        at_once = self._attempt(self.fit, (Each(rows),), len(rows))
        done = at_once.done if at_once.shapes and len(at_once.shapes[0]) < 2 else np.zeros(len(rows), bool)
        if done.any() and done.all():
            return at_once.values.T, not at_once.shapes[0]
        found: dict[int, Any] = {k: at_once.values[k].reshape(at_once.shapes[0]) for k in np.flatnonzero(done).tolist()}
        for position in np.flatnonzero(~done).tolist():
            try:
                result = self.fit(rows[position])
            except _BUGS:
                raise
            except Exception:
                continue
            if not (isinstance(result, float) and math.isnan(result)):  # one NaN may stand for a tuple of them
                found[position] = result
        if not found:
            return np.full((1, len(rows)), math.nan), True
        first = next(iter(found.values()))
        try:
            values = _real(list(found.values()), (len(found), *np.shape(first)[:1]))
        except ValueError:
            raise TypeError(f"it must return a number, or always as many in a tuple, not {brief(first)}") from None
        params = np.full((values[0].size, len(rows)), math.nan)
        params[:, list(found)] = values.T
        return params, values.ndim == 1

    def _cdf_columns(self, x: Matrix, params: Matrix) -> Matrix:
        out = np.full(x.shape[::-1], math.nan)
        assert self.distribution_function is not None
        rest = np.flatnonzero(~np.isnan(params[0]))
        args = Each(x.T[rest]), *(Each(each[rest], python=True) for each in params)
        at_once = self._attempt(self.distribution_function, args, len(rest))
        if at_once.shapes == [x.shape[:1]]:
            out[rest], rest = at_once.values, rest[~at_once.done]
        with blaming(f"the cdf of {self} failed"):
            for sample, estimate in zip(rest, params.T[rest].tolist(), strict=True):
                out[sample] = self.cdf(x[:, sample].copy(), *estimate)
        return np.ascontiguousarray(out.T)

    def _draw_columns(self, rng: np.random.Generator, n: int, params: Matrix) -> Matrix:
        out = np.full((params.shape[1], n), math.nan)
        with blaming(f"the draw of {self} failed with size={n}"):
            fitted = np.flatnonzero(~np.isnan(params[0]))
            rows = attempt_draws(self.draw, rng, n, params.T[fitted]) if self.accelerate else None
            if rows is None:
                for sample, estimate in zip(fitted, params.T[fitted].tolist(), strict=True):
                    out[sample] = _real(self.draw(rng, n, *estimate), (n,))
            else:
                out[fitted] = rows
        return np.ascontiguousarray(out.T)

    def _check_cdf(self, params: Matrix, n: int) -> None:
        """Raise if the distribution function leaves [0, 1] on the family's own draws, which are in its support."""
        if not params.size:
            return
        tried = params[:, np.arange(8) % params.shape[1]]
        try:
            x = self._draw_columns(np.random.default_rng(0), max(n, 50), tried)
        except UserFunctionError:  # the estimates of samples outside the support may be no parameters at all
            return
        u = self._cdf_columns(x, tried)
        beyond = np.abs(u - 0.5) > 0.5 + _ROUNDING
        if beyond.any(axis=0).all():
            at = beyond[:, 0].argmax()
            arguments = ", ".join(map(short_value, [float(x[at, 0]), *tried[:, 0].tolist()]))
            raise ValueError(
                f"the cdf of {self} must lie in [0, 1], but on a value from its own draw, "
                f"cdf({arguments}) = {u[at, 0]:g}"
            )

    def redraw(self, block: Block, streams: Streams) -> Matrix:
        return self._draw_columns(streams.numpy_generator(), block.n, np.array(block[self.estimate].params))

    def tails(self, block: Block) -> Tails:
        params = np.array(block[self.estimate].params)
        u = self._cdf_columns(block.sorted, params)
        improper = _improper(u) & ~np.isnan(params[0])
        self._check_cdf(params[:, improper], block.n)
        u[:, improper] = math.nan
        u = np.maximum.accumulate(np.clip(u, 0, 1), axis=0)
        return u, np.log(u), np.log1p(-u)

    def cdf(self, x: Vector, *params: float) -> Vector:
        assert self.distribution_function is not None
        return _real(self.distribution_function(x, *params), x.shape)

    def member(self, *params: float) -> Law:
        text = f"{self.name}({', '.join(map(short_value, params))})"
        return law(_Member(self.draw, params), name=text, vectorized=False, accelerate=self.accelerate)
