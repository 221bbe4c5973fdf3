"""Confidence limits of quantiles, which allow for a larger estimate having a larger error."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from hydrolib.bulletin17c.covariance import SMALL_SKEW, Perception, covariance, grid
from hydrolib.bulletin17c.skew import RegionalSkew
from hydrolib.marginals.family import FAMILIES
from hydrolib.numerics import Array

NESTED = "nested_grid"
APPROXIMATE = "approximate"  # the same, where some covariance has no exact solution
FIRST_ORDER = "first_order"  # the outer grid alone, where an inner one does not exist


@dataclass(frozen=True)
class Limits:
    """Of log10 flow, for each probability."""

    lower: Array
    upper: Array
    variance: Array
    method: str


def log_quantile(theta: Array, aep: Array) -> Array:
    """The last axis of `theta` is (M, V, G), and that of the result is `aep`."""
    mean, variance, skew = np.moveaxis(theta, -1, 0)[..., None]
    return FAMILIES["pearson3"].ppf(1 - aep, np.array([mean, np.sqrt(variance), skew]))


def confidence_limits(
    theta: Array,
    perception: Perception,
    regional: RegionalSkew | None,
    station_mse: Callable[[Array], Array],
    aep: Array,
    confidence: float,
) -> Limits:
    """A grid around the fit gives the quantile's variance, and a grid around each of its points how
    the standard error grows with the estimate. Near G = 0 the limits are interpolated."""
    near = abs(theta[2]) < SMALL_SKEW
    skews = np.array([-SMALL_SKEW, SMALL_SKEW] if near else [theta[2]])
    share = (theta[2] + SMALL_SKEW) / (2 * SMALL_SKEW)
    blend = np.array([1 - share, share] if near else [1.0])
    centres = np.array([[*theta[:2], skew] for skew in skews])

    def around(points: Array) -> tuple[Array, Array, bool]:
        held = np.column_stack([points[:, :2], np.clip(points[:, 2], -1.5, 1.5)])
        matrix, solved = covariance(held, perception)
        if regional:
            own = np.zeros(len(held))
            if not regional.alone:
                own = regional.mse / (regional.mse + station_mse(held))
            matrix[:, 2] *= own[:, None]
            matrix[:, :, 2] *= own[:, None]
            matrix[:, 2, 2] += (1 - own) ** 2 * regional.mse + 1e-14
        return *grid(points, matrix), bool(solved.all())

    outer, weights, first_solved = around(centres)
    estimates = log_quantile(outer, aep)
    errors, method = np.zeros(estimates.shape), FIRST_ORDER
    with suppress(np.linalg.LinAlgError):
        inner, inner_weights, rest_solved = around(outer.reshape(-1, 3))
        nested = log_quantile(inner, aep)
        if np.isfinite(nested).all():
            errors = np.sqrt(_covariance(nested, nested, inner_weights)).reshape(estimates.shape)
            method = NESTED if first_solved and rest_solved else APPROXIMATE
    variance, joint = (_covariance(estimates, other, weights) for other in (estimates, errors))
    slope = joint / variance
    unexplained = np.maximum(_covariance(errors, errors, weights) - joint * slope, 1e-30)
    t = special.stdtrit(np.maximum(5, variance / (2 * unexplained)), (1 + confidence) / 2)
    lower, upper = (
        blend
        @ (log_quantile(centres, aep) + np.sqrt(variance) * q / np.maximum(0.5, 1 - slope * q))
        for q in (-t, t)
    )
    return Limits(_monotone(lower, aep), _monotone(upper, aep), variance[-1], method)


def _covariance(a: Array, b: Array, weights: Array) -> Array:
    def mean(values: Array) -> Array:
        return np.asarray(np.einsum("rp,rpq->rq", weights, values))

    return mean((a - mean(a)[:, None]) * (b - mean(b)[:, None]))


def _monotone(limit: Array, aep: Array) -> Array:
    """Outward from the median, a limit never turns back."""
    order = np.argsort(-aep)
    rising, middle = limit[order], int(np.abs(aep[order] - 0.5).argmin())
    rising[middle:] = np.maximum.accumulate(rising[middle:])
    rising[middle::-1] = np.minimum.accumulate(rising[middle::-1])
    return rising[np.argsort(order)]
