"""Frank: C = -ln(1 + (e^(-θu) - 1)(e^(-θv) - 1)/(e^(-θ) - 1))/θ. Any sign; no tail dependence."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.family import COPULAS
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import away_from_zero


def _theta(p: Array) -> Array:
    return away_from_zero(p[0], LEAST_THETA)


def _log_one_plus(x: Array, whole: Array) -> Array:
    """ln(1 + x), given `whole` = 1 + x worked out without cancellation."""
    return np.where(x > -0.5, np.log1p(x), np.log(whole))


def _blend(u: Array, v: Array, theta: Array) -> Array:
    """(1 - e^-θ) - (1 - e^-θu)(1 - e^-θv), as a sum of two terms of one sign."""
    return -np.exp(-theta * u) * np.expm1(-theta * v) - np.exp(-theta * v) * np.expm1(
        theta * (v - 1)
    )


@COPULAS.register
class Frank(Archimedean):
    name = "frank"
    limits = ((-300.0, 300.0),)
    box = Box((-5.0,), (5.0,), (1.3,))
    typical = (6.0,)

    def at(self, point: Array) -> Array:
        return 4 * np.sinh(point)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        theta = _theta(p)
        span = np.expm1(-theta)
        x = np.expm1(-theta * u) * np.expm1(-theta * v) / span
        return -_log_one_plus(x, -_blend(u, v, theta) / span) / theta

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = _theta(p)
        scale = np.log(-theta * np.expm1(-theta))
        return scale - theta * (a + b) - 2 * np.log(np.abs(_blend(a, b, theta)))

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        theta = _theta(p)
        rest = (1 - w) * np.exp(-theta * u)
        x = w * np.expm1(-theta) / (w + rest)
        return -_log_one_plus(x, (w * np.exp(-theta) + rest) / (w + rest)) / theta

    def log_generator(self, t: Array, p: Array) -> Array:
        theta = _theta(p)
        x = -np.exp(-theta * t) * np.expm1(theta * (t - 1)) / np.expm1(-theta)
        return np.log(-_log_one_plus(x, np.expm1(-theta * t) / np.expm1(-theta)))

    def log_slope(self, t: Array, p: Array) -> Array:
        theta = _theta(p)
        return np.log(theta / np.expm1(theta * t))
