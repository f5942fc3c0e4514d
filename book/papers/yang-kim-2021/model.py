"""The nine-girder bridge of Yang and Kim, for the pages on their paper.

Moments are in kip ft, dimensions in inches, stresses in ksi and corrosion in micrometres.
The names in capitals, and the defaults of `Bridge`, are the book's values. A chapter makes
its own bridge from its cell of inputs.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

import relcore as rc
from relcore import bridges

# Printed.
DATA = Path(__file__).parent / "data"
TABLE_1 = pd.read_csv(DATA / "table1.csv", index_col="variable")
TABLE_2 = pd.read_csv(DATA / "table2.csv", index_col=["case", "girders"])
TABLE_3 = pd.read_csv(DATA / "table3.csv", index_col="argument")
EQ_9 = pd.read_csv(DATA / "eq9.csv", index_col="girders")
CASES, CLASSES = ["A-CS", "A-WS", "B-CS", "B-WS"], list(EQ_9.index)
CARBON = ["A-CS", "B-CS"]
LAYOUT = [0, 1, 2, 2, 2, 2, 2, 1, 0]  # the class of each girder across the deck
SYSTEMS = {
    "I": rc.Arrangement.from_cut_sets(
        [[0], [8], *([i, i + 1] for i in range(1, 7))], 9
    ),
    "II": rc.Arrangement.from_cut_sets(
        [[0, 1], [7, 8], *([i, i + 1, i + 2] for i in range(1, 6))], 9
    ),
}
ANY_GIRDER = rc.Arrangement.from_cut_sets([[i] for i in range(9)], 9)

# Assumed: the cells of Table 1 that our copy has lost, and what the paper never gives.
MEANS = {
    "lambda_con": 1.05,
    "lambda_stl": 1.03,
    "lambda_aph": 1.00,
    "DF_ex": 0.982,
    "DF_in_ex": 1.14,
    "DF_in": 1.309,
}
IMPACT = rc.Normal(mean=1.14, std=0.114)
TRUCK_OCCUPANTS = 1
#: The trucks a day to which the fifty-year moments belong. Table 3: a tenth of 8,500 vehicles.
USUAL_TRUCKS = 850
# Sourced from Okasha and Frangopol: dollars to replace the superstructure, and the two outer girders.
DIRECT_LOSS, OUTER_PAIR_COST = 487_100, 229_200
OUTER = bridges.ISection(
    depth=33.00, flange_width=11.50, flange_thickness=0.805, web_thickness=0.57
)
INNER = bridges.ISection(
    depth=33.15, flange_width=11.51, flange_thickness=0.88, web_thickness=0.58
)

MPA_PER_KSI, MICRONS_PER_INCH = 6.894757, 25_400
#: For each pattern, the loss in inches past which nothing more is lost or nothing is left to lose,
#: in OUTER and INNER.
LAST_LOSS = {"bottom": 0.95, "uniform": 0.33, "linear": 1.26}


Pair = tuple[float, float]
#: A row of Table 2: the mean and standard deviation of d, those of psi, and their correlation.
Rust = tuple[float, float, float, float, float]


def corrosion(case: str, girders: str) -> bridges.Corrosion:
    """A row of Table 2, as printed. We read a blank correlation as zero."""
    return BRIDGE.corrosion(case, girders)


@cache
def law_of(row: Rust) -> bridges.Corrosion:
    d, psi = (rc.Lognormal(mean=row[k], std=row[k + 1]) for k in (0, 2))
    return bridges.Corrosion(d, psi, row[4])


_PAIRS: dict[str, Pair] = {
    name: (MEANS.get(name, mean), std) for name, mean, std in TABLE_1.itertuples()
}


def _rows(printed: pd.DataFrame) -> tuple[Any, ...]:
    return tuple(printed.fillna(0).itertuples(index=False, name=None))


def _first_slope(section: bridges.ISection) -> float:
    """The modulus lost for each inch of the first corrosion, to four figures."""
    web = section.depth - 2 * section.flange_thickness
    flange = section.flange_width - section.web_thickness
    return float(f"{flange * web / 2 + 3 * web**2 / 16:.4g}")


def _kinks(section: bridges.ISection) -> Any:
    return np.array([section.web_thickness / 2, section.flange_thickness])


def loss_of_collapse(**changes: float) -> Any:
    """The indirect loss, from Table 3 with any changes."""
    given = TABLE_3["value"].to_dict() | {"truck_occupants": TRUCK_OCCUPANTS}
    return bridges.indirect_loss(**given | changes)


TOTAL_LOSS = DIRECT_LOSS + loss_of_collapse().total


@dataclass(frozen=True)
class Bridge:
    """The reconstruction: the choices that the paper leaves open, and then the other inputs."""

    # "linear" is the tangent of "bottom".
    pattern: Literal["bottom", "uniform", "linear"] = "bottom"
    inner_modulus: float = 1.0  # a factor on the inner girders' plastic modulus
    outer_truck: float = 306.0  # the mean largest moment in fifty years
    inner_truck: float = 435.6
    truck_cov: float = 0.32  # of single trucks: it sets how fast the largest grows
    trucks_per_day: float = USUAL_TRUCKS
    second_girders_exposed: bool = False  # girders 2 and 8 corrode as 1 and 9 do
    dead_unit: float = 1.0  # the unit of eq. 9's dead moments, in kip ft
    life: int = 75
    interval: int = 1
    method: str = "exact"  # or "local FORM"
    damaged: str = "any girder fails"  # or another of READINGS
    perfect: float = 1.0  # the margins' correlation, if "perfectly correlated"
    independent: float = 0.0  # and if "independent"
    sharing: bool = False  # a correlation of 1 stands for shared variables
    outer_truck_cov: float = 22.76 / 306.0  # of the largest moment in fifty years
    inner_truck_cov: float = 38.76 / 435.6
    outer: bridges.ISection = OUTER
    inner: bridges.ISection = INNER
    # Each pair is a mean and a standard deviation.
    F_y: Pair = _PAIRS["F_y (MPa)"]
    nu: Pair = _PAIRS["nu_mg"]
    concrete: Pair = _PAIRS["lambda_con"]
    steel: Pair = _PAIRS["lambda_stl"]
    asphalt: Pair = _PAIRS["lambda_aph"]
    impact: Pair = (IMPACT.mean, IMPACT.std)
    shares: tuple[Pair, ...] = tuple(
        _PAIRS[name] for name in EQ_9["factor"]
    )  # by class
    dead: tuple[tuple[float, ...], ...] = _rows(EQ_9.drop(columns="factor"))
    rust: tuple[Rust, ...] = _rows(TABLE_2)
    collapse_loss: float = TOTAL_LOSS  # direct and indirect, in dollars

    @property
    def years(self) -> Any:
        return np.append(np.arange(0, self.life, self.interval), self.life)

    @property
    def ends(self) -> Pair:
        """The margins' correlation for the paper's independent and correlated girders."""
        return self.independent, self.perfect

    @property
    def local(self) -> "Bridge":
        """The same bridge, with each girder's index found by a local FORM search."""
        return replace(self, method="local FORM")

    @property
    def shared(self) -> "Bridge":
        """The same bridge, whose perfectly correlated girders share what eq. 9 names alike."""
        return replace(self, sharing=True, perfect=1.0)

    def section(self, girders: str) -> bridges.ISection:
        return self.outer if girders == "1 and 9" else self.inner

    def kinks(self, girders: str) -> Any:
        """The depths of corrosion at which the web is through, and the bottom flange is gone."""
        return MICRONS_PER_INCH * _kinks(self.section(girders))

    def last_loss(self, girders: str) -> float:
        """LAST_LOSS, in proportion to this section."""
        own, usual = (
            section.plastic_modulus() / _first_slope(section)
            if self.pattern == "linear"
            else _kinks(section).max()
            for section in (self.section(girders), BRIDGE.section(girders))
        )
        return LAST_LOSS[self.pattern] * (own / usual)

    def corrosion(self, case: str, girders: str) -> bridges.Corrosion:
        return law_of(self.rust[2 * CASES.index(case) + (girders != "1 and 9")])

    def variables(self, girders: str) -> dict[str, Any]:
        def normal(pair: Pair, unit: float = 1.0) -> rc.Normal:
            return rc.Normal(mean=pair[0] / unit, std=pair[1] / unit)

        truck = (
            (self.outer_truck, self.outer_truck_cov)
            if girders == "1 and 9"
            else (self.inner_truck, self.inner_truck_cov)
        )
        return {
            "F_y": normal(self.F_y, MPA_PER_KSI),
            "nu": normal(self.nu),
            "concrete": normal(self.concrete),
            "steel": normal(self.steel),
            "asphalt": normal(self.asphalt),
            "M_truck": rc.Gumbel(mean=truck[0], cov=truck[1]),
            "DF": normal(self.shares[CLASSES.index(girders)]),
            "impact": normal(self.impact),
        }

    def modulus(self, girders: str, loss: Any) -> Any:
        section = self.section(girders)
        factor = 1 if girders == "1 and 9" else self.inner_modulus
        inches = np.asarray(loss) / MICRONS_PER_INCH
        if self.pattern == "linear":
            return (
                factor * section.plastic_modulus() - _first_slope(section) * inches
            )
        return factor * section.plastic_modulus(inches, pattern=self.pattern)

    def growth(self, year: Any) -> Any:
        """The largest truck moment so far, over its fifty-year value at USUAL_TRUCKS."""
        now = bridges.heaviest_truck(
            year, trucks_per_day=self.trucks_per_day, cov=self.truck_cov
        )
        return now / bridges.heaviest_truck(
            50, trucks_per_day=USUAL_TRUCKS, cov=self.truck_cov
        )

    def limit_state(self, girders: str) -> Callable[..., Any]:
        """The paper's eq. 9, for a known depth of corrosion."""
        concrete, steel, asphalt = self.dead[CLASSES.index(girders)]

        def g(loss: Any, year: Any, **x: Any) -> Any:
            resistance = self.modulus(girders, loss) * x["F_y"] * x["nu"] / 12
            dead = self.dead_unit * (
                concrete * x["concrete"]
                + steel * x["steel"]
                + asphalt * x["asphalt"]
            )
            return (
                resistance
                - dead
                - self.growth(year) * x["M_truck"] * x["DF"] * x["impact"]
            )

        return g

    def whole_problem(
        self, case: str, girders: str, like: str = ""
    ) -> tuple[Callable[..., Any], rc.Model]:
        """The limit state and the model with the corrosion among the random variables.

        The corrosion is that of the class `like`, by default the girders' own.
        """
        known_loss, rust = (
            self.limit_state(girders),
            self.corrosion(case, like or girders),
        )

        def g(d: Any, psi: Any, year: Any, **x: Any) -> Any:
            return known_loss(rust.depth(d, psi, year), year, **x)

        return g, rc.Model(
            self.variables(girders) | dict(rust.model.variables),
            rust.model.correlation,
        )

    def girders(self, case: str) -> Any:
        """The index of each class of girder (rows) in each year (columns)."""
        return _girders(self, case)

    def system(
        self, case: str, name: str, rho: float, lost: int | None = None
    ) -> Any:
        """The index of system "I" or "II" in each year; "any" is the first failure of a girder.

        `lost` is the place, from 0, of a girder that has already failed.
        """
        plain = _without(self, *_OF_THE_DECK)
        if self.sharing and rho == 1:
            return with_shared_variables(plain, case)[name, lost]
        return _system(plain, case, name, rho, lost)

    def redundancy(self, case: str, name: str, rho: float) -> Any:
        """The paper's eq. 3; rounded, so that zero is exactly zero."""
        damaged = READINGS[self.damaged](self, case, name, rho)
        return (self.system(case, name, rho) - damaged).round(9) + 0

    def risk(self, case: str, name: str, rho: float) -> Any:
        """The system's probability of failure times all its losses, as in the paper's Fig. 5."""
        return ndtr(-self.system(case, name, rho)) * self.collapse_loss


