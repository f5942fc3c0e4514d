"""Bayes's rule in standard space: the density of u is phi(u) times the likelihood."""

from collections.abc import Collection, Iterator

import numpy as np
from numpy.random import Generator
from scipy.special import chdtrc

from relcore.core.checks import Array, ConvergenceError, is_number
from relcore.core.notes import Doubt
from relcore.core.standard_space import dot
from relcore.limit_state.arguments import defaults, naming
from relcore.limit_state.evaluation import LimitState, blocks
from relcore.sampling.measured import Measured
from relcore.sampling.posterior_charts import Chart, best_fits
from relcore.variables.conditional import Conditional
from relcore.variables.model import Model

Values = dict[str, Array]

TRIAL = 2000  # points, from which searches start and the usual weight is found
STARTS, MOST_CHARTS = 64, 8
#: Where a weight would pass CAP over the ridge's width, the charts have misfitted, and samples of
#: the model itself take over. They cannot hit a ridge that is thinner than the second number.
CAP, THINNEST = 5, 1e-3
#: A fit needs a chart of its own if the others put it this much farther out than it is, in squared
#: distance; unless it is worse than the best by the second amount.
UNCOVERED, REMOTE = 6, 60
FIND = 0.1  # each inspection that finds a flaw makes the evidence about so much rarer
CONFLICT = 3e-4  # for each test, so that about one sound inspection in 1,000 is doubted


def unfilled(state: LimitState) -> dict[str, float]:
    """The arguments that are left at a default that is a number."""
    given = {*state.fixed, *state.varying, *state.model.names}
    return {k: x for k, x in defaults(state.g).items() if k not in given and is_number(x)}


