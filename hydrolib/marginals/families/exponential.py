"""Exponential: F(x) = 1 - exp(-x/scale)."""

import numpy as np

from hydrolib.marginals.family import FAMILIES, Estimate, Family
from hydrolib.marginals.statistics import LMoments, Moments
from hydrolib.numerics import Array


@FAMILIES.register
class Exponential(Family):
    name = "exponential"
    parameters = ("scale",)
    positive = ("scale",)
    typical = (50.0,)
    suits = ("excesses", "other")

    def logpdf(self, x: Array, p: Array) -> Array:
        return np.where(x < 0, -np.inf, -x / p[0] - np.log(p[0]))

    def cdf(self, x: Array, p: Array) -> Array:
        return -np.expm1(-np.maximum(x, 0) / p[0])

    def ppf(self, probability: Array, p: Array) -> Array:
        return -p[0] * np.log1p(-probability)

    def ml(self, x: Array) -> Estimate:
        return Estimate((x.mean(axis=1),))

    def from_lmoments(self, given: LMoments) -> Estimate:
        return Estimate((given.l1,))

    def from_moments(self, given: Moments) -> Estimate:
        return Estimate((given.mean,))
