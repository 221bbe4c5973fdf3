"""Ali-Mikhail-Haq: C = uv/(1 - θ(1 - u)(1 - v)), -1 ≤ θ ≤ 1. τ runs from -0.18 to 1/3."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


def _divisor(u: Array, v: Array, theta: Array) -> Array:
    return 1 - theta + theta * (u + v - u * v)


@with_survival_form
class AliMikhailHaq(Archimedean):
    name = "amh"
    limits = ((-1.0, 1.0),)
    box = Box((-1.0,), (1.0,), (1.5,))
    typical = (0.7,)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u * v / _divisor(u, v, p[0])

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = p[0]
        divisor = _divisor(a, b, theta)
        return np.log(((1 - theta) * divisor + 2 * theta * a * b) / divisor**3)

    def log_generator(self, t: Array, p: Array) -> Array:
        """φ = ln((1 - θ(1 - t))/t)/(1 - θ), scaled so that it has a limit at θ = 1."""
        gap = np.maximum(1 - p[0], LEAST_THETA)
        return np.log(np.log1p(gap * (1 - t) / t) / gap)

    def log_slope(self, t: Array, p: Array) -> Array:
        return -np.log(t) - np.log(1 - p[0] + p[0] * t)

    def tails(self, p: Array) -> tuple[Array, Array]:
        return np.where(p[0] == 1, 0.5, 0.0), np.zeros_like(p[0])
