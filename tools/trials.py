"""What tools/vary.py sets up inside a chapter's kernel, to try its figures and explorers."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure

from relcore.display import Explorer, Slider


def set_up(pictures: bool) -> None:
    """Without `pictures`, a figure is laid out and drawn on nothing, and no grid is stored."""
    shown: Any = InteractiveShell.instance().display_formatter

    def tried(explorer: Explorer) -> dict[str, str]:
        scene = explorer._scene()
        states = [explorer._state(setting, scene) for setting in settings(explorer.sliders)]
        scene.keep_in_view([curves for curves, _ in states])
        if len({tuple(texts) for _, texts in states}) > 1:
            raise ValueError("update must return the same read-outs at every setting.")
        return {"text/html": explorer.to_html()} if pictures else {}

    shown.mimebundle_formatter.for_type(Explorer, tried)
    if not pictures:
        shown.formatters["image/png"].for_type(Figure, Figure.draw_without_rendering)


def settings(sliders: Mapping[str, Slider]) -> Iterator[dict[str, Any]]:
    """Every corner, each slider's values from the start, and a stop that only a kernel offers."""
    start = {name: slider.start for name, slider in sliders.items()}
    ends = [s.values if s._is_choice else [s.values[0], s.values[-1]] for s in sliders.values()]
    yield from (dict(zip(sliders, corner)) for corner in product(*ends))
    for name, slider in sliders.items():
        yield from (start | {name: value} for value in slider.values if value != slider.start)
    yield {name: slider._options(live=True)[1][1] for name, slider in sliders.items()}
