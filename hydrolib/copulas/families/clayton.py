"""Clayton: C = (u^-θ + v^-θ - 1)^(-1/θ), θ ≥ 0. Small floods are tied together; large ones are not."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import log_expm1, softplus


def _log_sum(a: Array, b: Array, theta: Array) -> Array:
    """ln(u^-θ + v^-θ - 1), from a = -ln u and b = -ln v."""
    large, small = theta * np.maximum(a, b), theta * np.minimum(a, b)
    return large + np.log1p(-np.exp(small - large) * np.expm1(-small))


@with_survival_form
class Clayton(Archimedean):
    name = "clayton"
    limits = ((0.0, 200.0),)
    box = Box((0.0,), (5.0,), (1.0,))
    typical = (2.0,)

    def at(self, point: Array) -> Array:
        return np.expm1(point)

    def prepare(self, u: Array) -> Array:
        return -np.log(u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        theta = np.maximum(p[0], LEAST_THETA)
        return np.exp(-_log_sum(-np.log(u), -np.log(v), theta) / theta)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = np.maximum(p[0], LEAST_THETA)
        return np.log1p(theta) + (1 + theta) * (a + b) - (2 + 1 / theta) * _log_sum(a, b, theta)

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        theta = np.maximum(p[0], LEAST_THETA)
        log_excess = log_expm1(-theta / (1 + theta) * np.log(w)) - theta * np.log(u)
        return np.exp(-softplus(log_excess) / theta)

    def log_generator(self, t: Array, p: Array) -> Array:
        theta = np.maximum(p[0], LEAST_THETA)
        return log_expm1(-theta * np.log(t)) - np.log(theta)

    def log_slope(self, t: Array, p: Array) -> Array:
        return -(1 + p[0]) * np.log(t)

    def tau(self, p: Array) -> Array:
        return p[0] / (p[0] + 2)

    def tails(self, p: Array) -> tuple[Array, Array]:
        return 2 ** (-1 / p[0]), np.zeros_like(p[0])
