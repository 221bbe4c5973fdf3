import numpy as np
import pytest
from scipy import stats

from hydrolib.copulas import copula
from hydrolib.copulas.family import COPULAS
from hydrolib.errors import FitError
from hydrolib.joint import JointModel, fit_uniform_moments, rank_combinations
from hydrolib.joint.uniform_moments import uniformity_test
from hydrolib.marginals import distribution
from hydrolib.validation.sources.ciuiu import BUDAPEST

PEAK, VOLUME = BUDAPEST.peak, BUDAPEST.volume
MIDDLE = 50


# Computed from the paper's model by root finding, apart from this code.
@pytest.mark.parametrize(
    ("kind", "point"),
    [("and", (7496.53, 2979.51)), ("kendall", (7755.79, 3294.00)), ("or", (9338.25, 5255.83))],
)
def test_budapests_isolines_on_the_diagonal(kind, point):
    line = BUDAPEST.isoline(kind, 100)
    assert (line.peak[MIDDLE], line.volume[MIDDLE]) == pytest.approx(point, rel=1e-4)
    assert BUDAPEST.return_period(kind, *point) == pytest.approx(100, rel=1e-4)


def test_budapests_other_figures():
    assert BUDAPEST.probability("and", PEAK.ppf(0.99), VOLUME.ppf(0.99)) == pytest.approx(
        0.00057147, rel=1e-4
    )
    assert BUDAPEST.copula.kendall(0.939028) == pytest.approx(0.99, abs=1e-6)


@pytest.mark.parametrize("name", COPULAS)
@pytest.mark.parametrize("kind", ["and", "or", "kendall"])
def test_every_point_has_its_return_period_and_the_events_are_in_order(name, kind):
    model = JointModel(PEAK, VOLUME, copula(name, *COPULAS[name].typical))
    for period in (2, 10_000):
        line = model.isoline(kind, period)
        assert model.return_period(kind, line.peak[::10], line.volume[::10]) == pytest.approx(
            period, rel=1e-3
        )
        assert (np.diff(line.peak) <= 1e-3).all()
        assert (np.diff(line.volume) >= -1e-3).all()
        peaks, volumes = np.array(list(line.events.values())).T
        assert model.return_period(kind, peaks, volumes) == pytest.approx(period, rel=1e-3)
        assert model.density(peaks[0], volumes[0]) >= line.density.max() * (1 - 1e-6)
        assert peaks[1] > peaks[2]
        assert volumes[2] > volumes[1]


def test_isolines_draw_smoothly_at_ten_thousand_years():
    for kind in ("and", "or", "kendall"):
        line = JointModel(PEAK, VOLUME, copula("gumbel", 4)).isoline(kind, 10_000)
        x, y = np.diff(line.peak) / np.ptp(line.peak), np.diff(line.volume) / np.ptp(line.volume)
        assert np.hypot(x, y).max() < 0.08
        assert np.abs(np.diff(np.arctan2(y, -x))).max() < np.radians(15)


def test_the_led_events_hold_ninety_percent_of_a_known_density():
    """Independent exponentials have an `and` line that is straight and evenly dense."""
    unit = distribution("exponential", scale=1)
    events = JointModel(unit, unit, copula("independence")).isoline("and", 100).events
    assert np.array(events["peak_led"]) / np.log(100) == pytest.approx([0.95, 0.05], abs=0.015)


@pytest.mark.parametrize(
    "rate", [{}, {"flood_share": 0.7}, {"events_per_year": 3.0, "threshold": 500.0}], ids=str
)
@pytest.mark.parametrize("name", ["gumbel", "survival_clayton", "plackett"])
def test_simulated_years_exceed_each_isoline_as_often_as_it_says(name, rate):
    model, rng, years = (
        JointModel(PEAK, VOLUME, copula(name, *COPULAS[name].typical), **rate),
        np.random.default_rng(0),
        150_000,
    )
    counts = (
        rng.poisson(3, years)
        if "threshold" in rate
        else rng.random(years) < rate.get("flood_share", 1)
    )
    year = np.repeat(np.arange(years), counts)
    peaks, volumes = model.sample(len(year), rng)

    def level(peak, volume):
        return model.copula.cdf(PEAK.cdf(peak - model.threshold), VOLUME.cdf(volume))

    beyond = {
        "and": lambda p, v: (peaks > p) & (volumes > v),
        "or": lambda p, v: (peaks > p) | (volumes > v),
        "kendall": lambda p, v: level(peaks, volumes) > level(p, v),
    }
    for kind, period in [(kind, period) for kind in beyond for period in (2, 50)]:
        line = model.isoline(kind, period)
        for point in (20, 50, 70):
            seen = len(np.unique(year[beyond[kind](line.peak[point], line.volume[point])]))
            assert stats.binomtest(seen, years, 1 / period).pvalue > 1e-4, (kind, period)


def test_the_volume_given_a_peak_is_a_bivariate_lognormals():
    model = JointModel(
        distribution("lognormal", mu=5, sigma=0.4),
        distribution("lognormal", mu=3, sigma=0.6),
        copula("gaussian", 0.8),
    )
    given = stats.lognorm(0.6 * np.sqrt(1 - 0.8**2), scale=np.exp(3 + 0.8 * 0.6 * 2))
    assert model.expected_volume(np.exp(5 + 0.4 * 2)) == pytest.approx(given.mean(), rel=1e-5)
    assert model.volume_given_peak(np.exp(5.8), [0.05, 0.5]) == pytest.approx(
        given.ppf([0.05, 0.5])
    )


def test_a_return_period_shorter_than_the_time_between_floods_is_refused():
    with pytest.raises(FitError, match="too rare"):
        JointModel(PEAK, VOLUME, BUDAPEST.copula, flood_share=0.3).isoline("and", 2)


def test_uniform_moments_fits_the_papers_model_to_its_own_floods():
    rng = np.random.default_rng(1)
    found = fit_uniform_moments(*BUDAPEST.sample(85, rng), "gpd", "gpd", "frank", rng)
    assert found.objective < 0.00097  # the paper's best
    assert found.chi2_p > 0.01
    assert found.model.peak.ppf(0.5) == pytest.approx(PEAK.ppf(0.5), rel=0.1)


def test_the_ranking_puts_an_exponential_peak_last_as_the_paper_does():
    rng = np.random.default_rng(2)
    ranked = rank_combinations(
        *BUDAPEST.sample(85, rng), rng, ["exponential", "gpd"], ["frank", "fgm"]
    )
    assert ranked["peak_family"].tolist()[:4] == ["gpd", "gpd", "exponential", "exponential"]
    assert ranked["reason"][4:].str.contains("Archimedean").all()


def test_the_uniformity_test_merges_classes_to_five_values():
    # Ten values in each of the first five classes of twenty, and one in each of the rest.
    uniform = np.r_[np.repeat(np.arange(5), 10), np.arange(5, 20)] / 20 + 0.01
    expected = stats.chisquare([10] * 5 + [5] * 3, [3.25] * 5 + [16.25] * 3, ddof=3)
    assert uniformity_test(uniform, fitted=3) == pytest.approx(
        (expected.statistic, 4, expected.pvalue)
    )
