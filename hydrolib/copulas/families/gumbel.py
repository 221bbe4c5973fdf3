"""Gumbel-Hougaard: C = exp(-((-ln u)^θ + (-ln v)^θ)^(1/θ)), θ ≥ 1. Large floods are tied together."""

import numpy as np

from hydrolib.copulas.archimedean import Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import log_sum


@with_survival_form
class Gumbel(Archimedean):
    name = "gumbel"
    limits = ((1.0, 100.0),)
    box = Box((0.0,), (4.3,), (0.8,))
    typical = (2.0,)

    def at(self, point: Array) -> Array:
        return np.exp(point)

    def prepare(self, u: Array) -> Array:
        return np.array([-np.log(u), np.log(-np.log(u))])

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        total = log_sum(self.log_generator(u, p), self.log_generator(v, p))
        return np.exp(-np.exp(total / p[0]))

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = p[0]
        total = log_sum(theta * a[1], theta * b[1])
        root = np.exp(total / theta)
        powers = (theta - 1) * (a[1] + b[1]) + (1 / theta - 2) * total
        return a[0] + b[0] - root + powers + np.log(root + (theta - 1))

    def log_generator(self, t: Array, p: Array) -> Array:
        return p[0] * np.log(-np.log(t))

    def log_slope(self, t: Array, p: Array) -> Array:
        return np.log(p[0] / t) + (p[0] - 1) * np.log(-np.log(t))

    def tau(self, p: Array) -> Array:
        return 1 - 1 / p[0]

    def tails(self, p: Array) -> tuple[Array, Array]:
        return np.zeros_like(p[0]), 2 - 2 ** (1 / p[0])
