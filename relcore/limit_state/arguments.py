"""Matching the arguments of a user's function to a model's variables and to parameters."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from keyword import iskeyword
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, ConvergenceError, require_one_order, require_unmasked
from relcore.variables.arguments import match_names, spelling, unknown
from relcore.variables.model import Model

#: A function that gives a margin or a dict of them, or a dict of functions that give one each.
UserFunction = Callable[..., Any] | Mapping[str, Callable[..., Any]]
Parameters = Mapping[str, ArrayLike] | None

MAX_PROBLEMS = 100_000  # each keeps its own search in memory


def as_parameters(parameters: Parameters) -> dict[str, Any]:
    if parameters is not None and not isinstance(parameters, Mapping):
        raise ValueError('parameters must be a dict, such as {"year": [0, 25, 50]}.')
    return dict(parameters or {})


def as_batch(
    parameters: dict[str, Any],
) -> tuple[dict[str, Any], dict[str, Array], tuple[int, ...]]:
    """The single values; the arrays, with one entry for each problem; and the batch's shape."""
    require_one_order(parameters)
    single, arrays = {}, {}
    for name, value in parameters.items():
        require_unmasked(value, f"The parameter {name}")
        array = np.asarray(value)
        if array.size == 0 or (array.dtype.kind == "f" and np.isnan(array).any()):
            raise ValueError(f"The parameter {name} is empty or holds a nan.")
        if array.ndim:
            arrays[name] = array
        else:
            single[name] = value.item() if isinstance(value, np.integer) else value
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"The parameters do not broadcast together: {shapes}.") from None
    if (size := math.prod(shape)) > MAX_PROBLEMS:
        raise ValueError(
            f"The parameters make {size:,} problems; the limit is {MAX_PROBLEMS:,} a call."
        )
    return single, {k: np.broadcast_to(a, shape).ravel() for k, a in arrays.items()}, shape


def signature(g: UserFunction) -> Mapping[str, inspect.Parameter]:
    if isinstance(g, Mapping):
        return {name: a for f in g.values() for name, a in signature(f).items()}
    return inspect.signature(g.pyfunc if isinstance(g, np.vectorize) else g).parameters


def is_argument(name: str) -> bool:
    return name.isidentifier() and not iskeyword(name) and normalize("NFKC", name) == name


def signature_of(names: Iterable[str], /, **defaults: Any) -> inspect.Signature | None:
    """For a surrogate, which takes these by name. None if Python cannot spell one of them."""
    every = dict.fromkeys(names, inspect.Parameter.empty) | defaults
    named = (inspect.Parameter(k, inspect.Parameter.KEYWORD_ONLY, default=every[k]) for k in every)
    return inspect.Signature(list(named)) if all(map(is_argument, every)) else None


def names_taken(g: UserFunction, model: Model, given: dict[str, Any], is_mode: bool) -> set[str]:
    """The names to pass to one function, after checking that it gets all that it needs.

    Of the parameters `given`, those that a mode does not name are meant for another.
    """
    parameters = parameters_taken(g, given) if is_mode else given
    offered = (*model.names, *model.constants, *parameters)
    taken, lacking = match_names(signature(g), offered, "The limit state")
    for name in lacking:
        for meant in offered:
            if spelling(meant) == spelling(name) and not is_argument(meant):
                raise ValueError(
                    f"The limit state needs {name}, and the model has {meant!r}, which Python "
                    f"cannot use as an argument. Rename it {name}, or write g(**x) and "
                    f"x[{meant!r}]."
                )
        raise ValueError(
            f"The limit state needs {unknown(name, offered)} A value that is not random can also "
            "go in `parameters`."
        )
    for name in parameters:
        if name in model.variables:
            raise ValueError(f"{name} is both a random variable and a parameter. Rename one.")
        for owner, x in model._conditional.items():
            if name in x._constants or name in signature(x.f):
                raise ValueError(
                    f"The parameter {name} would not reach the function of {owner}, which takes "
                    "only the model's own values. Make a Model for each value, or rename one."
                )
    return set(taken)


@contextmanager
def naming(mode: str) -> Iterator[None]:
    """Puts a mode's name before the message of an error."""
    try:
        yield
    except (ValueError, ConvergenceError) as error:
        kind = ValueError if isinstance(error, ValueError) else ConvergenceError
        raise kind(f"{mode}: {error}") from error


def defaults(g: UserFunction) -> dict[str, Any]:
    return {name: a.default for name, a in signature(g).items() if a.default is not a.empty}


def parameters_taken(g: UserFunction, parameters: dict[str, Any]) -> dict[str, Any]:
    """Those of the parameters that g accepts."""
    arguments = signature(g)
    takes_all = any(argument.kind is argument.VAR_KEYWORD for argument in arguments.values())
    return {name: value for name, value in parameters.items() if takes_all or name in arguments}
