"""A figure with sliders: live under a kernel, and from a stored grid on a web page."""

import io
import math
from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import pairwise
from numbers import Number
from typing import Any

import ipywidgets
import matplotlib as mpl
import numpy as np
from IPython.core.getipython import get_ipython
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from relcore.display._limits import Limits
from relcore.display._page import Moving, page
from relcore.display._style import STYLE
from relcore.display._text import _true_minus

MAX_SETTINGS = 5000


class Slider:
    """A labelled choice among `values`, beginning at `start` (by default the first).

    A web page offers exactly these values. Under a kernel, floats get four more between each
    two; whole numbers do not. Names have no order to slide along, so they, like True and False,
    are shown as radio buttons.
    """

    def __init__(self, label: str, values: Sequence[Any] | Any, start: Any = None) -> None:
        plain = [value.item() if isinstance(value, np.generic) else value for value in values]
        self.continuous = any(isinstance(value, float) for value in plain)
        self.label = label
        self.values = [_tidy(value) for value in plain] if self.continuous else plain
        if len(set(self.values)) < max(len(plain), 2):
            raise ValueError(f"The slider '{label}' needs two or more values, all different.")
        if start is not None and self.continuous:
            start = _tidy(start)
        self.start = self.values[0] if start is None else start
        if self.start not in self.values:
            raise ValueError(
                f"The slider '{label}' starts at {start}, which is not among its values."
            )

    @property
    def _is_choice(self) -> bool:
        return any(isinstance(v, bool) or not isinstance(v, Number) for v in self.values)

    def _options(self, live: bool) -> list[tuple[str, Any]]:
        values = self.values
        if live and self.continuous:
            between = [np.linspace(a, b, 5, endpoint=False) for a, b in pairwise(values)]
            values = [_tidy(value) for value in np.append(between, values[-1])]
        return [(_true_minus(f"{v:,.10g}") if self.continuous else str(v), v) for v in values]


