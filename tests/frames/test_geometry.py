"""Rounded coordinates, flat arches, and what may not depend on axes or units."""

import copy
import itertools
import math
import pickle
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import relcore as rc
from relcore import frames
from relcore.frames import Frame, Load, Member, Section

MODEL = rc.Model({"M": rc.Normal(mean=100, cov=0.1), "P": rc.Normal(mean=30, cov=0.15)})
MEANS = {"M": 100, "P": 30}
RAFTER = [(0, 0), (3.333, 1.068), (6.667, 2.136), (10, 3.203)]


def build(points, pairs, supports, loads, unit=1, braces=()):
    """Nodes are numbered. Every member but a brace has a section at each end; r is 0.1 units."""
    sizes = {"E": 2e8, "I": 1e-4 * unit**4, "A": 1e-2 * unit**2}
    members = {f"{a}-{b}": Member(str(a), str(b), **sizes) for a, b in pairs}
    sections = {
        f"{k}@{n}": Section(k, n, "M") for k, m in members.items() for n in (m.start, m.end)
    }
    for a, b in braces:
        members["brace"] = Member(str(a), str(b), **sizes, pinned=(str(a), str(b)))
    return Frame(
        nodes={str(i): point for i, point in enumerate(points)},
        members=members,
        supports={str(i): kind for i, kind in supports.items()},
        loads=loads,
        sections=sections,
    )


def chain(points, loaded=1, ends="pinned", unit=1):
    pairs, last = itertools.pairwise(range(len(points))), len(points) - 1
    return build(points, pairs, {0: ends, last: ends}, [Load(str(loaded), "P", y=-1)], unit)


