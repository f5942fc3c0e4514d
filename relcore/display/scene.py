"""An explorer's figure: its moving parts, and axis limits that keep its markers in view."""

import io
from collections.abc import Callable, Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from relcore.core.checks import Array
from relcore.display.style import STYLE

Moving = Line2D | Polygon
#: The points of each moving part, in rows of (x, y).
Curves = dict[str, Array]
#: Marker radii left beside a marker: more than one, since a new layout may shrink the axes.
CLEARANCE = 1.5
#: With any layout engine, even an idle one, savefig draws twice. The salt fixes an SVG's names.
SAVING: dict[Any, Any] = {
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "svg.hashsalt": "relcore",
}


class Scene:
    """A figure whose layout is held still, unless a marker would leave the axes."""

    def __init__(self, draw: Callable[[Figure], Mapping[str, Moving]]) -> None:
        self.figure = Figure()
        self.moving = dict(draw(self.figure))
        self._engine = self.figure.get_layout_engine()
        for name, artist in self.moving.items():
            if not isinstance(artist, Moving) or artist.axes is None:
                raise ValueError(f"'{name}' must be one line from plot or one polygon from fill.")
            if artist.axes.get_autoscalex_on() or artist.axes.get_autoscaley_on():
                raise ValueError(f"Set xlim and ylim on the axes of '{name}'; they cannot move.")

    def place(self, curves: Curves) -> None:
        for name, xy in curves.items():
            if isinstance(artist := self.moving[name], Polygon):
                artist.set_xy(xy)
            else:
                artist.set_data(*xy.T)

    def keep_in_view(self, states: list[Curves]) -> None:
        """Widen the axes until each moving marker lies wholly inside them, in all these states."""
        points = {
            line: np.vstack([curves[name] for curves in states])
            for name, line in self.moving.items()
            if isinstance(line, Line2D) and line.get_marker() not in ("None", "none", "", " ", None)
        }
        for _ in range(2):  # making room for one marker can press another against the far side
            widened = [_widen(line, xy) for line, xy in points.items()]
            if any(widened):
                self.lay_out()  # new tick labels may need more room

    def lay_out(self) -> None:
        with mpl.rc_context(STYLE):
            self.figure.set_layout_engine(self._engine)
            self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")

    def png(self, dpi: int = 100) -> bytes:
        return self.saved(format="png", dpi=dpi, pil_kwargs={"compress_level": 3})

    def saved(self, **options: Any) -> bytes:
        buffer = io.BytesIO()
        with mpl.rc_context(SAVING):
            self.figure.set_layout_engine(None)
            self.figure.savefig(buffer, **options)
        return buffer.getvalue()


def _widen(line: Line2D, xy: Array) -> bool:
    """Make room for the line's markers at these points, and say whether any was needed."""
    ax = line.axes
    assert ax is not None
    with np.errstate(all="ignore"):
        places = (line.get_transform() - ax.transAxes).transform(xy)  # from 0 to 1 inside the axes
    # A logarithmic axis has no place for zero or less, however wide it is made.
    unplaceable = (xy <= 0) & [ax.get_xscale() == "log", ax.get_yscale() == "log"]
    places = places[np.isfinite(places).all(axis=1) & ~unplaceable.any(axis=1)]
    points = line.get_markersize() / 2 + line.get_markeredgewidth()
    radius = points * ax.figure.dpi / 72 / np.array(ax.bbox.size)
    low, high = places.min(axis=0, initial=0.5), places.max(axis=0, initial=0.5)
    if (low >= radius).all() and (high <= 1 - radius).all():
        return False
    room = CLEARANCE * radius * (np.maximum(high, 1) - np.minimum(low, 0))
    corners = [np.minimum(low - room, 0), np.maximum(high + room, 1)]
    xlim, ylim = (ax.transAxes - ax.transData).transform(corners).T
    ax.set(xlim=xlim, ylim=ylim)
    return True
