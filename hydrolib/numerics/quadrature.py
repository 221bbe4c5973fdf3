"""Integration over (0, 1) of functions that are steep or infinite at the ends."""

from functools import cache

import numpy as np
from scipy import special

from hydrolib.numerics import Array


@cache
def unit_interval(step: float, reach: float) -> tuple[Array, Array]:
    """Tanh-sinh nodes and weights. The outermost node is exp(-π sinh(reach)) from its end."""
    half = round(reach / step)
    steps = np.arange(-half, half + 1) * step
    nodes = special.expit(np.pi * np.sinh(steps))
    return nodes, step * np.pi * np.cosh(steps) * nodes * nodes[::-1]
