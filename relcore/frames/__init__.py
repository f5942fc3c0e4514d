"""Plane frames: elastic and stochastic analysis, plastic collapse, unzipping and FOSDIF."""

from relcore.frames.collapse import CollapseResult, collapse_factor, collapse_probability
from relcore.frames.elastic import StochasticResponse, analyse, stochastic_response
from relcore.frames.event_to_event import (
    Event,
    HingeHistory,
    PathEstimate,
    hinge_history,
    sample_paths,
)
from relcore.frames.examples import propped_cantilever
from relcore.frames.frame import Frame
from relcore.frames.incremental_load import FosdifResult, fosdif
from relcore.frames.influence import InfluenceLine, influence_line
from relcore.frames.limit_analysis import mechanisms
from relcore.frames.load_search import LoadSearch, governing_load
from relcore.frames.mechanism import Mechanism
from relcore.frames.parts import Bar, Load, Member, Section, SpreadLoad
from relcore.frames.response import Response
from relcore.frames.unzipping import Branch, UnzipResult, unzip

__all__ = [
    "Bar",
    "Branch",
    "CollapseResult",
    "Event",
    "FosdifResult",
    "Frame",
    "HingeHistory",
    "InfluenceLine",
    "Load",
    "LoadSearch",
    "Mechanism",
    "Member",
    "PathEstimate",
    "Response",
    "Section",
    "SpreadLoad",
    "StochasticResponse",
    "UnzipResult",
    "analyse",
    "collapse_factor",
    "collapse_probability",
    "fosdif",
    "governing_load",
    "hinge_history",
    "influence_line",
    "mechanisms",
    "propped_cantilever",
    "sample_paths",
    "stochastic_response",
    "unzip",
]
