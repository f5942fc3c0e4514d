"""The design of least cost whose checked failure probability meets a target."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from relcore.assessment.calibration import as_range, as_target
from relcore.core.checks import Array, ConvergenceError, Seed, as_number, as_positive, as_rng
from relcore.core.notes import announce, held
from relcore.core.report import Table, fixed
from relcore.limit_state import arguments
from relcore.limit_state.arguments import Parameters, UserFunction, parameters_taken
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling.estimate import Sampled
from relcore.sampling.failure_probability import failure_probability
from relcore.sampling.importance_density import Anchors
from relcore.sampling.importance_sampling import PILOT
from relcore.sampling.subset_simulation import descents
from relcore.sampling.textbook import Mixture
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

ROUGH, FINE = 12_000, 140_000  # the most samples to search the whole box, and to refine its best
BLOCK = 1000  # samples weighed at once, which bounds the memory
WIDE = np.array([1, 1.5, 2, 3])  # deviations of the first samples, which reach failure on any side
SPARE = 0.02  # each round aims so much lower in probability: twice the check's own error
WASTE = 0.03  # a checked index further above the one that the search saw shows needless cost
ROUNDS, TRIES = 6, 100  # the most checks; and the most designs tried for one where g is defined
ZERO = 1e-100  # added to a probability, so that every index is finite
STEPS = 0.1 / 2 ** np.arange(10)  # a local search's unit is the first of these shares of the bounds
SPAN = 0.6  # that, taken both ways, spans less than this in the index
PENALTY = 5  # the cost of lacking one in the index, in units of the dearest such step

#: A function of a design, given as its place from 0 to 1 between each pair of bounds.
OfDesign = Callable[[Array], float]


class Design(Sampled):
    """A design of least cost. Its probability and its modes are those of `failure_probability`.

    Attributes
    ----------
    values
        Each design value, by name.
    cost, target
        What it costs, and the index that it had to reach.
    """

    values: dict[str, float]
    cost: float
    target: float

    def _report(self) -> tuple[str, list[Table]]:
        rows = [(name, f"{x:.5g}") for name, x in [*self.values.items(), ("cost", self.cost)]]
        answer = self._answer(("target index", fixed(self.target)))
        return "Least-cost design", [Table([], rows), answer]


@study
def design(
    cost: Callable[..., float],
    g: UserFunction,
    model: Model,
    *,
    target: float,
    bounds: Mapping[str, tuple[float, float]],
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    rng: Seed = None,
) -> Design:
    """The least cost(d) within the bounds, subject to P(g(X, d) <= 0) <= Phi(-target).

    All trial designs d are judged on one set of weighted samples, by the sign of g alone.
    Differential evolution searches the whole box, and COBYLA refines its best. The samples are
    then drawn again around that design's failures, until `failure_probability` confirms the
    result. So `beta` is never below the target, and where the target binds is about 0.005 above.
    No search can prove that there is no cheaper design.

    It evaluates g some twenty million times, so it refuses a g that calls one of `relcore.solvers`.

    Parameters
    ----------
    cost, g
        Each takes the design values, constants and parameters that it names, as single numbers.
        With named modes the target is for the system. A design at which either is undefined is
        passed over.
    bounds
        The least and the greatest of each design value, by name.

    Returns
    -------
    Design

    Raises
    ------
    ValueError
        If no design within the bounds reaches the target.
    ConvergenceError
        If `failure_probability` refuses the design, as when it is too safe to have an index.

    References
    ----------
    Storn and Price (1997), J. Global Optimization 11, 341-359; and those of `failure_probability`.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"S": rc.Normal(mean=100, std=10)})
    >>> g = lambda S, A: 20 * A - S
    >>> best = rc.design(lambda A: A, g, model, target=3, bounds={"A": (1, 20)}, rng=0)
    >>> round(best.values["A"], 1)  # 130 / 20
    6.5
    """
    target, rng = as_positive(as_target(target), "target"), as_rng(rng)
    if not (isinstance(bounds, Mapping) and bounds and callable(cost) and isinstance(model, Model)):
        raise ValueError('Call it as design(cost, g, model, target=3.8, bounds={"b": (5, 15)}).')
    low, high = np.transpose([as_range(ends, f"bounds[{k!r}]") for k, ends in bounds.items()])
    given = arguments.as_parameters(parameters)
    if twice := bounds.keys() & {*given, *model.names}:
        raise ValueError(f"{min(twice)} is a design value, and also a parameter or a variable.")
    offered = {**model.constants, **given, **bounds}
    for name, a in arguments.signature(cost).items():
        if name not in offered and a.default is a.empty and a.kind is not a.VAR_KEYWORD:
            raise ValueError(f"cost needs {name}, and can have only {', '.join(offered)}.")
    used = parameters_taken(cost, offered) | parameters_taken(g, offered)
    if unused := {*bounds, *given} - used.keys():
        raise ValueError(f"Neither cost nor g takes {min(unused)}.")

    def values(t: Array) -> dict[str, Any]:
        """Positive bounds are spanned by ratios, since they may be decades apart."""
        with np.errstate(all="ignore"):
            x = np.where(low > 0, low * (high / low) ** t, low + (high - low) * t)
        return dict(zip(bounds, np.where(t < 1, x.clip(low, high), high)))

    def of_g(t: Array) -> dict[str, Any]:
        return parameters_taken(g, given | values(t))

    def paid(t: Array) -> float:
        with np.errstate(all="ignore"):
            return as_number(cost(**parameters_taken(cost, offered | values(t))), "The cost")

    def price(t: Array) -> float:
        with suppress(ValueError, ArithmeticError):
            return paid(t)
        return np.inf

    def words(t: Array) -> str:
        return ", ".join(f"{name} = {x:.5g}" for name, x in values(t).items())

    def bound(t: Array) -> LimitState:
        return LimitState(g, model, of_g(t), arrangement)

    t = np.full(len(low), 0.5)
    for _ in range(TRIES):
        with suppress(ValueError, ArithmeticError):
            bound(t)
            break
        t = rng.random(len(low))
    state = bound(t).single("design")

    def index(t: Array, x: Array, weights: Array) -> float:
        state.fixed |= of_g(t)
        if state.is_slow:
            cure = "Fit a response surface, with the design values among its variables."
            raise ValueError(f"design would need millions of runs of the solver. {cure}")
        if np.isnan(state.at_trials(medians, 0)[0, 0]):
            return ndtri(ZERO) - 1
        safe = state.at_trials(x, 0)[0] > 0
        pf, ps = weights @ ~safe + ZERO, weights @ safe + ZERO
        return -ndtri(min(pf, 0.5)) if pf < ps else ndtri(min(ps, 0.5))

    def sampled(count: int) -> OfDesign:
        """The latest density gives half of the samples, the one before a quarter, and so on."""
        counts = [count >> k for k in range(len(densities), 0, -1)]
        u = np.hstack([h.draw(n, rng) for h, n in zip(densities, counts)])
        blocks = np.array_split(u, count // BLOCK, axis=1)
        with np.errstate(divide="ignore"):
            each = [n / np.hstack([*map(h.weight, blocks)]) for h, n in zip(densities, counts)]
        return partial(index, x=state.x(u), weights=1 / np.sum(each, axis=0))

    medians, spent = state.x(np.zeros((state.dimension, 1))), 0
    densities = [Mixture.around(np.zeros((state.dimension, len(WIDE))), scales=WIDE)]
    t = _anywhere(price, sampled(ROUGH), target, t, rng)
    for aim in -ndtri(ndtr(-target) * (1 - SPARE * np.arange(1, ROUNDS + 1))):
        with suppress(ConvergenceError):  # no failure was found
            here = bound(t)
            found = descents(here, *PILOT, None, rng)
            densities += filter(None, [Anchors(here).density(found, False, rng)])
            spent += here.evaluations
        fine = sampled(FINE)
        t = _anywhere(price, sampled(ROUGH), aim, t, rng)
        t = _nearby(price, fine, aim, _nearby(price, fine, aim, t))
        try:
            with held():
                check = failure_probability(
                    g, model, arrangement=arrangement, parameters=of_g(t), rng=rng
                )
        except ConvergenceError as error:
            text = f"The best design found, {words(t)}, could not be checked. {error}"
            raise ConvergenceError(text, error.result) from error
        spent += check.evaluations
        if max(check.beta, fine(t)) < target:
            raise ValueError(
                f"No design within the bounds reaches an index of {target:g}. The safest found, "
                f"{words(t)}, has {fixed(check.beta)}. Widen `bounds`, or check the signs in g."
            )
        wasteful = fine(t) < aim + WASTE and check.beta > fine(t) + WASTE
        if check.beta >= target and not wasteful:
            return check._as(
                Design,
                method="least-cost design",
                values={name: float(x) for name, x in values(t).items()},
                cost=paid(t),
                target=target,
                evaluations=spent + state.evaluations,
                notes=announce(check.notes),
            )
    text = f"The search did not settle. Its last design, {words(t)}, has {fixed(check.beta)}"
    raise ConvergenceError(f"{text} for its index; the check is this error's `result`.", check)


def _edge(index: OfDesign, aim: float, safe: Array, unsafe: Array, halvings: int) -> Array:
    """The last design that reaches the aim, on the way from one to another."""
    for _ in range(halvings):
        middle = (safe + unsafe) / 2
        safe, unsafe = (middle, unsafe) if index(middle) >= aim else (safe, middle)
    return safe


def _anywhere(price: OfDesign, index: OfDesign, aim: float, t: Array, rng: Generator) -> Array:
    """Roughly the cheapest design that reaches the aim, or else the safest.

    The first designs include those that raise one value alone from the cheapest corner. Each is
    drawn towards that corner until it is just safe, so that rival optima compete on equal terms.
    """
    from scipy.optimize import NonlinearConstraint, differential_evolution

    axes = np.eye(len(t))
    corner = np.array([price(t + axis) < price(t - axis) for axis in axes], dtype=float)
    first = [t, *abs(corner - axes), *rng.random((10 * len(t), len(t)))]
    first = [min(x, _edge(index, aim, x, corner, 8), key=price) for x in first]
    box = [(-0.05, 1.05)] * len(t)  # beyond the bounds, so that a design can lie exactly on one
    effort = {"strategy": "randtobest1bin", "init": first, "maxiter": 15, "tol": 0, "polish": False}
    reaches = NonlinearConstraint(index, aim, np.inf)
    return differential_evolution(price, box, constraints=reaches, rng=rng, **effort).x.clip(0, 1)


def _nearby(price: OfDesign, index: OfDesign, aim: float, t: Array) -> Array:
    """The same, closely, from t. Bisection ends it, since the index may jump."""
    from scipy.optimize import minimize

    seen: list[tuple[float, float, Array]] = []  # each design's shortfall and price

    def excess(t: Array) -> float:
        over = index(t := t.clip(0, 1)) - aim
        seen.append((max(-over, 0), price(t), t))
        return over

    def step(axis: Array) -> float:
        gentle = (s for s in STEPS if abs(excess(t + s * axis) - excess(t - s * axis)) < SPAN)
        return next(gentle, STEPS[-1])

    excess(t)
    steps = np.array([step(axis) for axis in np.eye(len(t))])
    rises = np.array([price(t + move) - price(t) for move in [*np.diag(steps), *-np.diag(steps)]])
    unit = abs(rises).max(where=np.isfinite(rises), initial=0) or 1
    minimize(
        lambda y: price(t + steps * y) / unit,
        np.zeros(len(t)),
        method="COBYLA",
        bounds=np.transpose([-t / steps, (1 - t) / steps]),
        constraints={"type": "ineq", "fun": lambda y: excess(t + steps * y)},
        options={"tol": 0.01, "maxiter": 50 * len(t)},
    )
    _, least, safe = min(seen, key=lambda one: one[:2])
    if cheaper := [one for one in seen if one[1] < least]:
        unsafe = min(cheaper, key=lambda one: PENALTY * one[0] + one[1] / unit)[2]
        _edge(excess, 0, safe, unsafe, 20)
    return min(seen, key=lambda one: one[:2])[2]
