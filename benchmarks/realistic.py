"""How often a method is right, refuses or is wrong on the realistic problems."""

import warnings
from collections.abc import Callable
from statistics import median
from typing import Any, NamedTuple

import numpy as np

import relcore as rc
from benchmarks.realistic_problems import DEVELOPED_ON, HELD_BACK, Case, evidence
from benchmarks.timing import heading, row
from relcore.limit_state.remarks import REMARKS, Remark

WRONG, CLOSE = 0.3, 0.1


def as_solver(g: Callable[..., Any]) -> Callable[..., Any]:
    """g says that it is slow, as a `solvers.Function` does, but is run on whole arrays."""

    def slow(**x: Any) -> Any:
        REMARKS.send(Remark(digits=15, workers=1))
        return g(**x)

    return slow


#: Each way to ask, and the number of problems that it gets from each family.
WAYS: dict[str, tuple[Callable[[Case, int], Any], int]] = {
    "`failure_probability`": (
        lambda c, seed: rc.failure_probability(c.single, c.model, survived=c.survived, rng=seed),
        10,
    ),
    "The same, round a solver": (
        lambda c, seed: rc.failure_probability(
            as_solver(c.single), c.model, survived=c.survived, rng=seed
        ),
        10,
    ),
    "`active_learning`, one margin": (
        lambda c, seed: rc.active_learning(c.single, c.model, rng=seed),
        6,
    ),
    "`active_learning`, named modes": (
        lambda c, seed: rc.active_learning(c.margins, c.model, arrangement=c.arrangement, rng=seed),
        12,
    ),
}


class Try(NamedTuple):
    error: float  # nan after a refusal
    runs: int
    warned: bool


def attempt(way: str, family: Callable[..., Case], seed: int) -> Try:
    case = family(np.random.default_rng(seed))
    with warnings.catch_warnings(record=True, action="always") as heard:
        try:
            result = WAYS[way][0](case, seed)
        except (rc.ConvergenceError, ValueError) as refusal:
            return Try(np.nan, getattr(vars(refusal).get("result"), "evaluations", 0), False)
    return Try(result.pf / case.pf - 1, result.evaluations, bool(heard))


def applies(way: str, family: Callable[..., Case]) -> bool:
    if "named" in way:
        return family.__name__ in ("mixed_units", "cut_sets", "field")
    return "learning" not in way or family is not evidence


def summary(tries: list[Try]) -> list[str]:
    errors = abs(np.array([one.error for one in tries]))
    counts = (
        len(tries),
        sum(errors <= CLOSE),
        sum(errors <= WRONG),
        sum(np.isnan(errors)),
        sum(errors > WRONG),
    )
    return [
        *map(str, counts),
        str(sum(t.warned for t in tries)),
        f"{median(t.runs for t in tries):,.0f}",
    ]


def main() -> None:
    columns = "Tries", "Within 10%", "Within 30%", "Refused", "Wrong", "Warned", "Median runs"
    heading("Realistic problems", "Method", "Family", *columns)
    for way, (_, count) in WAYS.items():
        every: list[Try] = []
        for family in (f for f in DEVELOPED_ON + HELD_BACK if applies(way, f)):
            every += (tries := [attempt(way, family, seed) for seed in range(100, 100 + count)])
            row(way, family.__name__ + " (held back)" * (family in HELD_BACK), *summary(tries))
        row(way, "**All**", *summary(every))
