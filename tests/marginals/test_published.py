"""Figures from the papers and from other programs."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hydrolib.analysis import analyse
from hydrolib.errors import FitWarning
from hydrolib.marginals import distribution, fit, fit_many, from_moments
from hydrolib.marginals.families import gb2
from hydrolib.marginals.measures import Measures
from hydrolib.numerics.solve import least_squares
from support import annual, corpus, curve, paper_series, shared


def reference(name):
    return pd.read_csv(shared(f"reference/{name}.csv"), dtype={"station": str})


# The FGM-exponential paper, Tables 7 to 16.
@pytest.mark.parametrize(
    ("series", "theta", "lam", "ks", "p"),
    [
        ("wheaton", 0.1015, 0.9706, 0.0827, 0.6774),
        ("terme_march", 0.0377, -1, 0.1418, 0.5158),
        ("terme_september", 0.9440, 0.7043, 0.0773, 0.9855),
        ("sefaatli_april", 0.03855, -1, 0.0536, 0.9944),
        ("sefaatli_august", 0.5748, 0.4211, 0.0617, 0.9852),
    ],
)
def test_fgm_exponential_rows(series, theta, lam, ks, p):
    values = paper_series(series)
    found = fit(values, "fgm_exponential")
    assert list(found.parameters.values()) == pytest.approx([theta, lam], abs=1e-4)
    assert Measures(fit_many([values], "fgm_exponential")).ks[0] == pytest.approx(ks, abs=1e-4)
    # The paper's p-values go with its distances as rounded, and that digit is worth 0.0004 in p.
    least, most = stats.kstwo(len(values)).sf([ks + 5e-5, ks - 5e-5]).round(4)
    assert least <= p <= most
    assert least <= round(stats.kstest(values, found.cdf, method="exact").pvalue, 4) <= most


# Its Table 5, at n = 1000: the root mean square errors of λ and θ, each from 100 samples.
@pytest.mark.parametrize(
    ("lam", "theta", "method", "errors"),
    [
        (-0.9, 0.05, "moments", (0.0683, 0.0014)),
        (-0.9, 0.05, "ml", (0.0434, 0.0013)),
        (
            -0.9,
            0.05,
            "lmoments",
            (0.0544,),
        ),  # θ is printed as 0.0010, under the least possible 0.0012
        (0.2, 5, "moments", (0.2456, 0.2411)),
        (0.2, 5, "ml", (0.0750, 0.1532)),
        (0.2, 5, "lmoments", (0.1293, 0.1927)),
    ],
)
def test_fgm_exponential_estimator_errors(lam, theta, method, errors):
    parent = distribution("fgm_exponential", **{"theta": theta, "lambda": lam})
    found = fit_many(
        parent.sample((600, 1000), np.random.default_rng(0)), "fgm_exponential", method
    ).parameters
    # The paper's moment estimators exist only for samples within the family's range.
    exists = (np.abs(found["lambda"]) < 1 - 1e-9) | (method == "ml")
    rmse = [
        np.sqrt(np.mean((found[name][exists] - truth) ** 2))
        for name, truth in (("lambda", lam), ("theta", theta))
    ]
    # An error from 100 samples is itself uncertain by 7%, so this allows three times that.
    assert rmse[: len(errors)] == pytest.approx(errors, rel=0.21)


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


def test_gumbel_from_stefanyshyns_moments():
    dnieper, stryi = from_moments("gumbel", 4692, 2632, n=213), from_moments("gumbel", 755.4, 466.5)
    assert dnieper.ppf([0.99, 0.999]) == pytest.approx([12948, 17682], abs=1)
    assert stryi.ppf([0.99, 0.999]) == pytest.approx([2219, 3058], abs=1)
    errors = dnieper.standard_errors
    assert (
        round(errors["mean"]),
        round(errors["sd"]),
        round(errors["skew"], 2),
        round(errors["cv"], 2),
    ) == (180, 128, 0.17, 0.03)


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


def test_lmoment_quantiles_match_r_lmom():
    for station, family, *expected in reference("lmoment_quantiles").to_numpy():
        peaks = corpus("usgs")[station]
        found = fit(peaks, family, "lmoments").ppf([0.01, 0.5, 0.9, 0.99, 0.999])
        assert found == pytest.approx(expected, rel=1e-4, abs=1e-4 * peaks.mean()), (
            station,
            family,
        )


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