@contextmanager
def doubts() -> Iterator[list[str]]:
    """A list that, after the block, has relcore's refusal or its warnings, if there were any."""
    found: list[str] = []
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always", rc.ReliabilityWarning)
        try:
            yield found
        except rc.ConvergenceError as refusal:
            found.append(str(refusal))
    for warning in heard:
        if warning.category is rc.ReliabilityWarning:
            found.append(str(warning.message))
        else:
            warnings.warn(warning.message, stacklevel=3)


class Integral(NamedTuple):
    beta: Any


def integral(bridge: Bridge, girders: str, loss: Any, year: Any) -> Integral:
    """The index for known losses at one age, with no design point.

    A very strong girder fails only if F_y or nu is nearly zero. That is two ways, or a ring of
    them, and SORM cannot be trusted. But given nu, the truck and the impact, the margin is normal.
    """
    x, u = bridge.variables(girders), np.arange(-9, 9.1, 0.25)
    grid = np.array(np.meshgrid(u, u[20::2], u[16:-16:4])).reshape(3, -1)
    weights = np.exp(-(grid**2).sum(axis=0) / 2)
    nu, truck, impact = (
        x[name].from_standard(z)
        for name, z in zip(("nu", "M_truck", "impact"), grid)
    )
    dead = bridge.dead_unit * np.array(bridge.dead[CLASSES.index(girders)])
    factors = {
        "F_y": np.asarray(bridge.modulus(girders, loss))[..., None] * nu / 12,
        "DF": -bridge.growth(year) * truck * impact,
        **dict(zip(("concrete", "steel", "asphalt"), -dead)),
    }
    mean = sum(factor * x[name].mean for name, factor in factors.items())
    variance = sum((factor * x[name].std) ** 2 for name, factor in factors.items())
    pf = ndtr(-mean / np.sqrt(variance)) @ weights / weights.sum()
    return Integral(-ndtri(np.clip(pf, 1e-100, 1 - 1e-14)))