class Explorer:
    """A figure whose curves and read-outs follow some sliders.

    In JupyterLab it is made of ipywidgets and calls `update` at every move. When a notebook is
    run unattended, as in a build of the book, it calls `update` for every combination of values
    and stores the results in the page, where a short script shows them with no kernel.

    Parameters
    ----------
    draw
        Takes a Figure, draws all that stays still, fixes the axis limits, and returns the lines
        and polygons that move, in a dict by name. Limits are widened where a moving marker would
        leave them.
    update
        Takes the sliders' values by name and returns a dict. Under the name of a moving line or
        polygon it has (x, y); under any other name, the text of a read-out with that label.
    sliders
        A Slider for each argument of `update`.
    alt
        What the figure shows, for a reader who cannot see it.
    """

    def __init__(
        self,
        draw: Callable[[Figure], Mapping[str, Moving]],
        update: Callable[..., Mapping[str, Any]],
        sliders: Mapping[str, Slider],
        *,
        alt: str,
    ) -> None:
        count = math.prod(len(slider.values) for slider in sliders.values())
        if count > MAX_SETTINGS:
            raise ValueError(f"The sliders have {count:,} settings; a page holds {MAX_SETTINGS:,}.")
        self.sliders, self.alt, self._draw, self._update = dict(sliders), alt, draw, update
        self._start = {name: slider.start for name, slider in sliders.items()}
        self._figure()  # so that a mistake is reported by the line that made it

    def readouts(self, **settings: Any) -> dict[str, str]:
        """The read-outs at a setting. A slider that is not named stays at its start."""
        state = self._update(**self._start | settings)
        return {name: _true_minus(text) for name, text in state.items() if isinstance(text, str)}

    def widget(self) -> Any:
        """The live form, with a figure of its own."""
        figure, moving, limits = self._figure()
        picture = ipywidgets.Image(layout={"width": "620px", "max_width": "100%"})
        numbers = ipywidgets.HTML()
        controls = {
            name: (ipywidgets.RadioButtons if slider._is_choice else ipywidgets.SelectionSlider)(
                options=slider._options(live=True),
                value=slider.start,
                description=slider.label,
                style={"description_width": "17em"},
                layout={"width": "620px", "max_width": "100%"},
            )
            for name, slider in self.sliders.items()
        }

        def redraw(_: Any = None) -> None:
            try:
                curves, texts = self._state({k: c.value for k, c in controls.items()}, moving)
            except Exception as error:  # a callback's traceback is hidden; a stale figure would lie
                picture.layout.visibility = "hidden"
                numbers.value = f"<b>{type(error).__name__}:</b> {escape(str(error))}"
                return
            limits.hold([curves])
            _place(moving, curves)
            picture.value, picture.layout.visibility = _png(figure), "visible"
            numbers.value = "<br>".join(
                f"{escape(k)}: <b>{escape(v)}</b>" for k, v in texts.items()
            )

        for control in controls.values():
            control.observe(redraw, "value")
        redraw()
        return ipywidgets.VBox([*controls.values(), picture, numbers])

    def to_html(self) -> str:
        """The form that needs no kernel: one element, with no reference to any other file."""
        figure, moving, limits = self._figure()
        options = {name: slider._options(live=False) for name, slider in self.sliders.items()}
        controls = [
            {
                "label": s.label,
                "values": [text for text, _ in options[name]],
                "start": s.values.index(s.start),
                "choice": s._is_choice,
            }
            for name, s in self.sliders.items()
        ]
        states = [
            self._state({name: options[name][i][1] for name, i in zip(options, at)}, moving)
            for at in np.ndindex(*map(len, options.values()))
        ]
        limits.hold([curves for curves, _ in states])
        return page(figure, moving, controls, states, _png(figure, dpi=100), self.alt)

    def __repr__(self) -> str:
        lines = [f"{slider.label} = {slider.start}" for slider in self.sliders.values()]
        lines += [f"{label}: {text}" for label, text in self.readouts().items()]
        return "\n  ".join(["Explorer", *lines])

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if not _someone_is_there():
            return {"text/html": self.to_html()}
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget().model_id}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/plain": repr(self),
            "image/png": _png(self._figure()[0], dpi=100),
        }

    def _figure(self) -> tuple[Figure, dict[str, Moving], Limits]:
        """The figure at the starting values, with its layout frozen."""
        with mpl.rc_context(STYLE):
            figure = Figure()
            moving = dict(self._draw(figure))
            for name, artist in moving.items():
                if not isinstance(artist, Line2D | Polygon) or artist.axes is None:
                    raise ValueError(
                        f"'{name}' must be one line from plot or one polygon from fill."
                    )
                if artist.axes.get_autoscalex_on() or artist.axes.get_autoscaley_on():
                    raise ValueError(
                        f"Set xlim and ylim on the axes of '{name}'; they cannot move."
                    )
            curves = self._state(self._start, moving)[0]
            _place(moving, curves)
        limits = Limits(figure, moving)
        limits.hold([curves])
        return figure, moving, limits

    def _state(
        self, settings: dict[str, Any], moving: dict[str, Moving]
    ) -> tuple[dict[str, Any], dict[str, str]]:
        state = dict(self._update(**settings))
        if absent := [name for name in moving if name not in state]:
            raise ValueError(f"update returned no (x, y) for '{absent[0]}' at {settings}.")
        curves = {
            name: np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, state.pop(name)))).astype(
                float
            )
            for name in moving
        }
        if stray := [name for name, text in state.items() if not isinstance(text, str)]:
            raise ValueError(f"'{stray[0]}' is not a name from draw, so it must be formatted text.")
        return curves, {label: _true_minus(text) for label, text in state.items()}


def _someone_is_there() -> bool:
    """Whether a live front end ran this cell. Unattended runners declare that nobody can type."""
    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))


def _place(moving: dict[str, Moving], curves: dict[str, Any]) -> None:
    for name, artist in moving.items():
        if isinstance(artist, Polygon):
            artist.set_xy(curves[name])
        else:
            artist.set_data(*curves[name].T)


def _png(figure: Figure, dpi: int = 150) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    return buffer.getvalue()


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")
