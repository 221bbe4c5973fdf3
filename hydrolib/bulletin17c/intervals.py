"""Moments of a Pearson III variate that is known only to lie in an interval."""

from math import comb

import numpy as np

from hydrolib.numerics import Array, loggamma
from hydrolib.numerics.special import away_from_zero

LEAST_SKEW = 1e-4


def interval_moments(low: Array, high: Array, skew: Array, order: int) -> tuple[Array, Array]:
    """P(low < Z < high), and E[Z^j] in there for j = 0 to `order`, for Z of mean 0 and variance 1.

    With f the density and B(z) = (1 + Gz/2) f(z), integration by parts gives
    m(j+1) = j (m(j-1) + m(j) G/2) + (low^j B(low) - high^j B(high))/P, which is stable near G = 0.
    An interval with no probability is taken to sit at its end nearest the mean.
    """
    low, high, half = np.broadcast_arrays(low, high, away_from_zero(skew, LEAST_SKEW) / 2)
    ends = np.array([low, high])
    w = np.log1p(np.maximum(half * ends, -1)) / half
    side = np.where(low > 0, -1.0, 1.0)  # above the mean, the upper tail keeps its digits
    chance = np.abs(np.diff(loggamma.cdf(side * w, side * half), axis=0)[0])
    edges = np.nan_to_num(np.exp(loggamma.logpdf(w, half)) / chance, posinf=0)
    finite = np.where(np.isfinite(ends), ends, 0)
    moments = [np.ones(chance.shape)]
    for j in range(order):
        moments.append(j * (moments[j - 1] + half * moments[j]) + edges[0] - edges[1])
        edges = edges * finite
    nearest = np.nan_to_num(np.clip(0, low, high), posinf=0, neginf=0)
    points = np.array([nearest**j for j in range(order + 1)])
    return chance, np.where(chance > 1e-290, moments, points)


def rescaled(moments: Array, shift: Array | float, scale: Array | float) -> Array:
    """E[(shift + scale Z)^j] from E[Z^j], with j from 0 along the first axis."""
    return np.array(
        [
            sum(comb(j, i) * shift ** (j - i) * scale**i * moments[i] for i in range(j + 1))
            for j in range(len(moments))
        ]
    )
