"""Requests to the Water Data API, through `dataretrieval`.

That library follows pages, and retries a first page with backoff. It gives up at once on a fault in
a later page, so the whole request is tried again here. It also reads the optional key from
API_USGS_PAT and sends it to the USGS host alone, so no code here ever holds the key.
"""

import logging
import time
from collections.abc import Sequence
from typing import Any

import pandas as pd

from hydrolib.errors import InputError
from hydrolib.readers.usgs_features import DAILY_MEAN, DISCHARGE, as_text

_SERIES = [
    "monitoring_location_id",
    "time_series_id",
    "time",
    "value",
    "unit_of_measure",
    "qualifier",
    "last_modified",
]
COLUMNS = {
    "peaks": [*_SERIES, "water_year", "year", "month", "day"],
    "daily": [*_SERIES, "approval_status"],
    "sites": ["monitoring_location_id", "monitoring_location_name", "drainage_area"],
}
ATTEMPTS = 3
PAUSE, LONGEST_PAUSE = 0.5, 60.0  # seconds; a longer Retry-After is left to the next run


class ServiceError(InputError):
    """The service gave no usable answer."""


def request(
    collection: str, stations: Sequence[str], since: str | None, base_url: str | None
) -> pd.DataFrame:
    """These stations' rows as text; only those modified from `since` on, if it is given."""
    logging.getLogger("dataretrieval").setLevel(logging.ERROR)
    import dataretrieval
    from dataretrieval import waterdata

    services: dict[str, tuple[Any, dict[str, str]]] = {
        "peaks": (waterdata.get_peaks, {"parameter_code": DISCHARGE}),
        "daily": (waterdata.get_daily, {"parameter_code": DISCHARGE, "statistic_id": DAILY_MEAN}),
        "sites": (waterdata.get_monitoring_locations, {}),
    }
    getter, filters = services[collection]
    query: dict[str, Any] = {
        "monitoring_location_id": [f"USGS-{station}" for station in stations],
        **filters,
    }
    if since:
        query["last_modified"] = f"{since}/.."
    address: dict[str, Any] = {"base_url": base_url.rstrip("/")} if base_url else {}
    for attempt in range(1, ATTEMPTS + 1):
        try:
            with dataretrieval.configure(
                dataretrieval.Configuration(progress=False),
                waterdata.WaterdataConfiguration(api_version="v1", **address),
            ):
                rows, _ = getter(
                    **query, properties=COLUMNS[collection], skip_geometry=True, convert_type=False
                )
            break
        except dataretrieval.DataRetrievalError as error:
            garbled = type(error) is dataretrieval.DataRetrievalError
            passing = garbled or isinstance(error, dataretrieval.FanOutInterrupted)
            pause = error.retry_after or PAUSE * attempt
            if attempt == ATTEMPTS or not passing or pause > LONGEST_PAUSE:
                raise ServiceError(_explained(error)) from None
            time.sleep(pause)
    rows = rows.loc[:, ~rows.columns.duplicated()].reindex(columns=COLUMNS[collection])
    return pd.DataFrame({name: as_text(rows[name]).array for name in rows})


def _explained(error: Exception) -> str:
    import dataretrieval

    if isinstance(error, dataretrieval.QuotaExhausted | dataretrieval.RateLimited):
        return (
            "the USGS quota is used up (HTTP 429). Try again later, or set API_USGS_PAT to a key."
        )
    cause = error.__cause__ or error
    detail = " ".join(str(cause).split())[:200].rstrip(".") or type(cause).__name__
    return f"the USGS service gave no usable reply ({detail}). Try again later."
