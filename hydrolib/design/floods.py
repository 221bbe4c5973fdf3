"""Design values of one variable: the selected model, the average, limits and the predictive curve."""

from dataclasses import dataclass

import numpy as np

from hydrolib.design.occurrence import Occurrence
from hydrolib.marginals.fitted import Distribution
from hydrolib.marginals.selection import Selection
from hydrolib.marginals.uncertainty import Curves
from hydrolib.numerics import Array
from hydrolib.numerics.solve import invert


@dataclass(frozen=True)
class Margin:
    """A distribution of one event's value, with how often events come."""

    distribution: Distribution
    occurrence: Occurrence

    def design_value(self, aep: Array) -> Array:
        tail = self.occurrence.tail(aep)
        probability = np.clip(tail if self.occurrence.lower_tail else 1 - tail, 0, 1)
        return self.occurrence.flow(self.distribution.ppf(probability), tail)


def average_value(selection: Selection, occurrence: Occurrence, aep: Array) -> Array:
    """The weighted geometric mean of the fits' design values.

    Low flows can be zero under one fit and not under another, so they take the arithmetic mean.
    """
    weighed = [entry for entry in selection.entries if entry.weight > 1e-9]
    values = np.array([Margin(entry.fit, occurrence).design_value(aep) for entry in weighed])
    weights = [entry.weight for entry in weighed]
    if occurrence.lower_tail:
        return np.average(values, axis=0, weights=weights)
    with np.errstate(divide="ignore"):
        return np.exp(np.average(np.log(values), axis=0, weights=weights))


@dataclass(frozen=True)
class Uncertainty:
    """Plausible curves, each with a plausible rate."""

    curves: Curves
    rates: Array
    occurrence: Occurrence

    def limits(self, aep: Array, confidence: float) -> Array:
        """The lower and the upper limit of each design value."""
        tail = self.occurrence.tail(aep, self.rates)
        return central(self.occurrence.flow(self.curves.value(tail), tail), confidence)

    def predictive(self, aep: Array) -> Array:
        """The value whose annual probability, averaged over the curves, is `aep`."""

        def log_mean_aep(height: Array) -> Array:
            each = self.occurrence.aep(self.curves.tail(height), self.rates)
            return np.log(each.mean(axis=0) + 1e-300)

        heights = self.curves.heights
        height = invert(log_mean_aep, np.log(aep), heights.min() - 1, heights.max() + 1, 1e-9)
        return self.occurrence.offset + np.nan_to_num(self.curves.from_height(height))


def central(draws: Array, confidence: float) -> Array:
    """The ends of the central interval along the first axis."""
    return np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
