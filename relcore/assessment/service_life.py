"""The probability of failure year by year, given all that is known."""

from collections.abc import Collection
from contextlib import nullcontext
from typing import Any

import numpy as np
from scipy.special import ndtr

from relcore.assessment.calibration import as_target
from relcore.assessment.service_life_years import Years
from relcore.core.checks import Array, Seed, as_count, as_number, as_positive, as_rng
from relcore.core.notes import Doubt, Note
from relcore.core.report import Table, fixed, span
from relcore.core.results import Reliability, answered
from relcore.core.standard_space import index_of, log_interval
from relcore.limit_state.arguments import (
    Parameters,
    UserFunction,
    naming,
    parameters_taken,
    signature,
)
from relcore.limit_state.modes import is_limit_state
from relcore.limit_state.remarks import study
from relcore.sampling.blocks import MAX_SAMPLES
from relcore.sampling.measured import Evidence, Updated, as_evidence
from relcore.sampling.posterior import Posterior, unfilled
from relcore.sampling.posterior_sampling import NEGLIGIBLE, SEEN
from relcore.sampling.survival import bound
from relcore.systems.arrangement import Arrangement
from relcore.variables.arguments import unknown
from relcore.variables.model import Model

#: A smaller hazard is only shown to be smaller, unless the samples happen to reach it.
FLOOR = Years.floor
MAX_YEARS = 1000
PILOT = 1000  # samples in a trial of the density
USABLE = 0.05  # with this cov, a hazard is within 10% nineteen times in twenty
TIMES = "t", "time", "age", "years"  # left at a default, like any at zero, these may freeze a life
ROWS = 6  # years in the printed table


class ServiceLife(Reliability):
    """Arrays with one entry for each of `years`.

    Attributes
    ----------
    years
        From `age` + 1 to the last.
    hazard, interval
        The probability of failure in the year, given survival to its start; and its 95% interval,
        `(low, high)`. `pf` is the same, and `beta` is its index. Below 1e-7 the estimate may be
        rough or zero, and the interval then runs from zero. It may be nan in years that under one
        in 1,000 of the structures reach.
    cumulative, cumulative_interval
        The probability of failure between `age` and the end of the year; and its interval.
    modes, governing
        The same for each named mode, given that the whole has stood; and each year's likeliest.
        A mode's `cumulative` is the probability that it ends the life. It is nan unless the modes
        are in series.
    updated
        The lasting variables at `age`, given the evidence and survival.
    """

    years: Any
    interval: tuple[Array, Array]
    updated: Updated
    #: For a mode, the chance that the whole stands as each year begins: estimate, low and high.
    _stands: Any = None

    @property
    def hazard(self) -> Array:
        return self.pf

    @property
    def cumulative(self) -> Array:
        return self._cumulative()[0]

    @property
    def cumulative_interval(self) -> tuple[Array, Array]:
        _, low, high = self._cumulative()
        return low, high

    def _cumulative(self) -> Array:
        hazards = np.array([self.pf, *self.interval])
        if self._stands is None:
            return _accumulated(hazards)
        return np.minimum((self._stands * np.nan_to_num(hazards)).cumsum(axis=1), 1)

    def reaches(
        self, *, beta: float | None = None, pf: float | None = None, cumulative: bool = False
    ) -> int | None:
        """The first year whose hazard, or cumulative probability, passes a target; or None.

        Give the target as an index `beta` or as a probability `pf`. Where the curve is flat, the
        year is no surer than `interval` makes it.
        """
        if (beta is None) == (pf is None):
            raise ValueError("Give one target: an index as beta=, or a probability as pf=.")
        target = as_number(pf, "pf") if beta is None else ndtr(-as_target(beta))
        if not FLOOR * (1 - USABLE) <= target < 1:
            raise ValueError(f"The target must be a pf from {FLOOR:g} to 1, or a beta up to 5.2.")
        if cumulative and np.isnan(self.cumulative).any():
            raise ValueError("A mode has a cumulative probability only if the modes are in series.")
        past = self.years[(self.cumulative if cumulative else self.pf) > target]
        return int(past[0]) if past.size else None

    def _report(self) -> tuple[str, list[Table]]:
        def shown(pf: Any, low: Any, high: Any) -> str:
            return f"{pf:.2e}" if low >= pf / 2 > 0 else f"below {high:.1e}" * int(high < 1)

        rows, cumulative = [], np.array([self.cumulative, *self.cumulative_interval])
        for k in np.unique(np.linspace(0, len(self.years) - 1, ROWS).round().astype(int)):
            low, high = (float(end[k]) for end in self.interval)
            index, governs = fixed(self.beta[k], 2), self.governing[k] if self.modes else ""
            more = [span((low, high)), index, governs] if low else [""] * 3
            rows.append([self.years[k], shown(self.pf[k], low, high), *more[:2]])
            rows[-1] += [shown(*cumulative[:, k]), *more[2:] * bool(self.modes)]
        header = ["year", "hazard", "95% interval", "index", "cumulative", "governs"]
        table = Table(header[: len(rows[0])], [[*map(str, row)] for row in rows])
        return "Service life", [table]


@np.errstate(divide="ignore")
def _accumulated(hazard: Array) -> Array:
    return 0.0 - np.expm1(np.log1p(-np.nan_to_num(hazard)).cumsum(axis=-1))


