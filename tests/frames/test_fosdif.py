"""FOSDIF by the paper's rule, against hand calculations from the textbook moments of beams."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from relcore import frames
from relcore.frames import Frame, Load, Member, Section


def by_path(result):
    return {"".join(branch.path): branch.pf for branch in result.paths}


def normal(correlation=None, **variables):
    laws = {
        k: rc.Normal(mean=x[0], std=x[1]) if isinstance(x, tuple) else x
        for k, x in variables.items()
    }
    return rc.Model(laws, correlation)


def beam(places, supports, loads, capacities):
    """A straight beam with nodes A, B, ... at `places`, and a section at each of `capacities`."""
    nodes = {chr(65 + k): (x, 0) for k, x in enumerate(places)}
    members = {a: Member(a, b, E=1, I=1, A=1000) for a, b in pairwise(nodes)}
    last = list(members)[-1]
    sections = {n: Section(n if n in members else last, n, R) for n, R in capacities.items()}
    return Frame(nodes=nodes, members=members, supports=supports, loads=loads, sections=sections)


def changed(frame, **parts):
    names = ("nodes", "members", "supports", "loads", "sections")
    return Frame(**{name: getattr(frame, name) for name in names} | parts)


def propped(*loads):
    """Span 16. A load P at midspan gives -3 P at the root A and 2.5 P at midspan B."""
    supports = {"A": "fixed", "C": "roller"}
    return beam([0, 8, 16], supports, loads or [Load("B", "P", y=-1)], {"A": "RA", "B": "RB"})


def cantilever():
    return beam([0, 1, 2], {"A": "fixed"}, [Load("B", "P", y=-1), Load("C", "Q", y=-1)], {"A": "R"})


PROPPED = {"RA": (100, 10), "RB": (90, 12), "P": (25, 4)}


def storeys(count, bays, length=1.0, force=1.0, tag="", order=1):
    """A regular frame with a section at every member's end, in any units and with any names."""
    nodes, pairs, loads = {}, [], []
    for i in range(count + 1):
        for k in range(2 * bays + 1):
            if i or k % 2 == 0:
                nodes[f"{tag}{i}.{k}"] = (3 * k * length, 4 * i * length)
            if i and k % 2 == 0:
                pairs.append((f"{tag}{i - 1}.{k}", f"{tag}{i}.{k}"))
            if i and k:
                pairs.append((f"{tag}{i}.{k - 1}", f"{tag}{i}.{k}")[::order])
            if i and k % 2:
                loads.append(Load(f"{tag}{i}.{k}", f"{tag}V", y=-1))
        if i:
            loads.append(Load(f"{tag}{i}.0", f"{tag}H", x=1))
    stiff = {"E": 2e8 * force / length**2, "I": 1e-4 * length**4, "A": 5e-3 * length**2}
    members = {f"m{n}": Member(*pair, **stiff) for n, pair in enumerate(pairs[::order])}
    ends = [(name, node) for name, m in members.items() for node in (m.start, m.end)]
    sections = {f"{name}{node}": Section(name, node, f"{name}{node}") for name, node in ends}
    supports = {f"{tag}0.{2 * k}": "fixed" for k in range(bays + 1)}
    model = normal(
        **dict.fromkeys(sections, (100 * force * length, 10 * force * length)),
        **{f"{tag}H": (30 * force / count, 6 * force / count), f"{tag}V": (50 * force, 10 * force)},
    )
    frame = Frame(
        nodes=nodes, members=members, supports=supports, loads=loads[::order], sections=sections
    )
    return frame, model


def test_a_determinate_beam_has_its_exact_index_with_any_correlation():
    # g = R - P - 2 Q
    rho = {("P", "Q"): 0.5, ("R", "Q"): 0.3}
    result = frames.fosdif(cantilever(), normal(rho, R=(100, 10), P=(20, 4), Q=(15, 3)))
    variance = 10**2 + 4**2 + 6**2 + 2 * 0.5 * 4 * 6 - 2 * 0.3 * 10 * 6
    assert result.beta == approx(50 / math.sqrt(variance))
    assert result.paths[0].hinges == (("A", -1),)
    assert (result.path_sum, result.left_out) == (result.pf, 0)
    assert all(word in result.notes[0] for word in ("heuristic", "stiffness", "mesh"))


