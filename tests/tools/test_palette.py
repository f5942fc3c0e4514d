import base64
import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from tools.palette import smaller


def encoded(draw):
    figure, buffer = Figure(dpi=200), io.BytesIO()
    draw(figure.subplots())
    figure.savefig(buffer, format="png")
    return base64.b64encode(buffer.getvalue()).decode()


def pixels(text):
    return np.array(Image.open(io.BytesIO(base64.b64decode(text))).convert("RGB")).astype(int)


def lines(ax):
    for k in range(5):
        ax.plot(np.sin(np.linspace(0, 9, 99) + k), label=f"line {k}")
    ax.axvspan(10, 30, color="#f4f4f4")
    ax.axvspan(30, 50, color="#f4f0ec")
    ax.legend()


def test_a_plot_shrinks_and_keeps_its_pixels_and_its_flat_colours():
    before = encoded(lines)
    after = smaller(before)
    assert len(after) < len(before) / 2.5
    assert abs(pixels(after) - pixels(before)).max() <= 32
    for flat in ([255, 255, 255], [0xF4, 0xF4, 0xF4], [0xF4, 0xF0, 0xEC], [0x1F, 0x77, 0xB4]):
        area = (pixels(before) == flat).all(axis=2)
        assert area.any()
        assert (pixels(after)[area] == flat).all()


@pytest.mark.parametrize("channels", [(), (3,)], ids=["colour map", "noise"])
def test_a_rich_picture_is_not_spoilt(channels):
    before = encoded(lambda ax: ax.imshow(np.random.default_rng(0).random((60, 60, *channels))))
    assert abs(pixels(smaller(before)) - pixels(before)).max() <= 32
