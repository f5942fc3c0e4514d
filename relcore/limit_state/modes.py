"""A limit state with several named margins, in either of the two ways to write one."""

from collections.abc import Callable, Mapping
from copy import copy
from inspect import Signature
from typing import Any

import numpy as np

from relcore.limit_state.arguments import UserFunction, names_taken, naming, signature
from relcore.variables.model import Model


def is_limit_state(g: Any) -> bool:
    return bool(g) and all(map(callable, g.values())) if isinstance(g, Mapping) else callable(g)


def as_one_function(
    g: UserFunction, model: Model, parameters: dict[str, Any], is_mode: bool
) -> tuple[Callable[[dict[str, Any]], Any], set[str]]:
    """A function of a dict of values, which passes on those that g takes; and their names."""
    if not isinstance(g, Mapping):
        f, taken = _untruncated(g), names_taken(g, model, parameters, is_mode)
        return lambda x: f(**{name: x[name] for name in x if name in taken}), taken
    each, taken = {}, set()
    for name, mode in g.items():
        with naming(name):
            each[name], own = as_one_function(mode, model, parameters, is_mode=True)
        taken |= own
    return lambda x: {name: f(x) for name, f in each.items()}, taken


def one_mode(g: UserFunction, name: Any) -> Callable[..., Any]:
    if isinstance(g, Mapping):
        return g[name]
    whole = _untruncated(g)

    def margin(**x: Any) -> Any:
        return whole(**x)[name]

    vars(margin)["__signature__"] = Signature(list(signature(g).values()))
    return margin


def _untruncated(g: Callable[..., Any]) -> Callable[..., Any]:
    """np.vectorize takes its type from the first point, so an integer there truncates the rest."""
    if not isinstance(g, np.vectorize) or g.otypes:
        return g
    exact = copy(g)
    exact.otypes = "O"

    def gathered(**x: Any) -> Any:
        values = exact(**x).tolist()
        if isinstance(values[0], Mapping):
            return {name: [one[name] for one in values] for name in values[0]}
        return values

    return gathered
