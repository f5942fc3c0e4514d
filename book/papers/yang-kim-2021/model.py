"""The nine-girder bridge of Yang and Kim, for the two chapters on their paper.

Moments are in kip ft, dimensions in inches, stresses in ksi and corrosion in micrometres.
"""

import itertools
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

import relcore as rc
from relcore import bridges
from relcore.display import Ledger, Row

# Printed.
DATA = Path(__file__).parent / "data"
TABLE_1 = pd.read_csv(DATA / "table1.csv", index_col="variable")
TABLE_2 = pd.read_csv(DATA / "table2.csv", index_col=["case", "girders"])
TABLE_3 = pd.read_csv(DATA / "table3.csv", index_col="argument")
EQ_9 = pd.read_csv(DATA / "eq9.csv", index_col="girders")
CASES, CLASSES = ["A-CS", "A-WS", "B-CS", "B-WS"], list(EQ_9.index)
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
# Sourced from Okasha and Frangopol: dollars to replace the superstructure, and the two outer girders.
DIRECT_LOSS, OUTER_PAIR_COST = 487_100, 229_200
OUTER = bridges.ISection(
    depth=33.00, flange_width=11.50, flange_thickness=0.805, web_thickness=0.57
)
INNER = bridges.ISection(
    depth=33.15, flange_width=11.51, flange_thickness=0.88, web_thickness=0.58
)

MPA_PER_KSI, MICRONS_PER_INCH = 6.894757, 25_400
#: For each pattern, the loss in inches past which nothing more is lost or nothing is left to lose.
LAST_LOSS = {"bottom": 0.95, "uniform": 0.33, "linear": 1.26}


@cache
def corrosion(case: str, girders: str) -> bridges.Corrosion:
    """A column of Table 2. We read a blank correlation as zero."""
    row = TABLE_2.fillna(0).loc[
        case, "1 and 9" if girders == "1 and 9" else "2 to 8"
    ]
    d, psi = (
        rc.Lognormal(mean=row[f"{x}_mean"], std=row[f"{x}_std"])
        for x in ("d", "psi")
    )
    return bridges.Corrosion(d, psi, row["correlation"])


def loss_of_collapse(**changes: float) -> Any:
    """The indirect loss, from Table 3 with any changes."""
    given = TABLE_3["value"].to_dict() | {"truck_occupants": TRUCK_OCCUPANTS}
    return bridges.indirect_loss(**given | changes)


TOTAL_LOSS = DIRECT_LOSS + loss_of_collapse().total


@dataclass(frozen=True)
class Bridge:
    """The reconstruction. Each field is a choice that the paper leaves open."""

    pattern: str = "bottom"  # or "uniform", or "linear" for the tangent of "bottom"
    inner_modulus: float = 1.0  # a factor on the inner girders' plastic modulus
    outer_truck: float = 306.0  # the mean largest moment in fifty years
    inner_truck: float = 435.6
    truck_cov: float = (
        0.32  # of single trucks, which sets how fast the largest grows
    )
    trucks_per_day: float = 850  # Table 3: a tenth of 8,500 vehicles
    second_girders_exposed: bool = False  # girders 2 and 8 corrode as 1 and 9 do
    dead_unit: float = 1.0  # the unit of eq. 9's dead moments, in kip ft
    life: int = 75
    interval: int = 1
    method: str = "exact"  # or "local FORM"
    damaged: str = "any girder fails"  # or another of READINGS
    perfect: float = (
        1.0  # the correlation of the margins of "perfectly correlated" girders
    )

    @property
    def years(self) -> Any:
        return np.arange(0, self.life + 1, self.interval)

    @property
    def ends(self) -> tuple[float, float]:
        """The margins' correlation for the paper's independent and correlated girders."""
        return 0, self.perfect

    def variables(self, girders: str) -> dict[str, Any]:
        def normal(name: str, unit: float = 1.0) -> rc.Normal:
            mean, std = TABLE_1.loc[name]
            return rc.Normal(mean=MEANS.get(name, mean) / unit, std=std / unit)

        outer = girders == "1 and 9"
        truck = (
            (self.outer_truck, 22.76 / 306.0)
            if outer
            else (self.inner_truck, 38.76 / 435.6)
        )
        return {
            "F_y": normal("F_y (MPa)", MPA_PER_KSI),
            "nu": normal("nu_mg"),
            "concrete": normal("lambda_con"),
            "steel": normal("lambda_stl"),
            "asphalt": normal("lambda_aph"),
            "M_truck": rc.Gumbel(mean=truck[0], cov=truck[1]),
            "DF": normal(EQ_9.loc[girders, "factor"]),
            "impact": IMPACT,
        }

    def modulus(self, girders: str, loss: Any) -> Any:
        section, factor = (
            (OUTER, 1) if girders == "1 and 9" else (INNER, self.inner_modulus)
        )
        inches = np.asarray(loss) / MICRONS_PER_INCH
        if self.pattern == "linear":
            return factor * section.plastic_modulus() - 356.3 * inches
        return factor * section.plastic_modulus(inches, pattern=self.pattern)

    def growth(self, year: Any) -> Any:
        """The largest truck moment so far, over its fifty-year value at 850 trucks a day."""
        now = bridges.heaviest_truck(
            year, trucks_per_day=self.trucks_per_day, cov=self.truck_cov
        )
        return now / bridges.heaviest_truck(
            50, trucks_per_day=850, cov=self.truck_cov
        )

    def limit_state(self, girders: str) -> Callable[..., Any]:
        """The paper's eq. 9, for a known depth of corrosion."""
        concrete, steel, asphalt, _ = EQ_9.loc[girders]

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
            corrosion(case, like or girders),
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
        same = replace(self, damaged=Bridge.damaged, perfect=Bridge.perfect)
        return _system(same, case, name, rho, lost)

    def redundancy(self, case: str, name: str, rho: float) -> Any:
        """The paper's eq. 3; rounded, so that zero is exactly zero."""
        damaged = READINGS[self.damaged](self, case, name, rho)
        return (self.system(case, name, rho) - damaged).round(9) + 0

    def risk(self, case: str, name: str, rho: float) -> Any:
        """The system's probability of failure times all its losses, as in the paper's Fig. 5."""
        return ndtr(-self.system(case, name, rho)) * TOTAL_LOSS


