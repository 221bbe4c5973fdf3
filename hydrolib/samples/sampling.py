"""Which samples a station's records and settings call for."""

from dataclasses import dataclass, field, replace

import numpy as np

from hydrolib.history import History
from hydrolib.merging import standing
from hydrolib.numerics import Array
from hydrolib.records import (
    DAILY,
    MONTHLY,
    MONTHLY_PEAK,
    PEAK,
    SUBDAILY,
    THRESHOLD_PEAK,
    TIME_SERIES,
    Record,
    water_year,
)
from hydrolib.samples.annual import annual_extremes, low_flows, month_from_days, month_from_months
from hydrolib.samples.baseflow import filter_parameter
from hydrolib.samples.events import TOUCHES_GAP, Flood, floods_at
from hydrolib.samples.flows import Flows, daily_means, on_grid
from hydrolib.samples.historical import with_history
from hydrolib.samples.peaks import independence_days, independent_peaks
from hydrolib.samples.series import Series, blank
from hydrolib.samples.tabled import tabled_series, tabled_volumes
from hydrolib.stations import Station
from hydrolib.units import factor_of


@dataclass(frozen=True, eq=False)
class Pairs:
    """Each event's peak, beside the rows of the `volume` series."""

    peak_variable: str
    peaks: Array
    volumes: Series
    floods: list[Flood | None]
    """None for a dry year, and for every row of a table of pairs."""

    @property
    def fitted(self) -> Array:
        """The rows that the copula is fitted to."""
        return self.volumes.used & (self.volumes.values > 0) & (self.peaks > 0)


@dataclass
class Samples:
    series: dict[str, Series] = field(default_factory=dict)
    pairs: Pairs | None = None
    unmet: list[str] = field(default_factory=list)
    """What was asked for, or given, and could not be used."""

    def add(self, series: Series) -> bool:
        """The first source of a variable stands."""
        return self.series.setdefault(series.variable, series) is series


def sample_station(station: Station) -> Samples:
    """Tabled values come first; flow series supply the variables that no table does."""
    settings, samples = station.settings, Samples()
    records = {kind: standing(record) for kind, record in station.records.items()}
    preferred = THRESHOLD_PEAK if settings.sample == "threshold" else PEAK
    for kind in sorted(
        records.keys() - set(TIME_SERIES), key=lambda kind: (kind != preferred, kind)
    ):
        _add_table(samples, records[kind], settings.water_year_start)

    fine = on_grid(records[SUBDAILY]) if SUBDAILY in records else None
    daily = (
        on_grid(records[DAILY])
        if DAILY in records
        else fine and daily_means(fine, settings.min_coverage)
    )
    for flows, variable in ((fine, PEAK), (daily, "daily_peak")):
        if flows and variable not in samples.series:
            _add_floods(samples, station, flows, variable)
    if MONTHLY_PEAK in records:
        samples.add(_from_monthly_peaks(records[MONTHLY_PEAK], station))
    _add_seasonal(samples, station, daily, records.get(MONTHLY))
    _add_history(samples, station)

    if settings.sample == "threshold" and not any(s.is_threshold for s in samples.series.values()):
        samples.unmet.append(
            "a threshold series needs daily or finer flows, so annual values were used"
        )
    for variable, series in samples.series.items():
        if series.month:
            samples.series[variable] = replace(series, lower_tail=settings.month_tail == "lower")
    return samples


def _add_table(samples: Samples, record: Record, start_month: int) -> None:
    series = tabled_series(record, start_month)
    if not samples.add(series):
        samples.unmet.append(
            f"the {record.kind} record was not used: another gives {series.variable}"
        )
    elif np.isfinite(record.volumes).any() and samples.add(
        volumes := tabled_volumes(record, series)
    ):
        samples.pairs = Pairs(series.variable, series.values, volumes, [None] * len(record))


def _add_history(samples: Samples, station: Station) -> None:
    """The settings' history is about the peaks; with no such series, about the largest daily means."""
    settings, records = station.settings, station.records
    periods, intervals = settings.perception, settings.intervals
    for variable in (PEAK, "daily_peak"):
        series = samples.series.get(variable)
        if series is None or series.is_threshold:
            continue
        kinds = (PEAK, SUBDAILY, MONTHLY_PEAK) if variable == PEAK else (variable, DAILY, SUBDAILY)
        record = next(records[kind] for kind in kinds if kind in records)
        history, factor = record.history or History(), factor_of(record.source_unit)
        if np.isfinite(series.water_years).all():
            history = History(
                history.periods + tuple(period.times(factor) for period in periods),
                history.intervals + tuple(interval.times(factor) for interval in intervals),
                history.span,
            )
            periods, intervals = (), ()
        fixed = settings.low_outlier_threshold
        samples.series[variable] = replace(
            with_history(series, history), low_outlier_threshold=fixed and fixed * factor
        )
    if periods or intervals:
        samples.unmet.append("`perception` and `intervals` need annual peaks with their years")


