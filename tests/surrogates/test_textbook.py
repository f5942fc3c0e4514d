"""The textbook's equations by themselves, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from relcore.surrogates import textbook


def test_a_fit_recovers_a_quadratic_and_a_line():
    assert textbook.bucher_bourgund(2).tolist() == [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]
    x, pairs = textbook.central_composite(2).T, [(0, 0), (1, 1), (0, 1)]
    assert np.linalg.norm(x, axis=0)[1:] == approx(2**0.5)  # in two variables, all on one circle
    assert x.T[5:].tolist() == [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    coefficients, rank = textbook.fit(
        x, 1 + 2 * x[0] - x[1] + 4 * x[1] ** 2 + 5 * x[0] * x[1], pairs
    )
    assert (*coefficients, rank) == approx((1, 2, -1, 0, 4, 5, 6))
    assert textbook.quadratic(coefficients, np.array([2, 3]), pairs) == approx(68)
    assert textbook.fit(np.array([[0.0, 1]]), np.array([2, 5]), [])[0] == approx([2, 3])


@pytest.mark.parametrize("unit", [1, -1, 1e-3])
@pytest.mark.parametrize(
    ("g_D", "t"), [(2, 1.25), (-2.5, 0.8), (9, 1.5), (-30, 0.5), (10, 0.5), (11, 0.5)]
)
def test_the_centre_moves_to_a_zero_that_is_near_and_otherwise_goes_back(unit, g_D, t):
    assert textbook.next_centre(np.array([3, 4]), 10 * unit, g_D * unit) == approx([3 * t, 4 * t])


def covariance_at(u):
    return 4 * np.exp(-(np.subtract.outer(u, u) ** 2) / 2) + 1e-9 * np.eye(len(u))


def test_the_chance_of_a_wrong_sign_is_that_of_a_simulated_margin():
    mean, std = np.array([1.0, -0.5, 0.0]), np.array([2.0, 0.25, 1.0])
    g = mean + std * np.random.default_rng(0).standard_normal((10**6, 3))
    simulated = ((g <= 0) != (mean <= 0)).mean(axis=0)
    assert textbook.chance_of_wrong_sign(mean, std) == approx(simulated, abs=2e-3)


@pytest.mark.parametrize("regions", [1, 4])
def test_the_error_is_that_of_boundaries_with_a_known_scatter(regions):
    """Each region is u > 3 + e, with its own normal e. Their average correlation is 1 / regions."""
    u, step = np.linspace(2.8, 3.2, 40_000, retstep=True)
    doubt = regions * step * norm.pdf(u) * textbook.chance_of_wrong_sign(3 - u, 0.005)
    error = textbook.surrogate_error(doubt[u > 3].sum(), doubt[u < 3].sum(), 1 / regions)
    e = 0.005 * np.random.default_rng(0).standard_normal((10**5, regions))
    off = (norm.sf(3 + e) - norm.sf(3)).sum(axis=1)
    assert error == approx(abs(np.quantile(off, [0.025, 0.975])), rel=0.03)


def test_doubt_on_one_side_widens_that_side_and_errors_never_cancel_altogether():
    below, above = textbook.surrogate_error(1.0, 3.0, 1.0)
    assert (below, above) == approx((4 * 2.4565, 4 * 2.4565 + 2), rel=1e-4)
    assert textbook.surrogate_error(3.0, 1.0, 1.0) == approx([above, below])
    assert textbook.surrogate_error(2.0, 2.0, 0.0) == approx([below * 0.1**0.5] * 2)


def test_the_two_errors_add_as_squares_and_stay_probabilities():
    assert textbook.interval(0.5, np.array([0.03, 0.0]), 0.04 / 1.96) == approx(
        (0.45, 0.54), rel=1e-4
    )
    assert textbook.interval(0.5, np.array([0.6, 0.7]), 0) == (0, 1)


def test_a_batch_is_what_conditioning_on_each_candidate_in_turn_would_choose():
    rng = np.random.default_rng(1)
    K, doubt, chosen = covariance_at(rng.uniform(-4, 4, 15)), rng.uniform(size=15), []

    def left(runs):
        known = K[:, runs] @ np.linalg.solve(K[np.ix_(runs, runs)], K[runs])
        return doubt @ np.sqrt(np.diag(K - known).clip(0))

    for _ in range(5):
        chosen.append(min(set(range(15)) - set(chosen), key=lambda k: left([*chosen, k])))
    assert textbook.most_telling(K, doubt, 5) == chosen
    assert sorted(textbook.most_telling(K, doubt, 99)) == list(range(15))


def test_leaving_one_out_is_refitting_without_it():
    u = np.array([-2.0, -0.5, 0.3, 1.5, 3.0])
    K, g = covariance_at(u), np.sin(u) + 1
    miss, std = textbook.leave_one_out(np.linalg.inv(K), g)
    for k in range(5):
        rest = np.arange(5) != k
        w = np.linalg.solve(K[np.ix_(rest, rest)], K[rest, k])
        assert (miss[k], std[k] ** 2) == approx((g[k] - w @ g[rest], K[k, k] - w @ K[rest, k]))
