"""Collapse with spread loads, squash loads and bars: closed forms, a fine mesh, and sampling."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from benchmarks.buildings import office
from relcore import display, frames
from relcore.frames import Bar, Frame, Load, Member, Section, SpreadLoad
from relcore.frames.margins import Margins
from relcore.frames.mechanism_search import Search

HEB_200 = {"E": 2.1e8, "I": 5696e-8, "A": 78.1e-4}  # kN and m; in S235 it squashes at 1,835
PROPPED = 6 + 4 * math.sqrt(2)


def normals(**moments):
    return rc.Model({k: rc.Normal(mean=m, std=s) for k, (m, s) in moments.items()})


def beam(*supports, sections=None, **strengths):
    return Frame(
        nodes={"A": (0, 0), "B": (6, 0)},
        members={"AB": Member("A", "B", **HEB_200, **strengths)},
        supports=dict(zip("AB", supports)),
        loads=[SpreadLoad("AB", "w", y=-1)],
        sections=sections,
    )


def column(height=3, pieces=1, top=None, **strengths):
    nodes = {str(k): (0, height * k / pieces) for k in range(pieces + 1)}
    return Frame(
        nodes=nodes,
        members={b: Member(a, b, **HEB_200, **strengths) for a, b in zip(nodes, [*nodes][1:])},
        supports={"0": "pinned", str(pieces): top} if top else {"0": "fixed"},
        loads=[Load(str(pieces), "H", x=1), Load(str(pieces), "P", y=-1)],
    )


def three_bars(**options):
    """A vertical hanger between two at 45 degrees."""
    return Frame(
        nodes={"A": (-2, 2), "B": (0, 2), "C": (2, 2), "D": (0, 0)},
        members={k: Bar(k, "D", E=2e8, A=1e-3, **{"squash": f"N{k}"} | options) for k in "ABC"},
        supports=dict.fromkeys("ABC", "pinned"),
        loads=[Load("D", "P", y=-1)],
    )


@pytest.mark.parametrize(
    ("supports", "times"),
    [(("pinned", "roller"), 8), (("fixed", "roller"), PROPPED), (("fixed", "fixed"), 16)],
)
@pytest.mark.parametrize("w", [10, -10])
def test_beams_under_a_spread_load(supports, times, w):
    factor = frames.collapse_factor(beam(*supports, capacity="Mp"), {"Mp": 151, "w": w})
    assert factor == approx(times * 151 / 360, 2e-4)


def test_a_propped_cantilevers_hinge_and_probability():
    frame, model = beam("fixed", "roller", capacity="Mp"), normals(Mp=(151, 15), w=(25, 4))
    result, k = frames.collapse_probability(frame, model), PROPPED / 36
    assert result.pf == approx(ndtr(-(151 * k - 25) / math.hypot(15 * k, 4)), 0.02)
    (mechanism,) = result.mechanisms
    root, span = mechanism.rotations
    assert (root, float(span.split()[-1])) == ("AB at A", approx(6 * (2 - 2**0.5), abs=0.04))
    assert mechanism.factor(model) == approx(151 * k / 25, 2e-4)


@pytest.mark.parametrize(("share", "left"), [(0.1, 1), (0.44, 0.63), (-0.44, 0.63), (0.9, 0.1125)])
def test_the_rule_of_interaction(share, left):
    values = {"H": left * 151 / 1.5, "P": share * 1835}
    assert frames.collapse_factor(column(1.5, capacity=151, squash=1835), values) == approx(1)


def test_a_column_at_44_per_cent_of_its_squash_load():
    model = rc.Model(dict(normals(Mp=(151, 10), H=(20, 6)).variables, P=800))
    left = 9 / 8 * (1 - 800 / 1835)
    found = frames.collapse_probability(column(capacity="Mp", squash=1835), model)
    assert found.pf == approx(ndtr(-(151 * left - 60) / math.hypot(10 * left, 18)), 0.03)
    bending = frames.collapse_probability(column(capacity="Mp", squash=np.inf), model)
    assert bending.beta == approx(91 / math.hypot(10, 18))
    for method in (frames.collapse_factor, frames.collapse_probability):
        with pytest.raises(ValueError, match="axial strength of the member '1'"):
            method(column(capacity="Mp"), model)
        with pytest.raises(ValueError, match="axial strength of the member '1'"):
            method(column(1, capacity="Mp"), model)  # however stocky


def test_a_section_has_a_squash_load_too():
    bare = column()
    sections = {"foot": Section("1", "0", 151, squash=1835)}
    frame = Frame(
        nodes=bare.nodes,
        members=bare.members,
        supports=bare.supports,
        loads=bare.loads,
        sections=sections,
    )
    assert frames.collapse_factor(frame, {"H": 0.63 * 151 / 3, "P": 0.44 * 1835}) == approx(1)


def test_a_cambered_beam_gains_only_what_its_thrust_can_give():
    """At the polygon's corner the thrust is a ninth of the squash load, on a lever of 20 mm."""

    def cambered(**squash):
        return Frame(
            nodes={"A": (0, 0), "B": (4, 0.02), "C": (8, 0)},
            members={k: Member(*k, **HEB_200, capacity=100, **squash) for k in ("AB", "BC")},
            supports=dict.fromkeys("AC", "fixed"),
            loads=[Load("B", 100, y=-1)],
        )

    assert frames.collapse_factor(cambered(squash=1800)) == approx(1 + 200 * 0.02 / 200, 1e-4)
    with pytest.raises(ValueError, match="squash"):
        frames.collapse_factor(cambered())


