"""Failure regions that one sampler or another would miss."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from benchmarks.generated import FAMILIES, series_system

Z = rc.Normal(mean=0, std=1)
SIX, PLANE = rc.Model(dict.fromkeys("abcxyz", Z)), rc.Model({"a": Z, "b": Z})
SAMPLERS = [rc.importance_sampling, rc.subset_simulation, rc.failure_probability]


def group_and_plane(a, b, c, x, y, z, unit):
    """The two modes are independent, so Pf is Phi(-2.2)^3 + Phi(-5.5), to six digits."""
    return np.minimum(unit * (2.2 - np.min([a, b, c], axis=0)), 5.5 - (x + y + z) / 3**0.5)


@pytest.mark.parametrize("unit", [1e-7, 1, 1e3, 1e7])
@pytest.mark.parametrize("method", SAMPLERS)
def test_a_probability_does_not_depend_on_the_units_of_a_mode(method, unit):
    result = method(group_and_plane, SIX, parameters={"unit": unit}, rng=0)
    exact = ndtr(-2.2) ** 3 + ndtr(-5.5)
    assert abs(result.pf - exact) < 3 * result.std_error < 0.35 * exact


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_subset_simulation_finds_the_mode_with_the_large_units(seed):
    def g(a, b):
        return np.minimum(1e4 * (4.5 - a), 1e-3 * (5.5 - b))

    result = rc.subset_simulation(g, PLANE, rng=seed)
    assert result.pf == approx(ndtr(-4.5) + ndtr(-5.5), 0.2)
    assert "sign alone" in result.notes[0]


def test_the_descent_by_sign_is_not_believed_on_a_band():
    result = rc.subset_simulation(lambda a, b: abs(a - 3.5) - 0.1, PLANE, rng=0)
    assert result.method == "subset simulation"
    assert result.pf == approx(ndtr(-3.4) - ndtr(-3.6), 0.15)


@pytest.mark.parametrize("seed", [0, 1, 5])
def test_a_rare_band_beside_a_plane(seed):
    def g(a, b):
        return np.minimum(5 - a, 1e3 * (abs(b - 4) - 0.03))

    exact = ndtr(-5) + ndtr(-3.97) - ndtr(-4.03)
    assert rc.failure_probability(g, PLANE, cov=0.03, rng=seed).pf == approx(exact, 0.12)
    with pytest.raises(rc.ConvergenceError, match="The runs differ widely"):
        rc.subset_simulation(g, PLANE, rng=seed)


@pytest.mark.parametrize(("family", "seed"), [(f, s) for f in FAMILIES for s in (0, 1)])
def test_generated_systems(family, seed):
    case = series_system(family, seed)
    result = rc.failure_probability(case.g, case.model, cov=0.03, rng=seed)
    assert result.pf == approx(case.pf, 0.12), case.description


def test_a_near_corner_does_not_starve_a_long_chain_of_samples():
    case = series_system("Planes, groups and chains", 209)
    assert rc.importance_sampling(case.g, case.model, rng=0).pf == approx(case.pf, 0.25)


def test_subset_runs_that_happen_to_agree_do_not_narrow_the_interval(found_by):
    """Even independent samples scatter by sqrt(9 / N) at each of the four levels."""
    options = {"samples": 500, "runs": 2, "verify": False}
    runs = [
        found_by(rc.subset_simulation, lambda a: 3.72 - a, PLANE, rng=s, **options)
        for s in range(10)
    ]
    assert min(run.cov for run in runs) > math.sqrt(4 * 9 / 500 / 2)
