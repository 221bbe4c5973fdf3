"""Joe: C = 1 - (a + b - ab)^(1/θ), a = (1 - u)^θ, b = (1 - v)^θ, θ ≥ 1. Large floods are tied together."""

import numpy as np

from hydrolib.copulas.archimedean import Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import log_one_minus_exp


def _log_union(a: Array, b: Array, theta: Array) -> Array:
    """ln(a + b - ab), from ln(1 - u) and ln(1 - v)."""
    large, small = theta * np.maximum(a, b), theta * np.minimum(a, b)
    return large + np.log1p(-np.exp(small - large) * np.expm1(large))


@with_survival_form
class Joe(Archimedean):
    name = "joe"
    limits = ((1.0, 200.0),)
    box = Box((0.0,), (5.0,), (0.9,))
    typical = (2.5,)

    def at(self, point: Array) -> Array:
        return np.exp(point)

    def prepare(self, u: Array) -> Array:
        return np.log1p(-u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return -np.expm1(_log_union(np.log1p(-u), np.log1p(-v), p[0]) / p[0])

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        a, b, theta = np.log1p(-u), np.log1p(-v), p[0]
        lean = (1 / theta - 1) * _log_union(a, b, theta) + (theta - 1) * a
        return -np.exp(lean) * np.expm1(theta * b)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = p[0]
        union = _log_union(a, b, theta)
        return (1 / theta - 2) * union + (theta - 1) * (a + b) + np.log(theta - 1 + np.exp(union))

    def log_generator(self, t: Array, p: Array) -> Array:
        power = p[0] * np.log1p(-t)
        return np.where(power < -40, power, np.log(-log_one_minus_exp(power)))

    def log_slope(self, t: Array, p: Array) -> Array:
        rest = np.log1p(-t)
        return np.log(p[0]) + (p[0] - 1) * rest - log_one_minus_exp(p[0] * rest)

    def tails(self, p: Array) -> tuple[Array, Array]:
        return np.zeros_like(p[0]), 2 - 2 ** (1 / p[0])