def test_a_truss_collapses_when_enough_bars_have_yielded():
    values = {"NA": 100, "NB": 80, "NC": 100, "P": 100}
    assert frames.collapse_factor(three_bars(), values) == approx(0.8 + 2**0.5)
    result = frames.collapse_probability(
        three_bars(), normals(NA=(100, 10), NB=(80, 8), NC=(100, 10), P=(140, 20))
    )
    # Either outer bar yields with the middle one, as the joint swings about the other.
    spread = math.hypot(200**0.5, 8, 20)
    exact = rc.series([(80 + 100 * 2**0.5 - 140) / spread] * 2, 464 / spread**2)
    assert result.pf == approx(exact.pf, 0.02)
    assert {frozenset(m.extensions) for m in result.mechanisms[:2]} == {
        frozenset("AB"),
        frozenset("BC"),
    }
    with pytest.raises(ValueError, match="`squash` load of the bar 'A'"):
        frames.collapse_factor(three_bars(squash=None), values)


def test_a_bar_within_a_frame():
    """A hanger props a cantilever, and yields with its root: w L^2 / 2 = Mp + N L."""
    frame = Frame(
        nodes={"A": (0, 0), "B": (6, 0), "C": (6, 3)},
        members={
            "AB": Member("A", "B", **HEB_200, capacity=150),
            "tie": Bar("B", "C", E=2e8, A=1e-4, squash=20),
        },
        supports={"A": "fixed", "C": "pinned"},
        loads=[SpreadLoad("AB", 1, y=-1)],
    )
    assert frames.collapse_factor(frame) == approx((150 + 120) / 18)


@pytest.mark.parametrize(
    ("pieces", "top", "length"), [(1, "x", 1), (6, "x", 1), (1, None, 2), (6, None, 2)]
)
def test_a_column_is_refused_just_where_it_passes_its_euler_load(pieces, top, length):
    height = math.pi * math.sqrt(HEB_200["E"] * HEB_200["I"] / 1835) / length
    short, long = (column(k * height, pieces, top, capacity=151, squash=1835) for k in (0.98, 1.02))
    assert frames.collapse_factor(short, {"H": 0, "P": 1835}) == approx(1)
    with pytest.raises(ValueError, match="Euler load"):
        frames.collapse_factor(long, {"H": 0, "P": 1835})
    assert frames.collapse_factor(long, {"H": 0, "P": -1835}) == approx(1)


def test_buckling_is_found_away_from_the_likeliest_mechanism():
    """The strut carries P alone, and would buckle at 197. The beam beside it collapses first."""
    frame = Frame(
        nodes={"A": (0, 0), "B": (6, 0), "C": (8, 0), "D": (8, 2)},
        members={
            "AB": Member("A", "B", **HEB_200, capacity=150),
            "strut": Bar("C", "D", E=2e8, A=4e-3, I=4e-7, squash=900),
        },
        supports={"A": "pinned", "B": "roller", "C": "pinned", "D": "x"},
        loads=[SpreadLoad("AB", "w", y=-1), Load("D", "P", y=-1)],
    )
    assert frames.collapse_probability(frame, normals(w=(20, 4), P=(100, 10))).beta == approx(
        10 / 3, abs=0.01
    )
    with pytest.raises(ValueError, match="'strut' would pass its Euler load"):
        frames.collapse_probability(frame, normals(w=(20, 4), P=(100, 40)))


