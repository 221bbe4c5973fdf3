"""Independence: C = uv."""

import numpy as np

from hydrolib.copulas.family import COPULAS, CopulaFamily
from hydrolib.numerics import Array
from hydrolib.numerics.maximise import Box


@COPULAS.register
class Independence(CopulaFamily):
    name = "independence"
    parameters = limits = typical = ()
    box = Box((), (), ())

    def cdf(self, u: Array, v: Array, p: Array) -> Array:
        return u * v

    def conditional(self, u: Array, v: Array, p: Array) -> Array:
        return v + 0 * u

    def conditional_ppf(self, u: Array, w: Array, p: Array) -> Array:
        return w + 0 * u

    def log_density(self, a: Array, b: Array, p: Array) -> Array:
        return 0 * a * b

    def tau(self, p: Array) -> Array:
        return np.zeros(p.shape[1:])

    def kendall(self, t: Array, p: Array) -> Array:
        return t * (1 - np.log(t))

    @property
    def tau_range(self) -> tuple[float, float]:
        """It has nothing to fit, so it is left to the fit test to reject."""
        return -1.0, 1.0
