"""A CPU-bound solver on two workers, by the clock on the wall."""

import time
from concurrent.futures import Executor, ProcessPoolExecutor

import relcore as rc
from benchmarks.timing import COMPARISON, Timed, compare, heading
from relcore import solvers

MODEL = rc.Model({"R": rc.Normal(mean=5, std=1), "S": rc.Normal(mean=4, std=1)})


def busy(R: float, S: float) -> float:
    return R - S + 0 * sum(i * i for i in range(400_000))


def study(executor: Executor | None) -> Timed:
    start = time.perf_counter()
    result = rc.monte_carlo(solvers.Function(busy, executor=executor), MODEL, samples=200, rng=0)
    return Timed(time.perf_counter() - start, result.pf)


def main() -> None:
    heading("Solver runs", *COMPARISON)
    with ProcessPoolExecutor(2) as pool:
        pairs = [(study(pool), study(None)) for _ in range(8)]
    two, one = (min(times) for times in zip(*pairs))
    assert two.answer == one.answer
    compare("200 runs on two workers", two, "one after another", one)
