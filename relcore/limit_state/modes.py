"""A limit state with several named margins, in either of the two ways to write one."""

import inspect
from collections.abc import Callable, Mapping
from copy import copy
from typing import Any

import numpy as np

from relcore.limit_state.arguments import UserFunction


def is_limit_state(g: Any) -> bool:
    return bool(g) and all(map(callable, g.values())) if isinstance(g, Mapping) else callable(g)


def as_one_function(g: UserFunction, taken: Any = None) -> Callable[..., Any]:
    """A dict of functions becomes a function that returns a dict. Each gets its `taken`."""
    if isinstance(g, Mapping):
        each = {name: as_one_function(f) for name, f in g.items()}
        return lambda **x: {name: f(**{k: x[k] for k in taken[name]}) for name, f in each.items()}
    if not isinstance(g, np.vectorize) or g.otypes:
        return g
    # np.vectorize takes its type from the first point, so an integer there would truncate the rest.
    exact = copy(g)
    exact.otypes = "O"

    def gathered(**x: Any) -> Any:
        values = exact(**x).tolist()
        if isinstance(values[0], Mapping):
            return {name: [one[name] for one in values] for name in values[0]}
        return values

    return gathered


def one_mode(g: UserFunction, name: str) -> Callable[..., Any]:
    if isinstance(g, Mapping):
        return next(f for key, f in g.items() if str(key) == name)

    def margin(**x: Any) -> Any:
        return next(value for key, value in whole(**x).items() if str(key) == name)

    whole = as_one_function(g)
    vars(margin)["__signature__"] = inspect.signature(getattr(g, "pyfunc", g))
    return margin
