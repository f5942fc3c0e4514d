import numpy as np
import pandas as pd
import pytest
from pytest import approx

from relcore import bridges

SPAN, MIDSPAN = [0, 17.5, 35], [0, 8.75, 0]


def test_one_lane_on_a_simple_span_by_hand():
    """The second 135 kN axle stands at midspan, with the others 4.8, 1.2 and 7.2 m away."""
    truck = 48 * 6.35 + 135 * 8.15 + 135 * 8.75 + 192 * 5.15
    assert bridges.KL510.effect(SPAN, MIDSPAN) == approx(truck)
    assert bridges.kl510_effect(SPAN, MIDSPAN, span=35) == approx(
        0.75 * 1.25 * truck + 12.7 * 35**2 / 8
    )
    assert bridges.kl510_effect([0, 1, 2], [0, 0.5, 0], span=2) == approx(1.25 * 192 * 0.5)


@pytest.mark.parametrize("seed", range(5))
def test_a_jagged_influence_line_against_a_fine_sweep(seed):
    rng = np.random.default_rng(seed)
    x, line = np.sort(rng.uniform(0, 40, 12)), np.pad(rng.standard_normal(10), 1)
    fine, behind = np.linspace(-15, 55, 140_001), np.array([0, 3.6, 4.8, 12])
    swept = [np.interp(fine[:, None] + s * behind, x, line) @ bridges.KL510.axles for s in (1, -1)]
    assert bridges.KL510.effect(x, line) == approx(np.max(swept), 2e-3)
    area = np.trapezoid(np.maximum(np.interp(fine, x, line), 0), fine)
    assert bridges.lane_effect(x, line, 2) == approx(2 * area, 1e-5)


def test_an_axle_just_off_the_end_of_a_line():
    """A span with overhangs against a sweep in steps of 1 mm, and a short line by hand."""
    x, line = np.array([-3, 6, 15]), [-1.5, 3, -1.5]
    fine, behind = np.arange(-20, 30, 0.001) + 5e-4, np.array([0, 3.6, 4.8, 12])
    swept = np.interp(fine[:, None] + behind, x, line, left=0, right=0) @ bridges.KL510.axles
    assert bridges.KL510.effect(x, line) == approx(swept.max(), 1e-3)
    assert swept.max() == approx(720, 1e-3)
    pair = bridges.Vehicle((100, 100), (0.3,))
    assert pair.effect([0.1, 0.4], [-5, 1]) == approx(100)
    assert pair.effect([0.1, 0.4], [1, 1]) == approx(200)  # both on, whatever the rounding


def test_lanes_by_the_lever_rule_and_on_a_stiff_deck():
    one = bridges.kl510_effect(SPAN, MIDSPAN, span=35)
    lever = bridges.worst_lanes(SPAN, [0, 10], [MIDSPAN, [0, 0, 0]], roadway=(0, 10), span=35)
    assert lever.lanes == approx((1.8, 5.4))
    assert lever.effect == approx(0.9 * one * (0.85 + 0.49))
    even = bridges.worst_lanes(SPAN, [0, 10], [MIDSPAN, MIDSPAN], roadway=(0, 11), span=35)
    assert even.effect == approx(3 * 0.8 * one)


def test_the_prestressed_moment_by_hand():
    section = {
        "stress": 1700,
        "strength": 40,
        "depth": 2000,
        "width": 1000,
        "flange": 200,
        "web": 200,
    }
    within, beyond = bridges.prestressed_moment(area=[2000, 5000], **section)
    assert within == approx(3.4e6 * (2000 - 50))
    assert beyond == approx(6.8e6 * (2000 - 100) + 1.7e6 * (2000 - 325))
    with pytest.raises(ValueError, match="deeper than half"):
        bridges.prestressed_moment(area=20_000, **section)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bridges.Vehicle((1, 2), ()), "one gap fewer"),
        (lambda: bridges.KL510.effect([0, 2, 1], [0, 1, 0]), "x must rise"),
        (lambda: bridges.multiple_presence(0), "lanes must be"),
        (
            lambda: bridges.worst_lanes(SPAN, [0, 1], [MIDSPAN] * 2, roadway=(0, 3), span=35),
            "3 m wide",
        ),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("width", "lanes"), [(5.9, 1), (6, 2), (7, 2), (7.2, 2), (10.7, 2), (10.8, 3)]
)
def test_the_number_of_lanes_is_the_sources(width, lanes):
    """floor(W / 3.6), but two from 6 m on. On a stiff deck every lane has the same effect."""
    one = bridges.kl510_effect(SPAN, MIDSPAN, span=35)
    found = bridges.worst_lanes(SPAN, [0, 11], [MIDSPAN] * 2, roadway=(0.1, 0.1 + width), span=35)
    assert found.effect == approx(lanes * bridges.multiple_presence(lanes) * one)


def test_a_width_given_for_the_kerbs():
    with pytest.raises(ValueError, match="two kerbs"):
        bridges.worst_lanes([0, 10, 20], [0, 10], [[0, 5, 0]] * 2, roadway=10, span=20)


def test_axles_from_the_columns_of_a_table():
    truck = bridges.Vehicle(pd.Series([100, 100]), pd.Series([2]))
    assert truck.effect([0, 10, 20], [0, 5, 0]) == pytest.approx(100 * (5 + 4))


def test_a_span_in_millimetres_is_refused():
    with pytest.raises(ValueError, match="Use metres"):
        bridges.kl510_effect([0, 15_000, 30_000], [0, 7500, 0], span=30_000)
