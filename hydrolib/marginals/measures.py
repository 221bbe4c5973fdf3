"""How well a fit matches its sample. Every measure has one value for each row of a batch."""

from functools import cached_property
from typing import Literal

import numpy as np
from scipy import special

from hydrolib.marginals.family import FAMILIES
from hydrolib.marginals.fitted import Fit
from hydrolib.numerics import Array

Criterion = Literal["aicc", "aic", "bic", "ks", "ks_dsi", "ad", "chi2", "ppcc", "rmsd", "aic_mse"]
LIKELIHOOD_CRITERIA = ("aicc", "aic", "bic")

Position = Literal["weibull", "chegodayev", "tukey", "blom", "cunnane", "gringorten", "hazen"]
OFFSETS = {
    "weibull": 0.0,
    "chegodayev": 0.3,
    "tukey": 1 / 3,
    "blom": 0.375,
    "cunnane": 0.4,
    "gringorten": 0.44,
    "hazen": 0.5,
}


def plotting_positions(n: int, formula: str = "weibull") -> Array:
    """(i - a)/(n + 1 - 2a) for the i-th smallest of n values.

    >>> plotting_positions(4, "hazen")
    array([0.125, 0.375, 0.625, 0.875])
    """
    a = OFFSETS[formula]
    return (np.arange(1, n + 1) - a) / (n + 1 - 2 * a)


def filliben_medians(n: int) -> Array:
    """The median of each of n ordered uniform values."""
    medians = (np.arange(1, n + 1) - 0.3175) / (n + 0.365)
    medians[[0, -1]] = 1 - 0.5 ** (1 / n), 0.5 ** (1 / n)
    return medians


def row_correlation(first: Array, second: Array) -> Array:
    a, b = (v - v.mean(axis=1, keepdims=True) for v in (first, second))
    return (a * b).sum(axis=1) / np.sqrt((a * a).sum(axis=1) * (b * b).sum(axis=1))


def pearson_chi2(probabilities: Array, classes: int) -> Array:
    """Of each row of fitted probabilities, over classes of equal probability."""
    n, member = probabilities.shape[1], np.minimum(np.floor(probabilities * classes), classes - 1)
    counts = (member[:, :, None] == np.arange(classes)).sum(axis=1)
    statistic = ((counts - n / classes) ** 2).sum(axis=1) * classes / n
    return np.where(np.isnan(member[:, 0]), np.nan, statistic)


class Measures:
    """The measures of a batch of fits, each worked out when it is first asked for."""

    def __init__(self, fits: Fit) -> None:
        self._fits = fits
        self._n, self._k = fits._sample.shape[1], fits.n_parameters

    def score(self, criterion: Criterion) -> Array:
        """The criterion turned so that lower is better; infinite where it has no value."""
        turned = {"chi2": lambda: -self.chi2_p, "ppcc": lambda: -self.ppcc}
        score = turned[criterion]() if criterion in turned else getattr(self, criterion)
        return np.where(np.isfinite(score), score, np.inf)

    @cached_property
    def _ordered(self) -> Array:
        return np.sort(self._fits._sample, axis=1)

    @cached_property
    def _probabilities(self) -> Array:
        return self._fits.cdf(self._ordered)

    @cached_property
    def _expected(self) -> Array:
        formula = FAMILIES[self._fits.family].plotting_position
        return self._fits.ppf(plotting_positions(self._n, formula))

    @property
    def aic(self) -> Array:
        return 2 * self._k - 2 * self._fits.loglik

    @property
    def aicc(self) -> Array:
        spare = self._n - self._k - 1
        return self.aic + (2 * self._k * (self._k + 1) / spare if spare > 0 else np.inf)

    @property
    def bic(self) -> Array:
        return self._k * np.log(self._n) - 2 * self._fits.loglik

    @property
    def ks(self) -> Array:
        """The Kolmogorov-Smirnov distance."""
        middles = plotting_positions(self._n, "hazen")
        return np.abs(self._probabilities - middles).max(axis=1) + 0.5 / self._n

    @property
    def ks_dsi(self) -> Array:
        """The largest gap from m/(n + 1), which DSİ practice calls the K-S distance."""
        return np.abs(self._probabilities - plotting_positions(self._n)).max(axis=1)

    @property
    def ad(self) -> Array:
        """Anderson-Darling's A²."""
        logs = np.log(self._probabilities) + np.log1p(-self._probabilities[:, ::-1])
        return -self._n - (np.arange(1, 2 * self._n, 2) * logs).mean(axis=1)

    @property
    def chi2_classes(self) -> int:
        """About 2 n^0.4, with five values expected in each, but seven at least."""
        return max(7, int(min(2 * self._n**0.4, self._n / 5)))

    @cached_property
    def chi2(self) -> Array:
        return pearson_chi2(self._probabilities, self.chi2_classes)

    @property
    def chi2_p(self) -> Array:
        """Its p-value, less the fitted parameters: Stefanyshyn's "validity"."""
        return special.chdtrc(self.chi2_classes - 1 - self._k, self.chi2)

    @property
    def ppcc(self) -> Array:
        """The correlation of the values with the fit's quantiles at Filliben's medians."""
        return row_correlation(self._fits.ppf(filliben_medians(self._n)), self._ordered)

    @property
    def rmsd(self) -> Array:
        """Chen and Singh's root mean square of the quantiles' relative deviations."""
        return np.sqrt(((self._expected / self._ordered - 1) ** 2).mean(axis=1))

    @property
    def aic_mse(self) -> Array:
        """Chen and Singh's n ln(MSE) + 2k."""
        return self._n * np.log(((self._expected - self._ordered) ** 2).mean(axis=1)) + 2 * self._k