@cache
def corroding(bridge: Bridge, girders: str) -> bridges.CorrodingGirder:
    model, g = rc.Model(bridge.variables(girders)), bridge.limit_state(girders)
    losses = np.linspace(0, LAST_LOSS[bridge.pattern] * MICRONS_PER_INCH, 39)
    return bridges.CorrodingGirder(g, model, years=bridge.years, losses=losses)


@cache
def _exact(bridge: Bridge, girders: str, case: str, like: str) -> Any:
    return corroding(bridge, girders).index(corrosion(case, like))


@cache
def _local(bridge: Bridge, girders: str, case: str, like: str) -> Any:
    """One textbook search from the medians for each year, all in one batch.

    A search that slides to runaway corrosion can stall on a kink of the section's loss. Those
    years get the nearest point, which is where it was heading.
    """
    g, model = bridge.whole_problem(case, girders, like)
    with warnings.catch_warnings(action="ignore"):  # of the stalled years
        beta = rc.form(
            g, model, parameters={"year": bridge.years}, verify=False
        ).beta
    if (stalled := np.isnan(beta)).any():
        beta[stalled] = runaway_point(
            bridge, girders, corrosion(case, like), bridge.years[stalled]
        )
    return beta


def runaway_point(
    bridge: Bridge, girders: str, rust: bridges.Corrosion, years: Any
) -> Any:
    """The distance to the nearest point of failure after heavy corrosion, kink or no kink.

    Corrosion must reach some depth, and the girder must fail at that depth. The two events share no
    variable, so their distances add as squares. The depths tried include the section's kinks.
    """
    section = OUTER if girders == "1 and 9" else INNER
    kinks = [
        section.web_thickness / 2,
        section.flange_thickness / 2,
        section.flange_thickness,
    ]
    inches = np.append(np.linspace(0.1, LAST_LOSS[bridge.pattern], 24), kinks)
    at = {"loss": inches * MICRONS_PER_INCH, "year": np.asarray(years)[:, None]}

    def reaches(d: Any, psi: Any, loss: Any, year: Any) -> Any:
        return np.log(loss / d) - psi * np.log(year)

    others = rc.Model(bridge.variables(girders))
    rusting = rc.form(reaches, rust.model, parameters=at, verify=False).beta
    failing = rc.form(
        bridge.limit_state(girders), others, parameters=at, verify=False
    ).beta
    return np.hypot(np.maximum(rusting, 0), np.maximum(failing, 0)).min(axis=1)


