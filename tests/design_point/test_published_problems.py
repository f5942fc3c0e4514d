"""FORM on the published problems, whose values benchmarks/problems.py accounts for."""

import warnings
from functools import cache

import pytest

import relcore as rc
from benchmarks.problems import PROBLEMS


@cache
def solved(name):
    with warnings.catch_warnings(action="ignore", category=rc.ReliabilityWarning):
        return rc.form(PROBLEMS[name].g, PROBLEMS[name].model)


@pytest.mark.parametrize("name", PROBLEMS)
def test_form_finds_the_nearest_point(name):
    assert solved(name).beta == pytest.approx(PROBLEMS[name].beta, abs=0.005)


@pytest.mark.parametrize(("name", "others"), [("RP75", 1), ("RP111", 3), ("RP8", 0)])
def test_equally_near_points_are_all_reported(name, others):
    result = solved(name)
    assert [p.beta for p in result.other_points] == pytest.approx([result.beta] * others)
    assert any("Other design points" in note for note in result.notes) == bool(others)


@pytest.mark.parametrize("name", ["RP25", "RP77"])
def test_a_corner_is_called_one_and_has_no_curvature(name):
    assert solved(name).status == "corner"
    assert (rc.Doubt, "corner") in [(type(note), note.kind) for note in solved(name).notes]
    with pytest.raises(rc.ConvergenceError, match="no definite curvature"):
        rc.sorm(PROBLEMS[name].g, PROBLEMS[name].model)