def integrated(
    bridge: Bridge, girders: str, years: Any, losses: Any
) -> bridges.CorrodingGirder:
    """A girder whose table is from `integral`, at a few ages and by interpolation between."""
    few = np.unique(np.geomspace(max(years[0], 1), years[-1], 6))
    found = np.array([integral(bridge, girders, losses, t).beta for t in few])
    ages, known = np.log(np.maximum(years, 1)), np.log(few)
    table = np.array([np.interp(ages, known, row) for row in found.T])

    def g(u: Any, loss: Any, year: Any) -> Any:
        return (
            table[np.searchsorted(losses, loss), np.searchsorted(years, year)] - u
        )

    model = rc.Model({"u": rc.Normal(mean=0, std=1)})
    return bridges.CorrodingGirder(g, model, years=years, losses=losses)


def tabulated(
    bridge: Bridge, girders: str, years: Any, losses: Any
) -> bridges.CorrodingGirder:
    """By SORM, as on all the book's inputs, unless relcore warns against it."""
    model, g = rc.Model(bridge.variables(girders)), bridge.limit_state(girders)
    with doubts() as doubted:
        girder = bridges.CorrodingGirder(g, model, years=years, losses=losses)
    return integrated(bridge, girders, years, losses) if doubted else girder


@cache
def corroding(bridge: Bridge, girders: str) -> bridges.CorrodingGirder:
    losses = np.linspace(0, bridge.last_loss(girders) * MICRONS_PER_INCH, 39)
    girder = tabulated(bridge, girders, bridge.years, losses)
    if bridge.pattern == "linear" and girder.conditional[:, -1].max() > -3:
        # So strong a girder may stand on what is left: go on until nothing is.
        new, last = bridge.modulus(girders, losses[[0, -1]])
        girder = tabulated(
            bridge, girders, bridge.years, losses * new / (new - last)
        )
    return girder


