"""Historical floods in the likelihood fits."""

import numpy as np
import pytest
from scipy import optimize, stats

from hydrolib.marginals import distribution
from hydrolib.marginals.censored import Censored
from hydrolib.marginals.censored_fit import fit_censored
from support import annual, curve, failed_checks, gumbel_peaks, quickly

PARENT = distribution("gev", location=100, scale=35, shape=0.15)
PEAKS = gumbel_peaks()


def censored_records(count, gauged=40, historical=200, threshold=260.0):
    rng = np.random.default_rng(0)
    seen_from = np.r_[np.full(historical, threshold), np.zeros(gauged)]
    empty = np.empty((0, 0))
    layout = Censored(
        empty, empty, empty, seen_from == 0, seen_from, np.full(len(seen_from), np.inf)
    )
    return layout.observing(PARENT.sample((count, len(seen_from)), rng), rng)


def fit(records):
    with np.errstate(all="ignore"):
        return fit_censored(records, "gev", "ml")


def test_the_censored_likelihood_recovers_its_parent():
    fits = fit(
        censored_records(400, gauged=200, historical=1000)
    )  # long: likelihood is biased when short
    assert np.mean(fits.fault == "") > 0.99
    medians = {name: np.median(values) for name, values in fits.parameters.items()}
    assert medians == pytest.approx(PARENT.parameters, rel=0.02, abs=0.015)
    assert np.median(fits.ppf(0.99)) == pytest.approx(PARENT.ppf(0.99), rel=0.02)


def test_its_maximum_is_the_one_that_scipy_finds():
    records = censored_records(1)
    exact = records.lower[0] == records.upper[0]

    def cost(p):
        gev = stats.genextreme(-p[2], p[0], p[1])
        return -gev.logpdf(records.lower[0, exact]).sum() - (~exact).sum() * gev.logcdf(260)

    best = optimize.minimize(cost, [100, 35, 0.15], method="Nelder-Mead", tol=1e-9)
    assert fit(records).loglik[0] == pytest.approx(-best.fun, abs=1e-5)


def test_a_historical_period_narrows_the_interval():
    settings = {"families": ["gev", "gumbel", "lognormal"], "bootstrap": 200}
    ratios = []
    for seed in range(5):
        flows = PARENT.sample(240, np.random.default_rng(seed))
        history = {
            "perception": [{"first": 1750, "last": 1949, "low": 260}],
            "intervals": [
                {"year": 1750 + n, "value": q} for n, q in enumerate(flows[:200]) if q > 260
            ],
        }
        alone, longer = (
            curve(quickly(annual(flows[200:]), **settings, **given)).loc[100]
            for given in ({}, history)
        )
        ratios.append(
            np.log(longer["upper"] / longer["lower"]) / np.log(alone["upper"] / alone["lower"])
        )
    assert max(ratios) < 1
    assert np.mean(ratios) < 0.6


def test_a_historic_peak_with_no_period_is_left_out_and_the_remedy_given():
    tables = quickly(annual(np.r_[900, PEAKS], first=1949, codes=["7"] + [""] * 40, source="usgs"))
    assert "perception = [" in failed_checks(tables)["historic_without_period"]
    plain = quickly(annual(PEAKS, source="usgs"))
    for model in ("selected", "bulletin17c"):
        assert curve(tables, model)["value"].tolist() == curve(plain, model)["value"].tolist()


def test_an_interval_in_a_period_with_no_threshold_is_a_gauged_year():
    given = {"intervals": [{"year": 1990, "low": 200, "high": 240}]}
    assert quickly(annual(PEAKS), **given)["series"]["years"][0] == 40
    period = [{"first": 1950, "last": 1990, "low": 0}]
    assert quickly(annual(PEAKS), **given, perception=period)["series"]["years"][0] == 41


def test_years_inside_a_threshold_period_are_no_gap():
    values = np.where((np.arange(40) // 10) == 1, np.nan, PEAKS)
    assert "gaps" in failed_checks(quickly(annual(values)))
    period = [{"first": 1960, "last": 1969, "low": 300}]
    assert "gaps" not in failed_checks(quickly(annual(values), perception=period))


def test_a_dated_flood_with_no_flow_inside_a_period_is_pointed_out():
    dates = np.array([f"{year}-04-01" for year in range(1949, 1990)], "datetime64[s]")
    record = annual(np.r_[np.nan, PEAKS], first=1949, dates=dates)
    tables = quickly(record, perception=[{"first": 1900, "last": 1949, "low": 300}])
    assert "1949" in failed_checks(tables)["flood_without_flow"]


def test_censoring_low_outliers_frees_the_upper_tail_from_them():
    def flood(lowest, **settings):
        record = annual(np.r_[lowest, PEAKS])
        return curve(quickly(record, families=["lognormal"], **settings)).loc[100, "value"]

    assert flood([0.5, 1]) > 1.5 * flood([8, 9])
    assert flood([0.5, 1], censor_low_outliers=True) == pytest.approx(
        flood([8, 9], censor_low_outliers=True), rel=1e-4
    )
