"""Figures from the papers and from other programs, beyond those of `floodline validate`."""

import json

import numpy as np
import pandas as pd
import pytest

from hydrolib.analysis import analyse
from hydrolib.errors import FitWarning
from hydrolib.marginals import distribution, fit, fit_many, from_moments
from hydrolib.marginals.families import gb2
from hydrolib.numerics.solve import least_squares
from support import annual, corpus, curve, paper_series, shared


def reference(name):
    return pd.read_csv(shared(f"reference/{name}.csv"), dtype={"station": str})


def test_fgm_exponential_moments_and_hazard():
    member = distribution("fgm_exponential", **{"theta": 0.1, "lambda": 0.6})
    assert member.moment(1) == pytest.approx((6 + 0.6) / (6 * 0.1))
    assert member.moment(2) == pytest.approx((36 + 17 * 0.6) / (18 * 0.1**2))
    assert member.hazard([0, 2000]) == pytest.approx([0.1 * 1.6, 0.1])


# Ordinates Q/mean of the Kritsky-Menkel curve, exceeded 0.01%, 0.1%, 1% and 50% of the time.
@pytest.mark.parametrize(
    ("cv", "ratio", "ordinates"),
    [
        (0.5, 1, [3.143, 2.765, 2.304, 0.954]),
        (0.5, 2.5, [4.444, 3.509, 2.592, 0.906]),
        (0.6, 3, [6.243, 4.554, 3.073, 0.861]),
        (0.5, 4, [5.908, 4.141, 2.745, 0.888]),
    ],
)
def test_kritsky_menkel_ordinates(cv, ratio, ordinates):
    for member in (
        from_moments("kritsky_menkel", 1, cv, cs_cv=ratio),
        from_moments("kritsky_menkel", 1, cv, ratio * cv),
    ):
        assert member.ppf([0.9999, 0.999, 0.99, 0.5]) == pytest.approx(ordinates, abs=6e-4)


@pytest.mark.parametrize("method", ["ml", "lmoments", "moments"])
def test_kritsky_menkel_with_cs_twice_cv_is_the_gamma(method):
    values = paper_series("sefaatli_april")
    fixed = fit(values, "kritsky_menkel", method, cs_cv=2)
    assert fixed.ppf(0.99) == pytest.approx(fit(values, "gamma", method).ppf(0.99), rel=1e-4)
    assert (fixed.n_parameters, fixed.reduces_to) == (2, "gamma")


def test_kritsky_menkel_is_the_lognormal_at_its_limit():
    member = from_moments("kritsky_menkel", 1, 0.5, cs_cv=3 + 0.5**2)
    assert member.ppf(0.999) == pytest.approx(
        from_moments("lognormal", 1, 0.5).ppf(0.999), rel=1e-5
    )


def test_gb2_with_chen_and_singhs_cameo_parameters():
    cameo = distribution("gb2", r1=1.12, r2=77.57, r3=2.53, beta=112_930)
    assert cameo.ppf(0.99) == pytest.approx(38_290, rel=0.002)


def test_the_cameo_entropy_fit_passes_over_a_false_near_root():
    peaks = pd.read_csv(shared("data/usgs/peaks_tables/09095500_cameo_unverified.csv"))[
        "peak_cfs"
    ].to_numpy(float)
    found = fit(peaks, "gb2", "pome")
    assert found.ppf(0.99) == pytest.approx(37_900, rel=0.015)
    assert found.reduces_to == "kritsky_menkel"

    logs = np.log(peaks)
    sd = logs.std(ddof=1)
    data = np.append((logs - logs.mean()) / sd, sd)[None]
    with np.errstate(all="ignore"):
        point, miss = least_squares(
            gb2._entropy_misses,
            np.array([[0.0], [0], [-0.3], [0.01]]),
            data,
            gb2.BOX.lower,
            (4, 2, -0.01, 4),
        )
        false = gb2._estimate(point, logs.mean(), sd, np.array([""]))
    rival = distribution(
        "gb2", **dict(zip(found.parameters, np.ravel(false.parameters), strict=True))
    )
    assert miss[0] < gb2.NEAR_ROOT
    assert rival.ppf(0.99) > 1.2 * found.ppf(0.99)
    assert rival.logpdf(peaks).sum() < found.loglik


def test_the_dsi_template():
    template = json.loads(shared("reference/dsi_template_D24A016.json").read_text())
    tables = analyse(annual(template["peaks_m3s"]), {"preset": "dsi", "bootstrap": 0})
    floods = tables["candidate_floods"].pivot(
        index="return_period", columns="family", values="value"
    )
    distances = tables["marginal_fits"].set_index("family")["ks_dsi"]
    names = {
        "normal": "normal",
        "ln2": "lognormal",
        "ln3": "lognormal3",
        "p3": "pearson3",
        "lp3": "log_pearson3",
        "gumbel": "gumbel",
    }
    for theirs, ours in names.items():
        assert floods[ours].loc[:200].tolist() == pytest.approx(
            template["quantiles_m3s"][theirs][:7], rel=0.003
        )
    # The template adds 0.01 to the normal's distance, and reads its two Pearson distances from a table.
    for theirs, added in (("normal", 0.01), ("ln2", 0), ("ln3", 0), ("gumbel", 0)):
        assert distances[names[theirs]] + added == pytest.approx(
            template["ks_dmax"][theirs], abs=5e-4
        )
    assert set(curve(tables)["family"]) == {distances.idxmin()}


def test_likelihoods_reach_the_best_known():
    best = reference("ml_best_known")
    fits = [fit_many([corpus("usgs")[row.station]], row.family) for row in best.itertuples()]
    reached = [
        not found.fault[0] and found.loglik[0] >= known - 0.01
        for found, known in zip(fits, best["loglik"], strict=True)
    ]
    assert np.mean(reached) >= 0.995


def test_the_sample_on_which_scipys_gev_diverges():
    assert fit(reference("hard_samples/gev_diverges")["value"], "gev").ppf(0.99) == pytest.approx(
        2922, abs=1
    )


def test_a_tied_minimum_has_no_useful_maximum():
    values = reference("hard_samples/tied_minimum")["value"].to_numpy()
    with pytest.warns(FitWarning, match="no maximum"):
        fit(values, "gev")
    only_gev = analyse(annual(values), {"families": ["gev"], "bootstrap": 0})
    assert curve(only_gev).loc[100, "method"] != "ml"
    assert fit(values, "gev", "lmoments").ppf(0.99) == pytest.approx(6.13, abs=0.005)
    assert 4.5 < curve(analyse(annual(values), {"bootstrap": 0})).loc[100, "value"] < 10


def test_a_weibull3_at_its_limit_is_flagged():
    with pytest.warns(FitWarning, match="runs to its limit"):
        fit(reference("hard_samples/weibull3_at_limit")["value"], "weibull3")
