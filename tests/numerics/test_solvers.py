import numpy as np
import pytest
from scipy import special

from hydrolib.numerics.maximise import Box, by_differences, maximise
from hydrolib.numerics.montecarlo import bootstrap_p
from hydrolib.numerics.solve import invert, least_squares
from hydrolib.numerics.special import gamma_shape, log_gamma_ratio, stirling_error


def test_maximise_finds_each_rows_own_peak_or_stops_at_the_box():
    def bowl(point, centres):
        a, b = point - centres.T
        return -(a * a + a * b + b * b)

    box = Box((-2, -2), (2, 2), (1, 1))
    with np.errstate(all="ignore"):
        found = maximise(
            by_differences(bowl, box), np.zeros((2, 2)), np.array([[1.0, -1], [3, 0]]), box
        )
    # With a held at 2, one short of its centre, the best b is a half above its own.
    assert found.point.ravel() == pytest.approx([1, 2, -1, 0.5], abs=1e-4)
    assert found.converged.all()
    assert found.at_upper.tolist() == [[False, True], [False, False]]


def test_invert_works_on_rising_and_falling_functions():
    targets = np.array([1e-6, 0.3, 0.999])
    assert invert(special.ndtr, targets, -9.0, 9.0) == pytest.approx(
        special.ndtri(targets), abs=1e-10
    )
    assert invert(lambda x: np.exp(-x), targets, 0.0, 40.0) == pytest.approx(-np.log(targets))


def test_least_squares_tells_a_root_from_a_near_miss():
    def residuals(point, wanted):
        return np.array([point[0] + point[1], point[0] * point[1]]) - wanted.T

    start = np.array([[3.0, 3.0], [0.5, 0.5]])
    point, miss = least_squares(residuals, start, np.array([[5.0, 6], [1, 6]]), (0, 0), (9, 9))
    assert point[:, 0] == pytest.approx([3, 2])
    assert miss[0] < 1e-9 < 1 < miss[1]


def test_gamma_helpers_agree_with_their_definitions():
    a = np.array([0.02, 0.7, 5.0, 19.9, 20.1, 300.0])
    assert gamma_shape(np.log(a) - special.psi(a)) == pytest.approx(a, rel=1e-6)
    stirling = (a - 0.5) * np.log(a) - a + 0.5 * np.log(2 * np.pi)
    assert stirling_error(a) == pytest.approx(special.gammaln(a) - stirling, abs=1e-11)
    assert np.exp(log_gamma_ratio(a, np.array(2.0))) == pytest.approx((a + 1) / a)


@pytest.mark.parametrize(("observed", "replicates", "p"), [(0.5, 40, 21 / 41), (2.0, 200, 1 / 201)])
def test_a_bootstrap_test_stops_early_only_when_the_answer_is_plain(observed, replicates, p):
    asked = []

    def simulate(count):
        asked.append(count)
        return np.linspace(0, 1, count)

    assert bootstrap_p(observed, simulate) == pytest.approx(p)
    assert sum(asked) == replicates
