"""Reading and checking what a user gives to a Model, or as the parent of a distribution."""

import inspect
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any
from unicodedata import normalize

import numpy as np

from relcore.core.checks import Array, as_floats, as_number, is_number
from relcore.variables.accuracy import unit_rows
from relcore.variables.conditional import Conditional
from relcore.variables.distribution import Distribution
from relcore.variables.from_scipy import as_distribution

#: The correlation matrix, its factor and each gradient are dense, and slow beyond this.
MAX_VARIABLES = 1000
#: An eigenvalue, or a variable's part in an eigenvector, that is smaller than this is rounding.
ZERO_EIGENVALUE, ZERO_PART = 1e-10, 1e-6
CORRELATION_ERROR = 1e-9  # a computed correlation may be out by so much
#: A matrix is made valid if that moves no correlation by more than this, as rounding it would.
REPAIR = 0.002


def read_parent(parent: Any, owner: str) -> Distribution:
    parent = as_distribution(parent, f"{owner}: the parent")
    if isinstance(parent, Conditional):
        raise ValueError(f"{owner}: the parent is conditional. Put {owner} inside its function.")
    if parent._discrete:
        raise ValueError(f"{owner}: the parent must be continuous, and {parent!r} is discrete.")
    if parent.std == 0:
        raise ValueError(f"{owner}: the parent has no scatter. Use a plain number instead.")
    return parent


def split_variables(variables: Any) -> tuple[dict[str, Distribution], dict[str, float]]:
    """A Model's random variables, and its constants."""
    if not isinstance(variables, Mapping):
        raise ValueError('A Model takes a dict, such as {"R": Normal(mean=10, std=1)}.')
    if (count := len(variables)) > MAX_VARIABLES:
        raise ValueError(f"The model has {count:,} variables; the limit is {MAX_VARIABLES:,}.")
    random: dict[str, Distribution] = {}
    constants: dict[str, float] = {}
    for name, value in variables.items():
        if not isinstance(name, str) or not name:
            raise ValueError(f"The name of a variable must be text, not {name!r}.")
        if is_number(value):
            number = as_number(value, f"The constant {name}")
            constants[name] = value if isinstance(value, int) else number
        elif isinstance(value, Conditional):
            random[name] = value
        elif (variable := as_distribution(value, f"The variable {name}")).std == 0:
            constants[name] = variable.mean
        else:
            random[name] = variable
    if not random:
        raise ValueError("The model has no random variable. Give at least one some scatter.")
    return random, constants


def bind_conditions(random: dict[str, Distribution], constants: dict[str, float]) -> None:
    """Replace each conditional variable by a copy that knows what its function takes."""
    medians: dict[str, Array] = {}
    for name, x in random.items():
        if not isinstance(x, Conditional):
            medians[name] = x.from_standard(0)
            continue
        arguments = inspect.signature(x.f).parameters
        others = [k for k in (*random, *constants) if k != name]
        taken, lacking = match_names(arguments, others, f"The function of {name}")
        named = [k for k, argument in arguments.items() if argument.kind != argument.VAR_KEYWORD]
        if late := [k for k in named if k in random and k not in medians]:
            raise ValueError(
                f"{name} is conditional on {late[0]}. List {late[0]} before it. If that would be "
                "circular, give one variable a distribution of its own, and let each other take "
                "only those before it."
            )
        if lacking:
            raise ValueError(f"{name} is conditional on {unknown(lacking[0], others)}")
        parents = {k: medians[k] for k in taken if k in medians}
        fixed = {k: constants[k] for k in taken if k in constants}
        random[name] = bound = x._bound(name, parents, fixed)
        medians[name] = bound._x(np.zeros(()), medians)


def spelling(name: str) -> str:
    """What two names share if one is probably a slip for the other, as k_mod is for Kmod."""
    return "".join(filter(str.isalnum, normalize("NFKC", name).lower()))


def match_names(
    arguments: Mapping[str, inspect.Parameter], offered: Collection[str], function: str
) -> tuple[list[str], list[str]]:
    """The offered names that a function takes, and those of its arguments that lack a value.

    A default is no value if the argument seems to be a slip for a name that is offered.
    """
    taken, lacking = list[str](), list[str]()
    spare = {spelling(name) for name in offered if name not in arguments}
    for name, argument in arguments.items():
        if argument.kind is argument.VAR_KEYWORD:
            taken += offered
        elif argument.kind in (argument.VAR_POSITIONAL, argument.POSITIONAL_ONLY):
            raise ValueError(f"{function} must take its variables by name, as in f(R, S).")
        elif name in offered:
            taken.append(name)
        elif argument.default is argument.empty or spelling(name) in spare:
            lacking.append(name)
    return taken, lacking


