"""Special functions, in forms that stay accurate at the limits where families meet."""

import numpy as np
from scipy import special

from hydrolib.numerics import Array

HALF_LOG_TWO_PI = 0.5 * np.log(2 * np.pi)
TINY_LOG = -200.0  # below this a tail is its leading power, and the direct form would underflow


def away_from_zero(x: Array, least: float) -> Array:
    """`x`, held at least `least` from zero, for formulas with a removable singularity there."""
    return np.copysign(np.maximum(np.abs(x), least), x)


def softplus(x: Array) -> Array:
    """ln(1 + e^x)."""
    return np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x)))


def log_sum(a: Array, b: Array) -> Array:
    """ln(e^a + e^b), faster than `np.logaddexp`."""
    return np.maximum(a, b) + np.log1p(np.exp(-np.abs(a - b)))


def log_expm1(x: Array) -> Array:
    """ln(e^x - 1), for x > 0."""
    return x + np.log(-np.expm1(-x))


def log_one_minus_exp(x: Array) -> Array:
    """ln(1 - e^x), for x < 0."""
    return np.where(x > -1, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def stirling_error(a: Array) -> Array:
    """ln Γ(a) less Stirling's approximation, (a - ½) ln a - a + ½ ln 2π."""
    square = 1 / (a * a)
    series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / a
    return np.where(
        a > 20, series, special.gammaln(a) - (a - 0.5) * np.log(a) + a - HALF_LOG_TWO_PI
    )


def digamma_gap(a: Array) -> Array:
    """ln a - ψ(a)."""
    square = 1 / (a * a)
    series = 0.5 / a + square * (1 / 12 - square * (1 / 120 - square * (1 / 252 - square / 240)))
    return np.where(a > 20, series, np.log(a) - special.psi(a))


def trigamma(a: Array) -> Array:
    """ψ'(a)."""
    return special.zeta(2, a)


def log_gamma_ratio(a: Array, c: Array) -> Array:
    """ln[Γ(a + c) / (Γ(a) a^c)], which is ln E[Z^c] for a gamma Z of shape a and mean 1."""
    ratio = (a + c - 0.5) * np.log1p(c / a) - c + stirling_error(a + c) - stirling_error(a)
    return np.where(a + c <= 0, np.inf, ratio)


def gamma_shape(gap: Array) -> Array:
    """The likelihood shape of a gamma sample whose ln(mean) - mean(ln) is `gap`.

    Solves ln a - ψ(a) = gap by secant steps in 1/a, where the equation is nearly linear.
    """
    first = 12 * gap / (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap))
    first_gap = digamma_gap(1 / first)
    second = first * gap / first_gap
    for _ in range(2):
        second_gap = digamma_gap(1 / second)
        rise = second_gap - first_gap
        step = np.where(np.abs(rise) > 1e-11 * gap, (gap - second_gap) * (second - first) / rise, 0)
        first, first_gap, second = second, second_gap, second + step
    return 1 / second


def gamma_profile(gap: Array) -> tuple[Array, Array]:
    """Mean log-likelihood of ln Z for the best gamma Z, and its shape, given `gap` as above.

    Its derivative with respect to `gap` is minus the shape.
    """
    shape = gamma_shape(gap)
    return 0.5 * np.log(shape) - HALF_LOG_TWO_PI - stirling_error(shape) - shape * gap, shape
