"""A user's function bound to a model: called by name, checked, counted and differentiated."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np

from relcore.core.checks import Array, Indices, Mask, is_number
from relcore.core.notes import NOTABLE, Doubt, Note, held
from relcore.core.standard_space import length, tail_ratio
from relcore.limit_state.arguments import Parameters, UserFunction, as_batch, as_parameters, naming
from relcore.limit_state.margins import ARRAYS, NoMarginError, as_margins, as_modes, require_same
from relcore.limit_state.modes import as_one_function, is_limit_state, one_mode
from relcore.limit_state.remarks import FLOAT_DIGITS, REMARKS, Remark
from relcore.systems.arguments import require_arrangement
from relcore.systems.arrangement import Arrangement
from relcore.variables.conditional import Conditional
from relcore.variables.model import Model

#: The most numbers handed to a limit state at once, which bounds the memory of every method.
BLOCK = 1 << 21
#: How far a response surface is trusted, in multiples of the half-range of its runs.
FARTHEST_REACH = 2.5
FAILURES_KEPT = 21  # samples whose median reach stands for that of all the failures
INNER_DOUBTS = 3  # passed on from calls inside g; the rest would repeat them with other numbers
#: With so many points to a problem, they are spread widely enough to reach every branch of g.
WIDELY_SPREAD = 20

#: Which of a batch's problems each point belongs to, or the one to which all do.
Problem = Indices | int


class LimitState:
    """g as a function of u, over the random variables that g depends on. Points are columns.

    Where g is undefined, a search gets nan and a sample gets an error. If g names several `modes`,
    its value is the system's margin, with each mode's in units of its own size at the medians.
    """

    def __init__(
        self,
        g: UserFunction,
        model: Model,
        parameters: Parameters = None,
        arrangement: Arrangement | None = None,
        part_of: "LimitState | None" = None,
        also: Collection[str] = (),
    ) -> None:
        """A mode is `part_of` a whole. `also` names variables that get an axis, though unused."""
        if not is_limit_state(g) or not isinstance(model, Model):
            raise ValueError(
                "Give the limit state, a function or a dict of them, first and the Model second. "
                f"These are a {type(g).__name__} and a {type(model).__name__}."
            )
        self.parameters = parameters = as_parameters(parameters)
        self._function, taken = as_one_function(g, model, parameters, is_mode=bool(part_of))
        if not part_of and (unused := parameters.keys() - taken):
            raise ValueError(f"The limit state does not take the parameter {min(unused)}.")
        if not taken.intersection(model.names):
            if not part_of:
                raise ValueError(f"The limit state takes none of {', '.join(model.names)}.")
            also = part_of.model.names
        used = [name for name in model.names if name in taken or name in also]
        self.model: Model = model._marginal(used)
        self.g, self.whole_model = g, model
        self.part_of, self._arrangement, self.is_constant = part_of, arrangement, False
        #: The names of the modes, each with its margin at the first point.
        self.modes, self._units = dict[Any, Any](), np.ones((1, 1))
        #: What the solvers and surrogates inside g have said of themselves, and said last.
        self.digits, self.workers, self._heard = FLOAT_DIGITS, 0, list[Remark]()
        self.dimension, self.evaluations = len(self.model.names), 0
        single, self.varying, self.shape = as_batch(parameters)
        self.fixed = {name: c for name, c in model.constants.items() if name in taken} | single
        self.size = math.prod(self.shape)

        #: The first exception that g raised at a trial point, and the doubts of calls inside g.
        self.error: Exception | None = None
        self._error_place, self._doubts = "", dict[Note, None]()
        self._spot_checks, self._failures = {"search", "sample"}, list[Array]()
        #: For each problem: the least distance at which g was undefined, the failures from which no
        #: search reached a design point, and whether there were too many design points to list.
        self.undefined = np.full(self.size, np.inf)
        self.unexplained: dict[int, list[Array]] = {}
        self.capped = np.zeros(self.size, dtype=bool)

        # An array of integers overflows without a word, as in 70_000**4.
        integers = {name: a for name, a in self.varying.items() if a.dtype.kind in "iu"}
        self.varying |= {name: a.astype(float) for name, a in integers.items()}
        try:
            at_medians = self._at_medians()
        except (IndexError, TypeError, RuntimeError):  # the last is from a solver
            if not integers:
                raise
            self.varying |= integers  # g indexes with them, so they must stay whole numbers
            at_medians = self._at_medians()
        sizes = abs(at_medians[1:])
        self._units = np.where((sizes > 0) & (sizes < np.inf), sizes, 1)
        #: g at the origin, and each mode's margin there, as `call` gives them.
        self.origin = self.rows(at_medians[1:], np.arange(self.size)) if self.modes else at_medians
        #: +1 for a problem whose origin is safe, -1 for one whose origin fails.
        self.side = np.where(self.origin[0] > 0, 1.0, -1.0)
        if arrangement is not None and not self.modes:
            raise ValueError("An arrangement needs named modes: let g return a dict of margins.")

    @property
    def is_slow(self) -> bool:
        """Whether g has called a solver so far. It may do so only near failure."""
        return self.workers > 0

    @cached_property
    def arrangement(self) -> Arrangement:
        count = len(self.modes) or 1
        chosen = (
            Arrangement.k_out_of_n(1, count) if self._arrangement is None else self._arrangement
        )
        require_arrangement(chosen, count)
        return chosen

    def mode(self, name: str, same_axes: bool = False) -> "LimitState":
        """One mode as a limit state of its own. It has all the parameters, used or not."""
        g, also = one_mode(self.g, name), self.model.names if same_axes else ()
        with naming(name):
            return LimitState(g, self.whole_model, self.parameters, part_of=self, also=also)

    def rows(self, margins: Array, problem: Problem = 0) -> Array:
        """The system's margin, above those of its modes."""
        units = self._units[:, np.atleast_1d(problem) if self._units.shape[1] > 1 else [0]]
        return np.vstack([self.arrangement._margin(margins / units), margins])

    def single(self, method: str) -> Self:
        """Refuse a batch, for a method that solves one problem at a time."""
        if self.shape:
            raise ValueError(
                f"{method} takes one value of each parameter, and {', '.join(self.varying)} has "
                "several. Loop over them; only form and sorm solve a batch."
            )
        return self

    def __call__(self, u: Array, problem: Problem = 0) -> Array:
        """g at trial points of a search."""
        if u.size > BLOCK:
            return np.concatenate([self(*part) for part in halves(u, problem)])
        g = self.at_trials(x := self.x(u), problem)[0]
        if len(g) > WIDELY_SPREAD * self.size:
            self._spot_check("search", x, problem, g)
        self._note_undefined(u, problem, g)
        return g

    def stacked(self, u: Array, problems: Indices) -> Array:
        """g where u has a column for each of these problems, or is a stack of such matrices."""
        columns = u.swapaxes(0, -2).reshape(self.dimension, -1)
        each = np.tile(problems, columns.shape[1] // len(problems)) if self.size > 1 else 0
        g = self(columns, each) if u.size else columns
        return g.reshape(*u.shape[:-2], len(problems))

    def across(self, u: Array, problem: Problem = 0) -> Mask:
        """Which trial points lie on the other side of the surface from the origin."""
        g = self(u, problem)
        return np.where(self.side[problem] > 0, g <= 0, g > 0)

    def gradient(self, u: Array, problem: Problem, step: float) -> tuple[Array, Array]:
        """g and its forward-difference gradient in u, from one call of the function.

        The differences are taken in the correlated normals z, where a step moves one variable
        alone: 2n transforms serve n + 1 points. That fails if another is conditional on it.
        """
        n, m = u.shape
        if n * u.size > BLOCK and m > 1:
            values, slopes = zip(*(self.gradient(*part, step) for part in halves(u, problem)))
            return np.concatenate(values), np.concatenate(slopes, axis=1)
        z = self.z(u)
        if self.model._parents:
            x = self._from_z((z[:, None] + step * np.eye(n, n + 1, 1)[..., None]).reshape(n, -1))
        else:
            ends = self._from_z(np.concatenate([z, z + step], axis=1))
            x = np.empty((n, n + 1, m))
            x[:] = ends[:, None, :m]
            x.reshape(-1, m)[1 :: n + 2] = ends[:, m:]  # x[i, i + 1]: point i + 1 moves variable i
        each = np.tile(np.broadcast_to(problem, m), n + 1) if self.varying else 0
        g = self.at_trials(x.reshape(n, -1), each)[0].reshape(n + 1, m)
        self.require_steps_shown()
        self._note_undefined(u, problem, g.max(axis=0))
        with np.errstate(invalid="ignore", over="ignore"):
            slope = (g[1:] - g[0]) / step
            return g[0], slope if self.model._factor is None else self.model._factor.T @ slope

    def sampled(self, u: Array) -> Array:
        """g at sample points."""
        return self.sampled_at(self.x(u, strict=True))[0]

    def sampled_at(self, x: Any) -> Array:
        """The rows of `call` at samples of the variables themselves, one variable to a row."""
        g = (rows := self.call(x, 0))[0]
        if np.isnan(g).any():
            raise ValueError(
                f"The limit state is nan at {self.describe(x, np.isnan(g).argmax())}. A "
                "sample must be either safe or failed: define g there, or keep the variables "
                "away with Lognormal or Truncated."
            )
        self._spot_check("sample", x, 0, g)
        if self._reach is not None and not self.is_slow:
            wanted = np.flatnonzero(g <= 0)[: FAILURES_KEPT - len(self._failures)]
            self._failures += [np.array([row[k] for row in x]) for k in wanted]
        return rows

    def at_trials(self, x: Array, problem: Problem) -> Array:
        """A function may reject a point outside its domain by raising; find which, by halving."""
        if self.model._parents and np.isnan(x).any():  # in g, a comparison would hide the nan
            g, known = np.full((len(self.origin), x.shape[1]), np.nan), ~np.isnan(x).any(axis=0)
            if known.any():
                own = np.broadcast_to(problem, x.shape[1])[known]
                g[:, known] = self.at_trials(x[:, known], own)
            return g
        try:
            return self.call(x, problem)
        except NoMarginError:
            raise
        except (ValueError, ArithmeticError) as error:
            if x.shape[1] > 1:
                return np.hstack([self.at_trials(*part) for part in halves(x, problem)])
            self.remember(error, f"the trial point {self.describe(x, 0, np.ravel(problem)[0])}")
            return np.full((len(self.origin), 1), np.nan)

    def call(self, x: Any, problem: Problem) -> Array:
        """A row of g at these values of the variables, and then one for each named mode."""
        count = len(x[0])
        # Copies, because a function that says R -= S must not change the caller's points.
        rows = x.copy() if isinstance(x, np.ndarray) else [row.copy() for row in x]
        arguments = self.fixed | dict(zip(self.model.names, rows))
        for name, values in self.varying.items():
            arguments[name] = values[np.broadcast_to(problem, count)]
        for state in filter(None, (self, self.part_of)):
            state.evaluations += count
        with held() as doubts, REMARKS.listen() as heard, np.errstate(all="ignore"):
            answer = self._function(arguments)
        self._doubts |= dict.fromkeys(doubts)
        self._hear(heard)
        if not isinstance(answer, Mapping) and not self.modes:
            # A mode that is one number has been seen, in the whole, to be a constant.
            self.is_constant = bool(self.part_of) and is_number(answer)
            return as_margins(np.full(count, answer) if self.is_constant else answer, count)[None]
        return self.rows(as_modes(answer, count, self.modes), problem)

    def at_far_points(self, u: Array, place: str) -> Array:
        """The rows of `call` where g is free to break down. There they are nan.

        After a crash, the points are halved until the nearest that crashes is known, and those
        beyond it count as nan. A solver keeps the runs that ended, so its points go one by one.
        """
        before, count = self.evaluations, u.shape[1]
        try:
            g = self.at_trials(self.x(u), 0)
        except Exception as error:
            self.remember(error, place)
            g = np.full((len(self.origin), count), np.nan)
            parts = np.array_split(length(u).argsort(), count if self.is_slow else 2)
            for part in parts if count > 1 else ():
                g[:, part] = self.at_far_points(u[:, part], place)
                if np.isnan(g[0, part]).any() and not self.is_slow:
                    break
        self.evaluations = before + count
        self._note_undefined(u, 0, g[0])
        return g

    def require_steps_shown(self) -> None:
        """After the points of a finite difference, whose steps a solver's template must show."""
        if hidden := [remark.hidden for remark in self._heard if remark.hidden]:
            raise ValueError(
                f"The template writes {hidden[0]} to too few digits to show a finite-difference "
                "step, so it would count as a constant. Lengthen its format, or raise `step`."
            )

    def x(self, u: Array, strict: bool = False) -> Array:
        """The variables. Where a conditional one is undefined: nan, or if strict an error."""
        return self._from_z(self.z(u), strict)

    def describe(self, x: Any, k: Any, problem: Any = 0) -> str:
        """The point in column k, for a message."""
        parts = [f"{name}={row[k]:.6g}" for name, row in zip(self.model.names, x)]
        return ", ".join(parts + [f"{name}={each[problem]}" for name, each in self.varying.items()])

    def remember(self, error: Exception, place: str) -> None:
        if self.error is None:
            self.error, self._error_place = error, place

    @property
    def exception(self) -> str:
        """A sentence on the first exception that g raised, if any."""
        text = f"At {self._error_place}, g raised {type(self.error).__name__}: {self.error}"
        return text if self.error else ""

    @np.errstate(invalid="ignore")
    def remarks(self, told: Iterable[Note] = (), beta: Any = None) -> list[Note]:
        """What happened inside g, for the notes of a result that has `told` some things already.

        An exception is quoted, unless it was too far out to matter to an index of `beta`. It does
        matter to a result that has told of undefined points.
        """
        notes = [doubt._under("Inside the limit state") for doubt in self._doubts][:INNER_DOUBTS]
        kinds = {note.kind for note in told}
        if not self.error or "exception" in kinds:
            return notes
        # The distance is unknown where a method gave the variables, and weighed what it lost.
        measured = np.isfinite(self.undefined)
        share = np.inf if beta is None else np.where(measured, tail_ratio(self.undefined, beta), 0)
        if "undefined" in kinds or not np.all(share <= NOTABLE):
            return [*notes, Note("exception", self.exception)]
        text = "The limit state is undefined only too far out to matter"
        if measured.any():
            least = math.floor(self.undefined.min())
            text += f": at trial points {least} or more standard deviations from the medians"
        return [*notes, Note("exception", f"{text}.")]

    def extrapolation(self, u: Array | None = None, problem: Problem = 0) -> list[Note]:
        """A note, if a response surface inside g is used far out: at u, or else at the failures."""
        if self._reach is None or not (len(self._failures) if u is None else u.size):
            return []
        if u is None:
            subject = "The failures are"
            reach = np.median([self._reach_at(x[:, None], 0) for x in self._failures])
        else:
            subject, reach = "The design point is", self._reach_at(self.x(u), problem)
        text = (
            f"{subject} {reach:.1f} times as far out as the runs behind the response surface, so "
            "the index is an extrapolation. Fit nearer to it, or use adaptive_surface."
        )
        return [Doubt("extrapolation", text)] if reach > FARTHEST_REACH else []

    def z(self, u: Array) -> Array:
        """The variables' own normals, which are correlated as they are."""
        return u if self.model._factor is None else np.dot(self.model._factor, u)

    @np.errstate(divide="ignore", over="ignore")
    def _from_z(self, z: Array, strict: bool = False) -> Array:
        x, parents = np.empty(z.shape), self.model._parents
        for i, variable in enumerate(self.model.variables.values()):
            if parents and isinstance(variable, Conditional):
                x[i] = variable._x(z[i], dict(zip(self.model.names, x)), strict)
            else:
                x[i] = variable._inside(z[i])
        return x

    def _at_medians(self) -> Array:
        """With proof that the value of g at a point ignores the points beside it."""
        n, last = self.dimension, self.size - 1
        u = np.zeros((n, self.size + 2))
        u[:, -2], u[:, -1] = 0.02 + 0.01 * np.sin(np.arange(n)), -0.05  # any two points nearby
        x, problems = self.x(u), np.append(np.arange(self.size), [last, last])
        try:
            alone = self.call(x[:, :1], 0)
            if self.is_slow:  # a solver takes its points one by one, and each is expensive
                if self.digits < 3:  # a round 0.5 may have lost its zeros, and not its accuracy
                    self.call(x[:, -2:], last)
                g = self.call(x[:, :-2], problems[:-2]) if last else alone
            else:
                values = self.call(x, problems)
                g, beside = values[:, :-2], values[:, -2:]
        except (TypeError, ValueError) as error:
            if any(sign in str(error) for sign in ("truth value", "Python scalars")):
                raise ValueError(f"The limit state is written for scalars. {ARRAYS}") from error
            raise
        if np.isnan(g).any():
            k = np.isnan(g[0]).argmax()
            raise ValueError(f"The limit state is nan at the medians, {self.describe(x, k, k)}.")
        if not self.is_slow:
            with np.errstate(invalid="ignore"):
                for one, row, near in zip(alone, g, beside):
                    require_same(one[0], row[0], abs(near - row[last]).max())
        return g

    def _hear(self, heard: list[Remark]) -> None:
        self._heard = heard
        if heard:
            REMARKS.send(*heard)  # this g may itself be inside another
            if self.part_of:
                self.part_of._hear(heard)
            if not self.is_slow or self.digits < 3:
                self.digits = min(remark.digits for remark in heard)
            self.workers = max(self.workers, *(remark.workers for remark in heard))

    @property
    def _reach(self) -> float | None:
        """How far out a surrogate inside g was last used."""
        return max((r.reach for r in self._heard if r.reach is not None), default=None)

    def _reach_at(self, x: Array, problem: Problem) -> float:
        self.at_trials(x, problem)
        return self._reach or 0.0

    def _spot_check(self, kind: str, x: Any, problem: Problem, g: Array) -> None:
        """Try one point alone, once for each kind of call: a far branch of g can mix points."""
        if kind in self._spot_checks and not self.is_slow and (finite := np.isfinite(g)).any():
            self._spot_checks.remove(kind)
            k = int(np.where(finite, g, -np.inf).argmax())
            own = np.broadcast_to(problem, len(g))[k]
            alone = self.call(np.array([row[k : k + 1] for row in x]), own)[0, 0]
            require_same(alone, g[k], g[k] - g[finite].min())

    def _note_undefined(self, u: Array, problem: Problem, g: Array) -> None:
        if np.count_nonzero(nan := np.isnan(g)):
            np.fmin.at(self.undefined, np.broadcast_to(problem, len(g))[nan], length(u[:, nan]))


def halves(points: Array, problem: Problem) -> list[tuple[Array, Indices]]:
    half, each = points.shape[1] // 2, np.broadcast_to(problem, points.shape[1])
    return [(points[:, :half], each[:half]), (points[:, half:], each[half:])]


def blocks(items: Indices, numbers_each: int) -> Iterator[Indices]:
    """The items, as many at a time as fit into a BLOCK."""
    size = max(BLOCK // numbers_each, 1)
    return (items[at : at + size] for at in range(0, len(items), size))