def test_only_the_first_two_moments_of_other_laws_count():
    laws = {"R": rc.Lognormal(mean=100, std=10), "P": rc.Gumbel(mean=20, std=4)}
    result = frames.fosdif(cantilever(), normal(**laws, Q=15))
    assert result.beta == approx(50 / math.hypot(10, 4))
    assert any("not normal" in note for note in result.notes)


def test_a_propped_cantilever_by_hand():
    root, middle = math.hypot(10, 3 * 4), math.hypot(12, 2.5 * 4)
    # The root yields at P = 100 / 3. Midspan yields at P = 36, when the root's moment is 108.
    right = {
        "AB": ndtr(-(100 - 75) / root) * ndtr(-(90 - 250 / 3) / middle),
        "BA": ndtr(-(90 - 62.5) / middle) * ndtr(-(100 - 108) / root),
    }
    result = frames.fosdif(propped(), normal(**PROPPED))
    assert by_path(result) == approx(right)
    assert result.pf == approx(sum(right.values()))
    assert f"{ndtr(-80 / math.hypot(10, 24, 32)):.1e}" in result.notes[0]  # RA + 2 RB - 8 P
    assert [branch.pf for branch in result.paths] == approx(sorted(right.values(), reverse=True))


def test_an_overloaded_section_has_its_load_lowered():
    root, middle = math.hypot(10, 12), math.hypot(12, 10)
    found = by_path(frames.fosdif(propped(), normal(**PROPPED | {"P": (34, 4)})))
    assert found["AB"] == approx(ndtr(2 / root) * ndtr(-(90 - 250 / 3) / middle))


def test_a_hinge_changes_the_influence_but_not_the_deviation():
    # Fixed ends, span 3, P at a third: -4/9, 8/27 and -2/9 of P. Once A is a hinge, the beam is a
    # propped cantilever, and more load adds 14/27 at B and -4/9 at C.
    ends = {"A": "fixed", "C": "fixed"}
    frame = beam([0, 1, 3], ends, [Load("B", "P", y=-1)], {n: f"R{n}" for n in "ABC"})
    model = normal(RA=(12, 1), RB=(12, 1), RC=(12, 1), P=(20, 3))
    A, B, C = (math.hypot(1, 3 * a) for a in (4 / 9, 8 / 27, 2 / 9))
    more = (12 - 8) / (14 / 27)  # beyond P = 27, where A yields with 8 at B and -6 at C
    right = ndtr(-(12 - 80 / 9) / A) * ndtr(-(12 - 8) / B) * ndtr(-(12 - 6 - 4 / 9 * more) / C)
    assert by_path(frames.fosdif(frame, model))["ABC"] == approx(right)


@pytest.mark.parametrize(
    ("P", "Q", "final_P", "final_Q"),
    [(25, 40, 80 / 3, 40), (10, 100, 10, 140), (25, -40, 40, -40), (10, 60, 50 / 3, 100)],
    ids=["P dominates", "Q dominates", "Q relieves", "a tie"],
)
def test_only_the_dominant_load_is_changed(P, Q, final_P, final_Q):
    # A sagging couple Q at the prop adds -Q/2 at the root and Q/4 at midspan.
    frame = propped(Load("B", "P", y=-1), Load("C", "Q", moment=1))
    root, middle = math.hypot(10, 12, 5), math.hypot(12, 10, 2.5)
    first = ndtr(-(100 - 3 * P - Q / 2) / root)
    second = ndtr(-(90 - 2.5 * final_P - final_Q / 4) / middle)
    found = by_path(frames.fosdif(frame, normal(**PROPPED | {"P": (P, 4)}, Q=(Q, 10))))
    assert found["AB"] == approx(first * second)


