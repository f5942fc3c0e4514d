"""Each formula against a value found another way. `make mutate` runs these, so keep them quick."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import relcore as rc
from relcore import frames
from relcore.frames import Frame, Load, Member, Section

VALUES = {"E": 200.0, "I": 3.0, "A": 0.5, "H": 7.0, "P": 6.0}


def cantilever():
    """Of length 5, pulled by H and pushed down by P at its tip."""
    return Frame(
        nodes={"root": (0, 0), "tip": (5, 0)},
        members={"arm": Member("root", "tip", E="E", I="I", A="A")},
        supports={"root": "fixed"},
        loads=[Load("tip", "H", x=1), Load("tip", "P", y=-1)],
    )


def tip(E, I, A, H, P):
    """HL / EA, PL^3 / 3EI and PL^2 / 2EI."""
    return np.array([H * 5 / (E * A), -P * 125 / (3 * E * I), -P * 25 / (2 * E * I)])


@pytest.mark.parametrize("scaled", [None, "P", "E"])
def test_a_cantilever_in_closed_form(scaled):
    values = VALUES | ({scaled: VALUES[scaled] * np.array([1, 2, 5])} if scaled else {})
    found = frames.analyse(cantilever(), values)
    batch = dict(zip(values, np.broadcast_arrays(*values.values())))
    assert_allclose(found.displacement("tip"), tip(**batch))
    forces = [found.axial("arm"), found.shear("arm"), found.moment("arm", "root")]
    assert_allclose(forces, [batch["H"], batch["P"], -5 * batch["P"]])


def test_the_first_order_scatter_of_a_cantilever_by_hand():
    """Each movement is a product of powers, so the covs add as squares. H has a mean of zero."""
    covs = {"E": 0.1, "I": 0.05, "P": 0.2}
    variables = {name: rc.Normal(mean=VALUES[name], cov=cov) for name, cov in covs.items()}
    others = {"A": 0.5, "H": rc.Normal(mean=0, std=2), "unused": rc.Normal(mean=0, std=1)}
    model = rc.Model(variables | others, {("E", "P"): 0.5, ("P", "unused"): 0.3})
    found = frames.stochastic_response(cantilever(), model)
    cov = math.sqrt(0.1**2 + 0.05**2 + 0.2**2 - 2 * 0.5 * 0.1 * 0.2)
    assert_allclose(found.std("displacement", "tip"), abs(tip(**VALUES)) * [2 / 7, cov, cov])
    assert_allclose([found.std("shear", "arm"), found.std("moment", "arm", "root")], [1.2, 6])
    assert_allclose(found.mean.moment("arm", "root"), -30)


def test_the_hinges_of_a_propped_cantilever_by_hand():
    """Of span 4, it yields at the root when 3PL / 16 = M, and collapses when PL = 6M."""
    frame = Frame(
        nodes={"A": (0, 0), "B": (2, 0), "C": (4, 0)},
        members={name: Member(*name, E=10, I=1, A=1) for name in ("AB", "BC")},
        supports={"A": "fixed", "C": "roller"},
        loads=[Load("B", 1, y=-1)],
        sections={"root": Section("AB", "A", 6), "mid": Section("AB", "B", 6)},
    )
    history = frames.hinge_history(frame)
    assert [(event.section, event.sign) for event in history.events] == [("root", -1), ("mid", 1)]
    assert_allclose([event.factor for event in history.events], [8, 9])
    assert_allclose(frames.analyse(frame, hinges={"root": -1}).moment("AB", "B"), 1 - 6 / 2)
    with pytest.raises(ValueError, match="to 1 or -1"):
        frames.analyse(frame, hinges={"root": -2})


@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_a_rigid_member_is_refused_only_where_rounding_would_spoil_the_answer(unit):
    """Two bars in line. A rigid one at the wall hides nothing; at the tip it hides the other."""

    def stretch(inner, outer):
        areas = {"AB": inner, "BC": outer}
        frame = Frame(
            nodes={"A": (0, 0), "B": (unit, 0), "C": (2 * unit, 0)},
            members={n: Member(*n, E=1e6, I=unit**4, A=A * unit**2) for n, A in areas.items()},
            supports={"A": "fixed"},
            loads=[Load("C", 1e6 * unit**2, x=1)],
        )
        return frames.analyse(frame).displacement("C")[0] / unit

    assert_allclose(stretch(1e13, 1), 1)
    with pytest.raises(ValueError, match="EA of the member 'BC'"):
        stretch(1, 1e13)


@pytest.mark.parametrize("unit", [1, 1e3])
@pytest.mark.parametrize("span", [6, 100])
def test_a_short_member_gives_the_right_moment_or_is_refused(span, unit):
    """A simple span with two nodes near its middle, against w L² / 8."""

    def share(gap):
        x = np.array([0, span / 2, span / 2 + gap, span]) * unit
        steel = {"E": 2.1e8 / unit**2, "I": 2e-3 * unit**4, "A": 0.04 * unit**2}
        frame = Frame(
            nodes={name: (place, 0) for name, place in zip("ABCD", x)},
            members={name: Member(*name, **steel) for name in ("AB", "BC", "CD")},
            supports={"A": "pinned", "D": "roller"},
            loads=[frames.SpreadLoad(name, 8, y=-1) for name in ("AB", "BC", "CD")],
        )
        return frames.analyse(frame).moment("AB", "B") / x[-1] ** 2

    assert_allclose([share(span / 100), share(span / 2000)], 1, rtol=1e-5)
    for gap in (span * 1e-5, span * 1e-6):
        with pytest.raises(ValueError, match=r"EI of the member 'BC'.*Join nodes"):
            share(gap)


def test_one_thing_given_for_a_list():
    span = {"nodes": {"A": (0, 0), "B": (1, 0)}, "supports": {"A": "fixed"}}
    with pytest.raises(ValueError, match="loads must be a list"):
        Frame(**span, members={"AB": Member(*"AB", E=1, I=1, A=1)}, loads=Load("B", 1, y=1))
    with pytest.raises(ValueError, match="tuple of its ends"):
        Frame(**span, members={"AB": Member(*"AB", E=1, I=1, A=1, pinned=True)}, loads=[])
