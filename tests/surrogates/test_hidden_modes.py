"""Active learning on several modes: named, or hidden in one margin."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relcore as rc
from benchmarks.realistic_problems import cut_sets, mixed_units
from relcore.surrogates.sign_planes import Committee

STRUT = rc.Model(
    {
        "fy": rc.Normal(mean=2.8e8, std=2.4e7),
        "E": rc.Normal(mean=2.1e11, std=1.2e10),
        "P": rc.Normal(mean=3.2e5, std=4e4),
    }
)


def strut(fy, E, P):
    return {"yield": fy - P / 2e-3, "buckling": E * 2.4e-6 / P - 1}


def least(**x):
    return np.minimum(*strut(**x).values())


@pytest.fixture
def exact():
    P = np.linspace(0, 6.4e5, 2001)
    stands = stats.norm.sf(P / 2e-3, 2.8e8, 2.4e7) * stats.norm.sf(P / 2.4e-6, 2.1e11, 1.2e10)
    return np.trapezoid(stats.norm.pdf(P, 3.2e5, 4e4) * (1 - stands), P)


def test_named_modes_in_pascals_and_as_a_ratio(exact):
    result = rc.active_learning(strut, STRUT)
    assert (result.pf, result.notes) == (approx(exact, rel=0.1), ())
    assert result.runs < 50
    assert rc.form(result.surrogate, STRUT, verify=False).pf == approx(exact, rel=0.1)


def test_the_same_modes_in_one_minimum_are_learnt_from_the_signs(exact):
    result = rc.active_learning(least, STRUT, budget=280)
    assert result.pf == approx(exact, rel=0.2)
    assert result.interval[0] < exact < result.interval[1]
    assert [note.kind for note in result.notes] == ["method"]
    assert result.surrogate is None
    assert result.history.samples[-1] == result.runs <= 280


def test_the_audit_corrects_planes_that_are_wrong(exact, monkeypatch):
    """This committee never learns. It claims 1.9 times the truth; the audit scatters by 0.16."""
    normal = np.array([0, -0.585, 0.811])  # of buckling: 2.4e-6 E - P

    def plane(self, z, failed, index):
        self._planes[:, 0, 0] = [*normal, stats.norm.isf(1.5 * exact)]
        self._planes[:, 1, 0] = [-0.768, 0, 0.64, 3.84]  # yield, where it truly lies

    monkeypatch.setattr(Committee, "learn", plane)
    try:
        result = rc.active_learning(least, STRUT, budget=280)
    except rc.ConvergenceError as refusal:
        result = refusal.result
    assert result.interval[0] < exact < result.interval[1]
    assert result.pf == approx(exact, rel=0.55)


def test_with_too_few_runs_for_the_signs_they_are_refused_early():
    with pytest.raises(rc.ConvergenceError, match="return them in a dict") as refusal:
        rc.active_learning(least, STRUT, budget=200)
    assert refusal.value.result.runs < 80


@pytest.mark.parametrize(("family", "seed"), [(mixed_units, 3), (cut_sets, 1)])
def test_generated_members_with_named_modes(family, seed):
    case = family(np.random.default_rng(seed))
    result = rc.active_learning(case.margins, case.model, arrangement=case.arrangement)
    assert result.pf == approx(case.pf, rel=0.1)
    assert result.runs <= 100


def test_an_accident_that_needs_two_events_at_once():
    """Without it the margin is a plane at 4.5, and with it one at 0.5."""
    events = {"ignition": stats.bernoulli(0.002), "unprotected": stats.bernoulli(0.1)}
    model = rc.Model({"S": rc.Normal(mean=0, std=1)} | events)
    result = rc.active_learning(
        lambda S, ignition, unprotected: 4.5 - S - 4 * ignition * unprotected, model
    )
    exact = 2e-4 * stats.norm.sf(0.5) + (1 - 2e-4) * stats.norm.sf(4.5)
    assert result.pf == approx(exact, rel=0.1)
