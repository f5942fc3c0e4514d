"""A limit state with several named margins, in either of the two ways to write one."""

from collections.abc import Callable, Collection, Mapping
from copy import copy
from inspect import Parameter, Signature
from typing import Any

import numpy as np

from relcore.limit_state.arguments import UserFunction, parameters_taken, signature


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


def one_mode(g: UserFunction, name: Any, parameters: Collection[str]) -> Callable[..., Any]:
    """It takes all the parameters, used or not, so that the modes of a batch have one shape."""
    f = g[name] if isinstance(g, Mapping) else g
    own, whole = signature(f), as_one_function(f)
    unused = set(parameters) - parameters_taken(f, dict.fromkeys(parameters)).keys()

    def margin(**x: Any) -> Any:
        answer = whole(**{key: value for key, value in x.items() if key not in unused})
        return answer if isinstance(g, Mapping) else answer[name]

    more = [Parameter(key, Parameter.KEYWORD_ONLY) for key in sorted(unused)]
    vars(margin)["__signature__"] = Signature([*own.values(), *more])
    return margin
