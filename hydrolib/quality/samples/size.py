"""Samples that are too small, or too uniform, to fit; and years lost to gaps."""

import numpy as np

from hydrolib.numerics import Array
from hydrolib.quality.check import SAMPLE_CHECKS, Check, listed_years, named
from hydrolib.samples.annual import CUT_SHORT, GAPPY
from hydrolib.samples.series import Series
from hydrolib.stations import Station

FEWEST_EVENTS = 20
FEWEST_DISTINCT = 4
YEAR_SLACK = 0.01  # ten calendar years are a little under 10 × 365.25 days


@SAMPLE_CHECKS.register
class ShortRecord(Check[Series]):
    name = "short_record"
    severity = "error"
    low = -YEAR_SLACK

    def measure(self, subject: Series, station: Station) -> float:
        return subject.years - station.settings.min_years

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        unused = len(subject.values) - subject.used.sum()
        why = (
            f"; {unused} more could not be used (first: {subject.reasons[~subject.used][0]})"
            if unused
            else ""
        )
        years = f"{round(subject.years, 1):g} year{'s' * (subject.years != 1)}"
        return (
            f"only {years} of record, and {station.settings.min_years} are needed (min_years){why}"
        )


@SAMPLE_CHECKS.register
class FewEvents(Check[Series]):
    name = "few_events"
    severity = "error"
    low = FEWEST_EVENTS

    def measure(self, subject: Series, station: Station) -> float | None:
        return len(subject.fitted) if subject.is_threshold else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        return f"only {len(subject.fitted)} events, and {FEWEST_EVENTS} are needed: lower the threshold"


@SAMPLE_CHECKS.register
class NoVariation(Check[Series]):
    name = "no_variation"
    severity = "error"
    low = FEWEST_DISTINCT

    def measure(self, subject: Series, station: Station) -> float | None:
        return len(np.unique(subject.fitted)) if subject.used.sum() >= FEWEST_DISTINCT else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        count = len(np.unique(subject.fitted))
        return f"only {count} different values above zero, and {FEWEST_DISTINCT} are needed"


@SAMPLE_CHECKS.register
class MostlyZeros(Check[Series]):
    name = "mostly_zeros"
    low = 0

    def measure(self, subject: Series, station: Station) -> float | None:
        has_zeros = len(subject.fitted) < len(subject.sample) and not subject.is_threshold
        return len(subject.fitted) - station.settings.min_years if has_zeros else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        return f"only {len(subject.fitted)} of {len(subject.sample)} years are not zero"


@SAMPLE_CHECKS.register
class Gaps(Check[Series]):
    name = "gaps"
    high = 0.1

    def measure(self, subject: Series, station: Station) -> float | None:
        """The share of years that are lost or partial, between the first used and the last."""
        years = subject.water_years[subject.used]
        if not len(years) or np.isnan(years).any() or subject.is_threshold:
            return None
        return len(_gappy_years(subject)) / (np.ptp(years) + 1)

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        years = _gappy_years(subject)
        return (
            f"{len(years)} years inside the record are missing or incomplete: {listed_years(years)}"
        )


@SAMPLE_CHECKS.register
class PartialYears(Check[Series]):
    name = "partial_years"
    high = 0.1

    def measure(self, subject: Series, station: Station) -> float | None:
        partial = subject.reasons[subject.used] != ""
        return float(partial.mean()) if partial.any() else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        years = subject.water_years[subject.used & (subject.reasons != "")]
        return (
            f"{len(years)} of the {subject.used.sum()} years that were used have gaps, which can bias the "
            f"curve: {listed_years(years)}. Compare with a run that has them in `exclude`"
        )


@SAMPLE_CHECKS.register
class FloodInGap(Check[Series]):
    name = "flood_in_gap"
    high = 0

    def measure(self, subject: Series, station: Station) -> Array | None:
        cut_short = subject.reasons == CUT_SHORT
        return cut_short if cut_short.any() else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        return (
            "the record breaks off in high water, so these may be too low: "
            f"{named(subject, rows, station)}. Fill the gap, or name the year in `exclude`"
        )


@SAMPLE_CHECKS.register
class YearsLeftOut(Check[Series]):
    name = "years_left_out"
    severity = "note"
    high = 0

    def measure(self, subject: Series, station: Station) -> Array | None:
        """A record's first and last year are nearly always partial, and are not worth a note."""
        gappy = np.array([reason.endswith(GAPPY) for reason in subject.reasons], bool)
        gappy[:1] = gappy[-1:] = False
        return gappy if gappy.any() else None

    def describe(self, subject: Series, rows: Array, station: Station) -> str:
        years = listed_years(subject.water_years[rows])
        return f"years with too many gaps (min_coverage) were left out: {years}"


def _gappy_years(series: Series) -> Array:
    """A year inside a threshold period is no gap: its flood is known to have been small."""
    years, history = series.water_years[series.used].astype(int), series.flood_years
    whole = years[series.reasons[series.used] == ""]
    if history:
        whole = np.union1d(whole, history.years[~history.gauged | (history.rows < 0)])
    return np.setdiff1d(np.arange(years.min(), years.max() + 1), whole)
