"""Moment and L-moment fits of positive families whose shapes have no closed form."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from hydrolib.marginals.family import Estimate, Family
from hydrolib.marginals.statistics import (
    LMoments,
    Moments,
    integrated_lmoments,
    shape_from_log_moments,
)
from hydrolib.numerics import Array
from hydrolib.numerics.solve import least_squares

MATCHED = 1e-6  # the largest miss, in a dimensionless ratio, that counts as a solution


class Matched(Family):
    """A scale family whose shapes are solved to match a sample's dimensionless ratios."""

    needs_positive = True
    suits = ("maxima", "excesses", "other")
    shape_limits: tuple[tuple[float, ...], tuple[float, ...]]
    """Lower and upper limits of the coordinates that `member` takes."""

    @abstractmethod
    def member(self, shapes: Array, log_scale: Array) -> Array:
        """The parameters for these shape coordinates; flows are proportional to the scale."""

    @abstractmethod
    def first_shapes(self, cv: Array) -> Array:
        """Shape coordinates of a member with about this Cv and all the moments needed."""

    @abstractmethod
    def log_moment(self, order: Array, p: Array) -> Array:
        """ln E[X^order]; infinite where the moment does not exist."""

    def raw_moment(self, order: int, p: Array) -> Array:
        return np.exp(self.log_moment(np.array(order), p))

    def moment_ratios(self, p: Array) -> Array:
        """Cv, skew and, for four parameters, kurtosis."""
        orders = np.arange(1, len(self.parameters) + 1)[:, None]
        return shape_from_log_moments(self.log_moment(orders, p))

    def lmoment_ratios(self, p: Array) -> Array:
        """L-Cv, τ3 and, for four parameters, τ4."""
        found = integrated_lmoments(self.ppf, p)
        ratios = np.array([found.l2 / found.l1, found.t3, found.t4])[: len(self.parameters) - 1]
        return np.where(np.isfinite(self.log_moment(np.array(1.2), p)), ratios, np.nan)

    def from_lmoments(self, given: LMoments) -> Estimate:
        l_cv = given.l2 / given.l1
        target = np.array([l_cv, given.t3, given.t4])
        return Estimate(self.match(self.lmoment_ratios, target, given.l1, np.sqrt(np.pi) * l_cv))

    def from_moments(self, given: Moments) -> Estimate:
        target = np.array([given.cv, given.skew, given.kurtosis])
        return Estimate(self.match(self.moment_ratios, target, given.mean, given.cv))

    def match(
        self, ratios: Callable[[Array], Array], target: Array, mean: Array, cv: Array
    ) -> Array:
        """Parameters with this mean whose `ratios` are `target`; NaN where there are none."""

        def residuals(shapes: Array, wanted: Array) -> Array:
            found = ratios(self.member(shapes, np.zeros(len(wanted))))
            return np.arcsinh(found) - wanted.T

        wanted = np.arcsinh(target[: len(self.parameters) - 1]).T
        shapes, miss = least_squares(residuals, self.first_shapes(cv), wanted, *self.shape_limits)
        log_mean = self.log_moment(np.array(1), self.member(shapes, np.zeros(len(mean))))
        return np.where(miss < MATCHED, self.member(shapes, np.log(mean) - log_mean), np.nan)
