"""Everything that a user can set about the analysis. Each station can have its own."""

import json
import re
from collections.abc import Collection, Mapping
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from hydrolib.copulas.family import COPULAS
from hydrolib.copulas.fitting import CopulaMethod
from hydrolib.errors import SettingsError
from hydrolib.history import Interval, Period
from hydrolib.marginals.candidates import Weighting
from hydrolib.marginals.family import FAMILIES, Method
from hydrolib.marginals.measures import LIKELIHOOD_CRITERIA, Criterion, Position
from hydrolib.strict import Listed, Strict, setting

__all__ = ["Settings"]

Month = Annotated[int, Field(ge=1, le=12)]
Days = Annotated[int, Field(ge=1, le=365)]
FEWEST_REPLICATES = 20

_PRESETS: dict[str, dict[str, Any]] = {
    "dsi": {
        "families": ("normal", "lognormal", "lognormal3", "pearson3", "log_pearson3", "gumbel"),
        "method": "moments",
        "criterion": "ks_dsi",
        "screen": False,
    }
}


class Settings(Strict):
    return_periods: Listed[Annotated[float, Field(gt=1, le=1e6)]] = setting(
        (2.0, 5.0, 10.0, 25.0, 50.0, 100.0, 200.0, 500.0, 1000.0, 10000.0),
        "In years.",
        min_length=1,
    )
    preset: Literal["dsi"] | None = setting(
        None, "`dsi`: six families by moments, unscreened, chosen by the smallest `ks_dsi`."
    )
    families: Listed[str] | None = setting(None, "The candidate distributions; all by default.")
    method: Method | None = setting(
        None, "Fit by `ml`, `lmoments`, `moments` or `pome` alone; all by default."
    )
    criterion: Criterion | None = setting(
        None,
        "What chooses the model: `aicc`, `aic`, `bic`, `ks`, `ks_dsi`, `ad`, `chi2`, `ppcc`, `rmsd` "
        "or `aic_mse`. By default `aicc`, or `ks` when `method` is not likelihood.",
    )
    screen: bool = setting(
        True, "Whether implausible fits, and those that K-S rejects, are passed over."
    )
    weights: Weighting = setting("akaike", "Weights of the average: `akaike` or χ² `validity`.")
    tail_prior: bool = setting(True, "Whether Akaike weights include a prior on the tail's shape.")
    cs_cv: float | None = setting(None, "Fixes Cs/Cv of `kritsky_menkel`.", ge=0, le=10)
    plotting_position: Position = setting(
        "weibull",
        "`weibull`, `hazen`, `chegodayev`, `blom`, `tukey`, `gringorten` or `cunnane`, for "
        "`samples.empirical_aep`.",
    )
    bootstrap: int = setting(500, "Replicates for the limits; 0 for none.", ge=0, le=100_000)
    confidence: float = setting(0.90, "The level of `lower` and `upper`.", gt=0, lt=1)
    seed: int = setting(0, "With the station, it fixes every random number.", ge=0)

    sample: Literal["annual", "threshold"] = setting(
        "annual", "Floods taken from a flow series: `annual` maxima, or all over a `threshold`."
    )
    threshold: float | None = setting(None, "That threshold in m³/s.", gt=0)
    events_per_year: float = setting(3.0, "Sets the threshold if none is given.", gt=0, le=30)
    water_year_start: Month = setting(10, "The first month of the water year.")
    min_years: int = setting(10, "The shortest record that is fitted.", ge=4)
    min_coverage: float = setting(0.9, "How much of a year or month must have data.", gt=0, le=1)
    low_flow_days: Listed[Days] = setting((), "Adds each year's lowest n-day mean, such as `[7]`.")
    low_flow_year_start: Month = setting(4, "The first month of the year for low flows.")
    months: Listed[Month] = setting((), "Adds these calendar months' mean flows, such as `[3]`.")
    month_tail: Literal["upper", "lower"] = setting(
        "upper",
        "Whether a month's design values are its high (`upper`) or its low (`lower`) flows.",
    )
    exclude: Listed[str] = setting((), "Water years or dates to leave out.")
    correct: dict[str, Annotated[float, Field(ge=0)]] = setting(
        {}, "Values to replace, by water year or date, in the unit of the file."
    )

    perception: tuple[Period, ...] = setting(
        (),
        "Years in which only some floods would have been recorded, in the unit of the file: "
        "`[{first = 1890, last = 1929, low = 18000}]`, with `high` if there is one.",
    )
    intervals: tuple[Interval, ...] = setting(
        (),
        "Floods to add, or known only by bounds, in the unit of the file: "
        "`[{year = 1897, value = 25000}, {year = 1921, low = 80000, high = 103000}]`.",
    )
    bulletin17c: bool | None = setting(
        None, "Whether to add the model `bulletin17c`; by default, for USGS peaks."
    )
    regional_skew: float | None = setting(None, "Of log10 flows, for Bulletin 17C.", ge=-3, le=3)
    regional_skew_mse: float | None = setting(
        None, "Its mean square error: the square of its standard error.", gt=0
    )
    skew_option: Literal["station", "weighted", "regional"] | None = setting(
        None,
        "`station`, `weighted` or `regional`; by default weighted, if there is a regional skew.",
    )
    include_regulated: bool = setting(
        False, "Whether Bulletin 17C uses regulated and urban peaks. The other models always do."
    )
    low_outlier_threshold: float | None = setting(
        None, "Replaces the Multiple Grubbs-Beck test, in the unit of the file; 0 for none.", ge=0
    )
    censor_low_outliers: bool = setting(
        False, "Whether the likelihood fits censor low outliers, as Bulletin 17C does."
    )

    volume_definition: Literal["above_baseflow", "above_threshold", "fixed_days"] = setting(
        "above_baseflow", "A flood's volume: `above_baseflow`, `above_threshold` or `fixed_days`."
    )
    volume_days: Days = setting(7, "The window of `fixed_days`.")
    baseflow_alpha: float | None = setting(
        None, "The Lyne-Hollick parameter; by default 0.925, or more on a slow river.", gt=0, lt=1
    )
    event_cutoff: float = setting(
        0.1, "A flood runs while direct flow is above this share of its peak.", gt=0, lt=1
    )
    independence_days: float | None = setting(
        None, "Peaks must be further apart; by default 5 + ln(area in mi²), or 7.", gt=0
    )
    copulas: Listed[str] | None = setting(
        None, "The candidate copulas; all by default, and `[]` for no joint analysis."
    )
    copula_method: CopulaMethod = setting("mpl", "`mpl`, `tau`, `ifm` or `uniform_moments`.")

    large_change: float = setting(
        0.1, "A design value that a refit moves by more than this share raises a warning.", gt=0
    )
    usgs_base_url: str | None = setting(
        None, "Another address for the USGS Water Data API.", pattern=r"^https?://"
    )

    @model_validator(mode="before")
    @classmethod
    def _implied(cls, given: Any) -> Any:
        """A preset fills in what is not set, and so does giving a threshold or a window."""
        if not isinstance(given, Mapping):
            return given
        implied = dict(_PRESETS.get(str(given.get("preset")), {}))
        if given.get("threshold") is not None or "events_per_year" in given:
            implied["sample"] = "threshold"
        if "volume_days" in given:
            implied["volume_definition"] = "fixed_days"
        return implied | dict(given)

    @field_validator("return_periods", "low_flow_days", "months")
    @classmethod
    def _in_order(cls, numbers: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(set(numbers)))

    @field_validator("families", "copulas")
    @classmethod
    def _registered(cls, names: tuple[str, ...] | None, info: Any) -> tuple[str, ...] | None:
        registry = FAMILIES if info.field_name == "families" else COPULAS
        return names and tuple(
            sorted({registry.find(n.lower(), SettingsError).name for n in names})
        )

    @field_validator("exclude", "correct", mode="before")
    @classmethod
    def _years_or_dates(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            return {_year_or_date(key): value for key, value in given.items()}
        several = given if isinstance(given, list | tuple) else str(given).split(",")
        return [_year_or_date(item) for item in several]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not any(self.method in (None, *FAMILIES[name].methods) for name in self.family_names):
            raise ValueError("no family is left to fit: change `families` or `method`")
        if self.criterion in LIKELIHOOD_CRITERIA and self.method not in (None, "ml"):
            raise ValueError(
                f"{self.criterion} compares likelihood fits only: use ks with {self.method}"
            )
        if self.volume_definition == "above_threshold" and self.sample != "threshold":
            raise ValueError('volumes above the threshold need sample = "threshold"')
        if 0 < self.bootstrap < FEWEST_REPLICATES:
            raise ValueError(f"bootstrap must be 0, or {FEWEST_REPLICATES} or more")
        return self

    def as_json(self, without: Collection[str] = ()) -> str:
        """Those that differ from the defaults. The service's address may be private, and is left out."""
        given = self.model_dump(exclude_defaults=True, exclude={"usgs_base_url", *without})
        return json.dumps(given, sort_keys=True)

    @classmethod
    def large_change_in(cls, stored: str) -> float:
        """From the text of `as_json`."""
        return float(
            json.loads(stored).get("large_change", cls.model_fields["large_change"].default)
        )

    @property
    def states_flows(self) -> bool:
        """Whether any setting is in the unit of the station's file."""
        return bool(self.correct or self.perception or self.intervals or self.low_outlier_threshold)

    @property
    def family_names(self) -> tuple[str, ...]:
        return tuple(FAMILIES) if self.families is None else self.families

    @property
    def copula_names(self) -> tuple[str, ...]:
        return tuple(COPULAS) if self.copulas is None else self.copulas


def _year_or_date(given: Any) -> str:
    text = str(given).strip()
    try:
        return text if re.fullmatch(r"\d{4}", text) else date.fromisoformat(text).isoformat()
    except ValueError:
        raise ValueError(
            f"{text!r} is neither a water year (1997) nor a date (1997-03-02)"
        ) from None
