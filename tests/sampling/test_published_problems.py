"""Sampling on the published problems, whose values benchmarks/problems.py accounts for."""

import pytest

import relcore as rc
from benchmarks.problems import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_checked_probability(name):
    problem = PROBLEMS[name]
    result = rc.failure_probability(problem.g, problem.model, rng=0)
    assert result.pf == pytest.approx(problem.pf, rel=0.05, abs=0)
    assert result.agree


def test_importance_sampling_refuses_where_the_design_point_means_nothing():
    problem = PROBLEMS["RP63"]
    with pytest.raises(rc.ConvergenceError, match="too wide to quote"):
        rc.importance_sampling(problem.g, problem.model, rng=0)
