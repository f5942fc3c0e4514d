"""Plane frames: elastic and stochastic analysis, plastic collapse, unzipping and FOSDIF."""

from relcore.frames._collapse import collapse_factor, collapse_probability
from relcore.frames._elastic import analyse, stochastic_response
from relcore.frames._events import hinge_history, sample_paths
from relcore.frames._fosdif import fosdif, governing_load
from relcore.frames._frame import Frame, Load, Member, Section
from relcore.frames._mechanisms import mechanisms
from relcore.frames._unzipping import unzip

__all__ = [
    "Frame",
    "Load",
    "Member",
    "Section",
    "analyse",
    "collapse_factor",
    "collapse_probability",
    "fosdif",
    "governing_load",
    "hinge_history",
    "mechanisms",
    "sample_paths",
    "stochastic_response",
    "unzip",
]
