import json
import logging
import time

import httpx
import numpy as np
import pandas as pd
import pytest

from hydrolib.errors import InputError
from hydrolib.readers import read
from hydrolib.readers.usgs_service import cache
from hydrolib.readers.usgs_service.fetch import fetch
from support import CFS, command, gumbel_peaks, shared
from support.formats import peak_row
from support.usgs_server import UsgsServer

FIRST, SECOND = "usgs:01000001", "usgs:01000002"


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("API_USGS_RETRIES", "0")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with UsgsServer() as running:
        running.rows["peaks"] = [
            peak_row(station[5:], 1990 + n, 100 + n)
            for station in (FIRST, SECOND)
            for n in range(3)
        ]
        running.rows["monitoring-locations"] = [
            {
                "monitoring_location_id": f"USGS-{station[5:]}",
                "monitoring_location_name": "TEST",
                "drainage_area": 100.0,
            }
            for station in (FIRST, SECOND)
        ]
        yield running


def peaks(server, station=FIRST):
    (record,) = read(station, usgs_base_url=server.url)
    return dict(zip(record.years.tolist(), (record.values / CFS).round(6).tolist(), strict=True))


def test_recorded_replies_give_peaks_daily_values_and_site_facts(server):
    def replies(*names):
        return [json.loads(shared(f"data/usgs/ogc/{name}.json").read_text()) for name in names]

    for collection, names in (
        ("peaks", ["peaks_03606500_page1", "peaks_03606500_page2"]),
        ("daily", ["daily_03606500_page1", "daily_06214500_ice", "daily_empty"]),
    ):
        server.rows[collection] = [
            feature["properties"] for reply in replies(*names) for feature in reply["features"]
        ]
    (site,) = replies("location_03606500")
    server.rows["monitoring-locations"] = [
        site["properties"] | {"monitoring_location_id": site["id"]}
    ]
    found = fetch(["usgs:3606500", "usgs:06214500"], server.url)
    annual, days = found["usgs:3606500"]
    assert (annual.station, annual.name, len(annual), len(days)) == (
        "03606500",
        "BIG SANDY RIVER AT BRUCETON, TN",
        7,
        5,
    )
    assert annual.area_km2 == pytest.approx(205 * 2.589988)
    assert sorted(annual.years[annual.has_code("7") & np.isnat(annual.dates)]) == [1897, 1919, 1927]
    assert np.isnan(found["usgs:06214500"][0].values).sum() == 8


def test_stations_share_requests_and_pages_are_followed(server):
    found = fetch([FIRST, SECOND], server.url)
    assert [len(found[name][0]) for name in (FIRST, SECOND)] == [3, 3]
    assert [request[0] for request in server.requests] == [
        "peaks",
        "peaks",
        "daily",
        "monitoring-locations",
    ]


def test_an_update_asks_only_for_what_is_new_or_revised(server):
    assert peaks(server) == {1990: 100, 1991: 101, 1992: 102}
    server.requests.clear()
    assert peaks(server) == {1990: 100, 1991: 101, 1992: 102}
    assert sum(request[3] for request in server.requests) == 0

    later = "2026-06-01T00:00:00+00:00"
    server.rows["peaks"][1] = peak_row(FIRST[5:], 1991, 555, last_modified=later)
    server.rows["peaks"].append(peak_row(FIRST[5:], 1993, 103, last_modified=later))
    assert peaks(server) == {1990: 100, 1991: 555, 1992: 102, 1993: 103}
    assert sum(request[3] for request in server.requests) == 2


@pytest.mark.parametrize("why", ["forced", "old", "damaged"])
def test_a_deleted_value_goes_when_the_station_is_fetched_whole(server, monkeypatch, tmp_path, why):
    peaks(server)
    del server.rows["peaks"][0]
    if why == "old":
        monkeypatch.setattr(cache, "LIFETIME", pd.Timedelta(0))
    for path in tmp_path.rglob("*.parquet") if why == "damaged" else ():
        path.write_bytes(b"PAR1")
    assert len(fetch([FIRST], server.url, force=why == "forced")[FIRST][0]) == 2


@pytest.mark.parametrize("fault", [429, 500, "cut", "garbled", "silence"])
def test_a_passing_fault_is_retried_and_a_lasting_one_is_explained(server, monkeypatch, fault):
    logging.getLogger("dataretrieval").setLevel(logging.ERROR)
    from dataretrieval.transport.http import HTTPX_ASYNC_DEFAULTS

    monkeypatch.setitem(HTTPX_ASYNC_DEFAULTS, "timeout", httpx.Timeout(1.0))
    server.faults, start = [None, fault], time.monotonic()  # on the second page
    assert [len(found[0]) for found in fetch([FIRST, SECOND], server.url).values()] == [3, 3]
    assert not server.faults
    assert fault != 429 or time.monotonic() - start >= 1  # it obeyed Retry-After

    server.faults = [fault] * 9
    with pytest.raises(
        InputError,
        match=rf"{FIRST}: .*{'quota' if fault == 429 else 'no usable reply'}.*Try again later",
    ):
        peaks(server)


def test_flows_are_kept_when_only_the_site_facts_fail(server):
    server.faults = [None, None, *[500] * 9]
    (record,) = read(FIRST, usgs_base_url=server.url)
    assert (len(record), record.area_km2) == (3, None)
    assert "area are unknown" in record.damaged[0]


def test_an_empty_reply_and_a_malformed_number_are_told_apart(server):
    found = fetch(["usgs:09999999", "usgs:moose", FIRST], server.url)
    assert "no peaks or daily discharge" in str(found["usgs:09999999"])
    assert "not a USGS station number" in str(found["usgs:moose"])
    assert len(found[FIRST][0]) == 3


def test_the_command_fetches_and_the_key_goes_nowhere(server, tmp_path):
    server.rows["peaks"] = [
        peak_row(FIRST[5:], 1980 + n, value) for n, value in enumerate(gumbel_peaks(12))
    ]
    done = command(
        "fit",
        FIRST,
        "--json",
        "--set",
        f"usgs_base_url={server.url}",
        env={"API_USGS_PAT": "s3cret-key"},
        cwd=tmp_path,
    )
    assert (done.returncode, json.loads(done.stdout)[0]["station"]) == (0, "01000001")
    assert "eopandas" not in done.stderr
    stored = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert stored
    assert "s3cret" not in f"{done.stdout}{done.stderr}{server.requests}{stored}"
