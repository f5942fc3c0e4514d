"""Each formula against a value found another way. `make mutate` runs these, so keep them quick."""

import math
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

import relcore as rc

PAIR, CHAIN = rc.Arrangement.k_out_of_n(2, 2), rc.Arrangement.k_out_of_n(1, 2)


def phi(z):
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def integral(f, low, high, points=None):
    return quad(f, low, high, points=points, epsabs=0, epsrel=1e-12, limit=200)[0]


@cache
def both(first, second, rho):
    """P(X > first and Y > second), by conditioning on X and scipy's adaptive quadrature."""
    spread = math.sqrt(1 - rho**2)
    return integral(lambda x: phi(x) * ndtr((rho * x - second) / spread), first, first + 12)


def test_simple_bounds_by_hand():
    beta = -ndtri([0.1, 0.3, 0.2])
    assert_allclose(rc.simple_bounds(beta), (0.3, 1 - 0.9 * 0.7 * 0.8))
    assert_allclose(rc.simple_bounds(beta, 0.5), (0.3, 1 - 0.9 * 0.7 * 0.8))
    assert_allclose(rc.simple_bounds(beta, -0.1), (0.3, 0.6))
    assert_allclose(rc.simple_bounds(beta, -0.1).beta, -ndtri([0.6, 0.3]))
    assert rc.simple_bounds([-1, -1], -0.5).upper == 1


def test_ditlevsens_bounds_of_independent_modes_by_hand():
    """With p = 0.5, 0.4, 0.3, 0.2, likeliest first; the last term of the lower bound is cut off."""
    bounds = rc.ditlevsen_bounds(-ndtri([0.3, 0.5, 0.2, 0.4]), 0)
    assert_allclose(bounds, (0.5 + 0.4 * 0.5 + 0.3 * 0.1 + 0, 0.5 + (0.4 + 0.3 + 0.2) * 0.5))
    assert rc.ditlevsen_bounds([0] * 5, 0).upper == 1


@pytest.mark.parametrize("listed", [(0, 1, 2, 3), (3, 2, 1, 0), (2, 0, 3, 1)])
def test_ditlevsens_bounds_term_by_term(listed):
    """Modes 2 and 3 overlap most with mode 1, which is neither the first nor always the last."""
    beta = np.array([1.0, 1.2, 1.4, 1.6])
    rho = np.array([[1, 0.3, 0.1, 0.2], [0.3, 1, 0.8, 0.7], [0.1, 0.8, 1, 0.5], [0.2, 0.7, 0.5, 1]])
    p = ndtr(-beta)
    pij = {(i, j): both(beta[i], beta[j], rho[i, j]) for i in range(4) for j in range(i)}
    lower = p[0] + sum(max(p[i] - sum(pij[i, j] for j in range(i)), 0) for i in (1, 2, 3))
    upper = p.sum() - pij[1, 0] - pij[2, 1] - pij[3, 1]
    found = rc.ditlevsen_bounds(beta[list(listed)], rho[np.ix_(listed, listed)])
    assert_allclose(found, (lower, upper), rtol=1e-9)


def test_of_equally_likely_modes_the_least_correlated_comes_first():
    """Three independent modes and a fourth that leans on them all. Put last, it adds nothing."""
    rho = np.eye(4)
    rho[0, 1:] = rho[1:, 0] = 0.55
    p, shared = ndtr(-1), both(1, 1, 0.55)
    assert_allclose(
        rc.ditlevsen_bounds([1] * 4, rho), (3 * p - 3 * p**2, 4 * p - 2 * p**2 - shared)
    )


@pytest.mark.parametrize("rho", [-0.6, 0, 0.6])
def test_the_hand_bounds_of_two_modes(rho):
    """Ditlevsen (1979), with sqrt(1 - rho^2) = 0.8; independent modes need no bracket."""
    p1 = ndtr(-1.5) * ndtr(-(2 - rho * 1.5) / (0.8 if rho else 1))
    p2 = ndtr(-2) * ndtr(-(1.5 - rho * 2) / (0.8 if rho else 1))
    most, least = {-0.6: (min(p1, p2), 0), 0: (p1, p1), 0.6: (p1 + p2, max(p1, p2))}[rho]
    total = ndtr(-1.5) + ndtr(-2)
    assert_allclose(rc.ditlevsen_bounds([2, 1.5], rho, pairs="hand"), (total - most, total - least))


@pytest.mark.parametrize("pairs", ["exact", "hand"])
def test_modes_that_are_one_event_fail_as_the_weakest(pairs):
    assert_allclose(rc.ditlevsen_bounds([3, 2, 2], 1, pairs=pairs), ndtr(-2))
    assert_allclose(rc.ditlevsen_bounds([2, 2], 1, pairs=pairs), ndtr(-2))


def test_the_risk_of_an_independent_pair_by_hand():
    beta = -ndtri([0.1, 0.2])
    found = rc.risk(beta, 0, PAIR, direct=[30, 40], indirect=1000)
    assert_allclose([found.direct, found.indirect, found.total], [[3, 8], [20, 20], [23, 28]])
    assert_allclose(rc.risk(beta, 0, CHAIN, direct=10, indirect=1000).total, [101, 202])
    batch = rc.risk(-ndtri([[0.1, 0.3], [0.2, 0.5]]), 0, PAIR, direct=[30, 40], indirect=1000)
    assert_allclose(batch.total, [[23, 9 + 150], [28, 20 + 150]])


