import itertools
import math
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from pytest import approx

import relcore as rc
from benchmarks.buildings import building
from relcore import display, frames
from relcore.frames import Frame, Load, Member, Section
from relcore.frames.margins import Margins
from relcore.frames.mechanism_search import Search


def gable():
    nodes = {
        "A": (0, 0),
        "B": (0, 4),
        "C": (3, 5),
        "D": (6, 6),
        "E": (9, 5),
        "F": (12, 4),
        "G": (12, 0),
    }
    members = {a + b: Member(a, b, E=1, I=1, A=100) for a, b in itertools.pairwise(nodes)}
    sections = {
        name[0]: Section(name, name[0], "R" if name[0] in "CDE" else "K") for name in members
    }
    loads = [Load("B", "H", x=1), *(Load(node, "V", y=-1) for node in "CDE")]
    frame = Frame(
        nodes=nodes,
        members=members,
        supports={"A": "fixed", "G": "fixed"},
        loads=loads,
        sections=sections | {"G": Section("FG", "G", "K")},
    )
    spread = {"R": (90, 9), "K": (110, 11), "H": (30, 9), "V": (28, 5)}
    return frame, rc.Model({k: rc.Normal(mean=m, std=s) for k, (m, s) in spread.items()})


def fixed_beam(**variables):
    nodes = {"A": (0, 0), "B": (1, 0), "C": (3, 0)}
    members = {"l": Member("A", "B", E=1, I="I", A=1), "r": Member("B", "C", E=1, I=1, A=1)}
    sections = {
        "A": Section("l", "A", "M"),
        "B": Section("l", "B", "M"),
        "C": Section("r", "C", "M"),
    }
    frame = Frame(
        nodes=nodes,
        members=members,
        supports=dict.fromkeys("AC", "fixed"),
        loads=[Load("B", "P", y=-1)],
        sections=sections,
    )
    defaults = {"M": rc.Normal(mean=1, std=0.1), "P": rc.Normal(mean=2, std=0.2), "I": 1}
    return frame, rc.Model(defaults | variables)


FRAMES = {"gable": gable, "two storeys, two bays": lambda: building(2, 2)} | {
    f"random {seed}": lambda seed=seed: building(
        *[(1, 1), (1, 2), (2, 1)][seed % 3], np.random.default_rng(seed)
    )
    for seed in range(9)
}


@cache
def example(name):
    """Made once, since a frame keeps its list of mechanisms."""
    return FRAMES[name]()


@pytest.mark.parametrize("name", FRAMES)
def test_three_methods_give_one_collapse_factor(name):
    frame, model = example(name)
    margins, rng = Margins(frame, model), np.random.default_rng(0)
    listed, is_load = Search(margins, frames.mechanisms(frame)), np.isin(margins.names, ["H", "V"])
    for sense in [1, -1] * 3:
        values = {k: x.mean * rng.uniform(0.3, 2) for k, x in model.variables.items()}
        values["H"] *= sense
        work = listed.rows[:, 1:] * [values[k] for k in margins.names]
        k = np.argmax(-work[:, is_load].sum(axis=1) / work[:, ~is_load].sum(axis=1))
        best = listed.mechanisms[k]
        assert [best.margin.get(x, 0) for x in margins.names] == approx(listed.rows[k, 1:])
        assert frames.collapse_factor(frame, values) == approx(best.factor(values), 1e-7)
        assert frames.hinge_history(frame, values).factor == approx(best.factor(values), 1e-7)


@pytest.mark.parametrize("name", FRAMES)
def test_the_mechanism_level_agrees_with_simulation(name):
    frame, model = example(name)
    scale = (
        frames.collapse_factor(frame, model) / 1.45
    )  # so that collapse is common enough to count
    loads = {k: rc.Normal(mean=scale * model.variables[k].mean, cov=0.2) for k in "HV"}
    model = rc.Model(dict(model.variables) | loads)
    exact, sampled = (
        frames.collapse_probability(frame, model),
        frames.sample_paths(frame, model, samples=100_000, rng=0),
    )
    assert abs(sampled.pf - exact.pf) < 4 * math.sqrt(exact.pf / 100_000)
    assert sum(sampled.paths.values()) == round(sampled.pf * 100_000)
    assert exact.left_out < 1e-3 * exact.pf


def test_a_hinge_can_close_again():
    events = []
    for seed in range(40):
        frame, model = building(2, 1, np.random.default_rng(seed))
        history = frames.hinge_history(frame, model)
        assert history.factor == approx(frames.collapse_factor(frame, model), 1e-7)
        events += history.events
    assert any(event.sign == 0 for event in events)


