"""What every chapter's kernel would spend its first seconds on. tools/kernels.py does it once."""

import io

import ipykernel.debugger  # noqa: F401
import scipy.stats  # noqa: F401
from matplotlib.figure import Figure

import relcore.display  # noqa: F401

# The first figure loads the fonts and the writers of pictures, and builds the parser of formulas.
_figure = Figure(layout="constrained")
_figure.subplots().set(xlabel=r"$\beta$")
for _kind in ("png", "svg"):
    _figure.savefig(io.BytesIO(), format=_kind)