def test_a_rafter_drawn_to_the_millimetre_is_a_beam_in_every_method():
    """By statics, the margin is M - P a b / L = M - 20 P / 9."""
    rafter, beta = chain(RAFTER), (100 - 600 / 9) / math.hypot(10, 10)
    assert frames.collapse_factor(rafter, MEANS) == approx(1.5, 1e-3)
    assert frames.hinge_history(rafter, MEANS).factor == approx(1.5, 1e-3)
    assert min(m.factor(MEANS) for m in frames.mechanisms(rafter)) == approx(1.5, 1e-3)
    for method in (frames.collapse_probability, lambda *a: frames.unzip(*a, 2)):
        assert method(rafter, MODEL).beta == approx(beta, abs=0.005)
    straight = chain(np.linspace(RAFTER[0], RAFTER[-1], len(RAFTER)))
    assert frames.fosdif(rafter, MODEL).pf == approx(frames.fosdif(straight, MODEL).pf, 0.01)
    assert frames.sample_paths(rafter, MODEL, samples=20_000, rng=0).beta == approx(beta, abs=0.1)


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize("decimals", [3, 6])
@pytest.mark.parametrize(("count", "length", "slope"), [(3, 1.5, 0.4), (9, 23, -1.1), (45, 4, 0.7)])
def test_a_rounded_line_of_any_slope_and_any_number_of_nodes(count, length, slope, decimals, unit):
    """A fixed beam loaded at a third of its span L collapses at P = 9 M / L."""
    along = np.linspace(0, length, count + 1)[:, None] * [math.cos(slope), math.sin(slope)]
    points = unit * (along + np.array([700.1234, 12.3456])).round(decimals)
    found = frames.collapse_factor(chain(points, count // 3, "fixed", unit), MEANS)
    assert found == approx(30 / (unit * length * math.cos(slope)), 2e-3)


def test_each_rafter_of_a_roof_is_straightened_and_its_ridge_is_not():
    """The ridge cannot move, so the loaded rafter is a propped cantilever: 6 M / L."""
    roof = chain(RAFTER + [(20 - x, y) for x, y in RAFTER[-2::-1]])
    assert frames.collapse_factor(roof, MEANS) == approx(2.0, 1e-3)


def test_lines_that_cross_are_both_straightened():
    """Where they cross nothing moves, so the loaded arm is a propped cantilever: 6 M / L."""
    exact = np.array([(t * math.pi, t * s) for s in (math.e, -0.7) for t in (-1, -0.5, 0.5, 1)])
    points = (np.vstack([exact, (0, 0)]) + np.array([0.1234, 0.5678])).round(3)
    pairs = [*itertools.pairwise([0, 1, 8, 2, 3]), *itertools.pairwise([4, 5, 8, 6, 7])]
    cross = build(points, pairs, dict.fromkeys([0, 3, 4, 7], "pinned"), [Load("1", "P", y=-1)])
    assert frames.collapse_factor(cross, MEANS) == approx(20 / math.pi, 2e-3)


def test_a_finely_divided_flat_arch_stays_a_curve():
    """A parabola carries equal loads with no bending."""
    x = np.linspace(0, 10, 41)
    loads = [Load(str(i), "P", y=-1) for i in range(1, 40)]
    points, pairs = np.column_stack([x, x * (10 - x) / 125]), itertools.pairwise(range(41))
    arch = build(points, pairs, {0: "pinned", 40: "pinned"}, loads)
    with pytest.raises(ValueError, match="squash"):
        frames.collapse_factor(arch, MEANS)
    assert abs(frames.analyse(arch, MEANS).axial("19-20")) > 1000  # a beam would have none


@pytest.mark.parametrize("rise", [0.02, 0.1, 0.4])
def test_every_method_refuses_a_flat_arch_that_leans_on_its_thrust(rise):
    arch = chain([(0, 0), (10 / 3, rise), (20 / 3, rise), (10, 0)])
    model = rc.Model({"M": rc.Normal(mean=100, cov=0.1), "P": rc.Normal(mean=120, cov=0.15)})
    for method in (
        frames.collapse_factor,
        frames.hinge_history,
        frames.collapse_probability,
        frames.fosdif,
        partial(frames.governing_load, event="collapse"),
        partial(frames.unzip, level=2),
        partial(frames.sample_paths, samples=5000, rng=0),
    ):
        with pytest.raises(ValueError, match=r"axial strength of the member.*`squash`"):
            method(arch, model)


@pytest.mark.parametrize("panels", [2, 10])
def test_a_truss_is_not_called_safe_in_silence(panels):
    """The longer one has too many sections to list its mechanisms."""
    points = [(2 * i, 3 * (i % 2)) for i in range(2 * panels + 1)]
    pairs = [(i, i + k) for k in (1, 2) for i in range(len(points) - k)]
    truss = build(points, pairs, {0: "pinned", 2 * panels: "roller"}, [Load("2", "P", y=-1)])
    with pytest.raises(ValueError, match="squash"):
        frames.collapse_probability(truss, rc.Model({"M": 100, "P": rc.Normal(mean=90, cov=0.5)}))


def test_a_brace_needs_a_squash_load_only_if_it_may_yield():
    """The beam's mechanism is 4 M - 4 P. The brace squashes at about 1,000."""
    points, loads = [(0, 0), (0, 4), (4, 4), (8, 4), (8, 0)], [Load("2", "P", y=-1)]
    pairs, feet = list(itertools.pairwise(range(5))), {0: "fixed", 4: "fixed"}
    braced = build(points, pairs, feet, [*loads, Load("1", "H", x=1)], braces=[(0, 3)])

    def under(std):
        wind = {"H": rc.Normal(mean=0, std=std)}
        return frames.collapse_probability(braced, rc.Model(dict(MODEL.variables) | wind))

    assert under(5).beta == approx(70 / math.hypot(10, 4.5))
    with pytest.raises(ValueError, match="squash"):
        under(500)


def test_a_frame_can_be_copied_and_pickled():
    rafter = chain(RAFTER)
    for twin in (copy.copy(rafter), copy.deepcopy(rafter), pickle.loads(pickle.dumps(rafter))):
        assert frames.collapse_factor(twin, MEANS) == frames.collapse_factor(rafter, MEANS)
    result = frames.collapse_probability(rafter, MODEL)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@cache
def gable_results(pitch, feet, angle=0.0, length=1.0, force=1.0):
    """A gable with rounded rafters, turned by the angle and measured in other units."""
    points = [(0, 0), (0, 4), (7 / 3, 4 + pitch * 7 / 15), (5, 4 + pitch), (10, 4), (10, 0)]
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    (hx, hy), (vx, vy) = turn
    loads = [Load("1", "H", x=hx, y=hy), Load("2", "V", x=-vx, y=-vy)]
    pairs = itertools.pairwise(range(6))
    frame = build(length * np.round(points, 3) @ turn, pairs, {0: feet, 5: "fixed"}, loads, length)
    means = {"M": 100 * force * length, "H": 35 * force, "V": 50 * force}
    model = rc.Model({name: rc.Normal(mean=mean, cov=0.15) for name, mean in means.items()})
    history, result = frames.hinge_history(frame, model), frames.collapse_probability(frame, model)
    moment = frames.analyse(frame, model).moment("4-5", "5") / (force * length)
    factors = frames.collapse_factor(frame, model), history.factor, history.events[0].factor
    return (*factors, moment, len(frames.mechanisms(frame)), len(result.notes)), result.pf


@settings(derandomize=True, database=None, deadline=None, max_examples=15)
@given(
    pitch=st.sampled_from([0, 0.2, 1, 3]),
    feet=st.sampled_from(["fixed", "pinned"]),
    angle=st.floats(-math.pi, math.pi),
    length=st.floats(-3, 4),
    force=st.floats(-4, 6),
)
def test_results_do_not_depend_on_the_axes_or_the_units(pitch, feet, angle, length, force):
    exact, pf = gable_results(pitch, feet)
    other, other_pf = gable_results(pitch, feet, angle, 10**length, 10**force)
    assert other == approx(exact, 1e-7)
    assert other_pf == approx(pf, rel=1e-3, abs=0)


@pytest.mark.parametrize("place", RAFTER[1:3])
@pytest.mark.parametrize("posted", [False, True])
def test_a_node_along_a_member_is_not_passed_by(place, posted):
    """Passed by, a prop or a post would carry nothing."""
    nodes = {"A": RAFTER[0], "B": RAFTER[-1], "C": place, "D": (place[0], -3)}
    posts = {"post": Member("D", "C", E=1, I=1, A=1)} if posted else {}
    supports = {"A": "pinned", "B": "roller", "D": "fixed"} | ({} if posted else {"C": "pinned"})
    members = {"AB": Member("A", "B", E=1, I=1, A=1)} | posts
    with pytest.raises(ValueError, match=r"'C' lies on the member 'AB'.*Split"):
        Frame(nodes=nodes, members=members, supports=supports, loads=[])