def test_the_redundancy_of_correlated_pairs_against_quadrature():
    beta = np.array([[2.0, 3.5], [2.4, 2.7]])  # two problems, one to a column
    together = np.array([both(2.0, 2.4, 0.5), both(3.5, 2.7, 0.5)])
    damage = {"any": -ndtri(ndtr(-beta).sum(axis=0) - together), "weakest": [2, 2.7]}
    for damaged, index in (damage | {0: beta[1], 1: beta[0]}).items():
        found = rc.redundancy_index(beta, 0.5, PAIR, damaged=damaged)
        assert_allclose(found, -ndtri(together) - index)
    assert rc.redundancy_index([2, 3], 0.5, CHAIN) == 0


def test_independent_girders_by_hand():
    p, beta = 0.1, -ndtri(0.1)
    assert_allclose(rc.adjacent_girders(beta, 0, girders=3).pf, 2 * p**2 - p**3)
    separate = rc.adjacent_girders(beta, 0, girders=4, overlapping=False)
    assert_allclose(separate.pf, 1 - (1 - p**2) ** 2)
    two_step = rc.adjacent_girders(beta, 0, girders=5, level=3, mode_correlation=0)
    assert_allclose(two_step.pf, 1 - (1 - p**3) ** 3)


@pytest.mark.parametrize(
    ("first", "second", "rho"),
    [
        (3, 3, 0.6),
        (8, 5, -0.3),
        (7, -7, -0.9),
        (2, -2.001, 0.95),
        (-1, -2, -0.5),
        (25, -3, 0.01),
        (20, 21, 0.9),
        (2, 1, -0.99),
    ],
)
def test_the_bivariate_normal_against_quadrature(first, second, rho):
    found = rc.bivariate_normal_cdf(-first, -second, rho)
    assert_allclose(found, both(first, second, rho), rtol=1e-11)


def test_the_bivariate_normal_in_closed_form():
    """Sheppard's formula at the origin, and the two ends of the correlation."""
    rho = np.array([-1, -1 + 1e-12, -0.5, 0, 0.7, 1 - 1e-12, 1])
    assert_allclose(rc.bivariate_normal_cdf(0, 0, rho), np.arccos(-rho) / 2 / np.pi, rtol=1e-11)
    assert_allclose(rc.bivariate_normal_cdf([1, -1], 0.5, -1), [ndtr(1) - ndtr(-0.5), 0])
    assert list(rc.bivariate_normal_cdf([-3, np.inf], [-3, -2], 1)) == [ndtr(-3), ndtr(-2)]


def test_the_bivariate_normal_over_a_grid_too_large_for_one_block():
    """Without correlation it is a product. With any, Y falls on one side of k or the other."""
    h, k = np.linspace(-25, 8, 50)[:, None], np.linspace(-24, 9, 45)
    assert_allclose(rc.bivariate_normal_cdf(h, k, 0), ndtr(h) * ndtr(k), rtol=1e-11)
    h, k, rho = h[::5], k[::4], np.array([0.3, 0.9, 0.9999])[:, None, None]
    sides = rc.bivariate_normal_cdf(h, k, rho) + rc.bivariate_normal_cdf(h, -k, -rho)
    assert_allclose(sides / ndtr(h), 1, rtol=1e-11)


@pytest.mark.parametrize("rho", [0.05, 0.4, 0.6, 0.9, 0.9999])
def test_equally_correlated_elements_against_quadrature(rho):
    """Dunnett and Sobel's integral by scipy's adaptive rule, for three problems in one batch."""
    beta = np.array([[3.0, 3.3, 2.6], [-1.0, 0.2, 0.2], [11.0, 9.0, 10.0]])

    def all_fail(row):
        def density(t):
            return phi(t) * ndtr((rho**0.5 * t - row) / (1 - rho) ** 0.5).prod()

        step = row.max() / rho**0.5
        return integral(density, -10, 25, [t for t in (step - 0.1, step, step + 0.1) if t < 25])

    exact = [all_fail(row) for row in beta]
    assert_allclose(rc.parallel(beta.T, rho).pf, exact, rtol=1e-9)
    assert_allclose(rc.parallel(beta[1], rho).pf, exact[1], rtol=1e-9)


def test_many_elements_that_fail_together_only_under_an_extreme_common_cause():
    """The integrand of Dunnett and Sobel peaks at t = 20, twice as far out as any one index."""
    exact = integral(lambda t: phi(t) * ndtr((0.28 * t - 10) / 0.96) ** 16, 10, 30)
    assert_allclose(rc.parallel([10] * 16, 0.28**2).pf, exact, rtol=1e-9)


def test_a_batch_of_pairs_too_large_for_one_block_against_the_bivariate_normal():
    beta = np.linspace([1, 4], [5, 2], 200).T
    assert_allclose(rc.parallel(beta, 0.3).pf, rc.bivariate_normal_cdf(*-beta, 0.3), rtol=1e-9)


def test_equally_correlated_elements_in_closed_form():
    """At rho = 1/2, n elements of index zero all fail with probability 1 / (n + 1)."""
    assert_allclose(rc.parallel([0] * 9, 0.5).pf, 0.1, rtol=1e-10)
    assert_allclose(rc.parallel([1, 2, 3], 0).pf, ndtr([-1, -2, -3]).prod())
    assert_allclose(rc.series([3.3, 2.2, 4.1], 1).pf, ndtr(-2.2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.ditlevsen_bounds([2, 3], 0, pairs="table"), "pairs must be"),
        (lambda: rc.redundancy_index([2, 3], 0, PAIR, damaged=2), "from 0 to 1"),
        (lambda: rc.risk([2, 3], 0, PAIR, direct=1, indirect=[1, 2]), "indirect one number"),
        (lambda: rc.risk([2, 3], 0, "series", direct=1, indirect=1), "Arrangement of 2"),
        (lambda: rc.adjacent_girders(3, 0, girders=5, overlapping=False), "do not divide"),
        (lambda: rc.bivariate_normal_cdf(0, 0, 1.1), "between -1 and 1"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
