"""Design points that a local search misses, and the notes on them."""

import math
import warnings

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import relcore as rc

Z = rc.Normal(mean=0, std=1)
SIX, PLANE = rc.Model(dict.fromkeys("abcxyz", Z)), rc.Model({"a": Z, "b": Z})


def group_and_plane(a, b, c, x, y, z, unit):
    """The two modes are independent, so Pf is Phi(-2.2)^3 + Phi(-5.5), to six digits."""
    return np.minimum(unit * (2.2 - np.min([a, b, c], axis=0)), 5.5 - (x + y + z) / 3**0.5)


def test_nor_does_the_nearest_point():
    with pytest.warns(
        rc.ReliabilityWarning, match="In 5 of 5 problems: The design point is on a corner"
    ):
        result = rc.form(group_and_plane, SIX, parameters={"unit": [1e-7, 1e-3, 1, 1e3, 1e7]})
    assert result.beta == approx(2.2 * math.sqrt(3), abs=0.003)


@pytest.mark.parametrize("members", [3, 4, 5, 6])
def test_a_group_behind_a_plane_is_met_on_a_diagonal(members):
    def g(a, **x):
        return np.minimum(4.6 - a, 1e6 * (1.4 - np.min(list(x.values()), axis=0)))

    with pytest.warns(rc.ReliabilityWarning, match="corner"):
        result = rc.form(g, rc.Model(dict.fromkeys("abcdefg"[: members + 1], Z)))
    assert result.beta == approx(1.4 * math.sqrt(members), abs=0.003)


def test_two_skewed_loads_get_a_note_on_curvature():
    """FORM gives half of the 3.59e-5 that sampling does."""
    load = rc.Gumbel(mean=80, cov=0.3)
    model = rc.Model({"R": rc.Lognormal(mean=400, cov=0.08), "Q": load, "S": load})
    with warnings.catch_warnings(action="ignore"):
        assert "so curved" in rc.form(lambda R, Q, S: R - Q - S, model).notes[-1]


def test_fifty_yearly_loads_are_fifty_design_points():
    R, S = rc.Lognormal(mean=30, std=1.5), rc.Gumbel(mean=10, std=1.5)
    model = rc.Model({"R": R} | {f"S{i}": S for i in range(50)})
    exact, _ = integrate.quad(lambda r: R.pdf(r) * (1 - S.cdf(r) ** 50), 15, 45, epsabs=0)

    def g(R, **S):
        return R - np.max(list(S.values()), axis=0)

    assert rc.importance_sampling(g, model, rng=0).pf == approx(exact, 0.08)
    with pytest.warns(rc.ReliabilityWarning, match="Other design points"):
        assert len(rc.form(g, model).other_points) == 49


def test_a_failure_that_no_search_can_explain_reaches_the_result():
    """A pass or a fail gives no slope, and 25 variables are too many to search without one."""

    def g(x0, x1, **rest):
        return np.where(x1 > 4.1, -1, 4 - x0 + 0 * sum(rest.values()))

    with pytest.warns(rc.ReliabilityWarning, match="no design point explains"):
        rc.form(g, rc.Model({f"x{i}": Z for i in range(25)}))


def test_a_cap_on_the_search_reaches_the_result(monkeypatch):
    monkeypatch.setattr("relcore.design_point.further_points.CLOSE", (1, 2, 0))
    model = rc.Model({f"x{i}": Z for i in range(60)})
    with pytest.raises(rc.ConvergenceError, match="more design points than were listed"):
        rc.importance_sampling(lambda **x: 4 - np.max(list(x.values()), axis=0), model, rng=0)


def test_the_nearer_of_two_overlapping_groups_is_found_by_the_closer_look():
    """Any five of seven members. The weakest five are the nearest corner."""
    margins = np.array([2.1, 1.8, 1.5, 1.5, 2.3, 2.4, 2.1])

    def g(**x):
        return np.sort(margins[:, None] - np.array(list(x.values())), axis=0)[4]

    with pytest.warns(rc.ReliabilityWarning):
        result = rc.form(g, rc.Model({f"x{i}": Z for i in range(7)}))
    assert result.beta == approx(np.linalg.norm(np.sort(margins)[:5]), abs=0.003)


def test_a_tie_is_a_corner():
    R = rc.Lognormal(mean=100, std=12)
    with pytest.warns(rc.ReliabilityWarning, match="corner"):
        result = rc.form(lambda a, b: np.maximum(a, b) - 77, rc.Model({"a": R, "b": R}))
    assert result.status == "corner"
