"""Bootstrap p-values that stop as soon as the answer is plain."""

from collections.abc import Callable

import numpy as np

from hydrolib.numerics import Array

REJECTION_LEVEL = 0.05
STAGES = (40, 160)
PLAINLY_ACCEPTED = 7  # of 40; a true p-value of 0.05 gets this many one time in 300


def bootstrap_p(observed: float, simulate: Callable[[int], Array]) -> float:
    """The share of simulated statistics that reach `observed`; NaN ones are left out."""
    reached = tried = 0
    for count in STAGES:
        statistics = simulate(count)
        reached += int((statistics >= observed).sum())
        tried += int(np.isfinite(statistics).sum())
        if reached >= PLAINLY_ACCEPTED:
            break
    return (1 + reached) / (1 + tried) if tried else np.nan
