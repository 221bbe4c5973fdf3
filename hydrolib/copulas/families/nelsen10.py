"""Nelsen's family 10: C = uv/(1 + (1 - u^θ)(1 - v^θ))^(1/θ), 0 ≤ θ ≤ 1. Negative dependence only."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


def _theta(p: Array) -> Array:
    return np.maximum(p[0], LEAST_THETA)


@with_survival_form
class Nelsen10(Archimedean):
    name = "nelsen10"
    limits = ((0.0, 1.0),)
    box = Box((0.0,), (1.0,), (1.5,))
    typical = (0.5,)

    def prepare(self, u: Array) -> Array:
        return np.log(u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        theta = _theta(p)
        product = np.expm1(theta * np.log(u)) * np.expm1(theta * np.log(v))
        return u * v * np.exp(-np.log1p(product) / theta)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = _theta(p)
        x, y = -np.expm1(theta * a), -np.expm1(theta * b)
        rise = (1 + x) * (1 + y) - theta * (1 - x) * (1 - y)
        return np.log(rise) - (1 / theta + 2) * np.log1p(x * y)

    def log_generator(self, t: Array, p: Array) -> Array:
        """φ = ln(2 t^-θ - 1)/θ."""
        theta = _theta(p)
        return np.log(np.log1p(2 * np.expm1(-theta * np.log(t))) / theta)

    def log_slope(self, t: Array, p: Array) -> Array:
        return np.log(2 / t) - np.log(2 - t ** p[0])
