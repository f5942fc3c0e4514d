"""A limit state that distrusts the user's function, and keeps the evidence of what it met."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import numpy as np

from relcore._checks import Array
from relcore._notes import Doubt, held
from relcore.engine.arguments import Function, Parameters
from relcore.engine.limit_state import LimitState, Problem, halves
from relcore.engine.remarks import REMARKS
from relcore.numerics.space import length
from relcore.variables.model import Model

#: How far a response surface is trusted, in multiples of the half-range of its runs.
FARTHEST_REACH = 2.5
FAILURES_KEPT = 21  # samples whose median reach stands for that of all the failures
INNER_DOUBTS = 3  # passed on from calls inside g; the rest would repeat them with other numbers
#: With so many points to a problem, they are spread widely enough to reach every branch of g.
WIDELY_SPREAD = 20
#: g may differ by this share of its range between a point alone and in company, for rounding.
SAME_VALUE = 1e-4

_ARRAYS = (
    "It receives arrays of many points and must treat each point on its own: write np.where for "
    "if, np.minimum and np.maximum for min and max, and np.sqrt for math.sqrt. Or wrap it in "
    "np.vectorize, which is slower."
)


class _Misuse(ValueError):
    """The function returned something that no margin can be."""


class CheckedLimitState(LimitState):
    """A search gets nan where g is undefined; a sample gets an error."""

    def __init__(self, g: Function, model: Model, parameters: Parameters = None) -> None:
        self._spot_checks, self._failures = {"search", "sample"}, list[Array]()
        #: The first exception that g raised at a trial point, and the doubts of calls inside g.
        self.error: Exception | None = None
        self._error_place, self._doubts = "", dict[str, None]()
        super().__init__(g, model, parameters)
        #: For each problem: the least distance at which g was undefined, the failures from which no
        #: search reached a design point, and whether there were too many design points to list.
        self.undefined = np.full(self.size, np.inf)
        self.unexplained: dict[int, list[Array]] = {}
        self.capped = np.zeros(self.size, dtype=bool)

    def remember(self, error: Exception, place: str) -> None:
        if self.error is None:
            self.error, self._error_place = error, place

    def remarks(self) -> list[str]:
        """What happened inside g, for the notes of any result."""
        notes: list[str] = [Doubt(f"Inside the limit state: {doubt}") for doubt in self._doubts]
        raised = f"At {self._error_place}, g raised {type(self.error).__name__}: {self.error}"
        return notes[:INNER_DOUBTS] + ([raised] if self.error else [])

    def extrapolation(self, u: Array | None = None, problem: Problem = 0) -> list[str]:
        """A note, if a response surface inside g is used far out: at u, or else at the failures."""
        if not self._on_surface or not (len(self._failures) if u is None else u.size):
            return []
        if u is None:
            subject = "The failures are"
            reach = np.median([self._reach(x[:, None], 0) for x in self._failures])
        else:
            subject, reach = "The design point is", self._reach(self._x(u), problem)
        text = (
            f"{subject} {reach:.1f} times as far out as the runs behind the response surface, so "
            "the index is an extrapolation. Fit nearer to it, or use adaptive_surface."
        )
        return [Doubt(text)] if reach > FARTHEST_REACH else []

    def __call__(self, u: Array, problem: Problem = 0) -> Array:
        g = super().__call__(u, problem)
        if len(g) > WIDELY_SPREAD * self.size and (k := self._spot("search", g)) is not None:
            own = problem[k] if isinstance(problem, np.ndarray) else problem
            self._require_same_alone(self._x(u[:, k : k + 1]), own, g, k)
        self._note_undefined(u, problem, g)
        return g

    def gradient(self, u: Array, problem: Problem, step: float) -> tuple[Array, Array]:
        with self.differencing():
            g, gradient = super().gradient(u, problem, step)
        self._note_undefined(u, problem, g)
        return g, gradient

    def differencing(self) -> AbstractContextManager[None]:
        """Around the points of a finite difference, whose steps a solver's template must show."""
        return _steps_shown() if self.digits else nullcontext()

    def sampled_at(self, x: Any) -> Array:
        g = self._call(x, 0)
        if np.isnan(g).any():
            raise ValueError(
                f"The limit state is nan at {self._describe(x, np.isnan(g).argmax(), 0)}. A "
                "sample must be either safe or failed: define g there, or keep the variables "
                "away with Lognormal or Truncated."
            )
        if (k := self._spot("sample", g)) is not None:
            self._require_same_alone(np.array([row[k : k + 1] for row in x]), 0, g, k)
        if self._on_surface and not self.digits:
            wanted = np.flatnonzero(g <= 0)[: FAILURES_KEPT - len(self._failures)]
            self._failures += [np.array([row[k] for row in x]) for k in wanted]
        return g

    def _call(self, x: Any, problem: Problem) -> Array:
        with held() as doubts:
            answer, count = super()._call(x, problem), len(x[0])
        if doubts:
            self._doubts |= dict.fromkeys(doubts)
        g = np.ma.filled(answer, np.nan) if np.ma.isMaskedArray(answer) else np.asarray(answer)
        if g.dtype.kind in "iu" and isinstance(self.g, np.vectorize) and self.g.otypes is None:
            # np.vectorize takes its type from the first point, and would truncate the rest.
            self.g = np.vectorize(self.g.pyfunc, otypes=[float])
            return self._call(x, problem)
        if g.dtype.kind not in "fiu":
            raise _Misuse(
                f"The limit state returned {'None' if answer is None else g.dtype}. It must "
                "return a real margin, such as R - S, that is zero or less at failure."
            )
        if g.shape != (count,) and not g.size == count == 1:
            raise _Misuse(f"The limit state returned shape {g.shape} for {count} points. {_ARRAYS}")
        return g.astype(float, copy=False).reshape(count)

    def _at_trials(self, x: Array, problem: Problem) -> Array:
        """A function may reject a point outside its domain by raising; find which, by halving."""
        if self.model._parents and np.isnan(x).any():  # in g, a comparison would hide the nan
            g, known = np.full(x.shape[1], np.nan), ~np.isnan(x).any(axis=0)
            if known.any():
                g[known] = self._at_trials(x[:, known], np.broadcast_to(problem, len(g))[known])
            return g
        try:
            return self._call(x, problem)
        except _Misuse:
            raise
        except (ValueError, ArithmeticError) as error:
            if x.shape[1] > 1:
                return np.concatenate([self._at_trials(*part) for part in halves(x, problem)])
            self.remember(error, f"the trial point {self._describe(x, 0, np.ravel(problem)[0])}")
            return np.array([np.nan])

    def _at_medians(self) -> Array:
        """With proof that the value of g at a point ignores the points beside it."""
        n, last = self.dimension, self.size - 1
        u = np.zeros((n, self.size + 2))
        u[:, -2], u[:, -1] = 0.02 + 0.01 * np.sin(np.arange(n)), -0.05  # any two points nearby
        x, problems = self._x(u), np.append(np.arange(self.size), [last, last])
        try:
            alone = self._listen(x[:, :1], 0)
            if self.digits:  # a solver takes its points one by one, and each is expensive
                self._spot_checks.clear()
                if self.digits < 3:  # a round 0.5 may have lost its zeros, and not its accuracy
                    self._listen(x[:, -2:], last)
                g = self._call(x[:, :-2], problems[:-2]) if last else alone
            else:
                values = self._call(x, problems)
                g, beside = values[:-2], values[-2:]
        except (TypeError, ValueError) as error:
            if any(sign in str(error) for sign in ("truth value", "Python scalars")):
                raise ValueError(f"The limit state is written for scalars. {_ARRAYS}") from error
            raise
        if np.isnan(g).any():
            k = np.isnan(g).argmax()
            raise ValueError(f"The limit state is nan at the medians, {self._describe(x, k, k)}.")
        if not self.digits:
            with np.errstate(invalid="ignore"):
                _require_same(alone[0], g[0], abs(beside - g[last]).max())
        return g

    def _listen(self, x: Array, problem: int) -> Array:
        """g, and what the solvers and response surfaces inside it say of themselves."""
        with REMARKS.listen() as heard:
            g = self._call(x, problem)
        self.digits = min((remark.digits for remark in heard if remark.digits), default=None)
        self.workers = max((remark.workers for remark in heard), default=1)
        self._on_surface = any(remark.reach is not None for remark in heard)
        return g

    def _reach(self, x: Array, problem: Problem) -> float:
        with REMARKS.listen() as heard:
            self._at_trials(x, problem)
        return max((remark.reach or 0.0 for remark in heard), default=0.0)

    def _spot(self, kind: str, g: Array) -> int | None:
        """The point to try alone, once for each kind of call: a far branch of g can mix points."""
        if kind not in self._spot_checks or not (finite := np.isfinite(g)).any():
            return None
        self._spot_checks.remove(kind)
        return int(np.where(finite, g, -np.inf).argmax())

    def _require_same_alone(self, x: Array, problem: Problem, g: Array, k: int) -> None:
        _require_same(self._call(x, problem)[0], g[k], g[k] - g[np.isfinite(g)].min())

    def _note_undefined(self, u: Array, problem: Problem, g: Array) -> None:
        if np.count_nonzero(nan := np.isnan(g)):
            np.fmin.at(self.undefined, np.broadcast_to(problem, len(g))[nan], length(u[:, nan]))

    def _describe(self, x: Any, k: Any, problem: Any) -> str:
        parts = [f"{name}={row[k]:.6g}" for name, row in zip(self.model.names, x)]
        return ", ".join(parts + [f"{name}={each[problem]}" for name, each in self.varying.items()])


@contextmanager
def _steps_shown() -> Iterator[None]:
    with REMARKS.listen() as heard:
        yield
    if hidden := [remark.hidden for remark in heard if remark.hidden]:
        raise ValueError(
            f"The template writes {hidden[0]} to too few digits to show a finite-difference step, "
            "so it would count as a constant. Lengthen its format, or raise `step`."
        )


def _require_same(alone: float, together: float, spread: float) -> None:
    allowed = SAME_VALUE * spread + 1e-9 * abs(alone)
    if alone != together and (abs(alone - together) > allowed or np.isnan(alone)):
        raise _Misuse(
            f"The limit state gives {alone:.8g} at a point alone, but {together:.8g} with other "
            f"points beside it, so it mixes points or draws random numbers of its own. {_ARRAYS}"
        )
