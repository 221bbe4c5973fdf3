from dataclasses import replace

import numpy as np
import pytest

from hydrolib.report.site import write_report
from hydrolib.store.parquet import Store
from support import HOSTILE, annual, daily, gumbel_peaks, river
from support.stores import pool, update


@pytest.fixture(scope="session")
def reported(tmp_path_factory):
    """A store with a station of each kind, and its report."""
    store = Store(tmp_path_factory.mktemp("reported") / "results")
    named = {"name": "=HYPERLINK(1) $\\frac$ <script>alert(1)</script>\x07", "area_km2": 10.0}
    groups = {"region": "<i>north", "river": "../up"}
    records = [
        annual(gumbel_peaks() * 0.1, HOSTILE, **named, **groups),
        annual(
            gumbel_peaks(seed=1) * 10,
            "01134500",
            source="usgs",
            source_unit="ft3/s",
            area_km2=900.0,
            **groups,
        ),
        annual(np.r_[gumbel_peaks(seed=2), 9000], "odd", area_km2=90.0, **groups),
        annual(np.r_[np.zeros(25), gumbel_peaks(15) ** 3], "dry"),
        annual(gumbel_peaks(3), "short"),
        annual(gumbel_peaks(), "lost"),
        daily(river(20), "daily"),
    ]
    update(store, records, bootstrap=40, low_flow_days=[7], copulas=["gumbel"])
    update(store, [replace(records[-1], station="floods")], events_per_year=2, copulas=["frank"])
    update(store, [annual(gumbel_peaks(2), "lost")])
    pool(store)
    return store, write_report(store.root)
