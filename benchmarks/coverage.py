"""How often a 95% interval holds the true probability, over many seeds."""

from typing import Any

from scipy.special import ndtr

import relcore as rc
from benchmarks.generated import Case, Z
from benchmarks.problems import PROBLEMS
from benchmarks.timing import heading, row

SEEDS = range(1000, 1300)
METHODS: dict[str, dict[str, Any]] = {
    "monte_carlo": {"samples": 50_000},
    "importance_sampling": {},
    "subset_simulation": {"samples": 500, "runs": 10},
    "failure_probability": {"cov": 0.05, "max_samples": 20_000},
}


def cases() -> list[Case]:
    published = [Case(p.g, p.model, p.pf, n) for n, p in PROBLEMS.items() if n in ("RP8", "RP89")]
    x = rc.Normal(mean=0.25, std=1)
    return [
        *published,
        # The probability is a one-dimensional integral over a - b.
        Case(
            lambda a, b: 20 - (a - b) ** 2 - 8 * (a + b - 4) ** 3,
            rc.Model({"a": x, "b": x}),
            3.8654e-4,
            "Side lobes",
        ),
        Case(
            lambda a, b, c: (1e3 * (2 - a.clip(max=b))).clip(max=3.6 - c),
            rc.Model(dict.fromkeys("abc", Z)),
            1 - (1 - ndtr(-2) ** 2) * ndtr(3.6),
            "A pair and a plane, in different units",
        ),
    ]


def found_by(method: str, case: Case, **options: Any) -> Any:
    """A run that refuses counts like any other, by what it had found."""
    try:
        return getattr(rc, method)(case.g, case.model, **options)
    except rc.ConvergenceError as refusal:
        return refusal.result


def main() -> None:
    heading("Coverage", "Problem", *(f"`{name}`" for name in METHODS))
    for case in cases():
        shares = []
        for name, options in METHODS.items():
            runs = [found_by(name, case, rng=seed, **options) for seed in SEEDS]
            covered = sum(run.interval[0] <= case.pf <= run.interval[1] for run in runs)
            shares.append(f"{covered / len(runs):.1%}")
        row(case.description, *shares)