def _add_floods(samples: Samples, station: Station, flows: Flows, variable: str) -> None:
    settings = station.settings
    peaks = independent_peaks(
        flows, settings.independence_days or independence_days(station.area_km2)
    )
    if settings.sample == "threshold":
        series, places = _over_threshold(flows, peaks, variable, station)
    else:
        series = annual_extremes(flows, variable, settings.water_year_start, settings.min_coverage)
        places = _largest_each_year(flows, peaks, series, settings.water_year_start)
    samples.add(series)
    if "volume" not in samples.series:
        tops, alpha = places[places >= 0], None
        if settings.volume_definition == "above_baseflow":
            alpha = settings.baseflow_alpha or filter_parameter(flows.values, tops, flows.step_days)
        found = iter(floods_at(flows, tops, settings, series.threshold, alpha))
        floods = [next(found) if place >= 0 else None for place in places]
        volumes = _volumes(flows, series, places, floods)
        days = settings.volume_days if settings.volume_definition == "fixed_days" else None
        volumes = replace(
            volumes, volume_definition=settings.volume_definition, days=days, baseflow_alpha=alpha
        )
        samples.add(volumes)
        heights = np.where(places >= 0, flows.values[places], volumes.values)
        samples.pairs = Pairs(variable, heights, volumes, floods)


def _over_threshold(
    flows: Flows, peaks: Array, variable: str, station: Station
) -> tuple[Series, Array]:
    """With no threshold given, it is the highest peak that the wanted rate leaves out."""
    settings, heights = station.settings, flows.values[peaks]
    threshold = settings.threshold
    if threshold is None:
        wanted = min(round(settings.events_per_year * flows.years), len(heights) - 1)
        threshold = float(np.sort(heights)[::-1][wanted]) if len(heights) else 0.0
    places = peaks[heights > threshold]
    times = flows.times[places]
    series = Series(
        variable,
        "m3/s",
        flows.values[places],
        water_year(times, settings.water_year_start),
        times,
        flows.codes[places],
        np.ones(len(places), bool),
        blank(len(places)),
        threshold=threshold,
        record_years=flows.years,
    )
    return series, places


def _largest_each_year(flows: Flows, peaks: Array, maxima: Series, start_month: int) -> Array:
    """The place of each year's largest independent flood; -1 for a year with none."""
    places = np.full(len(maxima.values), -1)
    rising = peaks[np.lexsort((-peaks, flows.values[peaks]))]
    rows = (water_year(flows.times[rising], start_month) - maxima.water_years[0]).astype(int)
    for row, place in zip(rows.tolist(), rising.tolist(), strict=True):
        places[row] = place
    return places


def _volumes(flows: Flows, peaks: Series, places: Array, floods: list[Flood | None]) -> Series:
    dry = np.where(peaks.values == 0, 0.0, np.nan)
    values = np.array(
        [flood.volume_hm3 if flood else zero for flood, zero in zip(floods, dry, strict=True)]
    )
    lacking = peaks.used & np.isnan(values)
    spanning = "the year's only flood peaks in the year before or after"
    return replace(
        peaks,
        variable="volume",
        unit="hm3",
        values=values,
        dates=np.where(places >= 0, flows.times[places], np.datetime64("NaT", "s")),
        codes=np.where(places >= 0, flows.codes[places], ""),
        used=peaks.used & ~lacking,
        reasons=np.where(
            lacking, np.where(places >= 0, TOUCHES_GAP, spanning), peaks.reasons
        ).astype(object),
        events=len(places) if peaks.is_threshold else None,
    )


def _from_monthly_peaks(record: Record, station: Station) -> Series:
    settings = station.settings
    series = annual_extremes(
        on_grid(record), PEAK, settings.water_year_start, settings.min_coverage
    )
    stamps = record.dates[record.usable]
    if not len(stamps):
        return series
    at = np.minimum(np.searchsorted(stamps, series.dates), len(stamps) - 1)
    return replace(series, dates=np.where(np.isnat(series.dates), series.dates, stamps[at]))


def _add_seasonal(
    samples: Samples, station: Station, daily: Flows | None, monthly: Record | None
) -> None:
    settings = station.settings
    start, coverage = settings.water_year_start, settings.min_coverage
    for days in settings.low_flow_days:
        if daily:
            samples.add(low_flows(daily, days, settings.low_flow_year_start, coverage))
    for month in settings.months:
        if monthly:
            samples.add(tabled_series(month_from_months(monthly, month), start))
        if daily:
            samples.add(month_from_days(daily, month, start, coverage))
    wanted = [f"low_flow_{days}d" for days in settings.low_flow_days]
    wanted += [f"month_{month:02d}" for month in settings.months]
    samples.unmet += [
        f"{name} needs a flow series" for name in wanted if name not in samples.series
    ]