@cache
def _exact(bridge: Bridge, girders: str, case: str, like: str) -> Any:
    return corroding(bridge, girders).index(bridge.corrosion(case, like))


@cache
def _search(bridge: Bridge, girders: str, case: str, like: str) -> Any:
    """One textbook search from the medians for each year, in one batch: nan where it stalls."""
    g, model = bridge.whole_problem(case, girders, like)
    with warnings.catch_warnings(action="ignore"):  # of the stalled years
        return rc.form(
            g, model, parameters={"year": bridge.years}, verify=False
        ).beta


def converges(bridge: Bridge, case: str, girders: str) -> Any:
    """In each year, whether the local search does."""
    return ~np.isnan(_search(_seen_by(bridge, girders), girders, case, girders))


@cache
def _local(bridge: Bridge, girders: str, case: str, like: str) -> Any:
    """A search that slides to runaway corrosion can stall on a kink of the section's loss.

    Those years get the nearest point, which is where it was heading.
    """
    beta = _search(bridge, girders, case, like).copy()
    if (stalled := np.isnan(beta)).any():
        rust = bridge.corrosion(case, like)
        beta[stalled] = runaway_point(bridge, girders, rust, bridge.years[stalled])
    return beta


def distances(bridge: Bridge, girders: str, loss: Any, year: Any) -> Any:
    """To failure at known losses, by FORM, or by `integral` where its search stalls."""
    g, others = bridge.limit_state(girders), rc.Model(bridge.variables(girders))
    with warnings.catch_warnings(action="ignore"):  # of any that stall
        at = {"loss": loss, "year": year}
        beta = rc.form(g, others, parameters=at, verify=False).beta
    loss, year = np.broadcast_arrays(loss, year)
    for k in zip(*np.nonzero(np.isnan(beta))):
        beta[k] = integral(bridge, girders, loss[k], year[k]).beta
    return beta


