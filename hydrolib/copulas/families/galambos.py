"""Galambos: C = uv exp((x^-θ + y^-θ)^(-1/θ)), x = -ln u, y = -ln v, θ ≥ 0. An extreme-value copula."""

import numpy as np

from hydrolib.copulas.family import NODES, WEIGHTS, CopulaFamily
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import softplus

INDEPENDENT = 0.01  # below this θ the copula is independence to thirty digits


def _parts(log_x: Array, log_y: Array, p: Array) -> tuple[Array, Array, Array]:
    """With m = (x^-θ + y^-θ)^(-1/θ): m, and ln of its slopes in x and in y."""
    theta = np.maximum(p[0], INDEPENDENT)
    under_x, under_y = (-softplus(side * theta * (log_x - log_y)) / theta for side in (1, -1))
    return np.exp(log_x + under_x), (1 + theta) * under_x, (1 + theta) * under_y


@with_survival_form
class Galambos(CopulaFamily):
    name = "galambos"
    limits = ((0.0, 100.0),)
    box = Box((0.05,), (4.3,), (0.8,))
    typical = (1.3,)

    def at(self, point: Array) -> Array:
        return np.expm1(point)

    def prepare(self, u: Array) -> Array:
        return np.log(-np.log(u))

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u * v * np.exp(_parts(self.prepare(u), self.prepare(v), p)[0])

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        m, slope_x, _ = _parts(self.prepare(u), self.prepare(v), p)
        return -v * np.exp(m) * np.expm1(slope_x)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        m, slope_x, slope_y = _parts(a, b, p)
        mixed = (1 + p[0]) * np.exp(slope_x + slope_y) / m
        return m + np.log(np.expm1(slope_x) * np.expm1(slope_y) + mixed + 1e-300)

    def tau(self, p: Array) -> Array:
        """1 - ∫ (1 - ∂m/∂x)(1 - ∂m/∂y)/(1 - m)² dx along x + y = 1, which is symmetric about ½."""
        x = NODES / 2
        m, slope_x, slope_y = _parts(np.log(x), np.log1p(-x), p[..., None])
        return 1 - (np.expm1(slope_x) * np.expm1(slope_y) / (1 - m) ** 2 * WEIGHTS).sum(axis=-1)

    def kendall(self, t: Array, p: Array) -> Array:
        return t - (1 - self.tau(p)) * t * np.log(t)

    def tails(self, p: Array) -> tuple[Array, Array]:
        return np.zeros_like(p[0]), 2 ** (-1 / p[0])
