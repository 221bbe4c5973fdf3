"""Tables about regions and rivers."""

from dataclasses import replace

from hydrolib.store.columns import (
    COUNT,
    FLAG,
    NUMBER,
    PARAMETERS,
    SOURCE,
    STATION,
    TEXT,
    Column,
    Table,
)
from hydrolib.store.tables.marginal import RETURN_PERIOD, UNIT, VARIABLE

_REGION = Column("region", TEXT, "Its name; `all` if none was set.", key=True)
_RIVER = Column("river", TEXT, "Its name.", key=True)
_MEMBER = (replace(SOURCE, meaning="The agency."), STATION)
_FLOOD = replace(VARIABLE, meaning="`peak`, `daily_peak` or `volume`.")
_STALE = Column(
    "stale", FLAG, "True once a member is refitted, until the next regional run.", required=True
)
_RATIOS = (
    Column("l_cv", NUMBER, "L-CV."),
    Column("l_skew", NUMBER, "L-skewness."),
    Column("l_kurtosis", NUMBER, "L-kurtosis."),
)

REGIONS = Table(
    "regions",
    "Each region's tests and growth curve. Its L-moment ratios are weighted by record length.",
    (
        _REGION,
        _FLOOD,
        Column("stations", COUNT, "Stations pooled.", required=True),
        Column("station_years", COUNT, "Their years in all.", required=True),
        *_RATIOS,
        Column("h1", NUMBER, "Heterogeneity of L-CV."),
        Column("h2", NUMBER, "Of L-CV and L-skewness."),
        Column("h3", NUMBER, "Of L-skewness and L-kurtosis."),
        Column(
            "homogeneity",
            TEXT,
            "By `h1`: under 1, under 2, or from 2.",
            choices=("homogeneous", "possibly heterogeneous", "heterogeneous"),
        ),
        Column("simulated_from", TEXT, "The parent of H and Z.", choices=("kappa", "glo")),
        Column("correlation", NUMBER, "The mean between stations, of normal scores."),
        Column("family", TEXT, "Of the growth curve; null if the region was not pooled."),
        Column("parameters", PARAMETERS, "Of the growth curve, whose mean is 1."),
        Column("warnings", TEXT, "What speaks against the result, a sentence a line."),
        _STALE,
    ),
    of_stations=False,
)

REGION_STATIONS = Table(
    "region_stations",
    "Each region's members, pooled or not.",
    (
        _REGION,
        _FLOOD,
        *_MEMBER,
        Column("n", COUNT, "Its gauged years."),
        Column("index_flood", NUMBER, "Their mean.", "`unit`"),
        replace(UNIT, required=False),
        *_RATIOS,
        Column("discordancy", NUMBER, "Hosking and Wallis's D; null with under five stations."),
        Column("discordant", FLAG, "Whether D is beyond its critical value."),
        Column("used", FLAG, "Whether it was pooled.", required=True),
        Column("reason", TEXT, "Why not."),
    ),
    of_stations=False,
)

REGION_FITS = Table(
    "region_fits",
    "The candidate growth curves.",
    (
        _REGION,
        _FLOOD,
        Column("family", TEXT, "The distribution.", key=True),
        Column("parameters", PARAMETERS, "By L-moments."),
        Column("z", NUMBER, "Goodness of fit; null for the kappa, which matches L-kurtosis."),
        Column("accepted", FLAG, "Whether Z is within ±1.64."),
        Column("selected", FLAG, "Whether it was chosen.", required=True),
    ),
    of_stations=False,
)

GROWTH_CURVES = Table(
    "growth_curves",
    "Design floods as multiples of a station's index flood.",
    (
        _REGION,
        _FLOOD,
        RETURN_PERIOD,
        Column("growth", NUMBER, "The multiple.", required=True),
        Column("lower", NUMBER, "Its simulated lower bound, for any one station."),
        Column("upper", NUMBER, "Its upper bound."),
        Column("confidence", NUMBER, "The level of those bounds."),
    ),
    of_stations=False,
)

RIVERS = Table(
    "rivers",
    "Each river's power law: flood = `coefficient` × (area in km²)^`exponent`.",
    (
        _RIVER,
        _FLOOD,
        RETURN_PERIOD,
        Column("stations", COUNT, "Stations with an area and a flood above zero.", required=True),
        Column("coefficient", NUMBER, "By least squares on logarithms; null with under two."),
        Column("exponent", NUMBER, "Likewise."),
        Column("r2", NUMBER, "The share of the logarithms' variance explained; null with two."),
        UNIT,
        _STALE,
    ),
    of_stations=False,
)

RIVER_PROFILES = Table(
    "river_profiles",
    "The `selected` design floods along a river.",
    (
        _RIVER,
        _FLOOD,
        RETURN_PERIOD,
        *_MEMBER,
        Column("position", COUNT, "From 1, upstream.", required=True),
        Column("area_km2", NUMBER, "Catchment area.", "km²"),
        Column("value", NUMBER, "The design flood.", "`unit`", required=True),
        Column("lower", NUMBER, "Its lower confidence limit.", "`unit`"),
        Column("upper", NUMBER, "Its upper limit.", "`unit`"),
        Column("power_law", NUMBER, "What the river's power law gives for the area.", "`unit`"),
        UNIT,
        Column("area_increase", NUMBER, "From the station above, as a share of this one's area."),
        Column("value_increase", NUMBER, "Likewise, as a share of this one's flood."),
        Column("falls_downstream", FLAG, "Whether the flood above is larger.", required=True),
        Column("family", TEXT, "The selected distribution."),
        Column("gb2_parameters", PARAMETERS, "By entropy, or else by likelihood."),
    ),
    of_stations=False,
)
