"""Active learning at its default settings, on published problems with a slow solver's budget."""

import math
import time
from collections.abc import Callable, Iterable
from statistics import mean, median
from typing import NamedTuple

import relcore as rc
from benchmarks.problems import Problem
from benchmarks.slow_problems import DEVELOPED_ON, HELD_BACK
from benchmarks.timing import heading, row
from relcore.solvers import Function

SEEDS = range(100, 110)
CLOSE = 0.1
COLUMNS = "Within 10%", "Wrong, with no warning", "Median runs", "Most runs", "Median seconds"


class Try(NamedTuple):
    error: float
    runs: int
    told: bool  # by a refusal or a warning
    seconds: float
    covered: bool = False


def ours(problem: Problem, seed: int) -> Try:
    """g costs microseconds, so the time is the method's own."""
    start = time.process_time()
    try:
        result, refused = rc.active_learning(Function(problem.g), problem.model, rng=seed), False
    except rc.ConvergenceError as refusal:
        result, refused = refusal.result, True
    covered = result.interval[0] <= problem.pf <= result.interval[1]
    error = math.nan if refused else result.pf / problem.pf - 1
    return Try(error, result.runs, refused, time.process_time() - start, covered)


def summary(tries: list[Try]) -> list[str]:
    wrong, runs = [t for t in tries if not abs(t.error) <= CLOSE], [t.runs for t in tries]
    silent, seconds = sum(not t.told for t in wrong), median(t.seconds for t in tries)
    close = f"{len(tries) - len(wrong)} of {len(tries)}"
    return [close, f"{silent}", f"{median(runs):.0f}", f"{max(runs)}", f"{seconds:.1f}"]


def on_all(method: Callable[[Problem, int], Try], seeds: Iterable[int]) -> list[Try]:
    return [method(p, seed) for p in (DEVELOPED_ON | HELD_BACK).values() for seed in seeds]


def main() -> None:
    heading("Active learning", "Problem", "Variables", "$P_f$", *COLUMNS, "Interval holds $P_f$")
    every: list[Try] = []
    for title, problems in [("Used in development", DEVELOPED_ON), ("Held back", HELD_BACK)]:
        group: list[Try] = []
        for name, problem in problems.items():
            group += (tries := [ours(problem, seed) for seed in SEEDS])
            pf = f"{problem.pf:.1e}".replace("e-", "e\N{NON-BREAKING HYPHEN}")
            _row(name, f"{len(problem.variables)}", pf, tries)
        _row(f"**{title}**", "", "", group)
        every += group
    _row("**All**", "", "", every)


def _row(name: str, variables: str, pf: str, tries: list[Try]) -> None:
    row(name, variables, pf, *summary(tries), f"{mean(t.covered for t in tries):.0%}")
