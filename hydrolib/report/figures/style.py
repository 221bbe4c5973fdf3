"""What the plots share: size, colours, axes and output."""

import io
import re
import warnings
from collections.abc import Callable
from threading import Lock
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from scipy import special

from hydrolib.numerics import Array

# Okabe and Ito's colours, which colour-blind readers can tell apart. Lines also differ in dashes, for print.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
INK, GREY = "#1a1a1a", "#8a8a8a"
DASHES = ("--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), "-")
WIDE_RANGE = 8  # of the most extreme value to the median, from which an axis is logarithmic

# Small in inches, so that the text is still legible when a phone shrinks the plot.
_STYLE: Any = {
    "figure.figsize": (4.9, 3.9),
    "figure.constrained_layout.use": True,
    "font.size": 9.5,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e2e2e2",
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "floodline",
    "text.parse_math": False,
}
_PERIODS = {
    1.01: "1.01",
    1.1: "1.1",
    2: "2",
    10: "10",
    100: "100",
    1e3: "10³",
    1e4: "10⁴",
    1e6: "10⁶",
}
_ONE_AT_A_TIME = Lock()  # matplotlib's settings are global
_NUMBERS = FuncFormatter(lambda value, _: f"{value:,.10g}".replace("-", "−"))


def rendered(draw: Callable[[], Figure], kind: str = "svg") -> bytes:
    with (
        _ONE_AT_A_TIME,
        mpl.rc_context(_STYLE),
        warnings.catch_warnings(),
        np.errstate(all="ignore"),
    ):
        warnings.filterwarnings("ignore", "Glyph")  # the reader's browser has the fonts
        output = io.BytesIO()
        stamps = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        draw().savefig(output, format=kind, dpi=170, metadata=stamps)
    return output.getvalue()


def plot(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure()
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
    axes.xaxis.set_major_formatter(_NUMBERS)
    axes.yaxis.set_major_formatter(_NUMBERS)
    axes.locator_params(nbins=6)
    return figure, axes


def with_legend(figure: Figure, columns: int = 2) -> Figure:
    """Below the axes, where it hides nothing."""
    figure.legend(loc="outside lower center", ncols=columns, columnspacing=1.2, handlelength=2.4)
    return figure


def logarithmic(axes: Axes, which: str, low: float, high: float) -> None:
    axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
    axis = axes.xaxis if which == "x" else axes.yaxis
    steps = (1,) if high / low > 500 else (1, 2, 5) if high / low > 5 else (1, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(_NUMBERS)
    axis.set_minor_formatter(NullFormatter())


def score(aep: Array) -> Array:
    """The place on normal probability paper, rarer to the right."""
    return np.asarray(-special.ndtri(aep))


def probability_paper(axes: Axes, left: float, right: float) -> None:
    """`left` and `right` are scores."""
    axes.set_xticks(score(1 / np.array(list(_PERIODS))), list(_PERIODS.values()))
    axes.set_xticks(score(1 / np.array([1.25, 5, 25, 50, 200, 500])), minor=True)
    axes.grid(which="minor", axis="x", color="#f0f0f0")
    axes.set_xlim(left, right)


def short(text: str, most: int = 14) -> str:
    """A user's text as a label. XML cannot hold control characters."""
    plain = re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)
    return plain if len(plain) <= most else plain[: most - 1] + "…"
