"""Reference data, made-up records and a way to call the real command."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from hydrolib.analysis import analyse
from hydrolib.readers import Record

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "data"
CFS = 0.028316846592  # m³/s, exactly
HOSTILE = "<b>=1+1/../x"  # a station id that is markup, a formula and a path
QUICK = {
    "bootstrap": 0,
    "families": ["gumbel", "lognormal", "gamma", "exponential"],
    "method": "ml",
}


def shared(relative):
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs the reference file {relative}, which is not distributed with Floodline")
    return path


@cache
def corpus(agency):
    table = pd.read_csv(shared(f"data/corpus/{agency}_annual_peaks.csv"), dtype={"station": str})
    return {station: rows.iloc[:, 2].to_numpy(float) for station, rows in table.groupby("station")}


def paper_series(name):
    return pd.read_csv(EXAMPLE / "paper_series.csv").query("station == @name")["value"].to_numpy()


def gumbel_peaks(count=40, seed=0):
    return np.random.default_rng(seed).gumbel(100, 30, count).round(1)


def annual(values, station="A", first=1950, **fields):
    return Record(station, "peak", values, years=first + np.arange(len(values)), **fields)


def daily(values, station="A", first="1980-10-01", **fields):
    return Record(
        station, "daily", values, dates=np.datetime64(first) + np.arange(len(values)), **fields
    )


def river(years=30, seed=0):
    """Daily flows from 1 October 1980: random storms through a quick and a slow store."""
    rng = np.random.default_rng(seed)
    days = int((np.datetime64(f"{1980 + years}-10-01") - np.datetime64("1980-10-01")).astype(int))
    rain = rng.exponential(1, days) ** 1.3 * (rng.random(days) < 0.15)
    quick = signal.lfilter([4], np.polymul([1, -0.65], [1, -0.45]), rain)
    return (3 + quick + signal.lfilter([0.25], [1, -0.97], rain)).round(3)


def peaks_csv(stations):
    rows = [
        f"{name},{1950 + n},{value}"
        for name, values in stations.items()
        for n, value in enumerate(values)
    ]
    return "\n".join(["station,water_year,peak_m3s", *rows, ""])


def quickly(record, **settings):
    return analyse(record, QUICK | settings)


def failed_checks(tables):
    checks = tables["checks"]
    failed = checks[~checks["passed"] & (checks["check"] != "extrapolation")]
    return dict(zip(failed["check"], failed["detail"], strict=True))


def curve(tables, model="selected", variable=None):
    floods = tables["design_floods"]
    rows = (floods["model"] == model) & (floods["variable"] == (variable or floods["variable"]))
    return floods[rows].set_index("return_period")


def command(*arguments, cwd=None, env=None, program="floodline"):
    return subprocess.run(
        [Path(sys.executable).with_name(program), *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | (env or {}),
        timeout=900,
    )