def read_pairs(
    correlation: Any, random: Mapping[str, Distribution], constants: Collection[str]
) -> dict[tuple[str, str], float]:
    """A Model's correlations, each pair once."""
    example = 'such as {("D", "L"): 0.3}'
    if not isinstance(correlation, Mapping):
        correlation = _pairs_of(correlation, list(random))
    pairs: dict[tuple[str, str], float] = {}
    for pair, value in correlation.items():
        if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] == pair[1]:
            raise ValueError(f"correlation needs two different names, {example}, not {pair!r}.")
        for name in pair:
            if name in constants:
                raise ValueError(f"{name} is a constant and cannot be correlated. Drop {pair}.")
            if name not in random:
                raise ValueError(f"correlation names {unknown(name, random)}")
            if isinstance(random[name], Conditional):
                raise ValueError(
                    f"{name} is conditional, so its function already fixes how it depends on the "
                    f"others. Drop {pair}, and put that dependence in the function."
                )
        label = f"The correlation of {pair[0]} and {pair[1]}"
        rho = as_number(value, label)
        if abs(rho) > 1:
            raise ValueError(f"{label} must lie between -1 and 1, not at {rho:g}.")
        for name in pair if rho else ():
            if random[name]._discrete:
                raise ValueError(
                    f"{name} is discrete and cannot be correlated, since Nataf's model needs "
                    f"continuous variables. Drop {pair}, and make one Conditional on the other."
                )
        if (pair[1], pair[0]) not in pairs:
            pairs[pair] = rho
        elif pairs[pair[1], pair[0]] != rho:
            raise ValueError(f"{label} is given twice, with different values. Keep one.")
    return pairs


def _pairs_of(matrix: Any, names: list[str]) -> dict[tuple[str, str], float]:
    """From a matrix over the random variables in order, or a DataFrame with their names."""
    rows = list(getattr(matrix, "columns", names))
    if hasattr(matrix, "columns") and list(matrix.index) != rows:
        raise ValueError("The correlation table must have the same names down it as across it.")
    if np.ndim(matrix) != 2 or (rho := as_floats(matrix, "correlation")).shape != (len(rows),) * 2:
        raise ValueError(
            'correlation must be a dict of pairs of names, such as {("D", "L"): 0.3}, or a matrix '
            f"with a row and a column for each of the {len(rows)} random variables, in order."
        )
    if max(abs(rho - rho.T).max(), abs(rho.diagonal() - 1).max()) > CORRELATION_ERROR:
        raise ValueError("The correlation matrix must be symmetric, with ones on its diagonal.")
    return {(rows[i], rows[j]): rho[i, j].round(14) for i, j in np.argwhere(np.triu(rho, 1))}


def made_possible(given: Array, normal: Array, names: Collection[str]) -> Array:
    """The normals' correlation matrix, with no negative eigenvalue; or else a refusal.

    A smooth field's matrix is all but singular, and rounding or Nataf's model can tip it over.
    """
    faults = [
        "contradict one another: their matrix",
        "form a valid matrix, but these distributions cannot have it: its equivalent in normal "
        "space (Nataf)",
    ]
    for matrix, fault in zip([given, normal], faults):
        values, vectors = np.linalg.eigh(matrix)
        valid = matrix if values[0] >= -ZERO_EIGENVALUE else (rows := unit_rows(matrix)) @ rows.T
        if abs(valid - matrix).max() > REPAIR:
            involved = [name for name, part in zip(names, vectors[:, 0]) if abs(part) > ZERO_PART]
            raise ValueError(
                f"The correlations of {', '.join(involved)} {fault} is not positive semi-definite "
                f"(eigenvalue {values[0]:.3g}). Weaken them, or give more digits; a pair left out "
                "counts as zero."
            )
    return valid


def unknown(name: Any, known: Collection[str]) -> str:
    """The end of a sentence about a name that the model lacks, with the likeliest cure."""
    by_lower_case = {other.lower(): other for other in known}
    close = get_close_matches(str(name).lower(), by_lower_case, n=1)
    cure = f"Did you mean {by_lower_case[close[0]]}?" if close else f"It has {', '.join(known)}."
    return f"{name}, which is not in the model. {cure}"