def runaway_point(
    bridge: Bridge, girders: str, rust: bridges.Corrosion, years: Any
) -> Any:
    """The distance to the nearest point of failure after heavy corrosion, kink or no kink.

    Corrosion must reach some depth, and the girder must fail at that depth. The two events share no
    variable, so their distances add as squares. The depths tried include the section's kinks.
    If the median girder has failed, it is minus the distance to the nearest safe point.
    """
    section = bridge.section(girders)
    kinks = [
        section.web_thickness / 2,
        section.flange_thickness / 2,
        section.flange_thickness,
    ]
    light = np.geomspace(0.001, 0.1, 8, endpoint=False)
    inches = np.hstack(
        [light, np.linspace(0.1, bridge.last_loss(girders), 24), kinks]
    )
    at = {"loss": inches * MICRONS_PER_INCH, "year": np.maximum(years, 1)[:, None]}

    def reaches(d: Any, psi: Any, loss: Any, year: Any) -> Any:
        return np.log(loss / d) - psi * np.log(year)

    with warnings.catch_warnings(
        action="ignore"
    ):  # of depths that are out of reach
        rusting = rc.form(reaches, rust.model, parameters=at, verify=False).beta
    side = reaches(**rust.model.from_standard([0, 0]), **at)
    rusting = np.where(np.isnan(rusting), np.copysign(np.inf, side), rusting)
    both = np.array([rusting, distances(bridge, girders, **at)])
    to_failure, to_safety = (
        np.hypot(*np.maximum(way * both, 0)).min(axis=1) for way in (1, -1)
    )
    return np.where(to_failure > 0, to_failure, -to_safety)


#: The fields that bear on no girder's index, and on no system's at a given correlation.
_OF_THE_DECK = "damaged", "perfect", "independent", "sharing", "collapse_loss"


def _without(bridge: Bridge, *fields: str) -> Bridge:
    return replace(bridge, **{name: getattr(Bridge, name) for name in fields})


