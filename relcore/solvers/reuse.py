"""Whether earlier runs may be used: the solver must give the same at a few of their points."""

import json
import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.core.checks import is_number
from relcore.solvers.fingerprint import Fingerprint

REPEATS = 3
#: Beyond these, the digits of a long calculation depend on the processor.
COMPARED_DIGITS = 12
#: A program that prints 2 or 100 has dropped its zeros, so a short result is taken to be exact.
TRUSTED_PRINT = 4

#: What a run gives: its value or its named values, and their significant digits.
Outcome = tuple[Any, int]
#: By the JSON of their inputs, in the order in which they were made.
Runs = dict[str, Outcome]


@dataclass
class RunSet:
    """The runs of one version of a solver. It gets its key and its fingerprint with its first."""

    key: str = ""
    fingerprint: Fingerprint = field(default_factory=dict)
    runs: Runs = field(default_factory=dict)


def confirmed(
    sets: list[RunSet],
    repeat: Callable[[str], Outcome],
    picks: Callable[[Runs], list[str]],
    digits: int | None,
) -> RunSet | None:
    """The first set that the solver still agrees with, by at most REPEATS runs in all."""
    made: Runs = {}
    while sets and len(made) < REPEATS:
        keys = [key for key in _parting(sets) + picks(sets[0].runs) if key not in made]
        if not keys:
            break
        key = keys[0]
        made[key] = new = repeat(key)
        sets = [s for s in sets if key not in s.runs or agree(s.runs, key, new, digits)]
    tried = (s for s in sets if len(made.keys() & s.runs.keys()) >= min(len(picks(s.runs)), 2))
    return next(tried, None)


def _parting(sets: list[RunSet]) -> list[str]:
    """The point at which the sets differ most among themselves, if they do."""
    results: dict[str, set[str]] = {}
    for key, (value, _) in (run for one in sets if len(sets) > 1 for run in one.runs.items()):
        results.setdefault(key, set()).add(repr(value))
    differing = [key for key in results if len(results[key]) > 1]
    return sorted(differing, key=lambda key: -len(results[key]))[:1]


def agree(runs: Runs, key: str, new: Outcome, digits: int | None) -> bool:
    """To one unit in the last digit. A margin near zero is judged on the scale of the first run."""
    old, now, first = (named(one[0]) for one in (runs[key], new, next(iter(runs.values()))))
    digits = min(digits or max(runs[key][1], new[1], TRUSTED_PRINT), COMPARED_DIGITS)

    def is_same(name: str) -> bool:
        sizes = [abs(x) for x in (old[name], first.get(name, 0)) if 0 < abs(x) < math.inf]
        unit = 10.0 ** (math.floor(math.log10(max(sizes))) + 1 - digits) if sizes else 0
        return math.isclose(old[name], now[name], rel_tol=0, abs_tol=1.01 * unit)

    return old.keys() == now.keys() and all(map(is_same, old))


def named(value: Any) -> dict[str, Any]:
    """Results or patterns by name. A single one has the empty name."""
    return value if isinstance(value, dict) else {"": value}


def telling(runs: Runs, among: Collection[str] | None = None) -> list[str]:
    """The runs with the least and the greatest result, and the one that is farthest from both.

    Failure lies at one end or the other, and another mode is likeliest far from both ends.
    """
    keys = list(runs) if among is None else [key for key in among if key in runs]
    if len(keys) <= REPEATS:
        return keys
    results = _columns([named(runs[key][0]) for key in keys])
    level: Any = sum(np.unique(column, return_inverse=True)[1] for column in results.T)
    least, greatest = level == np.min(level), level == np.max(level)
    x = np.nan_to_num(_columns([json.loads(key) for key in keys]), posinf=0, neginf=0)
    x = x / np.where(x.std(axis=0) > 0, x.std(axis=0), 1)

    def distance(k: Any) -> Any:
        return np.linalg.norm(x - x[k], axis=1)

    # Among equal results, as of a verdict, neighbours across the boundary show when it moves.
    high = np.where(greatest, distance(least.argmax()), np.inf).argmin()
    low = np.where(least, distance(high), np.inf).argmin()
    chosen, between = list(dict.fromkeys([low, high])), ~(least | greatest)
    while len(chosen) < REPEATS:
        far = np.min([*map(distance, chosen)], axis=0)
        chosen.append((far * between if between.any() else far).argmax())
    return [keys[k] for k in chosen]


def _columns(rows: list[Any]) -> Any:
    numbers = [[x if is_number(x := row.get(k)) else 0 for k in rows[0]] for row in rows]
    return np.array(numbers, float)
