"""The textbook's equations by themselves, against closed forms."""

import numpy as np
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore.design_point import textbook


def test_fosm_gives_the_moments_of_a_correlated_difference():
    rho = np.array([[1, 0.5], [0.5, 1]])
    found = textbook.fosm(
        lambda x: x[0] - 2 * x[1], np.array([30, 5.0]), np.array([4, 1.5]), rho, 1e-3
    )
    assert found[:3] == approx((20 / 13**0.5, 20, 13**0.5))  # 16 + 9 - 2 * 0.5 * 4 * 3
    assert found[3] == approx([4, -3])


def test_one_hlrf_step_finds_a_plane_from_anywhere():
    u = np.array([[0.0, 7, -1], [0, 2, 5]])
    plane = 10 - 3 * u[0] + 4 * u[1], np.tile([[-3.0], [4]], 3)
    alpha, beta, error = textbook.hlrf(lambda u: plane, u, tolerance=1e-9, iterations=1)
    assert error == approx([2, 6.8 / 53**0.5, 6.6])  # across, along as an angle, and across
    assert beta == approx([2, 2, 2])
    assert approx(np.tile([0.6, -0.8], (3, 1))) == alpha.T


def test_the_iteration_finds_the_nearest_point_of_a_circle():
    """Failure is a disc of radius 10 about (5, 12), which is 13 from the origin."""
    centre, visited = np.array([[5.0], [12]]), []

    def linearise(u):
        visited.append(u)
        return ((u - centre) ** 2).sum(axis=0) - 100, 2 * (u - centre)

    alpha, beta, _ = textbook.hlrf(linearise, np.array([[1.0], [0]]), 1e-9, 100)
    assert (*alpha[:, 0], *beta) == approx((5 / 13, 12 / 13, 3))
    assert len(visited) < 30


def test_form_takes_the_textbooks_first_step_and_ends_where_it_does():
    visited = []

    def g(a, b):
        return 3 - a - b / 2 + 0.1 * a * b

    def linearise(u):
        visited.append(u[:, 0])
        return g(*u), 0.1 * u[::-1] - [[1], [0.5]]

    alpha, beta, _ = textbook.hlrf(linearise, np.zeros((2, 1)), 1e-9, 100)
    result = rc.form(g, rc.Model(dict.fromkeys("ab", rc.Normal(mean=0, std=1))))
    assert result.history.u[1] == approx(visited[1], abs=1e-6)
    assert result.beta == approx(beta[0])
    assert result.u == approx(beta * alpha[:, 0], abs=1e-3)


def test_the_curvatures_of_a_turned_paraboloid():
    turn, kappa = stats.special_ortho_group.rvs(3, random_state=1), np.array([-0.1, 0.4])

    def g(u):
        v, *w = np.moveaxis(turn @ u, -2, 0)
        return 7 * (3 + (kappa[0] * w[0] ** 2 + kappa[1] * w[1] ** 2) / 2 - v)

    (found,), (directions,) = textbook.principal_curvatures(g, 3 * turn[:1].T, turn[:1].T, 0.01)
    assert found == approx(kappa)
    assert abs(turn[1:] @ directions) == approx(np.eye(2), abs=1e-8)
    psi, beta = stats.norm.pdf(3) / ndtr(-3), np.array([3.0])
    assert np.exp(textbook.breitung(beta, kappa[None])) == approx(ndtr(-3) / (0.7 * 2.2) ** 0.5)
    expected = ndtr(-3) / ((1 - 0.1 * psi) * (1 + 0.4 * psi)) ** 0.5
    assert np.exp(textbook.hohenbichler(beta, kappa[None])) == approx(expected)
