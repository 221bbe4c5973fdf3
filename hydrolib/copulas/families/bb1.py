"""Joe's BB1: φ = (t^-θ - 1)^δ, θ ≥ 0, δ ≥ 1. δ = 1 is Clayton, θ = 0 is Gumbel, and between them
both tails are tied."""

import numpy as np

from hydrolib.copulas.archimedean import LEAST_THETA, Archimedean
from hydrolib.copulas.survival import with_survival_form
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import log_expm1, log_sum, softplus


def _split(p: Array) -> tuple[Array, Array]:
    return np.maximum(p[0], LEAST_THETA), p[1]


@with_survival_form
class Bb1(Archimedean):
    name = "bb1"
    parameters = ("theta", "delta")
    limits = ((0.0, 200.0), (1.0, 100.0))
    box = Box((0.0, 0.0), (5.0, 4.3), (1.2, 0.9))
    typical = (0.8, 1.6)
    contains = (("theta", 0.0, "gumbel"), ("delta", 1.0, "clayton"))

    def at(self, point: Array) -> Array:
        return np.array([np.expm1(point[0]), np.exp(point[1])])

    def with_tau(self, tau: Array, other: Array) -> Array:
        delta = (1 - tau) ** -other
        return np.array([np.maximum(2 / (delta * (1 - tau)) - 2, 0), delta])

    def prepare(self, u: Array) -> Array:
        return -np.log(u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        theta, delta = _split(p)
        total = log_sum(self.log_generator(u, p), self.log_generator(v, p))
        return np.exp(-softplus(total / delta) / theta)

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta, delta = _split(p)
        x, y = log_expm1(theta * a), log_expm1(theta * b)
        root = log_sum(delta * x, delta * y) / delta
        rise = log_sum(np.log(theta * (delta - 1)), np.log1p(theta * delta) + root)
        margins = (delta - 1) * (x + y) + (1 + theta) * (a + b)
        return margins + (1 - 2 * delta) * root - (1 / theta + 2) * softplus(root) + rise

    def log_generator(self, t: Array, p: Array) -> Array:
        theta, delta = _split(p)
        return delta * log_expm1(-theta * np.log(t))

    def log_slope(self, t: Array, p: Array) -> Array:
        theta, delta = _split(p)
        log_t = np.log(t)
        return np.log(theta * delta) + (delta - 1) * log_expm1(-theta * log_t) - (1 + theta) * log_t

    def tau(self, p: Array) -> Array:
        return 1 - 2 / (p[1] * (p[0] + 2))

    def tails(self, p: Array) -> tuple[Array, Array]:
        return 2 ** (-1 / (p[0] * p[1])), 2 - 2 ** (1 / p[1])