def test_sections_alone_serve_a_spread_load_only_if_the_span_cannot_govern():
    ends = {node: Section("AB", node, 151) for node in "AB"}
    assert frames.collapse_factor(beam("fixed", sections={"A": ends["A"]}), {"w": 1}) == approx(
        151 / 18
    )
    with pytest.raises(ValueError, match="Give the member 'AB' a `capacity`"):
        frames.collapse_factor(beam("fixed", "fixed", sections=ends), {"w": 1})


def test_a_member_that_would_bend_without_limit_is_asked_for_its_capacity():
    for frame in (column(squash=1835), beam("fixed", "roller", squash=1835)):
        with pytest.raises(ValueError, match="a `capacity`"):
            frames.collapse_factor(frame, {"H": 100, "P": 100, "w": 1})
    rigid = column(squash=1835, capacity=np.inf)
    assert frames.collapse_factor(rigid, {"H": 100, "P": 100}) == approx(18.35)
    assert frames.collapse_factor(column(squash=1835), {"H": 0, "P": 100}) == approx(18.35)


@pytest.mark.parametrize(
    ("supports", "critical"),
    [({"0": "fixed"}, 7.837), ({"0": "pinned", "1": "x"}, 18.57)],
)
@pytest.mark.parametrize("upwards", [True, False])
def test_a_column_under_its_own_weight(supports, critical, upwards):
    """It buckles at q L^3 / EI = `critical`: for the cantilever, Greenhill's closed form."""
    height = math.sqrt(critical * HEB_200["E"] * HEB_200["I"] / 1835)

    def factor(k):
        member = Member(*("01" if upwards else "10"), **HEB_200, capacity=151, squash=1835)
        nodes, loads = {"0": (0, 0), "1": (0, k * height)}, [SpreadLoad("m", 1, y=-1)]
        return frames.collapse_factor(
            Frame(nodes=nodes, members={"m": member}, supports=supports, loads=loads)
        )

    assert factor(0.98) == approx(1835 / (0.98 * height))
    with pytest.raises(ValueError, match="Euler load"):
        factor(1.02)


def test_a_scattered_modulus_can_make_buckling_govern():
    """The strut's mean Euler load is 1.25 times its squash load."""

    def strut(cov):
        member = Member("A", "B", **HEB_200 | {"E": "E"}, capacity=151, squash=1835)
        frame = Frame(
            nodes={"A": (0, 0), "B": (0, 7.17)},
            members={"m": member},
            supports={"A": "pinned", "B": "x"},
            loads=[Load("B", "P", y=-1)],
        )
        variables = {"P": rc.Normal(mean=1300, std=130), "E": rc.Lognormal(mean=2.1e8, cov=cov)}
        return frames.collapse_probability(frame, rc.Model(variables))

    assert strut(0.02).beta == approx(535 / 130, abs=0.01)
    with pytest.raises(ValueError, match="Euler load"):
        strut(0.15)


def test_a_bar_with_no_limit_still_leans_on_a_column():
    """The cantilever's sway stiffness, 3 EI / L^3, holds up P / L: P = 3,987."""
    frame = Frame(
        nodes={"A": (0, 0), "B": (0, 3), "C": (4, 0), "D": (4, 3)},
        members={
            "AB": Member("A", "B", **HEB_200, capacity=150, squash=1835),
            **{k: Bar(*k, E=2e8, A=1, squash=np.inf) for k in ("BD", "CD")},
        },
        supports={"A": "fixed", "C": "pinned"},
        loads=[Load("B", 50, x=1), Load("D", "P", y=-1)],
    )
    assert frames.collapse_factor(frame, {"P": 3900}) == approx(1)
    with pytest.raises(ValueError, match="by sway"):
        frames.collapse_factor(frame, {"P": 4100})


METHODS = [
    frames.hinge_history,
    frames.sample_paths,
    frames.fosdif,
    frames.governing_load,
    partial(frames.unzip, level=1),
    lambda frame, _: frames.mechanisms(frame),
]


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_cannot_take_them_says_so(method):
    model = normals(Mp=(151, 10), H=(20, 6), P=(100, 1), w=(20, 2), NA=(9, 1), NB=(9, 1), NC=(9, 1))
    for frame in (
        beam("fixed", "roller", capacity="Mp"),
        column(capacity="Mp", squash=1835),
        three_bars(),
    ):
        with pytest.raises(ValueError, match="cannot take a SpreadLoad or a finite `squash`"):
            method(frame, model)


def test_a_members_capacity_serves_the_classical_methods():
    frame, model = column(capacity="Mp"), normals(Mp=(151, 10), H=(30, 6), P=(20, 1))
    assert frames.hinge_history(frame, model).path == ("1 at 0",)
    assert frames.unzip(frame, model, 1).beta == approx(61 / math.hypot(10, 18))


