"""Hosking's kappa: F(x) = (1 - h (1 + ξz)^(-1/ξ))^(1/h), z = (x - location)/scale.

`shape` is ξ = -k of Hosking and of scipy's `kappa4`; `h` is theirs. h = -1 is the GLO, 0 the GEV and
1 the GPD. It is fitted by L-moments only, and only on or below the GLO's curve of τ4 against τ3.
"""

import numpy as np
from scipy import special

from hydrolib.marginals.family import FAMILIES, Estimate, Family
from hydrolib.marginals.statistics import LMoments
from hydrolib.numerics import Array
from hydrolib.numerics.solve import least_squares
from hydrolib.numerics.special import away_from_zero, log_gamma_ratio

_ORDERS = np.arange(1.0, 5.0)[:, None]


def _held(p: Array) -> tuple[Array, Array]:
    return away_from_zero(p[2], 1e-12), away_from_zero(p[3], 1e-12)


def _log_g(shape: Array, h: Array) -> Array:
    """ln of Hosking's g1 to g4, one a row."""
    k, a = -shape, _ORDERS / np.abs(away_from_zero(h, 1e-9))
    rest = np.where(h > 0, -log_gamma_ratio(a, 1 + k), log_gamma_ratio(a, -k))
    return special.gammaln(1 + k) - k * np.log(_ORDERS) + rest


def _misses(point: Array, wanted: Array) -> Array:
    shape = point[0]
    log_g = _log_g(np.where(np.abs(shape) < 1e-7, 1e-7, shape), point[1])
    _, g2, g3, g4 = np.expm1(log_g - log_g[0])
    return np.array([(2 * g3 - 3 * g2) / g2, (6 * g2 - 10 * g3 + 5 * g4) / g2]) - wanted.T


@FAMILIES.register
class Kappa(Family):
    name = "kappa"
    parameters = ("location", "scale", "shape", "h")
    positive = ("scale",)
    typical = (100.0, 30.0, 0.1, -0.3)

    def _log_tail(self, x: Array, p: Array) -> tuple[Array, Array]:
        """ln (1 + ξz)^(-1/ξ) and ln F."""
        shape, h = _held(p)
        log_tail = -np.log1p(np.maximum(shape * (x - p[0]) / p[1], -1)) / shape
        return log_tail, np.log1p(np.maximum(-h * np.exp(log_tail), -1)) / h

    def logpdf(self, x: Array, p: Array) -> Array:
        log_tail, log_cdf = self._log_tail(x, p)
        density = (1 + p[2]) * log_tail + (1 - p[3]) * log_cdf - np.log(p[1])
        return np.where(np.isinf(log_tail) | np.isinf(log_cdf), -np.inf, density)

    def cdf(self, x: Array, p: Array) -> Array:
        return np.exp(self._log_tail(x, p)[1])

    def ppf(self, probability: Array, p: Array) -> Array:
        shape, h = _held(p)
        tail = np.abs(np.expm1(h * np.log(probability)) / h)
        return p[0] + p[1] * np.expm1(-shape * np.log(tail)) / shape

    def from_lmoments(self, given: LMoments) -> Estimate:
        t3, t4 = given.t3, given.t4
        start = np.array([(3 * t3 - 1) / (1 + t3), np.ones_like(t3)])
        wanted = np.column_stack([t3, t4])
        (shape, h), miss = least_squares(_misses, start, wanted, (-20.0, -1.0), (0.999, 20.0), 100)
        shape = np.where(
            (miss < 1e-6) & (t4 <= (1 + 5 * t3**2) / 6), away_from_zero(shape, 1e-7), np.nan
        )
        g1, g2 = np.exp(_log_g(shape, h)[:2])
        scale = given.l2 * shape / (g2 - g1)
        return Estimate((given.l1 + scale * (1 - g1) / shape, scale, shape, h))