class Posterior:
    """The variables of g, of a survived h and of the readings, with the lasting ones first."""

    def __init__(
        self,
        g: LimitState,
        h: LimitState | None,
        measured: list[Measured],
        rng: Generator,
        renewed: Collection[str] = (),
    ) -> None:
        with naming("In measured, which takes only its own `parameters`"):
            states = {m: LimitState(m.f, g.whole_model, m.parameters) for m in measured}
        if any(f.modes or f.is_slow for f in states.values()):
            raise ValueError(
                "The function of a Measured must be a formula that gives one value. For a solver, "
                "fit a response_surface first; for several values, give a list of Measured."
            )
        self.g, self.h = g, h
        self._read = [(states[m], m, *m._pooled()) for m in measured if m.readings.size]
        self._sought = list[tuple[LimitState, bool]]()
        self.evidence = [*states.values(), *filter(None, [h])]
        for state in self.evidence:
            if idle := [k for k, x in unfilled(state).items() if k in g.parameters and not x]:
                raise ValueError(
                    f"The evidence would keep its default, {idle[0]}=0. Write its own value into "
                    f'the function, or give a Measured parameters={{"{idle[0]}": ...}}.'
                )
        self._arrange(g.whole_model, renewed)
        n = len(self.lasting)
        identity = Chart(self._residuals, np.zeros(n), np.zeros((1, n)))
        self.charts, self.notes = list[Chart](), list[Doubt]()
        self._usual, self._cap = 0.0, np.inf
        trial = rng.standard_normal((n, TRIAL))
        if self._read:
            self._fit(trial)
        self.charts = self.charts or [identity]
        self.fitted = self.charts[:]
        of_readings = np.logaddexp.reduce(np.fmax(self.weighed(0, trial)[1], -np.inf))
        self._sought += [(states[m], m._found) for m in measured if not m.readings.size]
        logs = self.weighed(0, trial)[1]
        if (logs := logs[np.isfinite(logs)]).size:
            self._usual = np.logaddexp.reduce(2 * logs) - np.logaddexp.reduce(logs)
        #: The least mean weight that is no surprise, given the readings. A flaw is a fair surprise.
        finds = sum(state.size for state, found in self._sought if found)
        self.least_weight = CONFLICT * FIND**finds * np.exp(of_readings - self._usual) / TRIAL
        if self._read and (width := self.charts[0].widths.prod()) > THINNEST:
            self._cap = np.log(CAP / width)
            self.charts.append(identity)

    def _arrange(self, whole: Model, renewed: Collection[str]) -> None:
        known = {name for state in self.evidence for name in state.model.names}
        needed = {*known, *self.g.model.names}
        if any((a in renewed) != (b in renewed) for a, b in whole.correlation):
            needed = needed.union(*whole.correlation)  # what lasts then ties the years' loads
        used = [name for name in whole.names if name in needed]
        self.lasting = [name for name in used if name not in renewed]
        self.renewed = [name for name in used if name in renewed]
        kept = known.union(*(whole._parents.get(name, ()) for name in self.lasting))
        if clash := [name for name in self.renewed if name in kept]:
            raise ValueError(
                f"{clash[0]} comes anew each year, so no evidence or lasting variable can depend "
                "on it. Give the value that it had on that one occasion a name of its own."
            )
        variables = {name: whole.variables[name] for name in self.lasting + self.renewed}
        pairs = {pair: rho for pair, rho in whole.correlation.items() if set(pair) <= set(used)}
        self.model = Model(variables | dict(whole.constants), pairs)

    @np.errstate(divide="ignore", over="ignore")
    def x(self, u: Array, names: Collection[str], known: Values | None = None) -> Values:
        """These variables at u, beside those that are `known` already."""
        x, factor = dict(known or {}), self.model._factor
        for i, (name, own) in enumerate(self.model.variables.items()):
            if name in names:
                z = u[i] if factor is None else factor[i, : len(u)] @ u
                x[name] = (
                    own._x(z, x, False, u.shape[1] >= TRIAL)
                    if isinstance(own, Conditional)
                    else own._inside(z)
                )
        return x

    def at(self, state: LimitState, x: Values) -> Array:
        """A function's rows, nan where it is undefined: its modes, or else its readings."""
        points = np.array([x[name] for name in state.model.names])
        if not (count := points.shape[1]):
            return np.empty((max(len(state.origin), state.size), 0))
        if state.size == 1:
            state._spot_check("sample", points, 0, (rows := state.at_trials(points, 0))[0])
            return rows
        parts = blocks(np.arange(state.size), points.size)
        values = [state.at_trials(np.tile(points, len(k)), k.repeat(count)) for k in parts]
        return np.hstack(values).reshape(-1, count)

    def of(self, state: LimitState, u: Array) -> Array:
        return self.at(state, self.x(u, state.model.names))

    def _residuals(self, u: Array) -> Array:
        x = self.x(u, {name for f, *_ in self._read for name in f.model.names})
        rows = [(self.at(f, x) - y[:, None]) / std[:, None] for f, _, y, std in self._read]
        return np.vstack([np.empty((0, u.shape[1])), *rows])

    @np.errstate(all="ignore")
    def weighed(self, chart: int, v: Array) -> tuple[Array, Array, Array]:
        """u; the log of its weight, which is near 0 where the charts fit; and h.

        The mean weights of all the charts add up to the mean likelihood, times a constant. The
        weight leaves h out, and is nan where the evidence is undefined.
        """
        u, density = (own := self.charts[chart]).u(v)
        logs = -(self._residuals(u) ** 2).sum(axis=0) / 2 - self._usual
        for state, found in self._sought:
            if (((detected := self.of(state, u)) < 0) | (detected > 1)).any():
                raise ValueError("A probability of detection must lie between 0 and 1.")
            logs += (np.log(detected) if found else np.log1p(-detected)).sum(axis=0)
        each = [density if other is own else other.v(u)[1] for other in self.fitted]
        ratio = logs - dot(u, u) / 2 - np.logaddexp.reduce(each)
        if own in self.fitted:
            logs = ratio - np.logaddexp(0, ratio - self._cap)
        else:
            logs -= np.logaddexp(0, self._cap - ratio)
        h = self.of(self.h, u)[0] if self.h else np.full(len(logs), np.inf)
        return u, logs, h

    def _fit(self, trial: Array) -> None:
        """Put a chart on each separate best fit. Half the searches start far and wide."""
        half = max(min(STARTS, TRIAL // len(trial)) // 2, 2)
        free = ~np.isin(self.lasting, self.model._discrete)
        nearest = np.argsort(dot(r := self._residuals(trial), r) + dot(trial, trial))[:half]
        starts = np.hstack([0 * trial[:, :1], trial[:, nearest], 2 * trial[:, :half]])
        least, points, slopes = best_fits(self._residuals, starts, free)
        if np.isinf(least.min()):
            raise ConvergenceError("The function of a Measured has no slope that is a number.")
        first = (order := np.argsort(least, kind="stable"))[0]
        for k in order[least[order] < least[first] + REMOTE]:
            far = [np.sum(chart.v(points[k, :, None])[0] ** 2) for chart in self.charts]
            if min(far, default=np.inf) > least[k] - least[first] + UNCOVERED:
                self.charts.append(Chart(self._residuals, points[k] * free, slopes[k]))
            if len(self.charts) > MOST_CHARTS:
                raise ConvergenceError(
                    f"The readings can be explained in more than {MOST_CHARTS} separate ways. "
                    "Say which variable each one is of, with a Measured for each."
                )
        self.notes += self._conflicts(points[first], least[first], slopes.shape[1])

    def _conflicts(self, u: Array, least: float, readings: int) -> Iterator[Doubt]:
        """Each sum of squares is chi-square if the model and the errors are as given."""
        for _, m, y, _ in self._read:
            squares, spare = np.sum(((m.readings - y) / m.std) ** 2), len(m.readings) - len(y)
            if spare and chdtrc(spare, squares) < CONFLICT:
                text = f"Readings of one quantity scatter {np.sqrt(squares / spare):.1f} times as"
                yield Doubt("conflict", f"{text} much as their std. Is it too small?")
        informed = max(len(self.charts[0].widths), 1)
        if min(chdtrc(informed, u @ u), chdtrc(readings, least)) < CONFLICT:
            yield Doubt(
                "conflict",
                "The readings conflict with the model: it would give any so far out less than "
                "once in 3,000 times. Check their units, their std and the variables.",
            )