def test_a_larger_load_that_relieves_the_section_is_not_dominant():
    # At the root P gives 60, Q 50 and W -75. P rises by 65 / 3 to bring that to 100.
    frame = propped(Load("B", "P", y=-1), Load("C", "Q", moment=1), Load("C", "W", moment=-1))
    model = normal(**PROPPED | {"P": (20, 4)}, Q=(100, 10), W=(150, 10))
    root, middle = math.hypot(10, 12, 5, 5), math.hypot(12, 10, 2.5, 2.5)
    at_midspan = 2.5 * (20 + 65 / 3) + (100 - 150) / 4
    right = ndtr(-65 / root) * ndtr(-(90 - at_midspan) / middle)
    assert by_path(frames.fosdif(frame, model, cutoff=1e-9))["AB"] == approx(right)


def test_a_load_may_be_a_number_a_constant_negative_or_in_parts():
    right = ndtr(-25 / 10) * ndtr(-(90 - 250 / 3) / 12) + ndtr(-27.5 / 12) * ndtr(8 / 10)
    assert frames.fosdif(propped(Load("B", 25, y=-1)), normal(**PROPPED)).pf == approx(right)
    assert frames.fosdif(propped(), normal(**PROPPED | {"P": 25})).pf == approx(right)
    whole = frames.fosdif(propped(), normal(**PROPPED)).pf
    assert frames.fosdif(
        propped(Load("B", "P", y=1)), normal(**PROPPED | {"P": (-25, 4)})
    ).pf == approx(whole)
    assert frames.fosdif(propped(*[Load("B", "P", y=-0.5)] * 2), normal(**PROPPED)).pf == approx(
        whole
    )


def test_capacities_may_be_numbers():
    frame = beam([0, 8, 16], propped().supports, propped().loads, {"A": 100, "B": 90})
    right = ndtr(-25 / 12) * ndtr(-(90 - 250 / 3) / 10) + ndtr(-27.5 / 10) * ndtr(8 / 12)
    assert frames.fosdif(frame, normal(P=(25, 4))).pf == approx(right)


def test_a_random_stiffness_adds_to_the_deviation():
    # With I = 1 + e in the half at the root, the force method gives the root -(3 + 5 e / 8) P and
    # midspan (2.5 - 5 e / 16) P, to first order.
    frame = propped()
    frame = changed(frame, members=frame.members | {"A": replace(frame.members["A"], I="I")})
    root, middle = math.hypot(10, 12, 25 * 0.2 * 5 / 8), math.hypot(12, 10, 25 * 0.2 * 5 / 16)
    found = by_path(frames.fosdif(frame, normal(**PROPPED, I=(1, 0.2))))
    assert found["AB"] == approx(ndtr(-25 / root) * ndtr(-(90 - 250 / 3) / middle))


def test_the_two_sides_of_a_node_are_one_hinge():
    frame = propped()
    twins = changed(frame, sections=frame.sections | {"b": Section("A", "B", "RB")})
    result, single = (frames.fosdif(f, normal(**PROPPED)) for f in (twins, frame))
    assert set(by_path(result)) == {"AB", "Ab", "BA", "bA"}
    assert result.pf == approx(2 * single.pf)
    assert any("in common" in note for note in result.notes)
    assert any("same moment at B," in note for note in result.notes)
    assert len(single.notes) == 1


def test_a_loaded_joint_that_spins_is_a_mechanism():
    frame = beam([0, 1, 2], {"A": "pinned", "C": "pinned"}, [Load("B", "P", moment=1)], {"B": "RB"})
    frame = changed(
        frame,
        supports={"A": "pinned", "B": "roller", "C": "roller"},
        sections=frame.sections | {"b": Section("A", "B", "RA")},
    )
    # Each side takes half of P, so when one yields the other is at its own capacity.
    result = frames.fosdif(frame, normal(RA=(10, 1), RB=(10, 1), P=(14, 2)))
    assert result.pf == approx(2 * ndtr(-3 / math.sqrt(2)) * 0.5)
    assert not any("same moment" in note for note in result.notes)


