"""Gumbel-Barnett: C = uv exp(-θ ln u ln v), 0 ≤ θ ≤ 1. Negative dependence only, to τ = -0.36."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


@with_survival_form
class GumbelBarnett(Archimedean):
    name = "gumbel_barnett"
    limits = ((0.0, 1.0),)
    box = Box((0.0,), (1.0,), (1.0,))
    typical = (0.6,)

    def prepare(self, u: Array) -> Array:
        return -np.log(u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u * v * np.exp(-p[0] * np.log(u) * np.log(v))

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        return self.cdf(u, v, p) / u * (1 - p[0] * np.log(v))

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = p[0]
        return np.log(1 - theta + theta * (a + b + theta * a * b)) - theta * a * b

    def log_generator(self, t: Array, p: Array) -> Array:
        """φ = ln(1 - θ ln t)/θ."""
        theta = np.maximum(p[0], LEAST_THETA)
        return np.log(np.log1p(-theta * np.log(t)) / theta)

    def log_slope(self, t: Array, p: Array) -> Array:
        return -np.log(t) - np.log1p(-p[0] * np.log(t))
