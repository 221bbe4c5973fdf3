"""The standard log-gamma variate W = ln(Z)/q, where Z is gamma with mean 1 and shape 1/q².

W is standard normal at q = 0 and passes smoothly through it, which makes it the common core of the
Pearson III (skew 2q) and generalised gamma distributions.
"""

import numpy as np
from scipy import special

from hydrolib.numerics import Array
from hydrolib.numerics.special import HALF_LOG_TWO_PI, TINY_LOG, away_from_zero, stirling_error

# Below this |q| the incomplete gamma function loses its far tails, and the cube root of Z is normal
# (Wilson and Hilferty) to about one part in a million.
NEARLY_NORMAL = 0.002
LEAST_Q = 1e-7


def logpdf(w: Array, q: Array) -> Array:
    q = away_from_zero(q, LEAST_Q)
    density = -HALF_LOG_TWO_PI - stirling_error(q**-2) - (np.expm1(q * w) - q * w) / q**2
    return np.where(np.isinf(w), -np.inf, density)


def cdf(w: Array, q: Array) -> Array:
    w, q = np.broadcast_arrays(w, away_from_zero(q, LEAST_Q))
    shape = q**-2
    log_z = np.log(shape) + q * w
    out = np.full(w.shape, np.nan)
    for rows, function in (
        (q > NEARLY_NORMAL, special.gammainc),
        (q < -NEARLY_NORMAL, special.gammaincc),
    ):
        out[rows] = function(shape[rows], np.exp(log_z[rows]))
    tiny = log_z < TINY_LOG
    power = np.exp(shape[tiny] * log_z[tiny] - special.gammaln(shape[tiny] + 1))
    out[tiny] = np.where(q[tiny] > 0, power, 1 - power)
    near = np.abs(q) <= NEARLY_NORMAL
    out[near] = special.ndtr(3 * np.expm1(q[near] * w[near] / 3) / q[near] + q[near] / 3)
    return np.where(np.isinf(w), w > 0, out)


def ppf(p: Array, q: Array) -> Array:
    p, q = np.broadcast_arrays(p, away_from_zero(q, LEAST_Q))
    shape, near = q**-2, np.abs(q) <= NEARLY_NORMAL
    below = np.where(q > 0, p, 1 - p)
    z = np.full(p.shape, np.nan)
    z[~near] = special.gammaincinv(shape[~near], below[~near])
    power = (np.log(below) + special.gammaln(shape + 1)) / shape
    log_z = np.where(power < TINY_LOG, power, np.log(z)) - np.log(shape)
    cube_root = np.maximum(q * special.ndtri(p) / 3 - q * q / 9, -1)
    return np.where(near, 3 * np.log1p(cube_root), log_z) / q


def draw(rng: np.random.Generator, size: tuple[int, ...], q: Array) -> Array:
    q = away_from_zero(q, LEAST_Q)
    return draw_log(rng, size, q**-2) / q


def draw_log(rng: np.random.Generator, size: tuple[int, ...], shape: Array) -> Array:
    """ln Z for a gamma Z of mean 1, without underflow at small shapes."""
    boosted = rng.standard_gamma(shape + 1, size)
    return np.log(boosted / shape) - rng.standard_exponential(size) / shape
