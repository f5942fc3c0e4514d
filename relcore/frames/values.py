"""The values of a frame's variables, from a dict or from a model."""

from collections.abc import Mapping
from typing import Any

from relcore.core.checks import as_floats, as_number, require_one_order
from relcore.frames.frame import Frame
from relcore.variables.model import Model

Values = Mapping[str, Any] | Model | None


def values_of(frame: Frame, values: Values, plastic: bool = True) -> dict[str, Any]:
    """From a dict, or at the means of a model. Only a `plastic` analysis needs the strengths."""
    readable = values is None or hasattr(values, "keys") or isinstance(values, Model)
    if not (isinstance(frame, Frame) and readable):
        raise ValueError("Give the Frame first, and then a dict of its variables or a Model.")
    if isinstance(values, Model):
        means = {k: x.mean for k, x in values.variables.items() if k in frame.names}
        values = means | dict(values.constants)
    given = {} if values is None else values
    needed = frame.names if plastic else frame._elastic_names
    if missing := [name for name in needed if name not in given]:
        raise ValueError(f"The frame needs a value for {', '.join(missing)}.")
    require_one_order(used := {name: given[name] for name in frame.names if name in given})
    return {name: as_floats(value, name) for name, value in used.items()}


def one_case(frame: Frame, values: Values, plastic: bool = True) -> dict[str, Any]:
    return {name: as_number(x, name) for name, x in values_of(frame, values, plastic).items()}


def means_of(frame: Frame, model: Model, plastic: bool = True) -> dict[str, Any]:
    if not isinstance(frame, Frame) or not isinstance(model, Model):
        raise ValueError("Give the Frame first and the Model second.")
    return one_case(frame, model, plastic)
