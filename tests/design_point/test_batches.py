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


def test_joined_points_are_distinct_and_nearest_first_in_their_own_rows():
    u = np.array([[4, 0, 0, 4, 1], [0, 5, 3, 0.1, 1]])
    status = np.array([Status.CONVERGED] * 4 + [Status.NOT_CONVERGED])
    more = Points(u, u / np.hypot(*u), np.hypot(*u), status)
    points = Points.none(2, 2, 1).joined(more, np.array([0, 1, 0, 0, 1]))
    assert points.u[:, 0].T.tolist() == [[0, 3], [4, 0]]
    assert points.found.tolist() == [[True, True], [True, False]]
    assert points.nearest.tolist() == [3, 5]
