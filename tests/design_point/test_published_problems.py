"""FORM on the published problems, whose values benchmarks/problems.py accounts for."""

import pytest

import relcore as rc
from benchmarks.problems import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_form_finds_the_nearest_point(name):
    problem = PROBLEMS[name]
    assert rc.form(problem.g, problem.model).beta == pytest.approx(problem.beta, abs=0.005)


@pytest.mark.parametrize(("name", "others"), [("RP75", 1), ("RP111", 3), ("RP8", 0)])
@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_equally_near_points_are_all_reported(name, others):
    problem = PROBLEMS[name]
    result = rc.form(problem.g, problem.model)
    assert [p.beta for p in result.other_points] == pytest.approx([result.beta] * others)
    assert any("Other design points" in note for note in result.notes) == bool(others)


@pytest.mark.parametrize("name", ["RP25", "RP77"])
def test_a_corner_is_called_one_and_has_no_curvature(name):
    problem = PROBLEMS[name]
    with pytest.warns(rc.ReliabilityWarning, match="corner"):
        assert rc.form(problem.g, problem.model).status == "corner"
    with pytest.raises(rc.ConvergenceError, match="no definite curvature"):
        rc.sorm(problem.g, problem.model)
