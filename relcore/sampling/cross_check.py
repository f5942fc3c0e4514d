"""Which of several estimates of one probability to believe, and what their disagreement means."""

import math
from collections.abc import Collection
from functools import partial
from itertools import combinations

from relcore.core.notes import Doubt, Note, doubts
from relcore.sampling.estimate import Estimate
from relcore.sampling.subset_simulation import BY_SIGN, BY_SIZE

ROUGH = 0.32  # a coefficient of variation like that of ten failures, itself too rough to go by
DISTRUST = 3  # the factor on a coefficient of variation that is rough, or that its method doubts


def imprecision(estimate: Estimate) -> float:
    if estimate.pf == 1 and estimate.notes:
        return math.inf
    return estimate.cov * (DISTRUST if doubts(estimate.notes) or estimate.cov > ROUGH else 1)


def trusted(estimates: Collection[Estimate]) -> list[Estimate]:
    """Those that may give the headline. The descent by sign, a lower bound, comes last."""
    sound = _sound(estimates)
    return [e for e in sound if e.method != BY_SIGN] or sound or list(estimates)


def verdict(estimates: Collection[Estimate]) -> tuple[Estimate, tuple[float, float], list[Note]]:
    """The best estimate, an interval that covers any rival to it, and notes on the agreement."""
    best = min(trusted(estimates), key=imprecision)
    witnesses = [e for e in _sound(estimates) if e is not best]
    interval, notes = best.interval, list[Note]()
    for bad, good in _disputes(estimates):
        if bad.method == BY_SIGN and bad.pf < good.pf:
            continue
        if bad.method == BY_SIZE and bad.pf < good.pf and witnesses:
            text = f"Subset simulation gives only {bad.pf:.2e}: it follows the size of g, and has"
            notes.append(Note("method", f"{text} missed a mode. Two other methods overrule it."))
            continue
        interval = (min(interval[0], bad.interval[0]), max(interval[1], bad.interval[1]))
        text = (
            f"The methods disagree: {good.method} gives {good.pf:.2e} and {bad.method} "
            f"{bad.pf:.2e}, which has probably missed a region."
        )
        notes.append(Doubt("disagreement", text))
    if not witnesses and not doubts(notes):
        text = f"Only {best.method} gave this answer; nothing has confirmed it."
        notes.append(Doubt("disagreement", text))
    return best, interval, notes


def _sound(estimates: Collection[Estimate]) -> list[Estimate]:
    wrong = [bad for bad, _ in _disputes(estimates)]
    return [e for e in estimates if e.pf and e not in wrong]


def _disputes(estimates: Collection[Estimate]) -> list[tuple[Estimate, Estimate]]:
    """Each pair that contradict one another, as (the one to distrust, the one to believe).

    A method goes wrong by missing a region, which makes the rarer outcome rarer still. Only crude
    Monte Carlo cannot miss one unawares. The descent by sign is a lower bound, however likely.
    """

    def credit(pair: Collection[Estimate], estimate: Estimate) -> tuple[bool, float]:
        rarer = min(estimate.pf, 1 - estimate.pf)
        is_bound = estimate.method == BY_SIGN and estimate.pf < max(e.pf for e in pair)
        return estimate.method == "Monte Carlo", -1 if is_bound else rarer

    pairs = [pair for pair in combinations(estimates, 2) if _contradict(*pair)]
    ranked = (sorted(pair, key=partial(credit, pair)) for pair in pairs)
    return [(bad, good) for bad, good in ranked]


def _contradict(a: Estimate, b: Estimate) -> bool:
    """Whether the two stay apart with their intervals doubled, to about four standard errors."""
    low, high = sorted((a, b), key=lambda estimate: estimate.pf)
    up = low.interval[1] ** 2 / low.pf if low.pf else DISTRUST * low.interval[1]
    return bool(high.pf) and high.interval[0] ** 2 / high.pf > up
