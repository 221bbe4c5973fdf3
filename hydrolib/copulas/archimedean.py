"""Archimedean copulas: φ(C(u, v)) = φ(u) + φ(v), for a decreasing generator φ."""

from abc import abstractmethod

import numpy as np

from hydrolib.copulas.family import NODES, WEIGHTS, CopulaFamily, inside
from hydrolib.numerics import Array

LEAST_THETA = 1e-9  # stands in for θ = 0, the independence limit of several families


class Archimedean(CopulaFamily):
    @abstractmethod
    def log_generator(self, t: Array, p: Array) -> Array:
        """ln φ(t)."""

    @abstractmethod
    def log_slope(self, t: Array, p: Array) -> Array:
        """ln(-φ'(t))."""

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        joint = np.maximum(self.cdf(u, v, p), 1e-300)
        return np.minimum(np.exp(self.log_slope(u, p) - self.log_slope(joint, p)), 1)

    def kendall(self, t: Array, p: Array) -> Array:
        """K(t) = t - φ(t)/φ'(t)."""
        return t + np.exp(self.log_generator(inside(t), p) - self.log_slope(inside(t), p))

    def tau(self, p: Array) -> Array:
        """τ = 3 - 4 ∫ K(t) dt."""
        return 3 - 4 * (self.kendall(NODES, p[..., None]) * WEIGHTS).sum(axis=-1)