def _seen_by(bridge: Bridge, girders: str) -> Bridge:
    """The bridge with only the choices that bear on one girder's margin, so that work is shared."""
    others = (
        ["inner_modulus", "inner_truck"]
        if girders == "1 and 9"
        else ["outer_truck"]
    )
    return _without(
        bridge, *others, "second_girders_exposed", "method", *_OF_THE_DECK
    )


@cache
def _girders(bridge: Bridge, case: str) -> Any:
    exposure = [0, 0 if bridge.second_girders_exposed else 1, 2]
    index = METHODS[bridge.method]
    return np.array(
        [
            index(_seen_by(bridge, own), own, case, CLASSES[k])
            for own, k in zip(CLASSES, exposure)
        ]
    )


@cache
def _system(
    bridge: Bridge, case: str, name: str, rho: float, lost: int | None
) -> Any:
    nine = bridge.girders(case)[LAYOUT]
    if lost is not None:
        nine[lost] = -np.inf
    arrangement = SYSTEMS.get(name, ANY_GIRDER)
    if (
        rho == 1
    ):  # a cut set goes with its strongest girder, and the deck with its weakest cut set
        return np.min(
            [nine[list(cut)].max(axis=0) for cut in arrangement.cut_sets], axis=0
        )
    return rc.system(nine, rho, arrangement).beta


#: The most by which the integral with shared variables may miss a girder's index.
AGREED = 0.05


@cache
def _points() -> tuple[Any, Any]:
    """Evenly spread values of 14 standard normal variables, and their weights.

    As in importance sampling, the first two are moved towards failure and spread more widely.
    They are for nu, and for the outer girders' exponent.
    """
    u = ndtri(qmc.Sobol(14, scramble=False).random_base2(15).T + 2.0**-16)
    moved = 1.4 * u[:2] + [[-1], [0.5]]
    weights = np.exp((u[:2] ** 2 - moved**2).sum(axis=0) / 2)
    return np.vstack([moved, u[2:]]), weights / weights.sum()


def _places(bridge: Bridge, k: int) -> tuple[dict[str, int], list[int], str]:
    """Of a class's variables among the 14; those of its rust; and the class that it rusts like."""
    alike = {"nu": 0, "impact": 3, "concrete": 11, "asphalt": 12, "steel": 13}
    rows = alike | {"M_truck": 5 if k else 10, "DF": (9, 6, 4)[k]}
    is_exposed = k == 0 or (k == 1 and bridge.second_girders_exposed)
    return rows, [1, 7] if is_exposed else [2, 8], CLASSES[0 if is_exposed else 2]