def test_a_fixed_beam_by_hand():
    """With a = 1 and b = 2, the first hinge forms at P a b^2 / L^2 = M and collapse at P = 3 M."""
    frame, model = fixed_beam()
    history = frames.hinge_history(frame, model)
    assert history.path == ("A", "B", "C")
    assert (history.events[0].factor, history.factor) == approx((9 / 8, 1.5))
    result = frames.collapse_probability(frame, model)
    assert repr(result.mechanisms[0]) == "6 M − 2 P"
    assert result.mechanisms[0].displacements["B"] == approx([0, -2])
    assert result.beta == approx(1 / math.hypot(0.3, 0.2))
    assert frames.unzip(frame, model, 0).beta == approx((1 / 9) / math.hypot(0.1, 0.8 / 9))
    assert frames.unzip(frame, model, 3).beta == approx(result.beta, abs=0.01)
    assert frames.governing_load(frame, model).critical["P"] == approx(9 / 8)
    assert frames.governing_load(frame, model, event="collapse").critical["P"] == approx(1.5)


def test_lognormal_variables_and_a_random_stiffness():
    M, P = rc.Lognormal(mean=1, cov=0.1), rc.Lognormal(mean=2, cov=0.1)
    frame, model = fixed_beam(M=M, P=P, I=rc.Lognormal(mean=1, cov=0.2))
    beta = math.log(1.5) / math.hypot(M.log_std, P.log_std)
    assert frames.collapse_probability(frame, model).beta == approx(beta, 1e-6)


def test_loads_that_bend_nothing_never_collapse_a_frame():
    column = Frame(
        nodes={"A": (0, 0), "B": (0, 1)},
        members={"c": Member("A", "B", E=1, I=1, A=1, squash=math.inf)},
        supports={"A": "fixed"},
        loads=[Load("B", 5, y=-1)],
        sections={"A": Section("c", "A", 1)},
    )
    with pytest.warns(rc.ReliabilityWarning, match="never collapses") as heard:
        assert frames.collapse_factor(column) == frames.hinge_history(column).factor == math.inf
    assert len(heard) == 2


def test_a_large_frame_is_refused_where_it_must_be_and_sampled_where_it_can_be():
    frame, model = building(10)
    with pytest.raises(ValueError, match="sample_paths"):
        frames.mechanisms(frame)
    with pytest.raises(ValueError, match="sample_paths"):
        frames.unzip(frame, model, 3, windows=[9] * 3)
    draws = model.sample(120, rng=0)
    factors = [frames.collapse_factor(frame, dict(zip(draws, x))) for x in zip(*draws.values())]
    sampled = frames.sample_paths(frame, model, samples=120, rng=0)
    assert sampled.pf == np.mean(np.less_equal(factors, 1))


def test_the_drawings_put_things_in_their_places():
    frame, model = gable()
    first, second, third, fourth = Figure().subplots(4)
    display.draw_frame(first, frame)
    assert {text.get_text() for text in first.texts} == {*"ABCDEFG", "H", "V"}
    display.draw_moments(second, frames.analyse(frame, model))
    assert len(second.patches) == len(frame.members)
    mechanism = frames.collapse_probability(frame, model).mechanisms[0]
    display.draw_mechanism(third, mechanism)
    assert sum(line.get_markerfacecolor() == "white" for line in third.lines) == len(
        mechanism.rotations
    )
    for member in frame.members.values():  # a mechanism stretches no member
        moved = mechanism.displacements[member.end] - mechanism.displacements[member.start]
        assert_allclose(moved @ (frame.nodes[member.end] - frame.nodes[member.start]), 0, atol=1e-9)
    tree = frames.unzip(frame, model, 2).tree
    display.draw_tree(fourth, tree, most=99)
    assert len(fourth.texts) == len(tree) + 1


@pytest.mark.parametrize(
    ("storeys", "bays", "seed"), [(2, 1, 23), (2, 2, 62), (3, 3, 0), (3, 3, 10), (3, 3, 25)]
)
def test_hinges_that_nearly_make_a_mechanism_do_not_hide_the_true_one(storeys, bays, seed):
    frame, model = building(storeys, bays, np.random.default_rng(seed))
    exact = frames.collapse_factor(frame, model)
    assert frames.hinge_history(frame, model).factor == approx(exact, 1e-7)


@pytest.mark.parametrize("draw", [823, 1160])
def test_hinges_that_open_and_close_at_one_load_give_the_collapse_factor(draw):
    """They do so for long enough that the linear program is asked, which is rare."""
    frame, model = building(3, 3, np.random.default_rng(2))
    values = {name: x[draw] for name, x in model.sample(1500, rng=1).items()}
    exact = frames.collapse_factor(frame, values)
    assert frames.hinge_history(frame, values).factor == approx(exact, 1e-6)
