"""How often each method is right, in doubt, or silently wrong on generated series systems."""

import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import relcore as rc
from benchmarks.generated import FAMILIES, Case, series_system
from benchmarks.timing import heading, row

SEEDS = range(1000, 1060)
ALLOWED = 0.3
OUTCOMES = ["Right", "Right, and warns", "Wrong, and warns or refuses", "Silently wrong"]


def outcome(method: Callable[..., Any], case: Case) -> str:
    with warnings.catch_warnings(record=True, action="always") as heard:
        try:
            is_right = abs(method(case.g, case.model).pf / case.pf - 1) <= ALLOWED
        except rc.ConvergenceError:
            return OUTCOMES[2]
    return OUTCOMES[bool(heard) if is_right else 3 - bool(heard)]


def main() -> None:
    heading("Generated systems", "Family", "Method", *OUTCOMES)
    for family, seeds in zip(FAMILIES, [SEEDS, SEEDS[:20], SEEDS[:20]]):
        for name in ("failure_probability", "importance_sampling", "subset_simulation", "form"):
            options: dict[str, Any] = {"failure_probability": {"cov": 0.05}}.get(name, {})
            counts = Counter(
                outcome(
                    partial(
                        getattr(rc, name), **options, **{} if name == "form" else {"rng": seed}
                    ),
                    series_system(family, seed),
                )
                for seed in seeds
            )
            row(family, f"`{name}`", *(str(counts[kind]) for kind in OUTCOMES))
