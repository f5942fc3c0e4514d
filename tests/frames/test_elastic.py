import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import relcore as rc
from relcore import frames
from relcore.frames import Frame, Load, Member, Section


def beam(supports=None, **changes):
    """A propped cantilever of span 4 with a load at midspan."""
    parts = {
        "nodes": {"A": (0, 0), "B": (2, 0), "C": (4, 0)},
        "members": {
            "l": Member("A", "B", E="E", I="I", A=1),
            "r": Member("B", "C", E="E", I=1, A=1),
        },
        "supports": supports or {"A": "fixed", "C": "roller"},
        "loads": [Load("B", "P", y=-1)],
        "sections": {"root": Section("l", "A", "M"), "mid": Section("l", "B", "M")},
    }
    return Frame(**parts | changes)


VALUES = {"E": 10.0, "I": 1.0, "P": 8.0, "M": 5.0}


def test_a_propped_cantilever_in_closed_form_before_and_after_its_first_hinge():
    response = frames.analyse(beam(), VALUES)
    assert (response.moment("l", "A"), response.moment("l", "B")) == approx((-3 * 32 / 16, 5))
    assert response.displacement("B")[1] == approx(-7 * 8 * 64 / 768 / 10)
    yielded = frames.analyse(beam(), VALUES, hinges={"root": -1})
    assert (yielded.moment("l", "A"), yielded.moment("l", "B")) == approx((-5, 8 - 2.5))


def test_a_truss_by_joints():
    bars = {n: Member(*n, E=1, I=1, A=1, pinned=tuple(n)) for n in ("AB", "BC", "AC")}
    nodes, supports = {"A": (0, 0), "B": (4, 3), "C": (8, 0)}, {"A": "pinned", "C": "roller"}
    response = frames.analyse(
        Frame(nodes=nodes, members=bars, supports=supports, loads=[Load("B", 6, y=-1)])
    )
    assert (response.axial("AB"), response.axial("AC")) == approx((-5, 4))


def test_a_batch_equals_a_loop():
    values = VALUES | {"I": np.array([[1.0], [3.0]]), "P": np.array([1.0, 2.0, 3.0])}
    batch = frames.analyse(beam(), values)
    for i, j in np.ndindex(2, 3):
        one = frames.analyse(beam(), VALUES | {"I": values["I"][i, 0], "P": values["P"][j]})
        assert batch.moment("l", "A")[i, j] == approx(one.moment("l", "A"))
        assert_allclose(batch.displacement("B")[:, i, j], one.displacement("B"))


MODEL = rc.Model({k: rc.Normal(mean=x, cov=0.03) for k, x in VALUES.items()}, {("E", "P"): 0.4})


@pytest.mark.parametrize("hinges", [None, {"root": -1}])
def test_stochastic_elements_against_differences_and_simulation(hinges):
    found = frames.stochastic_response(beam(), MODEL, hinges=hinges)
    for name, slope in found.gradient.items():
        pair = frames.analyse(
            beam(), VALUES | {name: VALUES[name] + np.array([-1e-5, 1e-5])}, hinges=hinges
        )
        assert_allclose(
            slope.displacement("B"), np.diff(pair.displacement("B"))[:, 0] / 2e-5, atol=1e-8
        )
        assert slope.moment("l", "B") == approx(
            np.diff(pair.moment("l", "B")).item() / 2e-5, abs=1e-8
        )
    sampled = frames.analyse(beam(), MODEL.sample(200_000, rng=0), hinges=hinges)
    assert found.std("moment", "l", "B") == approx(sampled.moment("l", "B").std(), 0.01)
    assert found.std("displacement", "B")[1] == approx(sampled.displacement("B")[1].std(), 0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: beam({"A": "pinned"}), "unstable: the node 'C' can move vertically"),
        (lambda: beam({"A": "roller", "C": "roller"}), "can move horizontally"),
        (lambda: beam(nodes={"A": (0, 0), "B": (2, 0), "C": (4, 0), "X": (1, 1)}), "node 'X'"),
        (lambda: beam(nodes={"A": (0, 0), "B": (0, 0), "C": (4, 0)}), "'l' has zero length"),
        (lambda: beam(nodes={"A": (0, 0), "B": (2, 0)}), "'r' refers to the node 'C'"),
        (lambda: beam({"Z": "fixed"}), "node 'Z'"),
        (lambda: beam({"A": "welded"}), "must be one of"),
        (lambda: beam(loads=[Load("Q", 1, x=1)]), "node 'Q'"),
        (lambda: beam(loads=[Load("B", 1)]), "no direction"),
        (lambda: beam(sections={"s": Section("l", "C", 1)}), "not an end of the member 'l'"),
        (lambda: beam(sections={"s": Section("l", "A", -1)}), "section 's' must be positive"),
        (lambda: frames.analyse(beam(), {"E": 1}), "needs a value for P, I"),
        (lambda: frames.analyse(beam(), VALUES | {"I": [1, -1]}), "I of the member 'l' is -1"),
        (lambda: frames.analyse(beam(), VALUES, hinges={"root": -1, "mid": 1}), "a mechanism"),
        (
            lambda: frames.collapse_factor(beam(sections={}), VALUES),
            "Nothing in the frame can yield",
        ),
    ],
)
def test_bad_input_names_the_part(call, message):
    with pytest.raises(ValueError, match=message):
        call()
