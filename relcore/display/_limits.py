"""Axis limits that keep an explorer's markers in view."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from relcore.display._page import Moving
from relcore.display._style import STYLE


class Limits:
    """Lays a figure out, and then holds it still but for the sake of a marker."""

    def __init__(self, figure: Figure, moving: dict[str, Moving]) -> None:
        self._figure, self._engine = figure, figure.get_layout_engine()
        self._marked = {
            name: line
            for name, line in moving.items()
            if isinstance(line, Line2D) and line.get_marker() not in ("None", "none", "", " ", None)
        }
        self._lay_out()

    def hold(self, states: list[dict[str, Any]]) -> None:
        """Widen the axes until each moving marker lies wholly inside them, in all these states."""
        points = {line: np.vstack([s[name] for s in states]) for name, line in self._marked.items()}
        for _ in range(2):  # making room for one marker can press another against the far side
            if sum(_widen(line, xy) for line, xy in points.items()):
                self._lay_out()  # new tick labels may need more room

    def _lay_out(self) -> None:
        with mpl.rc_context(STYLE):
            self._figure.set_layout_engine(self._engine)
            self._figure.draw_without_rendering()
        self._figure.set_layout_engine("none")


def _widen(line: Line2D, xy: Any) -> bool:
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
    # Half as much again, since the new layout may make the axes a little smaller.
    room = 1.5 * radius * (np.maximum(high, 1) - np.minimum(low, 0))
    corners = [np.minimum(low - room, 0), np.maximum(high + room, 1)]
    xlim, ylim = (ax.transAxes - ax.transData).transform(corners).T
    ax.set(xlim=xlim, ylim=ylim)
    return True
