"""Tables of the synthetic storm experiment. Each run replaces them."""

from hydrolib.store.columns import COUNT, FLAG, NUMBER, TEXT, Column, Table

_SEED = Column("seed", COUNT, "Of the experiment.", key=True)
_SERIES = Column("series", COUNT, "From 1.", key=True)
_FIT = (
    Column("family", TEXT, "The distribution.", key=True),
    Column("method", TEXT, "The estimator.", key=True, choices=("ml", "moments")),
)

STORMS = Table(
    "storms",
    "Every synthetic storm.",
    (
        _SEED,
        _SERIES,
        Column("storm", COUNT, "From 1.", key=True),
        Column("length_m", NUMBER, "Of the channel.", "m", required=True),
        Column("slope", NUMBER, "Of the channel.", required=True),
        Column("concentration_hours", NUMBER, "Kirpich's time.", "h", required=True),
        Column("duration_minutes", NUMBER, "Of the storm.", "min", required=True),
        Column("depth_mm", NUMBER, "Its rainfall.", "mm", required=True),
    ),
    of_stations=False,
)

STORM_FITS = Table(
    "storm_fits",
    "Each fit to each series of storms.",
    (
        _SEED,
        _SERIES,
        *_FIT,
        Column("chi2", NUMBER, "Pearson's χ²."),
        Column("chi2_passed", FLAG, "Whether it is under the critical value.", required=True),
        Column("ppcc", NUMBER, "Of logarithms for `lognormal` and `log_gumbel`."),
        Column("ppcc_passed", FLAG, "Whether it is over `least_ppcc`.", required=True),
        Column("fault", TEXT, "Why the fit is unsound."),
    ),
    of_stations=False,
)

STORM_COUNTS = Table(
    "storm_counts",
    "How many series each fit passed in.",
    (
        _SEED,
        *_FIT,
        Column("test", TEXT, "Which test.", key=True, choices=("chi2", "ppcc")),
        Column("passes", COUNT, "Series that passed.", required=True),
        Column("series", COUNT, "Out of these.", required=True),
    ),
    of_stations=False,
)
