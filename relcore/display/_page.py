"""An explorer's stored form: an SVG drawn once, and where its curves lie at every setting."""

import base64
import io
import json
import re
from html import escape
from importlib.resources import files
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

Moving = Line2D | Polygon
State = tuple[dict[str, Any], dict[str, str]]


def page(
    figure: Figure,
    moving: dict[str, Moving],
    sliders: list[dict[str, Any]],
    states: list[State],
    picture: bytes,
    alt: str,
) -> str:
    """The HTML. `states` runs through the settings with the last slider changing fastest.

    Each frame lists places in a pool, in which a list of coordinates or a text appears once
    however many settings share it. The picture and its lines of text are for where scripts are
    not allowed to run.
    """
    pool: dict[Any, int] = {}
    frames, labels = [], None
    for curves, texts in states:
        if (labels := labels or list(texts)) != list(texts):
            raise ValueError("update must return the same read-outs at every setting.")
        parts = [row for name, xy in curves.items() for row in _on_page(figure, moving[name], xy)]
        frames.append([pool.setdefault(part, len(pool)) for part in [*parts, *texts.values()]])
    grid = {
        "svg": _svg(figure, moving),
        "alt": alt,
        "closed": [isinstance(artist, Polygon) for artist in moving.values()],
        "sliders": sliders,
        "readouts": labels,
        "pool": list(pool),
        "frames": frames,
    }
    start = np.ravel_multi_index([s["start"] for s in sliders], [len(s["values"]) for s in sliders])
    settings = "; ".join(f"{s['label']}: {s['values'][s['start']]}" for s in sliders)
    readouts = "; ".join(f"{label}: {text}" for label, text in states[start][1].items())
    still = [settings, readouts, "Run the notebook to move the sliders."]
    lines = "<br>".join(escape(line) for line in still if line)
    encoded = base64.b64encode(picture).decode()
    data = json.dumps(grid, separators=(",", ":")).replace("<", "\\u003c")
    style, script = (
        files(__package__).joinpath(f"explorer.{kind}").read_text("utf-8") for kind in ("css", "js")
    )
    return (
        '<div class="relcore-explorer tex2jax_ignore mathjax_ignore">'
        f'<img alt="{escape(alt)}" src="data:image/png;base64,{encoded}"><p>{lines}</p>'
        f'<style>{style}</style><script type="application/json">{data}</script>'
        f"<script>{script}</script></div>"
    )


def _on_page(figure: Figure, artist: Moving, xy: Any) -> list[tuple[int | None, ...]]:
    """x and y in tenths of a point from the top left corner; None where a curve breaks."""
    with np.errstate(all="ignore"):
        inches = artist.get_transform().transform(xy) / figure.dpi
    inches[:, 1] = figure.get_figheight() - inches[:, 1]
    tenths = np.where(np.isfinite(inches), np.clip(np.rint(720 * inches), -1e6, 1e6), np.nan)
    return [
        tuple(None if value != value else int(value) for value in row) for row in tenths.T.tolist()
    ]


def _svg(figure: Figure, moving: dict[str, Moving]) -> str:
    for k, artist in enumerate(moving.values()):
        # A stand-in in the middle of the axes, since matplotlib leaves out what it cannot see.
        assert artist.axes is not None
        to_data = artist.axes.transAxes - artist.get_transform()
        corners = to_data.transform([(0.4, 0.4), (0.6, 0.5), (0.5, 0.6)])
        if isinstance(artist, Polygon):
            artist.set_xy(corners)
        else:
            artist.set_data(*corners.T)
        artist.set_gid(f"moving-{k}")
    buffer = io.StringIO()
    with mpl.rc_context({"svg.hashsalt": "relcore"}):
        figure.savefig(buffer, format="svg")
    svg = buffer.getvalue()
    svg = re.sub(
        r"<metadata>.*?</metadata>|<style.*?</style>|<!--.*?-->",
        "",
        svg[svg.index("<svg") :],
        flags=re.S,
    )
    svg = re.sub(r'<g id="moving-(\d+)"', r'<g data-moving="\1"', svg)
    return re.sub(r"\s+", " ", re.sub(r'<g id="[^"]*"', "<g", svg))
