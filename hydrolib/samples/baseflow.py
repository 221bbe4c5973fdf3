"""Base flow by the Lyne-Hollick filter."""

import numpy as np

from hydrolib.numerics import Array

USUAL_ALPHA = 0.925
MEMORY_WIDTHS = 1.5
PASSES = 3
WARM_UP_DAYS = 30


def filter_parameter(flow: Array, peaks: Array, step_days: float = 1.0) -> float:
    """The usual 0.925, or more on a river whose floods outlast that filter's memory of 13 days.

    Such a filter would count most of a months-long flood as base flow. So its memory is made at
    least one and a half times the width of the median flood, taken halfway up from the median flow.
    """
    usual = np.nanmedian(flow) if len(peaks) else 0.0
    widths = []
    for peak in peaks:
        half = (flow[peak] + usual) / 2
        widths.append(run_length(flow[peak:] > half) + run_length(flow[:peak][::-1] > half))
    memory = MEMORY_WIDTHS * np.median(widths or [0]) * step_days
    return max(USUAL_ALPHA, round(float(np.exp(-1 / max(memory, 1))), 3))


def run_length(inside: Array) -> int:
    """How many steps pass before the first that is not inside."""
    return len(inside) if inside.all() else int(inside.argmin())


def baseflow(flow: Array, alpha: float, step_days: float = 1.0) -> Array:
    """Forward, backward and forward again over each stretch with no gap; NaN in the gaps.

    Quick flow follows f[i] = α f[i-1] + (1 + α)/2 (q[i] - q[i-1]), and is never negative. `alpha`
    is for one day, and finer steps take the value with the same time constant. Each stretch is
    mirrored at its ends, so that the filter has settled by its first real value.
    """
    base, alpha = np.full(len(flow), np.nan), alpha**step_days
    edges = np.flatnonzero(np.diff(np.isfinite(flow), prepend=False, append=False))
    for first, end in edges.reshape(-1, 2):
        margin = min(round(WARM_UP_DAYS / step_days), end - first - 1)
        stretch = np.pad(flow[first:end], margin, mode="reflect").tolist()
        for _ in range(PASSES):
            stretch = _slow_part(stretch, alpha)[::-1]
        base[first:end] = stretch[::-1][margin : margin + end - first]
    return base


def _slow_part(flow: list[float], alpha: float) -> list[float]:
    gain, quick, before, slow = (1 + alpha) / 2, 0.0, flow[0], []
    for now in flow:
        quick = alpha * quick + gain * (now - before)
        if quick < 0:
            quick = 0.0
        slow.append(now - quick)
        before = now
    return slow
