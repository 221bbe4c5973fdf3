"""Farlie-Gumbel-Morgenstern: C = uv(1 + θ(1 - u)(1 - v)), -1 ≤ θ ≤ 1. τ = 2θ/9."""

import numpy as np

from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


@COPULAS.register
class Fgm(CopulaFamily):
    name = "fgm"
    limits = ((-1.0, 1.0),)
    box = Box((-1.0,), (1.0,), (3.0,))
    typical = (0.7,)

    def prepare(self, u: Array) -> Array:
        return 1 - 2 * u

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u * v * (1 + p[0] * (1 - u) * (1 - v))

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        return v * (1 + p[0] * (1 - 2 * u) * (1 - v))

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        lean = p[0] * (1 - 2 * u)
        return 2 * w / (1 + lean + np.sqrt((1 + lean) ** 2 - 4 * lean * w))

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        return np.log1p(p[0] * a * b)

    def tau(self, p: Array) -> Array:
        return 2 * p[0] / 9
