"""Other inputs for a chapter, drawn at random within their limits."""

import importlib
import random
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

from relcore.display.inputs import Inputs
from tools.parameters import Parameter

#: A random change multiplies or divides by up to this.
SPREAD = 1.3


def at_random(
    package: Path, given: Mapping[str, Parameter], seed: int, spread: float = SPREAD
) -> dict[str, Any]:
    """Another value for each input, within its limits. It imports the chapter's code."""
    sys.path.insert(0, str(package.parent))
    module = importlib.import_module(f"{package.name}.inputs")
    rng, changes = random.Random(seed), {}
    for kind in vars(module).values():
        if isinstance(kind, type) and issubclass(kind, Inputs) and (hints := get_type_hints(kind)):
            structure = kind({name: given[name].value for name in hints})
            for name, hint in hints.items():
                for _ in range(20):
                    value = _moved(given[name].value, hint, rng, spread)
                    try:
                        structure = structure.but(**{name: value})
                    except ValueError:
                        continue
                    if value != given[name].value:
                        changes[name] = value
                        break
    return changes


def _moved(value: Any, hint: Any, rng: random.Random, spread: float) -> Any:
    if get_origin(hint) is Literal:
        return rng.choice(get_args(hint))
    if get_origin(hint) is Annotated:
        hint = get_args(hint)[0]
    if isinstance(value, list | tuple):
        hints = get_args(hint) * len(value)
        # In a list, a zero mostly stands for something that is not there.
        return type(value)(x and _moved(x, kind, rng, spread) for x, kind in zip(value, hints))
    if isinstance(value, str | bool):
        return value if isinstance(value, str) else not value
    moved = value * spread ** rng.uniform(-1, 1) if value else rng.uniform(0, spread - 1)
    return round(moved + rng.uniform(-1, 1)) if hint is int else float(f"{moved:.3g}")
