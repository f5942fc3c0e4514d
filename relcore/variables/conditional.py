"""A variable whose distribution depends on earlier ones: a step of Rosenblatt's transformation."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import copy
from typing import Any, Never

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.variables.accuracy import UNDERFLOW
from relcore.variables.distribution import Distribution
from relcore.variables.families import Normal
from relcore.variables.from_scipy import ScipyMaps, as_distribution, is_continuous, is_discrete

#: f treats each point on its own if a point alone gives the same to this share, for rounding.
SAME_VALUE = 1e-9
#: Steps aside from a point that has no distribution, as shares of each value; and the share of
#: its spread at the farther that a distribution keeps at the nearer, if it shrinks to a point.
NUDGES, SHRUNK = np.array([1e-15, 1e-3]), 1e-3

#: One of a distribution's two maps.
Map = Callable[[Distribution, Array], Array]


class Conditional(Distribution):
    """A variable of a Model, with a distribution that depends on variables listed before it.

    X_k = F_k^-1(Phi(U_k) | x_1, ..., x_(k-1)), which is Rosenblatt's transformation. U_k stands for
    the scatter that is left once the earlier variables are known, and so does FORM's alpha for it.
    Their own alphas include what they do through this variable. It has no `mean`, `std` or `cdf`
    of its own: estimate those from `model.sample`.

    Parameters
    ----------
    f
        It takes earlier variables and constants of the model by name, and returns a distribution,
        scipy's or relcore's. It is quick if it returns one of scipy's, and uses numpy's functions
        and not math's; it may have an `if`. Otherwise it is called for each point in turn, which is
        slow for sampling. A distribution may shrink to a point, as a sum of no loads does.

    References
    ----------
    Rosenblatt (1952), Ann. Math. Statist. 23(3), 470-472. Hohenbichler and Rackwitz (1981), J. Eng.
    Mech. Div. 107(6), 1227-1238.

    Examples
    --------
    >>> import relcore as rc
    >>> from scipy import stats
    >>> S = rc.Conditional(lambda M: stats.norm(M, 4))
    >>> model = rc.Model({"M": rc.Normal(mean=10, std=3), "S": S})
    >>> round(rc.form(lambda S: 25 - S, model).beta, 3)  # 15 / sqrt(3^2 + 4^2)
    3.0
    """

    _name = "This variable"
    _parents: tuple[str, ...] = ()

    def __init__(self, f: Callable[..., Any]) -> None:
        if not callable(f) or is_continuous(f) or is_discrete(f):
            raise ValueError(
                "Conditional takes a function that returns a distribution, as in "
                f"Conditional(lambda H: stats.norm(2 * H, 1)), and not {f!r}."
            )
        self.f, self._constants = f, dict[str, float]()

    def _no_marginal(self, *_: Any, **__: Any) -> Never:
        raise ValueError(
            f"{self._name} is conditional, so it has no mean, std or distribution of its own, and "
            "this call needs them. Use the Model in form, sorm or a sampling method, or estimate "
            "them from model.sample."
        )

    _from_standard = _to_standard = _pdf = _no_marginal
    mean = std = lower = upper = property(_no_marginal)

    def _bound(
        self, name: str, medians: Mapping[str, Array], constants: dict[str, float]
    ) -> "Conditional":
        """A copy for one model, in which f takes these variables and constants."""
        bound = copy(self)
        bound._name, bound._parents, bound._constants = name, tuple(medians), constants
        bound._discrete = True  # so that either kind passes
        bound._discrete = bound._at(np.array([*medians.values()]))._discrete
        return bound

    def _x(self, z: Array, x: Mapping[str, Any], strict: bool = True, check: bool = True) -> Array:
        """Its value at z, given the earlier ones in x. Unless strict, nan where f has none.

        A search that makes thousands of calls may leave it to its samples to `check` f on arrays.
        """
        return self._apply(_value_at, z, x, strict, check)

    def _z(self, x: Mapping[str, Any]) -> Array:
        """The inverse of `_x`."""
        return self._apply(lambda given, own: given.to_standard(own), x[self._name], x, True, True)

    @np.errstate(all="ignore")
    def _apply(
        self, map_: Map, values: Any, x: Mapping[str, Any], strict: bool, check: bool
    ) -> Array:
        rows = np.array(np.broadcast_arrays(values, *(x[k] for k in self._parents)), dtype=float)
        result, known = np.full(rows.shape[1:], np.nan), ~np.isnan(rows).any(axis=0)
        values, parents = rows[0, known], rows[1:, known]
        found = self._together(map_, values, parents, check)
        if found is None:
            found = self._singly(map_, values, parents)
        elif (lost := np.isnan(found)).any():
            found[lost] = self._singly(map_, values[lost], parents[:, lost])
        if strict and np.isnan(found).any():
            self._at(parents[:, np.isnan(found).argmax()])  # it raises, with the cause
        result[known] = found
        return result[()]

    def _together(self, map_: Map, values: Array, parents: Array, check: bool) -> Array | None:
        """From a few calls of f. None if f refuses arrays, or mixes the points as H.max() would."""
        if len(values) < 2 or not self._parents:
            return None
        try:
            found = self._by_branches(map_, values, parents)
        except Exception:  # a true fault is met again at a single point
            return None
        if not check:
            return found
        # The least, middle and greatest of each parent's different values are tried alone.
        places = [np.unique(row, return_index=True)[1] for row in parents]
        tried = np.unique([k[[0, len(k) // 2, -1]] for k in places])
        alone = self._singly(map_, values[tried], parents[:, tried])
        same = np.allclose(found[tried], alone, rtol=SAME_VALUE, atol=0, equal_nan=True)
        return found if same else None

    def _by_branches(self, map_: Map, values: Array, parents: Array, forked: bool = False) -> Array:
        """Where f has an `if`, the points that go each way are taken together."""
        try:
            given = self._call(parents.copy().view(_Branching))
        except _Fork as fork:
            found = np.empty(len(values))
            for way in (fork.way, ~fork.way):
                found[way] = self._by_branches(map_, values[way], parents[:, way], True)
            return found
        if is_continuous(given) or (self._discrete and is_discrete(given)):
            given = ScipyMaps(given)
        if not (forked or np.ndim(given.lower)):
            raise ValueError("One distribution for all the points may have come from mixing them.")
        return np.array(map_(given, values))

    def _singly(self, map_: Map, values: Array, parents: Array) -> Array:
        """From a call of f for each different point."""
        groups: dict[tuple[float, ...], list[int]] = {}
        for k, point in enumerate(parents.T.tolist()):
            groups.setdefault(tuple(point), []).append(k)
        found = np.full(len(values), np.nan)
        for members in groups.values():
            with suppress(_Undefined):
                found[members] = map_(self._at(parents[:, members[0]]), values[members])
        return found

    def _at(self, point: Array) -> Distribution:
        """The distribution at one value of each parent."""
        try:
            with np.errstate(all="ignore"):
                given = self._call(point)
            if is_continuous(given):  # its moments are not needed, and may be slow to find
                given = ScipyMaps(given)
                if np.ndim(given.lower) or not given.lower < given.upper:
                    raise ValueError(f"scipy's {given!r} needs valid parameters, one number each.")
            given = as_distribution(given, "What f returns")
        except (ValueError, ArithmeticError) as error:
            if limit := self._limit(point):
                return limit
            raise _Undefined(f"{self._place(point)} has no distribution. {error}") from error
        if isinstance(given, Conditional):
            raise ValueError(f"{self._name}: f must return a distribution, not a Conditional.")
        if given._discrete and not self._discrete:
            raise ValueError(
                f"{self._place(point)} is discrete, but at the medians it is continuous. Make it "
                "two variables, and choose between them in g."
            )
        return given

    @np.errstate(all="ignore")
    def _limit(self, point: Array) -> Distribution | None:
        """A constant, if the distributions beside the point shrink to one as they near it."""
        for sign in (1, -1):
            with suppress(ValueError, ArithmeticError):
                beside = (self._call(point + sign * by * (abs(point) + by)) for by in NUDGES)
                near, far = (as_distribution(x, "").from_standard([-5, 0, 5]) for x in beside)
                if np.ptp(near) <= SHRUNK * np.ptp(far):
                    return Normal(mean=near[1] * (abs(near[1]) > np.ptp(near) + UNDERFLOW), std=0)
        return None

    def _call(self, parents: Array) -> Any:
        return self.f(**self._constants, **dict(zip(self._parents, parents)))

    def _place(self, point: Array) -> str:
        given = ", ".join(f"{name}={value:.6g}" for name, value in zip(self._parents, point))
        return f"{self._name} given {given}" if given else self._name

    def __repr__(self) -> str:
        return f"Conditional({getattr(self.f, '__name__', type(self.f).__name__)})"


def _value_at(given: Distribution, z: Array) -> Array:
    """Listed values come in the order that lets a sampler find the rare ones."""
    return given._inside(z) if given._discrete else given.from_standard(z)


class _Undefined(ValueError):
    """f has no distribution at a point, as where a scale would be negative."""


class _Fork(BaseException):
    """The points part at an `if`. It is no Exception, so that it passes an `except` in f."""

    def __init__(self, way: Mask) -> None:
        self.way = way


class _Branching(np.ndarray):
    """The values at many points, which an `if` can test so long as they all go one way."""

    def __bool__(self) -> bool:
        way = np.asarray(self, dtype=bool)
        if way.any() and not way.all():
            raise _Fork(way)
        return bool(way.any())