def gable(seed):
    rng = np.random.default_rng(seed)
    points = np.array([(0, 0), (0, 4), (5, 5.5), (10, 4), (10, 0)]) + rng.uniform(-0.7, 0.7, (5, 2))
    members = {
        name: Member(
            *name,
            E=2e8,
            I=1e-3,
            A=0.01,
            capacity=rng.uniform(80, 160),
            squash=rng.uniform(200, 900),
        )
        for name in ("AB", "BC", "CD", "DE")
    }
    loads = [SpreadLoad(name, 10, x=rng.normal(0, 0.5), y=rng.normal(-1, 0.7)) for name in members]
    supports = {"A": "fixed", "E": ["fixed", "pinned"][seed % 2]}
    return Frame(nodes=dict(zip("ABCDE", points)), members=members, supports=supports, loads=loads)


def meshed(frame, pieces):
    """With every spread load lumped at the middles of the pieces."""
    nodes, members, loads = dict(frame.nodes), {}, []
    for load in frame.loads:
        member = frame.members[load.member]
        a, b = frame.nodes[member.start], frame.nodes[member.end]
        inner = {f"{load.member}{k}": a + (k + 0.5) / pieces * (b - a) for k in range(pieces)}
        line, nodes = [member.start, *inner, member.end], nodes | inner
        members |= {p + q: replace(member, start=p, end=q) for p, q in pairwise(line)}
        size = load.size * math.dist(a, b) / pieces
        loads += [Load(node, size, x=load.x, y=load.y) for node in inner]
    return Frame(nodes=nodes, members=members, supports=frame.supports, loads=loads)


@pytest.mark.parametrize("seed", range(5))
def test_random_gables_against_a_fine_mesh(seed):
    frame = gable(seed)
    assert frames.collapse_factor(frame) == approx(frames.collapse_factor(meshed(frame, 50)), 3e-3)


def test_a_curved_margin_against_a_direct_integral():
    """The margin is written out, with a capacity, a squash load and a thrust that all scatter."""
    model = rc.Model(
        {
            "Mp": rc.Lognormal(mean=151, cov=0.2),
            "Np": rc.Lognormal(mean=1835, cov=0.2),
            "H": rc.Gumbel(mean=20, cov=0.3),
            "P": rc.Gumbel(mean=450, cov=0.35),
        }
    )
    u = np.linspace(-6, 6, 81)
    grid = np.meshgrid(u, u, u, sparse=True)
    Mp, Np, P = (model.variables[k].from_standard(z) for k, z in zip(["Mp", "Np", "P"], grid))
    most = Mp * np.minimum(1, 9 / 8 * (1 - abs(P) / Np)) / 1.5  # of H, which is never negative
    weights = np.exp(-sum(z**2 for z in grid) / 2)
    exact = np.average(model.variables["H"].sf(most), weights=weights)
    found = frames.collapse_probability(column(1.5, capacity="Mp", squash="Np"), model)
    assert found.pf == approx(exact, 0.07)


def test_the_quick_proof_never_passes_a_frame_that_collapses():
    frame, model = office(2, 1, wind=60)
    margins = Margins(frame, model)
    search, u = Search(margins, []), np.random.default_rng(0).normal(size=(150, 14))
    undecided = search._undecided(margins.space.points(u), np.zeros(len(u), bool))
    factors = np.array([limit.factor for limit in search.limits(u)])
    assert (factors <= 1).sum() > 20
    assert factors[~undecided].min() > 1
    assert factors[undecided].max() < 1.1


def test_three_bays_by_five_storeys():
    """A linear program for each of 12,000 samples, by benchmarks.frames, gave 8.46e-5 ± 4%."""
    found = frames.collapse_probability(*office(5, 3))
    assert found.pf == approx(8.46e-5, 0.1)
    assert found.interval[1] < 1.2 * found.interval[0]


def test_the_drawings_show_it():
    frame, model = beam("fixed", ("y", "x"), capacity="Mp"), normals(Mp=(151, 15), w=(25, 4))
    first, second, third = Figure().subplots(3)
    display.draw_frame(first, frame)
    assert "w" in [text.get_text() for text in first.texts]
    display.draw_moments(second, frames.analyse(frame, model))
    assert {text.get_text() for text in second.texts} == {"112.50", f"{9 * 25 * 36 / 128:.2f}"}
    display.draw_mechanism(third, frames.collapse_probability(frame, model).mechanisms[0])
    x, y = third.lines[-1].get_xydata()[0]
    assert (x, y < 0) == (approx(3.515, abs=0.04), True)
