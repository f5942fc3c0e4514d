"""The paper's ledger."""

from typing import Any

import numpy as np
import pandas as pd
from coupling.inputs import PortalFrame
from coupling.printed import PRINTED
from psc_bridge import studies
from psc_bridge.audit import TABLE_3, TARGET, THEIRS
from scipy.special import ndtr
from scipy.stats import binom

import relcore as rc
from relcore import solvers
from relcore.display import Ledger

from . import frames
from .fits import Girders
from .frames import converges_on_form, their_form, their_sampled


def _described(shape: pd.Series) -> str:
    return f"a frame {shape['height']} cm high and {shape['span']:.0f} cm wide"


def _within_5_percent(true: pd.Series) -> Any:
    """The chance that 4,000 samples land within 5% of the paper's FORM value."""
    fewest, most = (
        np.ceil(0.95 * 4000 * their_form),
        np.floor(1.05 * 4000 * their_form),
    )
    return binom.cdf(most, 4000, true) - binom.cdf(fewest - 1, 4000, true)


def _frame(ledger: Ledger, structure: PortalFrame) -> None:
    portal = structure.portal
    displacement = solvers.Function(portal.by_pynite)
    coupled = rc.form(lambda **x: portal.limit - displacement(**x), portal.model)
    family, shown, ours = (
        frames.family(),
        frames.chosen(),
        frames.searched()[1].iloc[0],
    )
    could = frames.could_give_theirs(family["true"])
    converges, excess = (
        converges_on_form(family["true"]),
        family["true"] / their_form - 1,
    )
    ledger.value(
        "Section 3.1",
        "frame probability by FORM",
        PRINTED["FORM"],
        coupled.pf,
        basis="fitted",
        used_in_fit=True,
        why="The geometry was chosen from this value.",
    )
    ledger.missing(
        "Section 3.1",
        "frame probability by Monte Carlo",
        PRINTED["Monte Carlo"],
        why=f"Our copy lacks the frame's drawing. Of {len(family)} frames that fit FORM's "
        f"value, {could.sum()} could give this one in 4,000 samples. Our round frame, with a "
        f"true {ours['true']:.3f}, is not among them.",
    )
    gap = abs(their_sampled / their_form - 1)
    repeats = _within_5_percent(family["true"])
    ledger.claim(
        "Section 3.1",
        "FORM and the run of 4,000 samples differ by less than 5%",
        gap < 0.05,
        basis="arithmetic",
        note=f"The printed values differ by {gap:.1%}. On the frames that fit, "
        f"{repeats.min():.0%} to {repeats.max():.0%} of such runs come within 5%.",
        statement="On the frame, the probabilities from FORM and from 4,000 samples are less "
        "than 5% apart (abstract, section 3.1 and conclusion).",
    )
    ledger.claim(
        "Fig. 6",
        "Monte Carlo converges on FORM's value (our threshold: 5% in a long run)",
        {
            _described(shape): converges_on_form(shape["true"])
            for _, shape in shown.iterrows()
        },
        basis="fitted",
        why="The cases are the frames in the audit's table, since our copy lacks the "
        f"drawing. Of all {len(family)} that fit FORM's value, {converges.sum()} converge "
        f"within 5%, and all lie {excess.min():.1%} to {excess.max():.1%} above it.",
        statement="As samples are added, up to 4,000, the Monte Carlo probability is seen to "
        "converge towards FORM's (section 3.1, on Fig. 6).",
    )
    # The samples at which a simulation's standard error is as large as FORM's error.
    as_accurate = (
        ours["true"] * (1 - ours["true"]) / (ours["true"] - coupled.pf) ** 2
    )
    ledger.claim(
        "Section 3.1",
        "FORM needs fewer analyses than Monte Carlo",
        {
            "the paper's 4,000 samples": displacement.runs < 4000,
            "a simulation only as accurate as FORM": displacement.runs
            < as_accurate,
        },
        basis="fitted",
        note=f"FORM takes {displacement.runs} analyses on our frame. The paper's simulation took 4,000, and one would need about "
        f"{round(as_accurate, -2):.0f} for a standard error as large as FORM's error.",
        statement="FORM can find a failure probability with fewer structural analyses than "
        "Monte Carlo (end of section 3.1).",
    )
    ledger.missing(
        "Conclusion",
        "FERUM-MIDAS exchanges its data automatically and gives accurate results",
        why="We have neither MIDAS Civil nor the authors' module. The same scheme works on "
        "open solvers.",
        statement="The platform couples FERUM to MIDAS Civil through a module that operates "
        "its windows, and the frame example verifies it (abstract, sections 2.2 and 3.1, "
        "conclusion).",
    )


def _bridge(ledger: Ledger, girders: Girders) -> None:
    area, (left, right) = girders.bridge.fitted_area, girders.bridge.lane_limits
    live = studies.live_moments(girders.bridge, left, right)
    unfitted, fitted = girders.unfitted, girders.fitted
    weighted, runs = map(
        np.array, studies.checks_of_form(girders.g, girders.model, area, live)
    )
    for k, (number, row) in enumerate(TABLE_3.iterrows()):
        ledger.value(
            "Table 3",
            f"index, tendons and lanes fitted, girder {number}",
            row["index"],
            round(fitted[k], 4),
            basis="fitted",
            index=True,
            used_in_fit=True,
            why="The paper's text gives no section, tendons or lanes. We fitted "
            f"{area:,.0f} mm² of tendon, and lanes {left:.2f} and {right:.2f} m from the "
            f"deck's edges, to the four indices. With nothing fitted it is {unfitted[k]:.2f}.",
        )
    for k, (number, row) in enumerate(TABLE_3.iterrows()):
        ledger.value(
            "Table 3",
            f"probability from the printed index, girder {number}",
            row["probability"],
            ndtr(-THEIRS[k]),
            basis="arithmetic",
            why="The index is printed to four decimals, which leaves the last digits open.",
            note="This checks the paper's eq. 7, and not its bridge.",
        )
    for place, value in TARGET["printed"].items():
        ledger.value(
            place,
            "probability of the target index 3.5",
            value,
            ndtr(-3.5),
            basis="arithmetic",
            why="A slip in the exponent, of the paper or of our copy. Section 3.2 has it right.",
        )
    lowest = {
        "the printed indices": THEIRS.min(),
        "our typical bridge, by FORM": unfitted.min(),
        "the fitted bridge, by importance sampling": weighted.min(),
    }
    ledger.claim(
        "Fig. 8",
        "Every girder is above the target of 3.5 in bending",
        {choice: beta > 3.5 for choice, beta in lowest.items()},
        basis="fitted",
        note="The lowest index: "
        + "; ".join(f"{beta:.2f} for {choice}" for choice, beta in lowest.items())
        + ".",
        statement="All four sections exceed the target index of 3.5, so under KL-510 the bridge "
        "is judged sufficiently safe in bending (section 3.2, Table 3, Fig. 8 and conclusion).",
    )
    ledger.claim(
        "Section 3.2",
        "FORM needs some tens of analyses for a girder (10 to 99)",
        runs.min() >= 10 and runs.max() < 100,
        basis="fitted",
        note=f"The fitted bridge needs {runs.min()} to {runs.max()}.",
        statement="With FORM, each girder's index came from some tens of MIDAS Civil analyses "
        "(section 3.2).",
    )


def ledger(structure: PortalFrame, girders: Girders) -> Ledger:
    whole = Ledger("lee-lee-2020")
    _frame(whole, structure)
    _bridge(whole, girders)
    return whole