def test_a_sum_far_from_the_probability_of_collapse_says_on_which_side():
    # Fixed ends and one capacity: all three sections yield together, at 2 P = R.
    ends = {"A": "fixed", "C": "fixed"}
    frame = beam([0, 8, 16], ends, [Load("B", "P", y=-1)], dict.fromkeys("ABC", "R"))
    # After the first hinge the others stand at their capacity: 6 paths of Phi(-3) / 4.
    near = frames.fosdif(frame, normal(R=(100, 10), P=35))
    assert near.pf == approx(1.5 * ndtr(-3))
    assert not any("times too" in note for note in near.notes)

    # The mechanism's margin is RA + 2 RB - 8 P.
    high = frames.fosdif(propped(), normal(RA=(100, 10), RB=(100, 10), P=20))
    assert high.pf > 10 * ndtr(-140 / math.hypot(10, 20))
    assert any("too high" in note for note in high.notes)
    shared = beam([0, 8, 16], propped().supports, propped().loads, {"A": "R", "B": "R"})
    low = frames.fosdif(shared, normal(R=(100, 2), P=36))
    assert low.pf < ndtr(-4 / 2) / 10
    assert any("too low" in note for note in low.notes)


def test_a_section_that_divides_a_member_ends_paths_and_starts_them_only_if_weak():
    def first_and_last(capacity):
        capacities = {"A": "RA", "B": capacity, "C": "RB"}
        frame = beam(
            [0, 2, 8, 16], {"A": "fixed", "D": "roller"}, [Load("C", "P", y=-1)], capacities
        )
        return set(by_path(frames.fosdif(frame, normal(**PROPPED), cutoff=1e-30)))

    assert first_and_last(90) == {"AB", "AC", "CA", "CB"}
    assert first_and_last(50) == {"AB", "AC", "CA", "CB", "BA", "BC"}


@pytest.mark.parametrize("shape", [(1, 1), (1, 2)])
def test_units_names_and_order_do_not_matter(shape):
    first = frames.fosdif(*storeys(*shape), cutoff=1e-3)
    second = frames.fosdif(
        *storeys(*shape, length=1000, force=1e-6, tag="x", order=-1), cutoff=1e-3
    )
    assert second.pf == approx(first.pf, rel=1e-6)
    assert len(second.paths) == len(first.paths) > 1


def test_what_is_not_followed_is_reported():
    with pytest.warns(rc.ReliabilityWarning, match="were not followed"):
        result = frames.fosdif(propped(), normal(**PROPPED), max_branches=3)
    # The root, midspan after it, and then midspan first, whose second stage is left waiting.
    whole = frames.fosdif(propped(), normal(**PROPPED))
    assert len(result.paths) == 1
    assert result.pf + result.left_out == approx(whole.pf)
    with pytest.raises(rc.ConvergenceError, match=r"within 5 branches.*sample_paths"):
        frames.fosdif(*storeys(1, 2), max_branches=5)


def test_a_sum_above_one_is_no_probability():
    with pytest.warns(rc.ReliabilityWarning, match="no probability"):
        result = frames.fosdif(propped(), normal(**PROPPED | {"P": (60, 4)}))
    assert result.pf == 1 < result.path_sum


def test_a_load_of_zero_mean_cannot_be_raised():
    with pytest.warns(rc.ReliabilityWarning, match="Q has a mean of zero"):
        result = frames.fosdif(cantilever(), normal(R=(100, 10), P=(50, 4), Q=(0, 3)))
    assert result.beta == approx(50 / math.hypot(10, 4, 6))
    with pytest.raises(rc.ConvergenceError, match="mean loads do not bend"):
        frames.fosdif(propped(), normal(**PROPPED | {"P": (0, 4)}))


def test_too_few_sections_are_refused():
    frame, model = propped(), normal(**PROPPED)
    with pytest.raises(rc.ConvergenceError, match="too few"):
        frames.fosdif(changed(frame, sections={"A": frame.sections["A"]}), model)
    with pytest.raises(ValueError, match="Nothing in the frame can yield"):
        frames.fosdif(changed(frame, sections={}), model)
