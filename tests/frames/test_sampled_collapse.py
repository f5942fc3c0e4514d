"""Collapse where the mechanisms cannot be listed, or their margins are not planes."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relcore as rc
from benchmarks.buildings import building, storm
from relcore import frames
from relcore.frames import Frame, Load, Member, Section, limit_analysis
from relcore.frames.margins import Margins


def beam(count, **variables):
    """A simple span of 10 with equally spaced loads, P1, P2 and so on, and the capacity M."""
    nodes = {str(i): (10 * i / (count + 1), 0) for i in range(count + 2)}
    inner = list(nodes)[1:-1]
    frame = Frame(
        nodes=nodes,
        members={b: Member(a, b, E=2e8, I=1e-4, A=1e-2) for a, b in itertools.pairwise(nodes)},
        supports={"0": "pinned", str(count + 1): "roller"},
        loads=[Load(node, f"P{node}", y=-1) for node in inner],
        sections={node: Section(node, node, "M") for node in inner},
    )
    return frame, rc.Model({f"P{node}": variables["P"] for node in inner} | {"M": variables["M"]})


@pytest.mark.parametrize(
    ("P", "M", "right"),
    [
        (rc.Gumbel(mean=10, cov=0.3), 192, 2.544e-3),
        (rc.Lognormal(mean=10, cov=1), 700, 5.525e-5),
        (rc.Uniform(lower=5, upper=15), 185, 1.381e-3),
    ],
)
def test_ten_loads_on_a_beam(P, M, right):
    """From 2e7 to 1e8 samples of the greatest moment, by influence lines."""
    problem = beam(10, P=P, M=rc.Lognormal(mean=M, cov=0.05))
    found = frames.collapse_probability(*problem)
    assert found.pf == approx(right, 0.04)
    assert found.pf / 1.03 < found.interval[0] < found.pf < found.interval[1] < 1.03 * found.pf
    assert frames.unzip(*problem, 1).pf == approx(right, 0.04)


def test_the_interval_covers_and_the_default_seed_repeats():
    """Two exponential loads: the moments are 10 (2 P1 + P2) / 9 and its mirror image."""
    problem, t = beam(2, P=stats.expon(), M=20), 18
    right = 4 * np.exp(-t / 2) - 3 * np.exp(-2 * t / 3)
    intervals = [frames.collapse_probability(*problem, rng=seed).interval for seed in range(20)]
    assert sum(low < right < high for low, high in intervals) >= 17
    assert frames.collapse_probability(*problem).interval == intervals[0]


def test_the_search_finds_what_the_full_list_holds(monkeypatch):
    exact = frames.collapse_probability(*building(2, 2))
    monkeypatch.setattr(limit_analysis, "MAX_SECTIONS", 0)
    found = frames.collapse_probability(*building(2, 2))
    assert found.samples > exact.samples == 0
    assert found.pf == approx(exact.pf, 0.03)
    assert found.indices[0] == approx(exact.indices[0])


def test_three_bays_by_five_storeys_under_gumbel_loads():
    """sample_paths counted 1,685 collapses in 5e6 samples, which is good to 5%."""
    found = frames.collapse_probability(*storm(5, 3))
    assert found.pf == approx(3.37e-4, 0.1)
    assert found.interval[1] > 3.21e-4  # the lower end of that count's interval
    assert "95% interval" in repr(found)


def test_bounded_loads_that_cannot_collapse_a_beam_and_loads_that_must():
    P = rc.Uniform(lower=5, upper=15)
    assert frames.collapse_probability(*beam(2, P=P, M=51)).pf == 0
    assert frames.collapse_probability(*beam(2, P=P, M=16)).pf == 1


@pytest.mark.parametrize("family", [rc.Weibull, rc.Lognormal, rc.Gumbel])
@pytest.mark.parametrize("M", [25, 60, 150])
def test_a_mechanisms_index_is_that_of_form(family, M):
    frame, model = beam(2, P=family(mean=10, cov=0.3), M=rc.Weibull(mean=M, cov=0.1))
    beta = rc.form(lambda M, P1, P2: M - (20 * P1 + 10 * P2) / 9, model, verify=False).beta
    assert frames.collapse_probability(frame, model).indices[0] == approx(beta, abs=1e-4)


def test_a_margin_that_cannot_fail_costs_no_search(monkeypatch):
    """Such margins are most of those in a tree of hinges, and a search creeps towards them."""
    margins = Margins(*beam(1, P=rc.Weibull(mean=10, cov=0.3), M=rc.Weibull(mean=60, cov=0.1)))
    sizes, at = [], margins.space._at
    monkeypatch.setattr(margins.space, "_at", lambda u: sizes.append(len(u)) or at(u))
    assert margins.planes(margins.capacities + margins.loads)[0] == [np.inf]
    assert not any(sizes)
