"""The joint model of a problem's variables."""

from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, Seed, as_count, as_rng, require_one_order
from relcore.core.report import Report, Table
from relcore.variables import arguments
from relcore.variables.accuracy import cholesky
from relcore.variables.conditional import Conditional
from relcore.variables.distribution import Distribution
from relcore.variables.frozen import Frozen
from relcore.variables.nataf import normal_correlation

#: A mean within this many deviations of zero is zero but for quadrature, and shows no cov.
ZERO_MEAN = 1e-9


class Model(Report, Frozen):
    """Named random variables and constants, with the map from standard normal space.

    X_i = F_i^-1(Phi(Z_i)) with Z = L U, where U are independent standard normals and L L' is
    the correlation matrix of Z (the Nataf model). Marginals and correlations do not fix a joint
    distribution; this is one choice, in which joint extremes are as rare as for normals.

    Parameters
    ----------
    variables
        For each name a distribution, relcore's or scipy's; a `Conditional`; or a plain number. A
        discrete variable is for the sampling methods only.
    correlation
        For pairs of names, the correlation of the variables themselves. Other pairs have none,
        but for what a `Conditional` gives them. Neither may be discrete or conditional. It may also
        be a matrix over the random variables in order, or a DataFrame with their names. One that
        is invalid only by rounding is mended, if that moves no correlation by over 0.002.

    Attributes
    ----------
    names
        The random variables, in the order of the axes of standard space.
    normal_correlation
        The correlation matrix of Z.

    References
    ----------
    Liu and Der Kiureghian (1986). Multivariate distribution models with prescribed marginals and
    covariances. Probabilistic Engineering Mechanics 1(2), 105–112.

    Examples
    --------
    >>> import relcore as rc
    >>> x = rc.Lognormal(mean=10, cov=1)
    >>> model = rc.Model({"D": x, "L": x, "span": 8}, correlation={("D", "L"): 0.5})
    >>> print(model.names, model.normal_correlation[0, 1].round(3))  # ln 1.5 / ln 2
    ('D', 'L') 0.585
    """

    def __init__(
        self,
        variables: Mapping[str, Any],
        correlation: Mapping[tuple[str, str], float] | ArrayLike | None = None,
    ) -> None:
        self._random, self._constants = arguments.split_variables(variables)
        self.names = tuple(self._random)
        if self._conditional:
            arguments.bind_conditions(self._random, self._constants)
        #: The conditional variables, each with the random variables that its function takes.
        self._parents = {name: x._parents for name, x in self._conditional.items()}
        given = {} if correlation is None else correlation
        self._pairs = arguments.read_pairs(given, self._random, self._constants)
        self.normal_correlation = self._normal_matrix()
        self.normal_correlation.setflags(write=False)
        # L, or None if the variables are independent, so that z = u.
        self._factor = cholesky(self.normal_correlation) if any(self._pairs.values()) else None

    @property
    def variables(self) -> Mapping[str, Distribution]:
        """The random variables by name."""
        return MappingProxyType(self._random)

    @property
    def constants(self) -> Mapping[str, float]:
        """The constants by name."""
        return MappingProxyType(self._constants)

    @property
    def correlation(self) -> Mapping[tuple[str, str], float]:
        """The correlations as they were given."""
        return MappingProxyType(self._pairs)

    def from_standard(self, u: ArrayLike) -> dict[str, Array]:
        """The random variables at u, whose first axis runs over `names`."""
        labelled: Any = u
        if hasattr(u, "loc") and set(labelled.index) == set(self.names):
            u = labelled.loc[list(self.names)]
        u = np.asarray(u, dtype=float)
        if u.shape[:1] != (len(self.names),):
            raise ValueError(f"u has shape {u.shape}; its first axis must run over {self.names}.")
        z = u if self._factor is None else np.tensordot(self._factor, u, 1)
        return self._from_z(z)

    def to_standard(self, x: Mapping[str, ArrayLike]) -> Array:
        """The point u at which the random variables take the values x."""
        if missing := [name for name in self.names if name not in x]:
            raise ValueError(f"No value is given for {', '.join(missing)}.")
        if self._discrete:
            raise ValueError(
                f"{self._discrete[0]} is discrete, so each of its values is a whole range of u, "
                "and not one point."
            )
        require_one_order({name: x[name] for name in self.names})
        z = np.array(np.broadcast_arrays(*(self._z_of(name, x) for name in self.names)))
        return z if self._factor is None else np.tensordot(np.linalg.pinv(self._factor), z, 1)

    def sample(self, size: int, *, rng: Seed = None) -> dict[str, Array]:
        """Draw the random variables together."""
        size, rng = as_count(size, "size"), as_rng(rng)
        if self._factor is None and not self._parents:
            return {name: x.sample(size, rng=rng) for name, x in self._random.items()}
        return self.from_standard(rng.standard_normal((len(self.names), size)))

    @property
    def _conditional(self) -> dict[str, Conditional]:
        return {name: x for name, x in self._random.items() if isinstance(x, Conditional)}

    @property
    def _discrete(self) -> list[str]:
        return [name for name, x in self._random.items() if x._discrete]

    def _require_continuous(self, method: str) -> None:
        if self._discrete:
            raise ValueError(
                f"{self._discrete[0]} is discrete, so g has no slope along it, and {method} needs "
                "one. Use failure_probability or a sampling method. Or make it a parameter of g, "
                "solve for each value, and weight each Pf by that value's probability."
            )

    def _from_z(self, z: Array) -> dict[str, Array]:
        """The variables from their own normals, each after those on which it is conditional."""
        x: dict[str, Array] = {}
        for (name, own), row in zip(self._random.items(), z):
            x[name] = own._x(row, x) if isinstance(own, Conditional) else own.from_standard(row)
        return x

    def _z_of(self, name: str, x: Mapping[str, Any]) -> Array:
        own = self._random[name]
        return own._z(x) if isinstance(own, Conditional) else own.to_standard(x[name])

    def _normal_matrix(self) -> Array:
        place = {name: i for i, name in enumerate(self.names)}
        given, normal = correlation_matrix(self, self.names), np.eye(len(place))
        for (a, b), rho in self._pairs.items():
            rho_0 = normal_correlation(self._random[a], self._random[b], rho, f"{a} and {b}")
            normal[place[a], place[b]] = normal[place[b], place[a]] = rho_0
        return arguments.made_possible(given, normal, self.names) if self._pairs else normal

    def _marginal(self, names: Collection[str]) -> "Model":
        """The joint model of some of the random variables, and those on which they depend."""
        if self._parents:
            needed = set(names)
            for name, parents in reversed(self._parents.items()):  # each comes after its parents
                needed.update(parents if name in needed else ())
            names = [name for name in self.names if name in needed]
        if tuple(names) == self.names:
            return self
        pairs = {pair: rho for pair, rho in self._pairs.items() if set(pair) <= set(names)}
        constants = self._constants if self._parents else {}
        return Model({name: self._random[name] for name in names} | constants, pairs)

    def _report(self) -> tuple[str, list[Table]]:
        rows = []
        for name, x in self._random.items():
            if isinstance(x, Conditional):
                given = ", ".join([*x._parents, *x._constants])
                rows.append([name, f"conditional on {given or 'nothing'}", "", "", ""])
                continue
            cov = f"{x.std / abs(x.mean):.3g}" if abs(x.mean) > ZERO_MEAN * x.std else ""
            rows.append([name, repr(x).partition("(")[0], f"{x.mean:.5g}", f"{x.std:.5g}", cov])
        rows += [[name, "constant", f"{c:.5g}", "", ""] for name, c in self._constants.items()]
        tables = [Table(["variable", "distribution", "mean", "std", "cov"], rows)]
        if self._pairs:
            pairs = [[f"{a}, {b}", f"{rho:.4g}"] for (a, b), rho in self._pairs.items()]
            tables.append(Table(["pair", "correlation"], pairs))
        return "Model", tables


def correlation_matrix(model: Model, names: Sequence[str]) -> Array:
    """The correlations of these variables themselves, as they were given."""
    matrix, place = np.eye(len(names)), {name: i for i, name in enumerate(names)}
    for (a, b), rho in model.correlation.items():
        if a in place and b in place:
            matrix[place[a], place[b]] = matrix[place[b], place[a]] = rho
    return matrix