@study
def service_life(
    g: UserFunction,
    model: Model,
    *,
    years: int,
    renewed: Collection[str],
    age: int = 0,
    measured: Evidence = None,
    survived: UserFunction | None = None,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    cov: float = 0.025,
    max_samples: int = 10**6,
    rng: Seed = None,
) -> ServiceLife:
    """Each year's probability of failure, given survival so far and the evidence.

    With X the variables that last, L their likelihood and p_t(X) the chance of g <= 0 in year t,
    the hazard is E[L S p_t] / E[L S], where S = (1 - p_1) ... (1 - p_(t-1)). Both are found by
    importance sampling of X, until every hazard above 1e-7 has the coefficient of variation `cov`.
    p_t comes from the load at which g reaches zero, or from drawn loads if trial samples show that
    more load can help. With nothing renewed, a year's failures are a band on a line through each
    sample, and any that lie outside it are counted. So g may jump, or rise after a repair. A
    failure region that the search misses is still missed.

    Parameters
    ----------
    g
        A formula. It may take `year`, a whole number counted from 1.
    years
        The last year, counted like `age` from when the structure was new.
    renewed
        The variables that come anew each year, such as its largest load; `[]` if there are none.
        One may be conditional on a lasting variable, or correlated with it.
    age
        The years that the structure has stood.
    measured, survived
        Evidence on the lasting variables, as for `failure_probability`. It is given no `year`.

    Returns
    -------
    ServiceLife

    Raises
    ------
    ConvergenceError
        If the evidence cannot happen, or the samples run out too soon.

    References
    ----------
    Straub and Papaioannou (2015), J. Eng. Mech. 141(3), 04014134, for the search given evidence.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"Q": rc.Normal(mean=10, std=2)})
    >>> life = rc.service_life(lambda Q, year: 20 - year - Q, model, years=4, renewed=["Q"], rng=0)
    >>> life.beta.round(1), life.reaches(beta=3.8)  # (10 - year) / 2
    (array([4.5, 4. , 3.5, 3. ]), 3)
    """
    years, rng = as_count(years, "years", most=MAX_YEARS), as_rng(rng)
    if (age := as_count(age, "age", least=0)) >= years:
        raise ValueError(f"years is the last year, counted from new, so it must exceed age, {age}.")
    cov, most = as_positive(cov, "cov"), as_count(max_samples, "max_samples", 10**4, MAX_SAMPLES)
    clock = parameters_taken(g, {"year": 1}) if is_limit_state(g) else {}
    known = isinstance(model, Model) and is_limit_state(g) and not clock
    spare = known and signature(g).keys() - {*model.names, *model.constants, *(parameters or ())}
    with naming("g takes no `year`") if spare else nullcontext():
        state, h = bound("service_life", g, survived, model, parameters, arrangement, clock)
        idle = [name for name, default in unfilled(state).items() if name in TIMES or not default]
        if idle and not clock:
            raise ValueError(f"if {idle[0]} is time, rename it. If not, give it in `parameters`.")
    if "year" in (parameters or {}):
        raise ValueError("service_life gives g the year. Take it out of `parameters`.")
    if state.is_slow:
        raise ValueError(
            "service_life needs millions of values of g. Fit a response_surface first."
        )
    if not isinstance(renewed, Collection):
        raise ValueError('renewed must list the variables that come anew each year, as in ["Q"].')
    renewed, offered = [renewed] if isinstance(renewed, str) else renewed, [*model.names]
    if strange := [name for name in renewed if name not in [*offered, *model.constants]]:
        raise ValueError(f"renewed names {unknown(str(strange[0]), offered)}")

    ahead = range(age + 1, years + 1)
    sampler = Years(Posterior(state, h, as_evidence(measured), rng, renewed), ahead, rng)
    *_, (_, pf, error) = sampler.estimate(cov, PILOT, most)

    notes: list[Note] = [*sampler.posterior.notes]
    loose = ~(error[0] <= max(USABLE, cov) * np.maximum(pf[0], FLOOR))
    if (loose & sampler.reached).any():
        text = f"The samples ran out before the hazard of year {ahead[loose.argmax()]} had settled."
        notes.append(Doubt("precision", text))
    if (gone := ~sampler.reached & (loose | (sampler.worth[0] < SEEN))).any():
        pf[:, gone.argmax() :] = np.nan
        text = f"Under one in 1,000 reaches year {ahead[gone.argmax()]}: too few to give a hazard."
        notes.append(Note("no answer", text))
    if (pf[0] < FLOOR).all():
        text = f"Every hazard is below {FLOOR:g}. If that is a surprise, check g's signs and units."
        notes.append(Note("sign", text))
    error = np.hypot(error, NEGLIGIBLE * np.maximum(pf, FLOOR))  # what the short cuts may cost
    low, high = log_interval(pf, error)
    rough = (sampler.worth < SEEN) | ~(low > pf / 2)
    low, high = low * ~rough, np.where(rough, np.fmin(np.maximum(pf + 3 * error, FLOOR), 1), high)
    shared: Any = {"method": "service life", "years": np.array(ahead), "updated": sampler.updated()}

    def row(k: int, **more: Any) -> ServiceLife:
        ends = low[k], high[k]
        return ServiceLife(pf=pf[k], beta=index_of(pf[k]), interval=ends, **shared, **more)

    before = np.pad([pf[0], high[0], low[0]], [(0, 0), (1, 0)])[:, :-1]
    stands = 1 - _accumulated(before) if state.arrangement._is_series else np.nan
    result = row(
        0,
        modes={name: row(k + 1, _stands=stands) for k, name in enumerate(state.modes)},
        _arrangement=state.arrangement if state.modes else None,
        evaluations=state.evaluations,
        notes=tuple(notes),
    )
    cure = "Raise max_samples; or if g joins several checks, return them in a dict by name."
    excused = ~sampler.reached | (high[0] < 2 * FLOOR)
    return answered(result, cure, *state.remarks(beta=result.beta), excused=excused)
