"""Copulas: the dependence between a flood's peak and its volume."""

from hydrolib.copulas.fitted import Copula, CopulaFit, copula
from hydrolib.copulas.fitting import fit_copula, fit_copula_many

__all__ = ["Copula", "CopulaFit", "copula", "fit_copula", "fit_copula_many"]