def _seen_by(bridge: Bridge, girders: str) -> Bridge:
    """The bridge with only the choices that bear on one girder's margin, so that work is shared."""
    others = (
        ["inner_modulus", "inner_truck"]
        if girders == "1 and 9"
        else ["outer_truck"]
    )
    others += ["second_girders_exposed", "method", "damaged", "perfect"]
    return replace(bridge, **{name: getattr(Bridge, name) for name in others})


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
LOCAL = Bridge(method="local FORM")
_COARSE = Bridge(interval=5)
#: Other plausible inputs. All run in steps of five years, so the first shows what that alone does.
VARIANTS = {
    "steps of 5 years": _COARSE,
    "linear section loss": replace(_COARSE, pattern="linear"),
    "corrosion on all faces": replace(_COARSE, pattern="uniform"),
    "inner modulus 477.6 in³": replace(_COARSE, inner_modulus=477.6 / 469.7),
    "dead moments in kN·m": replace(_COARSE, dead_unit=1 / 1.356),
    "no load growth": replace(_COARSE, truck_cov=0.0),
    "faster load growth": replace(_COARSE, truck_cov=1.0),
    "lighter outer truck": replace(_COARSE, outer_truck=250.0),
    "heavier outer truck": replace(_COARSE, outer_truck=370.0),
    "equal truck moments": replace(_COARSE, outer_truck=435.6),
    "girders 2 and 8 exposed": replace(_COARSE, second_girders_exposed=True),
    "a life of 50 years": replace(_COARSE, life=50),
    "a life of 100 years": replace(_COARSE, life=100),
    # F_y and nu carry about three quarters of the variance of a new girder's margin.
    "only resistances correlated": replace(_COARSE, perfect=0.75),
}
Test = Callable[[Bridge], Any]


def choices(
    holds: Test, wordings: Mapping[str, Test], readings: Iterable[str], changes: int
) -> dict[tuple[str, str], bool]:
    """A claim's truth by both methods, with up to so many of our own choices changed at once.

    What can change is the inputs (VARIANTS), the reading of the damaged state, and the wording of
    a vague claim. Each key is the method and the changes, which are "" for our own inputs.
    """
    inputs = {"": BRIDGE} | VARIANTS
    damage = {"": BRIDGE.damaged} | {
        f"damage read as '{name}'": name for name in readings
    }
    tests = {"": holds, **wordings}
    found = {}
    for method, *names in itertools.product(METHODS, inputs, damage, tests):
        changed = [name for name in names if name]
        if len(changed) <= changes:
            bridge = replace(
                inputs[names[0]], method=method, damaged=damage[names[1]]
            )
            found[method, " with ".join(changed)] = bool(tests[names[2]](bridge))
    return found


def tally(found: Mapping[tuple[str, str], bool], method: str) -> str:
    """A sentence on one method's outcomes, which names at most three choices."""
    ours = found[method, ""]
    others = [name for by, name in found if by == method and name]
    against = [name for name in others if found[method, name] != ours]
    by = "the exact integral" if method == "exact" else method
    start = f"By {by} it is {str(ours).lower()} on our inputs"
    if not against:
        return f"{start} and on all {len(others)} other choices."
    named = "; ".join(
        against if len(against) <= 3 else [*against[:2], "and others"]
    )
    return f"{start}, but {str(not ours).lower()} on {len(against)} of {len(others)} other choices ({named})."


class Claims(Ledger):
    """A ledger in which a row's note can be a tally of its choices, too many to list."""

    def __init__(self, paper: str) -> None:
        super().__init__(paper)
        self.tallies: dict[tuple[str, str], str] = {}

    @property
    def rows(self) -> list[Row]:
        rows = []
        for row in super().rows:
            note = self.tallies.get((row.item, row.quantity), row.note)
            rows.append(row._replace(note=note))
        return rows


def judge(
    ledger: Claims,
    item: str,
    claim: str,
    holds: Test,
    why: str = "",
    *,
    statement: str,
    wordings: Mapping[str, Test] | None = None,
    of_redundancy: bool = False,
) -> None:
    """Record a claim. It holds or fails only if none of the `choices` reverses it."""
    readings = [
        name for name in READINGS if of_redundancy and name != BRIDGE.damaged
    ]
    for changes in (1, 2, 3):  # the fewest that reverse it are the ones to name
        found = choices(holds, wordings or {}, readings, changes)
        if len(set(found.values())) > 1:
            break
    sentences = [tally(found, method) for method in METHODS]
    if why and not all(found.values()):
        sentences.append(why)
    ledger.tallies[item, claim] = note = " ".join(sentences)
    ledger.claim(
        item, claim, found, basis="assumed", note=note, statement=statement
    )
