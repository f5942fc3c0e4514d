"""Spread loads, supports, reactions and influence lines: closed forms, and PyNiteFEA."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from Pynite import FEModel3D
from pytest import approx

import relcore as rc
from benchmarks.buildings import building
from relcore import bridges, frames
from relcore.frames import Bar, Frame, Load, Member, Section, SpreadLoad

MOTIONS = {"fixed": ("x", "y", "rotation"), "pinned": ("x", "y")}


def spans(*supports, length=6, E=10, **options):
    nodes = {node: (length * k, 0) for k, node in enumerate("ABC"[: len(supports)])}
    names = ["AB", "BC"][: len(supports) - 1]
    return Frame(
        nodes=nodes,
        members={name: Member(*name, E=E, I=2, A=5, capacity="Mp") for name in names},
        supports=dict(zip(nodes, supports)),
        loads=[SpreadLoad(name, "w", y=-1) for name in names],
        **options,
    )


def irregular(seed):
    """With a pin, a bar, sloping members, loads in every direction and partial supports."""
    rng = np.random.default_rng(seed)
    base, _ = building(2, 2, rng)
    loads = [*base.loads, Load("2,1", 40, moment=1), Load("0,0", 7, x=1, y=2, moment=3)]
    members = dict(base.members, strut=Member("0,0", "1,1", E=2e8, I=1e-5, A=1e-4, pinned=("1,1",)))
    loads += [SpreadLoad(name, 9, x=rng.normal(), y=rng.normal()) for name in [*members, "strut"]]
    members["tie"] = Bar("1,1", "2,2", E=2e8, A=2e-4)
    supports = dict(base.supports) | {"0,1": ("y", "rotation"), "2,0": "x"}
    return Frame(nodes=base.nodes, members=members, supports=supports, loads=loads)


def in_pynite(frame, values, point=None):
    peer = FEModel3D()
    for name, (x, y) in frame.nodes.items():
        peer.add_node(name, x, y, 0)
        held = MOTIONS.get(kind := frame.supports.get(name, ()), kind)
        peer.def_support(name, "x" in held, "y" in held, True, True, True, "rotation" in held)
    for name, m in frame.members.items():
        peer.add_material(name, m.E, m.E, 0.3, 0)
        peer.add_section(name, m.A, m.I or 1e-6, m.I or 1e-6, 1)
        peer.add_member(name, m.start, m.end, name, name)
        peer.def_releases(name, Rzi=m.start in m.pinned, Rzj=m.end in m.pinned)
    if point:
        peer.add_member_pt_load(point[0], "FY", -1, point[1])
    for load in () if point else frame.loads:
        for direction, part in [("FX", load.x), ("FY", load.y), ("MZ", load.moment)]:
            size = part * values.get(load.size, load.size)
            if isinstance(load, Load):
                peer.add_node_load(load.node, direction, size)
            elif part:
                peer.add_member_dist_load(load.member, direction, size, size)
    peer.analyze_linear()
    return peer


@pytest.mark.parametrize("seed", range(6))
def test_random_frames_against_pynite(seed):
    frame, values = irregular(seed), {"H": 30, "V": 80}
    ours, peer = frames.analyse(frame, values), in_pynite(frame, values)
    for name, node in peer.nodes.items():
        theirs = [motion["Combo 1"] for motion in (node.DX, node.DY, node.RZ)]
        assert_allclose(ours.displacement(name), theirs, atol=1e-9)
        if name in frame.supports:
            theirs = [force["Combo 1"] for force in (node.RxnFX, node.RxnFY, node.RxnMZ)]
            assert_allclose(ours.reaction(name), theirs, atol=1e-6)
    for name in frame.members:
        theirs = peer.members[name]
        axes = theirs.T()[:3, :3]  # its own x and y, and whether its z points at us
        for x in theirs.L() * np.array([0, 0.3, 0.85]):
            assert ours.axial(name, at=x) == approx(-theirs.axial(x), abs=1e-6)
            assert ours.moment(name, at=x) == approx(-axes[2, 2] * theirs.moment("Mz", x), abs=1e-6)
            assert ours.shear(name, at=x) == approx(axes[2, 2] * theirs.shear("Fy", x), abs=1e-6)
            moved = [theirs.deflection(way, x) for way in ("dx", "dy")] @ axes[:2, :2]
            assert_allclose(ours.displacement(name, at=x)[:2], moved, atol=1e-9)


def test_a_propped_cantilever_in_closed_form_needs_no_capacity():
    """With w = 4, L = 6 and EI = 20."""
    response = frames.analyse(spans("fixed", "roller"), {"w": 4})
    assert response.moment("AB", "A") == approx(-4 * 36 / 8)
    assert response.moment("AB", at=[6 * 5 / 8, 6]) == approx([9 * 4 * 36 / 128, 0])
    assert response.shear("AB", "A") == approx(5 * 24 / 8)
    assert response.reaction("A") == approx([0, 15, 18])
    assert response.reaction("B") == approx([0, 9, 0])
    assert response.displacement("AB", at=3)[1] == approx(-4 * 6**4 / 192 / 20)
    assert response.displacement("AB", at=6)[2] == approx(4 * 6**3 / 48 / 20)
    yielded = frames.analyse(spans("fixed", "roller"), {"w": 4, "Mp": 10}, hinges={"AB at A": -1})
    assert yielded.moment("AB", at=3) == approx(18 - 5)


def test_a_guided_end_is_half_a_fixed_beam():
    response = frames.analyse(spans("fixed", ("x", "rotation")), {"w": 1})
    assert response.moment("AB", at=[0, 6]) == approx([-144 / 12, 144 / 24])


def test_batches_and_derivatives_along_a_member():
    frame, means = spans("fixed", "roller", "roller", E="E"), {"w": 4.0, "E": 10.0}
    model = rc.Model({name: rc.Normal(mean=mean, cov=0.1) for name, mean in means.items()})
    found = frames.stochastic_response(frame, model)
    for name, slope in found.gradient.items():
        pair = frames.analyse(frame, means | {name: means[name] + np.array([-1e-5, 1e-5])})
        for ask in (
            lambda r: r.displacement("BC", at=[1, 2]),
            lambda r: r.moment("BC", at=2),
            lambda r: r.reaction("B"),
        ):
            assert_allclose(ask(slope), np.diff(ask(pair))[..., 0] / 2e-5, atol=1e-7)
    assert found.std("moment", "BC", at=2) == approx(0.1 * found.mean.moment("BC", at=2))
    assert found.std("reaction", "B")[1] == approx(0.1 * found.mean.reaction("B")[1])


def test_influence_lines_of_two_equal_spans():
    """A load at the share s of an end span gives the pier -L s (1 - s^2) / 4."""
    frame = spans("pinned", "roller", "roller", length=20)
    x, moments = frames.influence_line(frame, "ABC", "moment", "AB", "B")
    s = np.minimum(x, 40 - x) / 20
    assert_allclose(moments, -5 * s * (1 - s**2), atol=1e-5)
    pier = frames.influence_line(frame, "CBA", "reaction", "B")
    assert bridges.lane_effect(*pier, intensity=1) == approx(1.25 * 20, 1e-3)
    shear = frames.influence_line(spans("pinned", "roller"), "BA", "shear", "AB", at=1.5)
    assert bridges.Vehicle([100, 100], [1.5]).effect(*shear) == approx(75 + 50, 1e-5)
    assert shear.ordinates.min() == approx(-0.25, 1e-5)


def test_an_influence_line_on_sloping_members_against_pynite():
    frame, path = irregular(1), ["1,0", "1,0m", "1,1"]
    lines = [
        frames.influence_line(frame, path, "axial", "1,0-1,0m", at=2),
        frames.influence_line(frame, path, "reaction", "0,0", component="x"),
    ]
    for x in lines[1].x[[5, 38]]:
        peer = in_pynite(frame, {}, ("1,0-1,0m", x))
        theirs = -peer.members["1,0-1,0m"].axial(2), peer.nodes["0,0"].RxnFX["Combo 1"]
        assert [np.interp(x, *line) for line in lines] == approx(theirs, abs=1e-5)


BEAM = spans("fixed", "roller")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: r.shear("AB"), "varies along 'AB'"),
        (lambda r: r.moment("AB", 3.0), "goes in at="),
        (lambda r: r.moment("AB", at=7), "from 0 to 6"),
        (lambda r: r.reaction("Z"), "no node 'Z'"),
        (lambda r: spans("fixed", ("x", "z")), "must be one of"),
        (lambda r: spans("y", "rotation"), "can move horizontally"),
        (lambda r: frames.influence_line(BEAM, "AC", "moment", "AB", "A"), "joined to the next"),
        (
            lambda r: spans("fixed", "x", sections={"s": Section("AB", "A", 1, squash=0)}),
            "positive",
        ),
        (
            lambda r: Frame(
                nodes=BEAM.nodes,
                members={"AB": Bar("A", "B", E=1, A=1)},
                supports={"A": "pinned", "B": "roller"},
                loads=BEAM.loads,
            ),
            "would bend a Bar",
        ),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call(frames.analyse(BEAM, {"w": 1}))