def _points_at_failure(bridge: Bridge, case: str) -> tuple[Any, Any]:
    """As `_points`, but round each class's design points at several ages, for a strong bridge."""
    centres, ages = [np.zeros((14, 1))], np.geomspace(1, max(bridge.life, 1), 5)
    for k, girders in enumerate(CLASSES):
        rows, of_rust, like = _places(bridge, k)
        g, model = bridge.whole_problem(case, girders, like)
        rows |= dict(zip(bridge.corrosion(case, like).model.names, of_rust))
        with doubts():  # the check on the integral is what counts
            found = rc.form(g, model, parameters={"year": ages})
        for point in (found, *found.other_points):
            centres.append(np.zeros((14, len(ages))))
            centres[-1][[*rows.values()]] = point.u[[*map(model.names.index, rows)]]
    c = np.hstack(centres)
    c = c[:, np.isfinite(c).all(axis=0)]
    z = ndtri(qmc.Sobol(14, scramble=False).random_base2(15).T + 2.0**-16)
    u = z + c[:, np.arange(2**15) * c.shape[1] // 2**15]
    # The normal density over the mixture's, from which the terms in u² cancel.
    weights = c.shape[1] / np.exp(u.T @ c - (c**2).sum(axis=0) / 2).sum(axis=1)
    return u, weights / 2**15


def _stress_needed(bridge: Bridge, case: str, u: Any) -> Iterator[Any]:
    """At each age, the least F_y on which each class (rows) stands at each point (columns)."""
    classes = []
    for k, girders in enumerate(CLASSES):
        rows, of_rust, like = _places(bridge, k)
        variables = bridge.variables(girders)
        x = {name: variables[name].from_standard(u[i]) for name, i in rows.items()}
        rust = bridge.corrosion(case, like).model.from_standard(u[of_rust])
        factors = [x["concrete"], x["steel"], x["asphalt"]]
        dead = bridge.dead_unit * np.dot(bridge.dead[k], factors)
        losses = np.linspace(0, bridge.last_loss(girders) * MICRONS_PER_INCH, 200)
        classes.append((x, rust, dead, losses, bridge.modulus(girders, losses)))
    for year in bridge.years:
        growth, needed = bridge.growth(year), []
        for x, rust, dead, losses, moduli in classes:
            depth = bridges.Corrosion.depth(rust["d"], rust["psi"], year)
            Z = np.interp(depth, losses, moduli)
            load = dead + growth * x["M_truck"] * x["DF"] * x["impact"]
            needed.append(12 * load / np.maximum(Z * x["nu"], 1e-9))
        yield np.array(needed)


@cache
def with_shared_variables(
    bridge: Bridge, case: str
) -> dict[tuple[str, int | None], Any]:
    """The index in each year of each system, whole or with girder 5 lost, and of each class.

    A symbol of eq. 9 is one variable for the whole deck. So each class has one margin, with its
    own distribution factor, and the outer and the inner girders have their own truck and rust.
    A cut set fails if F_y is below the least that any of its members needs, and the deck if F_y
    is below the greatest of those. That is a normal probability, which is averaged over the rest.
    """
    events: dict[tuple[str, int | None], Any] = {
        (name, lost): {
            tuple({LAYOUT[i] for i in cut if i != lost}) for cut in rule.cut_sets
        }
        for name, rule in SYSTEMS.items()
        for lost in (None, 4)
    }
    events["any", None] = {(0,), (1,), (2,)}
    events |= {(girders, None): {(k,)} for k, girders in enumerate(CLASSES)}
    F_y = bridge.variables(CLASSES[0])["F_y"]

    def indices(u: Any, weights: Any) -> Any:
        pf = []
        for needed in _stress_needed(bridge, case, u):
            p = ndtr((needed - F_y.mean) / F_y.std)
            deciding = (
                np.max([p[list(cut)].min(axis=0) for cut in cuts], axis=0)
                for cuts in events.values()
            )
            pf.append([chance @ weights for chance in deciding])
        return -ndtri(np.clip(pf, 1e-100, 1 - 1e-14)).T

    # Sharing changes no girder's own index, so the last three rows have a check.
    exact = replace(bridge, method="exact").girders(case)
    beta = indices(*_points())
    if _gap(beta[-3:], exact) > AGREED:
        beta = indices(*_points_at_failure(bridge, case))
    if (gap := _gap(beta[-3:], exact)) > AGREED:
        raise ValueError(
            f"The integral with shared variables misses a girder's index by {gap:.2f} "
            f"under {case}. Failure is too rare for it: lower F_y, or widen a scatter."
        )
    return dict(zip(events, beta))


def _gap(found: Any, exact: Any) -> float:
    """Among girders that are not all but sure to fail."""
    return abs(np.maximum(found, -1) - np.maximum(exact, -1)).max()


METHODS = {"exact": _exact, "local FORM": _local}
#: The readings of the paper's damaged index, each a function of (bridge, case, system, rho).
READINGS: dict[str, Callable[[Bridge, str, str, float], Any]] = {
    "any girder fails": lambda b, case, name, rho: b.system(case, "any", rho),
    "the weakest girder": lambda b, case, name, rho: b.girders(case).min(axis=0),
    "girder 5 removed": lambda b, case, name, rho: b.system(
        case, name, rho, lost=4
    ),
    "any girder, as if independent": lambda b, case, name, rho: b.system(
        case, "any", 0
    ),
}

BRIDGE = Bridge()
LOCAL = BRIDGE.local
