"""Frames as students write them: huge numbers for "rigid", twin sections, heavy tails."""

import math

import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from benchmarks.buildings import building
from relcore import frames
from relcore.frames import Frame, Load, Member, Section, unzipping

VALUES = {"M": 100, "H": 40, "V": 60}


def normals(**moments):
    return rc.Model({k: rc.Normal(mean=m, std=s) for k, (m, s) in moments.items()})


def build(nodes, pairs, supports, loads, capacity=lambda member: "M", A=1e-2, squash=None):
    """A section at both ends of every member."""
    return Frame(
        nodes=nodes,
        members={pair: Member(*pair, E=2e8, I=1e-4, A=A, squash=squash) for pair in pairs},
        supports=supports,
        loads=loads,
        sections={pair + end: Section(pair, end, capacity(pair)) for pair in pairs for end in pair},
    )


def beam(supports, capacity="M"):
    nodes = {"A": (0, 0), "B": (2, 0), "C": (4, 0)}
    return build(
        nodes, ["AB", "BC"], dict(zip("AC", supports)), [Load("B", "P", y=-1)], lambda _: capacity
    )


def portal(girder="M", columns="M", **options):
    nodes = {"A": (0, 0), "B": (0, 4), "C": (4, 4), "D": (8, 4), "E": (8, 0)}
    return build(
        nodes,
        ["AB", "BC", "CD", "DE"],
        dict.fromkeys("AE", "fixed"),
        [Load("B", "H", x=1), Load("C", "V", y=-1)],
        lambda member: girder if "C" in member else columns,
        **options,
    )


@pytest.mark.parametrize("capacity", [100, 265, 5000])
def test_a_heavy_tailed_load_is_not_judged_by_its_two_moments(capacity):
    """The moment at midspan is P, so the index is that of P's own tail."""
    P = rc.Lognormal(mean=10, std=10)
    frame, model = beam(["pinned", "roller"], capacity), rc.Model({"P": P})
    for result in (frames.collapse_probability(frame, model), frames.unzip(frame, model, 1)):
        assert result.beta == approx(P.to_standard(capacity), abs=1e-3)


@pytest.mark.parametrize("huge", [1e6, 1e11, 1e15, 1e25])
def test_a_girder_that_never_yields_leaves_the_sway_mechanism(huge):
    frame, model = portal(girder=huge), normals(M=(100, 10), H=(40, 10), V=(60, 10))
    assert frames.collapse_factor(frame, VALUES) == approx(100 / 40)
    assert frames.hinge_history(frame, VALUES).factor == approx(100 / 40)
    assert frames.collapse_probability(frame, model).beta == approx(60 / math.hypot(10, 10))
    with pytest.raises(ValueError, match="squash"):  # the columns would squash first
        frames.collapse_factor(frame, VALUES | {"H": 0})
    bending = portal(girder=huge, squash=math.inf)
    assert frames.collapse_factor(bending, VALUES | {"H": 0}) == approx((200 + 2 * huge) / 240)


@pytest.mark.parametrize("power", range(0, 17))
def test_a_rigid_member_gives_the_right_answer_or_a_refusal(power):
    """The combined mechanism: 6 M / (4 H + 4 V)."""
    frame = portal(A=10.0**power)
    if power <= 7:
        assert frames.hinge_history(frame, VALUES).factor == approx(1.5, 1e-4)
        assert frames.analyse(frame, VALUES).moment("AB", "A") == approx(-26, 1e-3)
    else:
        with pytest.raises(ValueError, match=r"EA of the member '..'.*as good as rigid"):
            frames.hinge_history(frame, VALUES)


