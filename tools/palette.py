"""Smaller PNG figures: every pixel is kept, and only the shades along edges are merged.

Pillow's own quantisers do not keep flat colours exact, so a pale band can change or vanish.
"""

import base64
import io

import numpy as np
from PIL import Image

COLOURS = 48  # enough for a plot of lines; one with a colour map gets up to 256
TOLERANCE = 32  # of 255: the most that any channel of any pixel may move


def smaller(encoded: str) -> str:
    """A base64 PNG with a palette, or as it came if no palette can do it justice."""
    picture = Image.open(io.BytesIO(base64.b64decode(encoded)))
    pixels = np.array(picture.convert("RGBA"))
    if pixels[..., 3].min() < 255:
        return encoded
    # Most pixels repeat the one before, so only the first of each run is looked at.
    flat = pixels.view(np.uint32).ravel()
    starts = np.flatnonzero(np.append(True, flat[1:] != flat[:-1]))
    lengths = np.diff(starts, append=flat.size)
    packed, of_run = np.unique(flat[starts], return_inverse=True)
    counts = np.bincount(of_run, lengths)
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3].astype(int)

    # Add the colour that is worst served so far. Counting its area makes flat colours exact.
    palette: list[int] = []
    error, nearest = np.full(len(colours), 256), np.zeros(len(colours), np.uint8)
    while error.max() > (0 if len(palette) < COLOURS else TOLERANCE):
        if len(palette) == 256:
            return encoded
        chosen = int(np.argmax(error**2 * counts if len(palette) < COLOURS else error))
        distance = abs(colours - colours[chosen]).max(axis=1)
        nearest[distance < error] = len(palette)
        error = np.minimum(error, distance)
        palette.append(chosen)

    result = Image.fromarray(np.repeat(nearest[of_run], lengths).reshape(pixels.shape[:2]))
    result.putpalette(colours[palette].ravel().tolist())
    buffer = io.BytesIO()
    result.save(buffer, "png", optimize=True)
    return min(encoded, base64.b64encode(buffer.getvalue()).decode(), key=len)
