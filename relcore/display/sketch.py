"""An engineer's sketch: members, supports, loads and dimensions, placed in a structure's units.

Symbols and offsets are sized in points, so that a bridge and a bolt get the same arrows.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform
from numpy.typing import ArrayLike

from relcore.core.checks import Array
from relcore.display.style import GREY, INK, ORANGE

#: Each support's outline, in points from the place that it holds, and the depth of its ground.
_SUPPORTS = {
    "pinned": ([(0, 0), (-7, -12), (7, -12), (0, 0)], 12),
    "roller": ([(0, 0), (-7, -12), (7, -12), (0, 0)], 16),
    "fixed": ([(0, 0)], 0),
}
#: A label nearer than 22.5° to an axis is centred across that axis.
ON_AXIS = 0.38
POINTS_PER_INCH = 72


class Sketch:
    """Draws to scale on a matplotlib `ax`, whose axes it hides. Text may hold LaTeX.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from relcore.display import Sketch
    >>> beam = Sketch(ax := Figure().subplots())
    >>> beam.member((0, 0), (6, 0))
    >>> beam.support((0, 0), "pinned")
    >>> beam.force((3, 0), (0, -1), "$P$")
    >>> beam.dimension((0, 0), (6, 0), "6 m", offset=-30)
    >>> [label.get_text() for label in ax.texts]
    ['$P$', '6 m']
    """

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        ax.set_aspect("equal")
        ax.margins(0.1)
        ax.axis("off")

    def member(self, *points: ArrayLike, **style: Any) -> None:
        """A heavy line through the points. `style` goes to matplotlib's `plot`."""
        style = {"color": INK, "lw": 2.5, **style}
        self._ax.plot(*np.array(points, float).T, **style)

    def area(self, *corners: ArrayLike, **style: Any) -> None:
        """A shaded polygon, such as a cross-section. `style` goes to matplotlib's `fill`."""
        style = {"fc": "#dddddd", "ec": INK, "lw": 1, **style}
        self._ax.fill(*np.array(corners, float).T, **style)

    def label(self, at: ArrayLike, text: str, offset: ArrayLike = (0, 0), **style: Any) -> None:
        """Text that begins `offset` points from a place, and extends away from it."""
        offset = np.asarray(offset, float)
        x, y = np.sign(offset).astype(int) * (abs(offset) > ON_AXIS * np.hypot(*offset))
        align = {"ha": ("center", "left", "right")[x], "va": ("center", "bottom", "top")[y]}
        style = {"color": INK, "size": 10, **align, **style}
        self._ax.text(offset[0], offset[1], text, transform=self._about(at), **style)

    def support(self, at: ArrayLike, kind: str = "pinned", angle: float = 0) -> None:
        """A "pinned", "roller" or "fixed" support below a place, turned by `angle` degrees."""
        if kind not in _SUPPORTS:
            raise ValueError(f"A support is one of {', '.join(_SUPPORTS)}, not {kind!r}.")
        outline, depth = _SUPPORTS[kind]
        hatching = [[(x, -depth), (x - 4, -depth - 5)] for x in range(-8, 13, 5)]
        for line in [outline, [(-12, -depth), (12, -depth)], *hatching]:
            self._line(line, Affine2D().rotate_deg(angle) + self._about(at), INK)

    def force(self, at: ArrayLike, way: ArrayLike, text: str = "", length: float = 34) -> None:
        """An arrow of `length` points along `way`. It ends at the place; if negative, it starts."""
        tail = -length * _unit(way)
        ends = (tail, (0, 0)) if length > 0 else ((0, 0), tail)
        self._arrow(*ends, transform=self._about(at), color=ORANGE, lw=1.5)
        if text:
            self.label(at, text, tail + 3 * _unit(tail), color=ORANGE, size=11)

    def spread(
        self, start: ArrayLike, end: ArrayLike, way: ArrayLike, text: str = "", arrows: int = 11
    ) -> None:
        """A uniform load along `way`, between two places."""
        for at in np.linspace(np.asarray(start, float), np.asarray(end, float), arrows):
            self.force(at, way, length=20)
        if text:
            self.label(np.add(start, end) / 2, text, -23 * _unit(way), color=ORANGE, size=11)

    def dimension(self, start: ArrayLike, end: ArrayLike, text: str, offset: float = -25) -> None:
        """A dimension line, `offset` points to one's left on walking from `start` to `end`."""
        ends = np.array([start, end], float)
        along = _unit(ends[1] - ends[0])
        aside = np.array([-along[1], along[0]]) * (-1 if offset < 0 else 1)
        shift = abs(offset) * aside
        dx, dy = shift / POINTS_PER_INCH
        moved = self._ax.transData + ScaledTranslation(dx, dy, self._ax.figure.dpi_scale_trans)
        self._arrow(start, end, "<|-|>", transform=moved, color=GREY, lw=0.8, mutation_scale=8)
        for at in ends:
            self._line([shift - 5 * aside, shift + 3 * aside], self._about(at), GREY)
        self.label(ends.mean(axis=0), text, shift + 4 * aside)

    def _about(self, at: ArrayLike) -> Transform:
        """Points, measured from a place in the structure."""
        x, y = np.asarray(at, float)
        self._ax.update_datalim([(x, y)])
        self._ax.autoscale_view()
        inches = Affine2D().scale(1 / POINTS_PER_INCH) + self._ax.figure.dpi_scale_trans
        return inches + ScaledTranslation(x, y, self._ax.transData)  # type: ignore[arg-type]

    def _line(self, points: Any, transform: Transform, colour: str) -> None:
        self._ax.plot(*np.array(points).T, color=colour, lw=1, transform=transform, clip_on=False)

    def _arrow(self, tail: Any, tip: Any, heads: str = "-|>", **style: Any) -> None:
        style = {"mutation_scale": 11, "shrinkA": 0, "shrinkB": 0, "clip_on": False} | style
        self._ax.add_artist(FancyArrowPatch(tail, tip, arrowstyle=heads, zorder=3, **style))


def _unit(vector: ArrayLike) -> Array:
    vector = np.asarray(vector, float)
    if not vector.any():
        raise ValueError("An arrow or a dimension needs a direction, and this one has no length.")
    return vector / np.hypot(*vector)
