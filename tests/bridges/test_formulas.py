"""Each formula against a value found another way. `make mutate` runs these, so keep them quick."""

import math

import numpy as np
import pytest
from pytest import approx

from relcore import bridges

PLATES = {"depth": 44, "flange_width": 20, "flange_thickness": 2, "web_thickness": 1.5}
GIRDER = {"stress": 1700, "strength": 40, "depth": 1500, "width": 2000, "flange": 200, "web": 250}
ROAD = {
    "detour": 3,
    "daily_traffic": 2000,
    "days": 50,
    "speed": 60,
    "truck_share": 0.2,
    "running_cost": 0.4,
    "wage": 10,
    "truck_time_cost": 35,
    "car_occupants": 1.5,
    "truck_occupants": 1.1,
    "length": 120,
    "headway": 30,
    "cost_of_life": 1e6,
}


def section(**changes):
    return bridges.ISection(**PLATES | changes)


def by_fibres(strips):
    """The sum of abs(y - median) dA, over fibres 0.005 deep, of strips (base, top, width)."""
    y = np.arange(0.0025, 44, 0.005)
    area = sum(0.005 * width * ((base < y) & (y < top)) for base, top, width in strips)
    axis = y[np.searchsorted(area.cumsum(), area.sum() / 2)]
    return area @ abs(y - axis)


@pytest.mark.parametrize("unit", [1, 0.01])
@pytest.mark.parametrize(
    ("pattern", "loss", "strips"),
    [
        ("bottom", 0.5, [(0, 1.5, 20), (1.5, 2, 1.5), (2, 12, 0.5), (12, 42, 1.5), (42, 44, 20)]),
        ("bottom", 3, [(0, 2, 1.5), (12, 42, 1.5), (42, 44, 20)]),
        ("uniform", 0.5, [(0.5, 1.5, 20), (1.5, 42.5, 0.5), (42.5, 43.5, 20)]),
        ("uniform", 0.9, [(0.9, 1.1, 20), (42.9, 43.1, 20)]),
        ("uniform", 3, [(0, 44, 0)]),
    ],
)
def test_the_corroded_modulus_against_fibres_of_what_is_left(pattern, loss, strips, unit):
    girder = bridges.ISection(**{name: unit * size for name, size in PLATES.items()})
    found = girder.plastic_modulus(unit * loss, pattern=pattern)
    assert found / unit**3 == approx(by_fibres(strips), rel=1e-6, abs=1e-9)


def test_the_modulus_in_closed_form():
    """b tf (h - tf) + tw hw^2 / 4 for an I, and b h^2 / 4 for a rectangle."""
    assert section().plastic_modulus() == approx(20 * 2 * 42 + 1.5 * 40**2 / 4)
    assert section(flange_thickness=21, web_thickness=20).plastic_modulus() == approx(
        20 * 44**2 / 4
    )
    web_alone = section(web_thickness=5).plastic_modulus(1.5, pattern="uniform")
    assert web_alone == approx(2 * 42**2 / 4)


def test_the_prestressed_moment_as_the_sum_of_its_couples():
    """The concrete carries 34 MPa. In a T, the overhangs and the web make one couple each."""
    within = 1700 * 4000 * (1500 - 100 / 2)  # a block 100 deep
    overhangs, web = 34 * 1750 * 200, 34 * 250 * 600  # a block 600 deep
    beyond = overhangs * (1500 - 100) + web * (1500 - 300)
    found = bridges.prestressed_moment(area=[0, 4000, (overhangs + web) / 1700], **GIRDER)
    assert found == approx([0, within, beyond])
    metres = {name: size / 1000 for name, size in GIRDER.items()} | {"stress": 1700, "strength": 40}
    assert bridges.prestressed_moment(area=0.004, **metres) == approx(within / 1e9)


def test_the_users_losses_by_hand():
    """300,000 km take 5,000 hours at 12 + 7 an hour. Five vehicles hold 1.42 people each."""
    loss = bridges.indirect_loss(**ROAD)
    assert (loss.distance, loss.time, loss.safety) == approx((120_000, 95_000, 7_100_000))
    assert loss.total == approx(7_315_000)
    assert bridges.indirect_loss(**ROAD | {"truck_share": 1}).time == approx(5000 * 35)


def test_the_heaviest_truck_is_the_mean_of_cramers_gumbel_limit():
    """Cramér (1946), section 28.6: the mode, and Euler's constant times the scale."""
    for years, daily, n, cov in [(0.5, 100 / 365, 100, 1), (50, 2000, 36_500_000, 0.2)]:
        a = math.sqrt(2 * math.log(n))
        mode = a - math.log(4 * math.pi * math.log(n)) / (2 * a)
        found = bridges.heaviest_truck(years, trucks_per_day=daily, cov=cov)
        assert found == approx(1 + cov * (mode + 0.5772156649 / a), rel=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: section(flange_thickness=22), "must fit"),
        (lambda: section(web_thickness=21), "must fit"),
        (lambda: section().plastic_modulus(-0.1), "negative"),
        (lambda: bridges.prestressed_moment(area=11_000, **GIRDER), "deeper than half"),
        (lambda: bridges.indirect_loss(**ROAD | {"truck_share": 1.5}), "fraction"),
        (lambda: bridges.heaviest_truck(1, trucks_per_day=0.27, cov=0.2), "100 trucks"),
        (lambda: bridges.heaviest_truck(1, trucks_per_day=10, cov=1.5), "fraction"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
