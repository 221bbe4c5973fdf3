"""Families whose logarithm follows another family."""

import numpy as np

from hydrolib.marginals.family import Family
from hydrolib.numerics import Array


class OfLogarithms(Family):
    """log(X) follows `inner`, with the same parameters; logarithms are to `base`."""

    inner: Family
    base: float = np.e
    needs_positive = True

    def log(self, x: Array) -> Array:
        return np.log(np.maximum(x, 0)) / np.log(self.base)

    def logpdf(self, x: Array, p: Array) -> Array:
        density = self.inner.logpdf(self.log(x), p) - np.log(x * np.log(self.base))
        return np.where((x <= 0) | np.isinf(x), -np.inf, density)

    def cdf(self, x: Array, p: Array) -> Array:
        return self.inner.cdf(self.log(x), p)

    def ppf(self, probability: Array, p: Array) -> Array:
        return np.exp(self.inner.ppf(probability, p) * np.log(self.base))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], p: Array) -> Array:
        return np.exp(self.inner.draw(rng, size, p) * np.log(self.base))
