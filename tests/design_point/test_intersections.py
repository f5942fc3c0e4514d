"""Modes that fail together: in a thin wedge, or where their surfaces have bent."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore import solvers

Z = rc.Normal(mean=0, std=1)
PLANE = rc.Model({"a": Z, "b": Z})
BOTH = rc.Arrangement.k_out_of_n(2, 2)
GRID = np.linspace(-10, 10, 20001)
WEIGHTS = stats.norm.pdf(GRID) / 1000


@pytest.mark.parametrize("dt", [1e-2, 1e-4, 5e-5, 1e-5, 1e-6])
def test_the_outcrossing_rate_is_rices(dt):
    load = rc.Normal(mean=3, std=0.5)
    model = rc.Model(
        {"R": rc.Normal(mean=5, std=0.3), "A": load, "B": load},
        {("A", "B"): np.exp(-((dt / 10) ** 2))},
    )
    modes = {"now": lambda R, A: A - R, "next": lambda R, B: R - 0.01 * dt - B}
    speed = 0.5 * np.sqrt(2) / 10
    mean_approach = speed * stats.norm.pdf(0.01 / speed) + 0.01 * ndtr(0.01 / speed)
    rice = stats.norm.pdf(0, 2, np.hypot(0.3, 0.5)) * mean_approach
    assert rc.system_form(modes, model, BOTH).pf / dt == approx(rice, rel=0.005)


@pytest.mark.parametrize(
    ("gap", "closed_by"), [(1e-8, 5), (1e-12, -3), (1e-12, 0), (1e-12, 5), (1e-14, 0)]
)
def test_a_thin_wedge_equals_the_bivariate_integral(gap, closed_by):
    beta = 3 + closed_by * np.sqrt(2 * gap)
    exact = rc.bivariate_normal_cdf(3, -beta, gap - 1)
    assert rc.parallel([-3, beta], gap - 1).pf == approx(exact, rel=0.01, abs=0)
    matrix = np.eye(3)
    matrix[0, 1] = matrix[1, 0] = gap - 1
    assert rc.parallel([-3, beta, 1], matrix).pf == approx(exact * ndtr(-1), rel=0.01, abs=0)


def parabolas(c):
    """Two modes in different units, and their joint probability on a fine grid."""
    modes = {"1": lambda a, b: 2.5 - a + c * b**2, "2": lambda a, b: 1e3 * (2.5 - b + c * a**2)}
    a = np.linspace(-10, 10, 1500)[:, None]
    both = (modes["1"](a, a.T) <= 0) & (modes["2"](a, a.T) <= 0)
    mass = stats.norm.pdf(a[:, 0]) * 20 / 1499
    return modes, PLANE, mass @ both @ mass


SQUARE = rc.Model(dict.fromkeys("ab", rc.Uniform(lower=-1, upper=1)))
TRIANGLE = {"1": lambda a, b: 0.1 - 0.2 * a - b, "2": lambda a, b: 0.1 - 0.2 * a + b}
FACING = {"1": lambda a, b: 2 - a - 0.2 * b**2, "2": lambda a, b: 2 + a - 0.2 * b**2}


@pytest.mark.parametrize(
    ("modes", "model", "exact"),
    [
        (TRIANGLE, SQUARE, 0.0125),  # its area over the square's
        (FACING, PLANE, WEIGHTS @ np.maximum(2 * ndtr(0.2 * GRID**2 - 2) - 1, 0)),
        parabolas(0.04),
        parabolas(-0.12),
    ],
)
def test_curved_surfaces_draw_a_warning_and_sampling_gives_their_probability(modes, model, exact):
    with pytest.warns(rc.ReliabilityWarning, match="bend before they meet|never fail together"):
        planes = rc.system_form(modes, model, BOTH)
    assert (planes.interval, planes.error) == (None, None)
    assert abs(planes.pf / exact - 1) > 0.3
    assert rc.failure_probability(modes, model, arrangement=BOTH, rng=0).pf == approx(exact, 0.04)


@pytest.mark.parametrize(("k", "n"), [(2, 2), (2, 4), (6, 6)])
def test_ordinary_members_keep_their_planes_in_silence(k, n):
    R, S = rc.Lognormal(mean=100, cov=0.15), rc.Gumbel(mean=45, cov=0.25)
    model = rc.Model({f"R{i}": R for i in range(n)} | {"S": S})
    modes = {f"R{i}": lambda i=i, **x: x[f"R{i}"] - x["S"] for i in range(n)}
    arrangement = rc.Arrangement.k_out_of_n(k, n)
    result = rc.system_form(modes, model, arrangement)
    planes = rc.system([m.beta for m in result.modes.values()], result.correlation, arrangement)
    exact = WEIGHTS @ stats.binom.sf(k - 1, n, R.cdf(S.from_standard(GRID)))
    assert (result.pf, result.notes) == (approx(planes.pf, rel=1e-3), ())
    assert result.pf == approx(exact, rel=0.02)


def test_the_bend_is_seen_round_a_solver_too():
    slow = {name: solvers.Function(g) for name, g in parabolas(0.04)[0].items()}
    with pytest.warns(rc.ReliabilityWarning, match="bend before they meet"):
        rc.system_form(slow, PLANE, BOTH)
    assert max(g.runs for g in slow.values()) < 60


def test_the_doubts_of_a_mode_are_passed_on_under_its_name():
    with pytest.warns(rc.ReliabilityWarning, match="^shear: The design point is on a corner"):
        result = rc.system_form({"shear": lambda a, b: np.maximum(2 - a, 2 - b)}, PLANE)
    assert [(type(note), note.kind) for note in result.notes] == [(rc.Doubt, "corner")]
