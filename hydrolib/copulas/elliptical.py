"""What the Gaussian and Student copulas share."""

from collections.abc import Callable

import numpy as np

from hydrolib.numerics import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
# The integrand has a thin layer at ρ = 1 when x is near y: the fifth power crowds the nodes there.
_ANGLES, _ANGLE_WEIGHTS = ((_NODES + 1) / 2) ** 5, 2.5 * ((_NODES + 1) / 2) ** 4 * _WEIGHTS

LARGEST_RHO = 0.9999


def elliptical_cdf(
    u: Array, v: Array, x: Array, y: Array, rho: Array, radial_tail: Callable[[Array], Array]
) -> Array:
    """C at the quantiles x and y, by integrating ∂C/∂ρ from the nearer Fréchet bound (Genz 2004).

    `radial_tail` gives the chance that the squared radius exceeds its argument, which has one more
    axis than the parameters.
    """
    y, span = np.where(rho < 0, -y, y), np.arccos(np.abs(rho))
    angle = span[..., None] * _ANGLES
    squared = ((x - y) ** 2)[..., None] / np.sin(angle) ** 2
    squared = squared + (2 * x * y)[..., None] / (1 + np.cos(angle))
    gap = span * np.einsum("...k,k->...", radial_tail(squared), _ANGLE_WEIGHTS) / (2 * np.pi)
    return np.where(rho < 0, np.maximum(u + v - 1, 0) + gap, np.minimum(u, v) - gap)