def test_three_hinges_are_at_least_as_likely_as_collapse():
    frame = portal(girder="Mb", columns="Mc")
    model = normals(Mb=(150, 15), Mc=(100, 10), H=(0, 35), V=(70, 10))
    default = frames.unzip(frame, model, 3)
    with pytest.raises(rc.ConvergenceError, match="were dropped") as refusal:
        frames.unzip(frame, model, 3, windows=[3, 1, 1])
    narrow = refusal.value.result
    assert default.pf > frames.collapse_probability(frame, model).pf
    assert narrow.pf < 0.1 * default.pf < narrow.left_out
    assert narrow.notes[-1].kind == "left out"
    wide = frames.unzip(frame, model, 2, windows=[9, 9])
    assert frames.unzip(frame, model, 2).pf == approx(wide.pf, 0.01)


def test_default_unzipping_notes_what_it_may_have_dropped(monkeypatch):
    """A coarser pruning does to a small tree what the usual one does to a large tree."""
    whole = frames.unzip(*building(3), 2)
    monkeypatch.setattr(unzipping, "NEGLIGIBLE", 0.02)
    found = frames.unzip(*building(3), 2)
    assert found.pf < whole.pf < found.pf + found.left_out
    assert 0.05 * found.pf < found.left_out < 0.3 * found.pf
    assert (found.notes[0].kind, whole.notes) == ("left out", ())


@pytest.mark.parametrize("level", [1, 2, 3])
def test_hinges_that_form_together(level):
    """Every section of a fixed beam with a central load has the margin 2 M - P."""
    frame, model = beam(["fixed", "fixed"]), normals(M=(100, 10), P=(120, 20))
    assert frames.unzip(frame, model, level).beta == approx(80 / math.hypot(20, 20), abs=1e-3)


def test_arguments_in_the_wrong_order_or_of_the_wrong_kind():
    frame, model = portal(), normals(M=(100, 10), H=(40, 10), V=(60, 10))
    for method in (
        frames.sample_paths,
        frames.collapse_factor,
        frames.analyse,
        frames.hinge_history,
    ):
        with pytest.raises(ValueError, match="Frame first"):
            method(model, frame)
    for method in (frames.sample_paths, frames.stochastic_response, frames.fosdif):
        with pytest.raises(ValueError, match="Model second"):
            method(frame, VALUES)
    with pytest.raises(ValueError, match=r"must be a frames\.Load"):
        build({"A": (0, 0), "B": (1, 0)}, ["AB"], {"A": "fixed"}, [("B", 1)])


@pytest.mark.parametrize("family", [rc.Normal, rc.Lognormal])
@pytest.mark.parametrize("level", [0, 1, 2])
def test_an_extremely_safe_frame_has_the_same_answer_at_each_level(family, level):
    model = rc.Model({"Mp": family(mean=600, std=4), "P": rc.Normal(mean=60, std=8)})
    found = frames.unzip(frames.propped_cantilever(), model, level)
    whole = frames.collapse_probability(frames.propped_cantilever(), model)
    assert (found.pf, found.beta, found.notes) == (0, math.inf, whole.notes)
    assert "less likely than 1e-300" in repr(found)


@pytest.mark.parametrize("index", [36.5, 37.2, 37.6, 38, 38.4, 39])
def test_unzipping_passes_through_the_end_of_floating_point(index):
    model = normals(Mp=((60 + 10 * index) / 1.5, 4), P=(60, 8))  # the margin is 1.5 Mp - P
    found = frames.unzip(frames.propped_cantilever(), model, 2)
    assert found.pf == approx(ndtr(-index), rel=0.01, abs=1e-300)


def test_unzipping_still_refuses_what_no_strength_explains():
    model = normals(M=(100, 5), H=(40, 4))
    parts = {"A": (0, 0), "B": (2, 0)}, ["AB"], {"A": "fixed"}
    with pytest.raises(ValueError, match="No section"):
        frames.unzip(build(*parts, [Load("B", "H", x=1)], squash=math.inf), model, 1)
    beam = frames.propped_cantilever()
    given = {name: getattr(beam, name) for name in ("nodes", "members", "supports", "loads")}
    one_section = Frame(**given, sections={"A": Section("AB", "A", "M")})
    with pytest.raises(ValueError, match="can reach 2 hinges"):
        frames.unzip(one_section, normals(M=(60, 4), P=(60, 8)), 2)
