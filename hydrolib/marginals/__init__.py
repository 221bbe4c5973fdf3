"""Distributions of one variable: fit them to samples, or build them from published figures."""

from hydrolib.marginals.fitted import Distribution, Fit
from hydrolib.marginals.fitting import distribution, fit, fit_many, from_moments

__all__ = ["Distribution", "Fit", "distribution", "fit", "fit_many", "from_moments"]
