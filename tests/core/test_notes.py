"""The rule for notes and warnings."""

import copy
import pickle

import pytest
from scipy import stats

import relcore as rc
from benchmarks.core import g as girder_margin
from benchmarks.core import girder

Z = rc.Normal(mean=0, std=1)
SIX, PLANE = rc.Model(dict.fromkeys("abcxyz", Z)), rc.Model({"a": Z, "b": Z})
SAMPLERS = [rc.importance_sampling, rc.subset_simulation, rc.failure_probability]


@pytest.mark.parametrize(("method", "message"), [(rc.form, "so curved"), (rc.sorm, "in doubt")])
def test_an_approximation_that_is_far_out_warns(method, message):
    model = rc.Model({f"x{i}": rc.Exponential(mean=1, std=1) for i in range(100)})
    limit = stats.gamma.isf(1e-5, 100)
    with pytest.warns(rc.ReliabilityWarning, match=message) as heard:
        result = method(lambda **x: limit - sum(x.values()), model)
    assert [str(warning.message) for warning in heard] == list(result.notes)


def test_calibrate_passes_on_the_doubts_at_its_answer():
    surface = rc.fit_surface({"x": [-0.5, 0, 0.5]}, [-0.5, 0, 0.5])
    with pytest.warns(rc.ReliabilityWarning, match="extrapolation") as heard:
        rc.calibrate(lambda x, phi: 3 / phi - surface(x=x), rc.Model({"x": Z}), target=3.5)
    assert len(heard) == 1


@pytest.mark.parametrize("method", [rc.fosm, rc.form, rc.monte_carlo])
def test_a_doubt_from_a_call_inside_g_reaches_the_result_once(method):
    def g(a):
        return 3 - a - rc.monte_carlo(lambda b: -9 - b, PLANE, samples=10, rng=0).pf

    with pytest.warns(rc.ReliabilityWarning, match="Inside the limit state: All 10") as heard:
        result = method(g, PLANE)
    assert len(heard) == 1
    assert str(heard[0].message) in result.notes


@pytest.mark.parametrize("method", [rc.form, rc.sorm, *SAMPLERS])
def test_an_ordinary_girder_gets_no_note(method):
    options = {"rng": 0} if method in SAMPLERS else {}
    assert method(girder_margin, girder(), **options).notes == ()


def test_a_doubt_is_a_warning_of_relcores_own_that_points_at_the_call():
    with pytest.warns(RuntimeWarning) as heard:
        result = rc.form(lambda a: 3 - abs(a), rc.Model({"a": Z}))
    (warning,) = heard
    assert (warning.category, warning.filename) == (rc.ReliabilityWarning, __file__)
    assert (warning.message.note,) == result.notes
    assert warning.message.note.kind == "other regions"


def test_a_note_keeps_its_kind_in_another_process():
    with pytest.warns(rc.ReliabilityWarning) as heard:
        result = rc.monte_carlo(lambda a: a - 9, rc.Model({"a": Z}), samples=10, rng=0)
    back, warning = pickle.loads(pickle.dumps((result, heard[0].message)))
    for note in (*back.notes, warning.note, copy.deepcopy(result.notes[0])):
        assert (type(note), note.kind, note) == (rc.Doubt, "sign", result.notes[0])


def test_sorm_drops_forms_note_on_curvature_and_keeps_the_others():
    result = rc.sorm(lambda a, b: a - 3 - 0.3 * b**2, rc.Model({"a": Z, "b": Z}))
    assert [note.kind for note in result.form.notes] == ["curvature", "sign"]
    assert [note.kind for note in result.notes] == ["sign"]
