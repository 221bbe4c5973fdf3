"""Gaussian: the copula of a bivariate normal with correlation ρ. No tail dependence."""

import numpy as np
from scipy import special

from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box
from hydrolib.numerics.special import away_from_zero

LARGEST_RHO = 0.9999


@COPULAS.register
class Gaussian(CopulaFamily):
    name = "gaussian"
    parameters = ("rho",)
    limits = ((-LARGEST_RHO, LARGEST_RHO),)
    box = Box((-4.5,), (4.5,), (0.9,))
    typical = (0.7,)

    def at(self, point: Array) -> Array:
        return np.tanh(point)

    def prepare(self, u: Array) -> Array:
        return special.ndtri(u)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        """By Owen's T function."""
        x, y = (away_from_zero(special.ndtri(w), 1e-100) for w in (u, v))
        rho, rest = p[0], np.sqrt(1 - p[0] ** 2)
        wedges = special.owens_t(x, (y / x - rho) / rest) + special.owens_t(y, (x / y - rho) / rest)
        return (u + v) / 2 - wedges - 0.5 * (x * y < 0)

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        return special.ndtr((special.ndtri(v) - p[0] * special.ndtri(u)) / np.sqrt(1 - p[0] ** 2))

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        return special.ndtr(p[0] * special.ndtri(u) + np.sqrt(1 - p[0] ** 2) * special.ndtri(w))

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        rest = 1 - p[0] ** 2
        return 0.5 * (b * b - (b - p[0] * a) ** 2 / rest - np.log(rest))

    def tau(self, p: Array) -> Array:
        return 2 / np.pi * np.arcsin(p[0])
