"""Plane frames: elastic and stochastic analysis, plastic collapse, unzipping and FOSDIF."""

from relcore.frames.collapse import CollapseResult, collapse_factor, collapse_probability
from relcore.frames.elastic import Response, StochasticResponse, analyse, stochastic_response
from relcore.frames.event_to_event import (
    Event,
    HingeHistory,
    PathEstimate,
    hinge_history,
    sample_paths,
)
from relcore.frames.examples import propped_cantilever
from relcore.frames.frame import Frame, Load, Member, Section
from relcore.frames.incremental_load import FosdifResult, fosdif
from relcore.frames.limit_analysis import Mechanism, mechanisms
from relcore.frames.load_search import LoadSearch, governing_load
from relcore.frames.unzipping import Branch, UnzipResult, unzip

__all__ = [
    "Branch",
    "CollapseResult",
    "Event",
    "FosdifResult",
    "Frame",
    "HingeHistory",
    "Load",
    "LoadSearch",
    "Mechanism",
    "Member",
    "PathEstimate",
    "Response",
    "Section",
    "StochasticResponse",
    "UnzipResult",
    "analyse",
    "collapse_factor",
    "collapse_probability",
    "fosdif",
    "governing_load",
    "hinge_history",
    "mechanisms",
    "propped_cantilever",
    "sample_paths",
    "stochastic_response",
    "unzip",
]
