"""Time and memory of relcore.frames from one storey to ten."""

import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import relcore as rc
from benchmarks.buildings import building, office, storm
from benchmarks.timing import COMPARISON, Timed, compare, heading, race, row
from relcore import frames
from relcore.frames.margins import Margins
from relcore.frames.mechanism_search import Search
from relcore.frames.parts import look_up
from relcore.frames.static_theorem import static_limit
from relcore.frames.yielding import Places

STOREYS = [1, 2, 3, 5, 10]
METHODS: dict[str, Callable[[Any, Any], Any]] = {
    "`stochastic_response`": frames.stochastic_response,
    "`collapse_factor`": frames.collapse_factor,
    "`hinge_history`": frames.hinge_history,
    "`sample_paths`, 10,000": lambda frame, model: paths(frame, model, 10_000),
    "`collapse_probability`": frames.collapse_probability,
    "`unzip`, level 2": partial(frames.unzip, level=2),
    "`fosdif`": frames.fosdif,
}


def paths(frame: Any, model: Any, samples: int) -> Any:
    """The samples cost the same even if too few of them fail for an answer."""
    try:
        return frames.sample_paths(frame, model, samples=samples, rng=0)
    except rc.ConvergenceError as refusal:
        return refusal.result


def attempt(method: Callable[[Any, Any], Any], storeys: int) -> str:
    """Building the frame is included, since it holds what the methods have worked out."""
    try:
        with warnings.catch_warnings(action="ignore"):
            result = method(*building(storeys))
    except (ValueError, rc.ConvergenceError):
        return ", refuses"
    if getattr(result, "samples", 0):
        return ", sampled"
    return ", pruned" if getattr(result, "left_out", 0) > 0.05 * getattr(result, "pf", 1) else ""


def by_programs(frame: Any, model: Any, samples: int, seed: int = 0) -> tuple[float, float]:
    """The probability and its COV, by a linear program for every sample, which needs no list."""
    margins, rng = Margins(frame, model), np.random.default_rng(seed)
    search = Search(margins, [])
    search.run(rng)
    density = search.sampler(rng).h
    u = density.draw(samples, rng)
    terms = density.weight(u) * [search.limits(one[None])[0].factor <= 1 for one in u.T]
    return terms.mean(), terms.std() / terms.mean() / np.sqrt(samples)


def main() -> None:
    heading("Frames of one bay: ms, and peak MB", "Method", *(f"{n}-storey" for n in STOREYS))
    for name, method in METHODS.items():
        cells = []
        for storeys in STOREYS:
            timed = race({"": partial(attempt, method, storeys)}, rounds=3, budget=1)[""]
            tracemalloc.start()
            attempt(method, storeys)
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            cells.append(f"{1e3 * timed.seconds:,.0f}; {peak:.1f}{timed.answer}")
        row(name, *cells)

    heading("Collapse under Gumbel loads", "Frame", "ms", "Probability", "95% interval")
    for storeys, bays in [(2, 1), (3, 2), (5, 3)]:
        sample = partial(frames.collapse_probability, *storm(storeys, bays))
        timed = race({"": sample}, rounds=3, budget=1)[""]
        ends = " to ".join(f"{end:.2e}" for end in timed.answer.interval)
        row(f"{bays} by {storeys}", f"{1e3 * timed.seconds:,.0f}", f"{timed.answer.pf:.2e}", ends)

    heading(
        "Three bays by five storeys", "", "Spread loads", "By 10,000 programs", "Time over nodal"
    )
    drawn, nodal = (partial(frames.collapse_probability, *f(5, 3)) for f in (office, storm))
    times, (pf, cov) = (
        race({"drawn": drawn, "nodal": nodal}, rounds=3),
        by_programs(*office(5, 3), 10_000),
    )
    ratio = times["drawn"].seconds / times["nodal"].seconds
    row("", f"{times['drawn'].answer.pf:.2e}", f"{pf:.2e}, COV {cov:.0%}", f"{ratio:.1f}")

    heading("Load paths: 20,000 samples", *COMPARISON)
    for storeys in STOREYS:
        frame, model = building(storeys)
        draws = model.sample(200, rng=0)

        def programs(frame: Any = frame, draws: Any = draws) -> None:
            places = Places(frame)
            for values in zip(*draws.values()):
                x = dict(zip(draws, values))  # one program, without collapse_factor's axial check
                static_limit(places, look_up(frame._sizes, x), places.strengths(x))

        walk = partial(paths, frame, model, 20_000)
        times = race({"paths": walk, "programs": programs}, rounds=3)
        scaled = Timed(100 * times["programs"].seconds, None)
        rival = "a linear program each (200, scaled)"
        compare(f"{storeys}-storey frame", times["paths"], rival, scaled)
