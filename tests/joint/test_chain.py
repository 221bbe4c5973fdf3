"""From daily flows or a table of pairs to design events and hydrographs."""

import numpy as np
import pytest

from hydrolib.analysis import analyse
from hydrolib.copulas import copula
from hydrolib.joint import JointModel
from hydrolib.marginals import distribution
from hydrolib.readers import read
from support import curve, daily, failed_checks, quickly, river, shared

COPULAS = ["gumbel", "frank", "clayton"]
KEY = ["kind", "return_period", "event"]


def assert_hydrographs_meet_their_events(tables):
    events = tables["design_events"].dropna(subset="duration_hours").set_index(KEY)
    assert len(events) == tables["hydrographs"].groupby(KEY).ngroups > 0
    for key, graph in tables["hydrographs"].groupby(KEY):
        event, flow = events.loc[key], graph["discharge_m3s"]
        assert flow.min() >= 0
        assert flow.max() == pytest.approx(event["peak_m3s"], rel=1e-6)
        assert np.trapezoid(flow - graph["base_m3s"], graph["hour"] * 3600) / 1e6 == pytest.approx(
            event["volume_hm3"], rel=1e-6
        )
        assert (graph["hour"][flow.idxmax()], graph["hour"].max()) == (
            event["rise_hours"],
            event["duration_hours"],
        )
        assert np.ptp(np.diff(graph["hour"])) < 1e-9


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"sample": "threshold"},
        {"sample": "threshold", "volume_definition": "above_threshold"},
        {"volume_days": 5},
    ],
    ids=str,
)
def test_each_sample_and_volume_gives_the_whole_chain(settings):
    tables = quickly(daily(river()), copulas=COPULAS, bootstrap=100, **settings)
    assert_hydrographs_meet_their_events(tables)
    events = tables["design_events"]
    assert len(events) == 90
    assert set(events["peak_variable"]) == {"daily_peak"}
    for name, column in (("peak", "peak_m3s"), ("volume", "volume_hm3")):
        assert (
            (events[f"{name}_lower"] <= events[column]) & (events[column] < events[f"{name}_upper"])
        ).all()
    ends = (
        tables["isolines"]
        .query("kind == 'and' and point == 0")
        .set_index("return_period")["peak_m3s"]
    )
    assert ends.tolist() == pytest.approx(curve(tables, variable="daily_peak")["value"].tolist())
    assert tables["expected_volumes"]["peak_m3s"].tolist() == pytest.approx(ends.tolist())
    observed = tables["events"].query("used")
    assert (observed["return_period_or"] <= observed["return_period_kendall"] * (1 + 1e-9)).all()
    assert (observed["return_period_kendall"] <= observed["return_period_and"] * (1 + 1e-9)).all()


def test_a_fixed_window_keeps_its_length_and_says_what_it_cannot_hold():
    tables = quickly(daily(river()), copulas=["independence"], volume_days=3)
    assert set(tables["design_events"]["duration_hours"].dropna()) == {72}
    lacking = tables["design_events"][tables["design_events"]["duration_hours"].isna()]
    assert (lacking["volume_hm3"] > 0.98 * lacking["peak_m3s"] * 3 * 0.0864).all()
    assert failed_checks(tables)["no_hydrograph"].startswith(f"{len(lacking)} design events")


@pytest.mark.parametrize("method", ["mpl", "tau", "ifm", "uniform_moments"])
def test_a_table_of_pairs_gets_the_chain_by_every_estimator(write, method):
    parent = JointModel(
        distribution("gumbel", location=900, scale=250),
        distribution("gamma", shape=5, scale=60),
        copula("gumbel", 2),
    )
    rows = [
        f"{1940 + n},{peak:.0f},{volume:.1f}"
        for n, (peak, volume) in enumerate(
            zip(*parent.sample(70, np.random.default_rng(3)), strict=True)
        )
    ]
    tables = quickly(
        read(write("pairs.csv", "\n".join(["year,peak_m3s,volume_hm3", *rows]))),
        copulas=COPULAS,
        copula_method=method,
    )
    assert_hydrographs_meet_their_events(tables)
    assert set(tables["isolines"]["peak_variable"]) == {"peak"}
    assert set(tables["copula_fits"]["method"]) == {method}
    assert "NRCS" in failed_checks(tables)["standard_hydrograph"]
    if method != "uniform_moments":  # which is weakly identified
        assert tables["copula_fits"].query("selected")["tau"].item() == pytest.approx(0.5, abs=0.12)


def test_dry_years_lower_the_rate_of_floods():
    flows = river()
    flows[np.datetime64("1980-10-01") + np.arange(len(flows)) < np.datetime64("1998-10-01")] = 0
    tables = quickly(daily(flows), copulas=COPULAS)
    assert set(tables["copula_fits"]["n"]) == {12}
    assert tables["isolines"]["return_period"].min() == 5


def test_no_copulas_means_no_joint_analysis():
    tables = quickly(daily(river()), copulas=[])
    assert tables["isolines"].empty
    assert "no_joint_model" not in failed_checks(tables)


@pytest.mark.parametrize(
    ("file", "settings", "median_days"),
    [
        ("danube/budapest_daily.csv", {"sample": "threshold"}, (10, 40)),
        ("usgs/daily_rdb/07010000.rdb", {}, (60, 150)),
        ("usgs/daily_csv/11274500.csv", {}, (2, 10)),
        ("usgs/daily_csv/01134500.csv", {}, (6, 25)),
    ],
)
def test_real_rivers(file, settings, median_days):
    tables = analyse(read(shared(f"data/{file}")), {"bootstrap": 50} | settings)
    assert len(tables["design_events"].dropna(subset=["duration_hours", "peak_upper"])) == 90
    assert_hydrographs_meet_their_events(tables)
    assert median_days[0] < tables["events"]["duration_hours"].median() / 24 < median_days[1]
