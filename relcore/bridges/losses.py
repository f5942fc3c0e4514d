"""What the collapse of a bridge costs its users."""

from dataclasses import dataclass

from relcore.core.checks import as_amounts, as_number, as_positive
from relcore.core.report import Report, Table


@dataclass(frozen=True, repr=False)
class IndirectLoss(Report):
    """The cost of the detour's `distance` and `time`, of the lives lost (`safety`), and `total`."""

    distance: float
    time: float
    safety: float

    @property
    def total(self) -> float:
        return self.distance + self.time + self.safety

    def _report(self) -> tuple[str, list[Table]]:
        rows = [(name, f"{x:,.2f}") for name, x in (vars(self) | {"total": self.total}).items()]
        return "Indirect loss", [Table([], rows)]


def indirect_loss(
    *,
    detour: float,
    daily_traffic: float,
    days: float,
    speed: float,
    truck_share: float,
    running_cost: float,
    wage: float,
    truck_time_cost: float,
    car_occupants: float,
    truck_occupants: float,
    length: float,
    headway: float,
    cost_of_life: float,
) -> IndirectLoss:
    """The users' losses from a collapse, as an IndirectLoss. See the chapter "Redundancy and risk".

    With travel = detour x daily_traffic x days, the distance costs running_cost x travel. The time
    is travel / speed, at `wage` for each occupant of a car and `truck_time_cost` for each truck.
    The bridge holds length / headway + 1 vehicles, and each occupant counts `cost_of_life`, as if
    it were full at the collapse and nobody survived.

    `detour`, `speed` and `running_cost` share one unit of length; `length` and `headway` may share
    another. `truck_share` is a fraction.

    References
    ----------
    Stein, Young, Trent and Pearson (1999). Prioritizing scour vulnerable bridges using risk.
    Journal of Infrastructure Systems 5(3), 95–101. As cited by Yang and Kim (2021).

    Examples
    --------
    >>> from relcore.bridges import indirect_loss
    >>> road = dict(detour=3, daily_traffic=2000, days=50, speed=60, length=120, headway=30)
    >>> users = dict(truck_share=0, car_occupants=2, truck_occupants=1, cost_of_life=1e6)
    >>> loss = indirect_loss(**road, **users, running_cost=0.4, wage=10, truck_time_cost=35)
    >>> loss.time  # 5,000 hours on the detour, for two people at 10 an hour
    100000.0
    """
    for name, value in dict(locals()).items():
        as_amounts(as_number(value, name), name)
    if truck_share > 1:
        raise ValueError(f"truck_share is a fraction, such as 0.1, not {truck_share}.")
    travel = detour * daily_traffic * days
    car_share = 1 - truck_share
    hourly_cost = wage * car_occupants * car_share + truck_time_cost * truck_share
    vehicles = length / as_positive(headway, "headway") + 1
    occupants = car_occupants * car_share + truck_occupants * truck_share
    return IndirectLoss(
        distance=running_cost * travel,
        time=hourly_cost * travel / as_positive(speed, "speed"),
        safety=vehicles * occupants * cost_of_life,
    )
