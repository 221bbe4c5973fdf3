"""Plackett: the odds ratio C(1 - u - v + C)/((u - C)(v - C)) is θ everywhere. θ = 1 is independence."""

import numpy as np

from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


def _square(u: Array, v: Array, theta: Array) -> Array:
    """(1 + (θ - 1)(u + v))² - 4θ(θ - 1)uv, as a sum of positive terms."""
    cross = u * (1 - u) + v * (1 - v)
    return (theta * (u - v)) ** 2 + (1 - u - v) ** 2 + 2 * theta * cross


@COPULAS.register
class Plackett(CopulaFamily):
    name = "plackett"
    limits = ((1e-5, 1e5),)
    box = Box((-10.0,), (10.0,), (3.0,))
    typical = (12.0,)

    def at(self, point: Array) -> Array:
        return np.exp(point)

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        theta = p[0]
        line, root = 1 + (theta - 1) * (u + v), np.sqrt(_square(u, v, theta))
        return np.where(
            line > 0, 2 * theta * u * v / (line + root), (line - root) / (2 * theta - 2)
        )

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        theta = p[0]
        return 0.5 - (1 - u - v + theta * (u - v)) / (2 * np.sqrt(_square(u, v, theta)))

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        theta, a = p[0], w * (1 - w)
        middle = 2 * a * (u * theta**2 + 1 - u) + theta * (1 - 2 * a)
        root = np.sqrt(theta * (theta + 4 * a * u * (1 - u) * (1 - theta) ** 2))
        return (middle - (1 - 2 * w) * root) / (2 * (theta + a * (theta - 1) ** 2))

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        theta = p[0]
        rise = theta * (1 + (theta - 1) * (a + b - 2 * a * b))
        return np.log(rise) - 1.5 * np.log(_square(a, b, theta))
