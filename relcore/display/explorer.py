"""A figure with sliders: live under a kernel, and from a stored grid on a web page."""

import math
from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import pairwise, product
from numbers import Integral, Number
from typing import Any
from uuid import uuid4

import ipywidgets
import matplotlib as mpl
import numpy as np
from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure

from relcore.display.page import State, page, still
from relcore.display.scene import Moving, Scene
from relcore.display.style import STYLE
from relcore.display.text import _true_minus

#: A page stores the curves of every setting, and with more it would be slow to load.
MAX_SETTINGS = 5000
LAYOUT = {"width": "620px", "max_width": "100%"}
#: In a reopened notebook JupyterLab puts an error where the widget was. The picture says enough.
NO_DEAD_WIDGET = (
    "<style>.jp-OutputArea-child:has(+ * .relcore-still):not(:has(.widget-box))"
    " {display: none}</style>"
)


class Slider:
    """A labelled choice among `values`, beginning at `start` (by default the first).

    A web page offers exactly these values. Under a kernel, floats get four more between each
    two; whole numbers do not. Names have no order to slide along, so they, like True and False,
    are shown as radio buttons.

    Examples
    --------
    >>> from relcore.display import Slider
    >>> Slider("COV of the load", [0.1, 0.2, 0.1 + 0.2]).values
    [0.1, 0.2, 0.3]
    """

    def __init__(self, label: str, values: Sequence[Any] | Any, start: Any = None) -> None:
        plain = [value.item() if isinstance(value, np.generic) else value for value in values]
        self.continuous = any(isinstance(value, float) for value in plain)
        self.label = label
        self.values = [_rounded(value) for value in plain] if self.continuous else plain
        if len(set(self.values)) < max(len(plain), 2):
            raise ValueError(f"The slider '{label}' needs two or more values, all different.")
        if start is not None and self.continuous:
            start = _rounded(start)
        self.start = self.values[0] if start is None else start
        if self.start not in self.values:
            raise ValueError(
                f"The slider '{label}' starts at {start}, which is not among its values."
            )

    @classmethod
    def through(cls, label: str, values: Sequence[float] | Any, start: float) -> "Slider":
        """A slider that begins at an input, which joins its values if it is not among them."""
        every = {x if isinstance(x, Integral) else _rounded(x) for x in [*values, start]}
        return cls(label, sorted(every), start)

    @property
    def _is_choice(self) -> bool:
        return any(isinstance(v, bool) or not isinstance(v, Number) for v in self.values)

    def _options(self, live: bool) -> list[tuple[str, Any]]:
        values = self.values
        if live and self.continuous:
            between = [np.linspace(a, b, 5, endpoint=False) for a, b in pairwise(values)]
            values = [_rounded(value) for value in np.append(between, values[-1])]
        return [(_true_minus(f"{v:,.10g}") if self.continuous else str(v), v) for v in values]

    def _widget(self) -> Any:
        kind = ipywidgets.RadioButtons if self._is_choice else ipywidgets.SelectionSlider
        look = {"style": {"description_width": "17em"}, "layout": LAYOUT}
        options = self._options(live=True)
        return kind(options=options, value=self.start, description=self.label, **look)

    def _stored(self) -> dict[str, Any]:
        """What explorer.js needs to build it."""
        texts = [text for text, _ in self._options(live=False)]
        start = self.values.index(self.start)
        return {"label": self.label, "values": texts, "start": start, "choice": self._is_choice}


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

    Examples
    --------
    >>> from relcore.display import Explorer, Slider
    >>> draw = lambda figure: {"line": figure.add_subplot(xlim=(0, 1), ylim=(0, 2)).plot([], [])[0]}
    >>> update = lambda k: {"line": ([0, 1], [0, k]), "Area": f"{k / 2:.1f}"}
    >>> Explorer(draw, update, {"k": Slider("Slope", [1, 2])}, alt="A line").readouts(k=2)
    {'Area': '1.0'}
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
        self.sliders, self.alt = dict(sliders), alt
        self._draw, self._update = draw, update
        self._start = {name: slider.start for name, slider in sliders.items()}
        self._unused = [self._new_scene()]  # so that a mistake is reported by the line that made it

    def readouts(self, **settings: Any) -> dict[str, str]:
        """The read-outs at a setting. A slider that is not named stays at its start."""
        state = self._update(**self._start | settings)
        return {name: _true_minus(text) for name, text in state.items() if isinstance(text, str)}

    def widget(self) -> Any:
        """The live form: an ipywidgets box, with a figure of its own."""
        scene = self._scene()
        picture = ipywidgets.Image(layout=LAYOUT)
        numbers = ipywidgets.HTML()
        controls = {name: slider._widget() for name, slider in self.sliders.items()}

        def redraw(_: Any = None) -> None:
            try:
                curves, texts = self._state({k: c.value for k, c in controls.items()}, scene)
            except Exception as error:  # a callback's traceback is hidden; a stale figure would lie
                picture.layout.visibility = "hidden"
                numbers.value = f"<b>{type(error).__name__}:</b> {escape(str(error))}"
                return
            scene.keep_in_view([curves])
            scene.place(curves)
            picture.value = scene.png(dpi=150)
            picture.layout.visibility = "visible"
            lines = [f"{escape(label)}: <b>{escape(text)}</b>" for label, text in texts.items()]
            numbers.value = "<br>".join(lines)

        for control in controls.values():
            control.observe(redraw, "value")
        redraw()
        return ipywidgets.VBox([*controls.values(), picture, numbers])

    def to_html(self) -> str:
        """The form that needs no kernel: one element, with no reference to any other file."""
        scene = self._scene()
        settings = product(*(slider.values for slider in self.sliders.values()))
        states = [self._state(dict(zip(self.sliders, values)), scene) for values in settings]
        scene.keep_in_view([curves for curves, _ in states])
        return page(scene, [slider._stored() for slider in self.sliders.values()], states, self.alt)

    def __repr__(self) -> str:
        lines = [f"{slider.label} = {slider.start}" for slider in self.sliders.values()]
        lines += [f"{label}: {text}" for label, text in self.readouts().items()]
        return "\n  ".join(["Explorer", *lines])

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if not _is_interactive():
            return {"text/html": self.to_html()}
        # A saved notebook keeps no widget. So a picture follows, which the live widget hides.
        mark, widget = f"relcore-still-{uuid4().hex}", self.widget()
        widget.children += (ipywidgets.HTML(f"<style>.{mark} {{display: none}}</style>"),)
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        display({"application/vnd.jupyter.widget-view+json": view, "text/plain": ""}, raw=True)
        lines = [line.strip() for line in repr(self).splitlines()[1:]]
        lines.append("Run all the cells to move the sliders.")
        picture = still(self._scene().png(), lines, self.alt)
        return {"text/html": f'<div class="relcore-still {mark}">{picture}{NO_DEAD_WIDGET}</div>'}

    def _scene(self) -> Scene:
        return self._unused.pop() if self._unused else self._new_scene()

    def _new_scene(self) -> Scene:
        """The figure at the starting values, with its layout frozen."""
        with mpl.rc_context(STYLE):
            scene = Scene(self._draw)
            curves, _ = self._state(self._start, scene)
            scene.place(curves)
        scene.lay_out()
        scene.keep_in_view([curves])
        return scene

    def _state(self, settings: dict[str, Any], scene: Scene) -> State:
        state = dict(self._update(**settings))
        if absent := [name for name in scene.moving if name not in state]:
            raise ValueError(f"update returned no (x, y) for '{absent[0]}' at {settings}.")
        curves = {}
        for name in scene.moving:
            columns = np.broadcast_arrays(*map(np.atleast_1d, state.pop(name)))
            curves[name] = np.column_stack(columns).astype(float)
        if stray := [name for name, text in state.items() if not isinstance(text, str)]:
            raise ValueError(f"'{stray[0]}' is not a name from draw, so it must be formatted text.")
        return curves, {label: _true_minus(text) for label, text in state.items()}


def _is_interactive() -> bool:
    """Whether a live front end ran this cell. Unattended runners declare that nobody can type."""
    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))


def _rounded(value: float) -> float:
    """Without the rounding error of arithmetic, so that 0.1 + 0.2 is the value 0.3."""
    return float(f"{value:.12g}")
