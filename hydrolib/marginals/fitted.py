"""A family with its parameters: one distribution, or a batch of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.marginals.family import FAMILIES
from hydrolib.numerics import Array


@dataclass(frozen=True, eq=False)
class Distribution:
    """One distribution, or a batch of one family.

    In a batch every result has a leading batch axis: a number gives (rows,), a vector gives
    (rows, len) with the same points for every row, and a 2-D array is taken row by row.
    """

    family: str
    _values: Array

    @property
    def parameters(self) -> dict[str, Any]:
        """Each parameter by name: a number, or in a batch an array with one for each row."""
        values = self._values.tolist() if self._values.ndim == 1 else self._values
        return dict(zip(FAMILIES[self.family].parameters, values, strict=True))

    def cdf(self, x: ArrayLike) -> Any:
        """The probability of not exceeding `x`."""
        return self._apply(FAMILIES[self.family].cdf, x)

    def sf(self, x: ArrayLike) -> Any:
        """The probability of exceeding `x` (the survival function)."""
        return self._apply(FAMILIES[self.family].sf, x)

    def ppf(self, probability: ArrayLike) -> Any:
        """The value not exceeded with this probability: 0.99 is the 100-year flood."""
        p = np.asarray(probability, float)
        return self._apply(FAMILIES[self.family].ppf, np.where((p < 0) | (p > 1), np.nan, p))

    def logpdf(self, x: ArrayLike) -> Any:
        return self._apply(FAMILIES[self.family].logpdf, x)

    def pdf(self, x: ArrayLike) -> Any:
        return np.exp(self.logpdf(x))

    def hazard(self, x: ArrayLike) -> Any:
        """The density divided by the survival function."""
        with np.errstate(all="ignore"):
            return self.pdf(x) / self.sf(x)

    def moment(self, order: int) -> Any:
        """E[X^order]; not finite if the tail is too heavy for it."""
        with np.errstate(all="ignore"):
            return FAMILIES[self.family].raw_moment(order, self._values)[()]

    def sample(self, size: int | tuple[int, ...], rng: np.random.Generator) -> Array:
        """Random values of this shape, for each row of a batch."""
        shape = (size,) if isinstance(size, int) else size
        p = self._values.reshape(self._values.shape + (1,) * len(shape))
        with np.errstate(all="ignore"):
            return FAMILIES[self.family].draw(rng, self._values.shape[1:] + shape, p)

    def _apply(self, function: Callable[[Array, Array], Array], points: ArrayLike) -> Any:
        x = np.asarray(points, float)
        with np.errstate(all="ignore"):
            if self._values.ndim == 1:
                return function(x.reshape(-1), self._values[:, None]).reshape(x.shape)[()]
            result = function(np.atleast_2d(x), self._values[:, :, None])
        result = np.where(np.isnan(self._values[0, :, None]), np.nan, result)
        return result[:, 0] if x.ndim == 0 else result


@dataclass(frozen=True, eq=False)
class Fit(Distribution):
    """A distribution fitted to a sample, or a batch fitted to one sample a row."""

    method: str
    n_parameters: int
    """How many parameters were estimated."""
    fault: Any
    """Why the fit should not be relied on; empty if it is sound."""
    reduces_to: Any
    """A simpler family that the fit has become at a limit; usually empty."""
    _sample: Array
    _loglik: Array | None = None
    """Of a censored record, of which `_sample` holds only the gauged years."""

    @cached_property
    def loglik(self) -> Any:
        """The log-likelihood of the sample; minus infinity if a value is outside the support."""
        if self._loglik is not None:
            return self._loglik
        with np.errstate(all="ignore"):
            return self.logpdf(self._sample).sum(axis=-1)

    def __repr__(self) -> str:
        return f"Fit({self.family!r}, {self.method!r}, {self.parameters}, fault={self.fault!r})"


def rows_of(fits: Fit, rows: Array | int) -> Fit:
    """Some rows of a batch, or one row as a single fit."""
    return Fit(
        fits.family,
        fits._values[:, rows],
        fits.method,
        fits.n_parameters,
        fits.fault[rows],
        fits.reduces_to[rows],
        fits._sample[rows],
        None if fits._loglik is None else fits._loglik[rows],
    )
