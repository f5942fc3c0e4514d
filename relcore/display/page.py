"""An explorer's stored form: an SVG drawn once, and where its curves lie at every setting."""

import base64
import json
import math
import re
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.patches import Polygon

from relcore.core.checks import Array
from relcore.display.scene import Curves, Scene

#: The curves and the read-outs at one setting.
State = tuple[Curves, dict[str, str]]
#: Tenths of a point. A point beyond is far off the page, and is drawn in to keep its number short.
FARTHEST = 1e6


def page(scene: Scene, sliders: list[dict[str, Any]], states: list[State], alt: str) -> str:
    """The HTML. `states` runs through the settings with the last slider changing fastest.

    Each frame lists places in a pool, in which a list of coordinates or a text appears once
    however many settings share it. The picture and its lines of text are for where scripts are
    not allowed to run.
    """
    png = scene.png()  # before _svg moves the curves
    pool: dict[Any, int] = {}
    frames, labels = [], None
    for curves, texts in states:
        labels = labels or list(texts)
        if list(texts) != labels:
            raise ValueError("update must return the same read-outs at every setting.")
        parts = [row for name, xy in curves.items() for row in _on_page(scene, name, xy)]
        frames.append([pool.setdefault(part, len(pool)) for part in [*parts, *texts.values()]])
    grid = {
        "svg": _svg(scene),
        "alt": alt,
        "closed": [isinstance(artist, Polygon) for artist in scene.moving.values()],
        "sliders": sliders,
        "readouts": labels,
        "pool": list(pool),
        "frames": frames,
    }
    start = np.ravel_multi_index([s["start"] for s in sliders], [len(s["values"]) for s in sliders])
    settings = "; ".join(f"{s['label']}: {s['values'][s['start']]}" for s in sliders)
    readouts = "; ".join(f"{label}: {text}" for label, text in states[start][1].items())
    picture = still(png, [settings, readouts, "Run the notebook to move the sliders."], alt)
    data = json.dumps(grid, separators=(",", ":")).replace("<", "\\u003c")
    style = files(__package__).joinpath("explorer.css").read_text("utf-8")
    script = files(__package__).joinpath("explorer.js").read_text("utf-8")
    return (
        f'<div class="relcore-explorer tex2jax_ignore mathjax_ignore">{picture}'
        f'<style>{style}</style><script type="application/json">{data}</script>'
        f"<script>{script}</script></div>"
    )


def still(png: bytes, lines: list[str], alt: str) -> str:
    """A picture of one setting, with its values and read-outs."""
    address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    text = "<br>".join(escape(line) for line in lines if line)
    return f'<img alt="{escape(alt)}" src="{address}"><p>{text}</p>'


def _on_page(scene: Scene, name: str, xy: Array) -> list[tuple[int | None, ...]]:
    """x and y in tenths of a point from the top left corner; None where a curve breaks."""
    with np.errstate(all="ignore"):
        inches = scene.moving[name].get_transform().transform(xy) / scene.figure.dpi
    inches[:, 1] = scene.figure.get_figheight() - inches[:, 1]
    tenths = np.clip(np.rint(720 * inches), -FARTHEST, FARTHEST)
    tenths[~np.isfinite(inches)] = np.nan
    return [tuple(None if math.isnan(x) else int(x) for x in row) for row in tenths.T.tolist()]


def _svg(scene: Scene) -> str:
    for k, (name, artist) in enumerate(scene.moving.items()):
        # A stand-in in the middle of the axes, since matplotlib leaves out what it cannot see.
        assert artist.axes is not None
        to_data = artist.axes.transAxes - artist.get_transform()
        scene.place({name: to_data.transform([(0.4, 0.4), (0.6, 0.5), (0.5, 0.6)])})
        artist.set_gid(f"moving-{k}")
    svg = scene.saved(format="svg").decode()
    svg = svg[svg.index("<svg") :]
    svg = re.sub(r"(?s)<metadata>.*?</metadata>|<style.*?</style>|<!--.*?-->", "", svg)
    svg = re.sub(r'<g id="moving-(\d+)"', r'<g data-moving="\1"', svg)
    svg = re.sub(r'<g id="(text|legend|xtick|ytick)_\d+"', r'<g class="\1"', svg)  # for a phone
    return re.sub(r"\s+", " ", re.sub(r'<g id="[^"]*"', "<g", svg))
