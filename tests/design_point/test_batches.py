"""Many searches side by side."""

import numpy as np
from pytest import approx

import relcore as rc
from relcore.design_point.local_search import Settings, search
from relcore.design_point.points import Points, Status
from relcore.limit_state.evaluation import LimitState

PLANE = rc.Model(dict.fromkeys("ab", rc.Normal(mean=0, std=1)))


def test_a_batch_of_searches_gives_what_each_gives_alone():
    def g(a, b, kappa):
        return 3 + kappa * (a - 1) ** 2 / 2 - b

    kappas = np.array([0, 0.1, 5, -0.1])  # the third needs its steps shortened, and ends last
    state = LimitState(g, PLANE, {"kappa": kappas})
    together = search(state, np.zeros((2, 4)), np.arange(4), Settings())
    a = np.linspace(-3, 3, 600_001)
    nearest = [np.hypot(a, g(a, 0, kappa)).min() for kappa in kappas]
    assert together.beta == approx(nearest, abs=1e-5)
    for k, kappa in enumerate(kappas):
        alone = search(LimitState(g, PLANE, {"kappa": kappa}), np.zeros((2, 1)), 0, Settings())
        assert alone.u[:, 0] == approx(together.u[:, k], abs=1e-12)


def test_joined_points_are_distinct_and_nearest_first():
    def point(*u):
        return Points.at(np.array(u), np.hypot(*u), Status.CONVERGED)

    points = point(4.0, 0).joined(point(0, 3.0)).joined(point(4.0, 0.1)).joined(Points.none(2, 1))
    assert points.u.T.tolist() == [[0, 3], [4, 0]]
    assert points.nearest == 3
